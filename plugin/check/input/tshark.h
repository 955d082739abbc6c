#pragma once

#include "input/results_reader.h"
#include "input/tshark_arguments.h"

namespace gmm::check {

struct TsharkOptions {
  std::string program;
  TsharkArguments arguments{};
  bool with_octets = false;
  bool with_fields = false;
  bool with_related = false;
  bool with_carriage = false;
  bool warns_early = true;
  bool trust_capture = false;
  std::string key_file{};
};

/// The wrapper beside this program in a build folder, else "tshark".
[[nodiscard]] std::string default_tshark();

/// Why a capture could not be read whole.
struct ReadFault {
  /// With the cure.
  std::string text;
  /// The file ends within a frame; all frames before were read.
  bool is_cut_at_end = false;
};

/// Reads a capture ("-" for standard input) into the reader.
[[nodiscard]] std::optional<ReadFault> read_capture(const TsharkOptions& options, const std::string& path,
                                                    ResultsReader& reader);

/// The same for a capture that comes through a descriptor.
[[nodiscard]] std::optional<ReadFault> read_stream(const TsharkOptions& options, int descriptor,
                                                   ResultsReader& reader);
/// The fault of a file that ends within a frame.
[[nodiscard]] ReadFault cut_at_end();

}  // namespace gmm::check
