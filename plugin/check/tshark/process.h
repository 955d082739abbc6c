#pragma once

#include <functional>
#include <string>
#include <vector>

namespace gmm::check {

struct Command {
  std::vector<std::string> words;
  bool passes_input = false;
  /// Like "NAME=value", in place of what this program has under those names.
  std::vector<std::string> environment{};
};

struct ProcessResult {
  /// The errno of a program that could not be started.
  int start_error = 0;
  /// The exit status, or 128 plus the signal.
  int status = 0;
  /// The signal that killed it, or the program that it ran; else 0.
  int signal = 0;
  /// The start of standard error.
  std::string errors{};
};

/// Runs a program from PATH, without a shell, and hands over each line of its output as it comes.
ProcessResult run_process(const Command& command, const std::function<void(std::string_view)>& on_line);

}  // namespace gmm::check
