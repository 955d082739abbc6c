#include "process_setup.h"

#include <fcntl.h>
#include <unistd.h>

#include <csignal>
#include <mutex>
#include <thread>

#include "text_input.h"

namespace gmm::cli {
namespace {

struct Undoing {
  std::mutex mutex;
  std::list<std::function<void()>> steps;
};

// Never destroyed, since a signal may come while the program exits.
Undoing& undoing() {
  static auto* const all = new Undoing;
  return *all;
}

// A thread of its own may do all that a signal handler may not.
void wait_for_signal(sigset_t signals) {
  int signal = 0;
  if (::sigwait(&signals, &signal) != 0) return;
  const std::lock_guard lock(undoing().mutex);
  for (const auto& undo : undoing().steps) undo();
  ::pthread_sigmask(SIG_UNBLOCK, &signals, nullptr);
  std::raise(signal);
}

}  // namespace

void set_up_process() {
  // The next file to be opened would take the place of a closed descriptor, and get its output.
  const bool has_output = ::fcntl(STDOUT_FILENO, F_GETFD) >= 0;
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (::fcntl(descriptor, F_GETFD) < 0) ::open("/dev/null", O_RDWR);
  }
  if (!has_output) throw InputError("cannot write to standard output: it is closed");

  sigset_t signals;
  sigemptyset(&signals);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT}) {
    // Under nohup, for example, a signal is meant to be ignored.
    struct sigaction action {};
    if (::sigaction(signal, nullptr, &action) == 0 && action.sa_handler != SIG_IGN)
      sigaddset(&signals, signal);
  }
  ::pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  std::thread(wait_for_signal, signals).detach();
}

UndoOnSignal::UndoOnSignal(const std::function<void()>& act, std::function<void()> undo) {
  const std::lock_guard lock(undoing().mutex);
  act();
  place_ = undoing().steps.insert(undoing().steps.end(), std::move(undo));
}

UndoOnSignal::~UndoOnSignal() {
  const std::lock_guard lock(undoing().mutex);
  undoing().steps.erase(place_);
}

}  // namespace gmm::cli
