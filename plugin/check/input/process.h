#pragma once

#include <functional>
#include <string>
#include <vector>

#include "text_input.h"

namespace gmm::check {

using LineSink = std::function<void(std::string_view)>;

struct Command {
  std::vector<std::string> words;
  /// The descriptor that it gets as standard input, or -1.
  int input = -1;
  /// Like "NAME=value", in place of what this program has under those names.
  std::vector<std::string> environment{};
  /// Gets its process id. With this it has a process group of its own, which Ctrl-C does not reach.
  std::function<void(int)> supervise{};
};

struct ProcessResult {
  /// The errno of a program that could not be started.
  int start_error = 0;
  /// The exit status, or 128 plus the signal.
  int status = 0;
  /// The signal that killed it, or the program that it ran; else 0.
  int signal = 0;
};

/// Runs a program from PATH, without a shell. `read_output` must read its output to the end. The lines of
/// standard error are cut to a sane length. The program does not outlive this one.
ProcessResult run_process(const Command& command,
                          const std::function<void(const cli::ByteSource&)>& read_output,
                          const LineSink& on_error_line);

}  // namespace gmm::check
