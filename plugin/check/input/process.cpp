#include "input/process.h"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <span>
#include <utility>

#include "process_setup.h"
#include "text_input.h"

namespace gmm::check {
namespace {

constexpr std::size_t longest_error_line = 1 << 14;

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
  if (command.input < 0) posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  if (command.input > 0) posix_spawn_file_actions_adddup2(&actions, command.input, STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, errors, STDERR_FILENO);
  // This program blocks some signals and ignores SIGPIPE, which the child must not inherit.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t signals;
  sigemptyset(&signals);
  posix_spawnattr_setsigmask(&attributes, &signals);
  sigaddset(&signals, SIGPIPE);
  posix_spawnattr_setsigdefault(&attributes, &signals);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF |
                                            (command.supervise ? POSIX_SPAWN_SETPGROUP : 0));
  const int error =
      posix_spawnp(&child, arguments[0], &actions, &attributes, arguments.data(), environment.data());
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  return error;
}

class Pipe {
 public:
  Pipe() : error_(::pipe2(ends_, O_CLOEXEC) == 0 ? 0 : errno) {}
  ~Pipe() {
    ::close(ends_[0]);
    close_input();
  }
  Pipe(const Pipe&) = delete;
  Pipe& operator=(const Pipe&) = delete;

  [[nodiscard]] int error() const { return error_; }
  [[nodiscard]] int output() const { return ends_[0]; }
  [[nodiscard]] int input() const { return ends_[1]; }
  void close_input() { ::close(std::exchange(ends_[1], -1)); }

 private:
  int ends_[2] = {-1, -1};
  int error_;
};

/// Reads standard error beside the output, so that the child never waits for room in either.
class ErrorReader {
 public:
  ErrorReader(int descriptor, const LineSink& on_line) : descriptor_(descriptor), on_line_(on_line) {}

  /// Reads until `other` has something, or with -1 to the end.
  void read_until_ready(int other) {
    while (descriptor_ >= 0) {
      pollfd both[] = {{descriptor_, POLLIN, 0}, {other, POLLIN, 0}};
      if (::poll(both, 2, -1) < 0 && errno == EINTR) continue;
      if (both[0].revents == 0) break;
      read_some();
    }
    if (other < 0) on_line_(std::exchange(line_, {}));
  }

 private:
  void read_some() {
    char buffer[1 << 12];
    const ssize_t count = ::read(descriptor_, buffer, sizeof buffer);
    if (count <= 0) descriptor_ = -1;
    for (const char letter : std::span(buffer, static_cast<std::size_t>(std::max<ssize_t>(count, 0)))) {
      if (letter == '\n') {
        on_line_(std::exchange(line_, {}));
      } else if (line_.size() < longest_error_line) {
        line_ += letter;
      }
    }
  }

  int descriptor_;
  const LineSink& on_line_;
  std::string line_;
};

int wait_for(pid_t child) {
  siginfo_t ended{};
  while (::waitid(P_PID, static_cast<id_t>(child), &ended, WEXITED) < 0 && errno == EINTR) {
  }
  return ended.si_code == CLD_EXITED ? ended.si_status : 128 + ended.si_status;
}

void stop(pid_t child) {
  if (child > 0 && ::kill(child, SIGKILL) == 0) wait_for(child);
}

}  // namespace

ProcessResult run_process(const Command& command,
                          const std::function<void(const cli::ByteSource&)>& read_output,
                          const LineSink& on_error_line) {
  Pipe output, errors;
  int error = std::max(output.error(), errors.error());
  if (error != 0) return {.start_error = error};
  // With room to run ahead, the child keeps its own core busy.
  ::fcntl(output.input(), F_SETPIPE_SZ, 1 << 20);
  pid_t child = 0;
  const cli::UndoOnSignal guard([&] { error = start(child, command, output.input(), errors.input()); },
                                [&] { stop(child); });
  if (error != 0) return {.start_error = error};
  if (command.supervise) command.supervise(child);
  output.close_input();
  errors.close_input();
  ErrorReader error_reader(errors.output(), on_error_line);
  try {
    const auto source = [&, read = cli::read_from(output.output())](char* buffer, std::size_t size) {
      error_reader.read_until_ready(output.output());
      return read(buffer, size);
    };
    read_output(source);
  } catch (...) {
    stop(child);
    throw;
  }
  error_reader.read_until_ready(-1);
  ProcessResult result{.status = wait_for(child)};
  // A shell between reports the signal in the same way.
  if (result.status > 128 && result.status < 128 + NSIG) result.signal = result.status - 128;
  return result;
}

}  // namespace gmm::check
