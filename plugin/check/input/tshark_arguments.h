#pragma once

#include <string>
#include <vector>

namespace gmm::check {

/// What the user gave after "--".
struct TsharkArguments {
  /// Without the options that only shape tshark's output.
  std::vector<std::string> passed{};
  /// Of -Y. It chooses the frames that are reported.
  std::string filter{};
  bool has_read_filter = false;
  bool names_profile = false;

  /// Anything that the user adds may need Wireshark's own trees, and the plugin's fields.
  [[nodiscard]] bool is_empty() const { return passed.empty() && filter.empty(); }
  [[nodiscard]] bool has_filter() const { return !filter.empty() || has_read_filter; }
};

[[nodiscard]] TsharkArguments sort_arguments(const std::vector<std::string>& words);

}  // namespace gmm::check
