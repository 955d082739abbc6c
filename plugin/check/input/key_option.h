#pragma once

#include <string>

namespace gmm::check {

/// Checks the key file, names its bad rows on standard error, and returns a path at which tshark finds it.
/// Throws InputError if it is no table at all.
[[nodiscard]] std::string prepare_key_file(const std::string& path);

}  // namespace gmm::check
