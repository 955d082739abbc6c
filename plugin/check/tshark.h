#pragma once

#include <functional>
#include <optional>

#include "frame.h"

namespace gmm::check {

struct TsharkOptions {
  std::string program;
  std::vector<std::string> arguments;
  bool with_fields = false;
  bool trust_capture = false;
  std::string key_file{};
};

/// The wrapper beside this program in a build folder, else "tshark".
[[nodiscard]] std::string default_tshark();

/// The fields that a baseline stores: those whose values do not depend on Wireshark's version.
[[nodiscard]] std::vector<std::string> stored_fields();

/// Reads a capture ("-" for standard input). Returns why it could not be read whole, and the cure.
[[nodiscard]] std::optional<std::string> read_capture(const TsharkOptions& options, const std::string& path,
                                                      const std::function<void(const Frame&)>& on_frame);

}  // namespace gmm::check
