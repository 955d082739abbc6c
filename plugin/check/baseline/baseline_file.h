// The file that --baseline names.
#pragma once

#include "baseline/baseline.h"

namespace gmm::check {

/// Both throw InputError with the cure.
[[nodiscard]] Baseline load_baseline(const std::string& path);
/// For --update: the version of the baseline that it would replace, or nothing if no file would be lost.
/// Refuses any other file.
[[nodiscard]] std::optional<std::uint64_t> version_to_replace(const std::string& path);

}  // namespace gmm::check
