// The file that --baseline names.
#pragma once

#include "baseline/baseline.h"
#include "output_file.h"

namespace gmm::check {

extern const cli::OutputKind baseline_kind;

/// Throws InputError with the cure.
[[nodiscard]] Baseline load_baseline(const std::string& path);
/// Empty if there is no such file, or it is blank.
[[nodiscard]] std::optional<std::uint64_t> version_of_baseline(const std::string& path);

}  // namespace gmm::check
