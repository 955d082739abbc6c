#pragma once

#include "input/capture_reader.h"
#include "input/tshark_arguments.h"

namespace gmm::check {

struct TsharkOptions {
  std::string program;
  TsharkArguments arguments{};
  bool trust_capture = false;
  /// Where tshark finds the keys of --keys; empty without that option.
  std::string key_file{};
  /// See Command.
  std::function<void(int)> supervise{};
};

/// The wrapper beside this program in a build folder, else "tshark".
[[nodiscard]] std::string default_tshark();

[[nodiscard]] bool is_standard_input(const std::string& path);

/// Why a capture could not be read whole.
struct ReadFault {
  /// With the cure.
  std::string text;
  /// The file ends within a frame; all frames before were read.
  bool is_cut_at_end = false;
  /// SIGINT or SIGTERM has ended tshark.
  bool is_by_signal = false;
};

/// Reads a capture ("-" for standard input) into the reader.
[[nodiscard]] std::optional<ReadFault> read_capture(const TsharkOptions& options, const std::string& path,
                                                    CaptureReader& reader);

/// The same for a capture that comes through a descriptor.
[[nodiscard]] std::optional<ReadFault> read_stream(const TsharkOptions& options, int descriptor,
                                                   CaptureReader& reader);
/// Empty if the path can be opened, and is no folder.
[[nodiscard]] std::optional<ReadFault> fault_of_path(const std::string& path);

/// The fault of a file that ends within a frame.
[[nodiscard]] ReadFault cut_at_end();

}  // namespace gmm::check
