#pragma once

#include <functional>
#include <string>
#include <vector>

namespace gmm::check {

struct ProcessResult {
  /// The errno of a program that could not be started.
  int start_error = 0;
  /// The exit status, or 128 plus the signal.
  int status = 0;
  /// The start of standard error.
  std::string errors{};
};

/// Runs a program from PATH, without a shell, and hands over each line of its output as it comes.
ProcessResult run_process(const std::vector<std::string>& command, bool pass_input,
                          const std::function<void(std::string_view)>& on_line);

}  // namespace gmm::check
