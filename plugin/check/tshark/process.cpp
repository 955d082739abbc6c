#include "tshark/process.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstring>

#include "tshark/spool.h"

namespace gmm::check {
namespace {

// Arguments after -- can make tshark write anything.
constexpr std::size_t longest_row = 256 << 20;

std::vector<char*> pointers_to(const std::vector<std::string>& words) {
  std::vector<char*> pointers;
  pointers.reserve(words.size() + 1);
  for (const std::string& word : words) pointers.push_back(const_cast<char*>(word.c_str()));
  return pointers;
}

int start(pid_t& child, const Command& command, int output, int errors) {
  std::vector<char*> arguments = pointers_to(command.words), environment = pointers_to(command.environment);
  for (char** variable = environ; *variable != nullptr; ++variable) {
    const std::string_view name(*variable, std::strcspn(*variable, "=") + 1);
    if (std::none_of(command.environment.begin(), command.environment.end(),
                     [&](auto& own) { return own.starts_with(name); }))
      environment.push_back(*variable);
  }
  arguments.push_back(nullptr);
  environment.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  if (!command.passes_input)
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, errors, STDERR_FILENO);
  const int error =
      posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environment.data());
  posix_spawn_file_actions_destroy(&actions);
  return error;
}

int wait_for(pid_t child, int output) {
  ::close(output);
  int status = 0;
  while (::waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  return WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
}

}  // namespace

ProcessResult run_process(const Command& command, const std::function<void(std::string_view)>& on_line) {
  const Spool errors;
  int ends[2];
  if (::pipe2(ends, O_CLOEXEC) != 0) return {.start_error = errno};
  pid_t child = 0;
  const int error = start(child, command, ends[1], errors.descriptor());
  ::close(ends[1]);
  if (error != 0) {
    ::close(ends[0]);
    return {.start_error = error};
  }
  try {
    cli::LineReader lines(cli::read_from(ends[0]), longest_row);
    while (const auto line = lines.next_view()) on_line(*line);
  } catch (...) {
    ::kill(child, SIGKILL);
    wait_for(child, ends[0]);
    throw;
  }
  ProcessResult result{.status = wait_for(child, ends[0]), .errors = std::string(8192, '\0')};
  // A shell between reports the signal in the same way.
  if (result.status > 128 && result.status < 128 + NSIG) result.signal = result.status - 128;
  result.errors.resize(errors.from()(result.errors.data(), result.errors.size()));
  return result;
}

}  // namespace gmm::check
