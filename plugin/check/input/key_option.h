#pragma once

#include <string>

#include "gmm/keys.h"

namespace gmm::check {

struct KeyOption {
  std::vector<KeyEntry> entries;
  /// Where tshark finds the file.
  std::string path;
};

/// Names the file's bad rows on standard error. Throws InputError if it is no table at all.
[[nodiscard]] KeyOption read_key_option(const std::string& path);

}  // namespace gmm::check
