#include "process_setup.h"

#include <fcntl.h>
#include <unistd.h>

#include <csignal>
#include <mutex>
#include <optional>
#include <thread>

#include "text_input.h"
#include "tracking/ledger/windows.h"

namespace gmm::cli {
namespace {

struct Undoing {
  std::mutex mutex;
  std::list<std::function<void()>> steps;
  std::function<void()> end_in_order;
};

// Never destroyed, since a signal may come while the program exits.
Undoing& undoing() {
  static auto* const all = new Undoing;
  return *all;
}

// A thread of its own may do all that a signal handler may not.
void wait_for_signal(sigset_t signals) {
  int signal = 0;
  std::optional<std::chrono::steady_clock::time_point> first_asked;
  std::unique_lock lock(undoing().mutex, std::defer_lock);
  for (;; lock.unlock()) {
    if (::sigwait(&signals, &signal) != 0) return;
    lock.lock();
    const auto now = std::chrono::steady_clock::now();
    const bool may_wait = (signal == SIGINT || signal == SIGTERM) && undoing().end_in_order;
    if (may_wait && !first_asked) undoing().end_in_order();
    if (may_wait && !first_asked) first_asked = now;
    // Under nohup, for example, a signal is meant to be ignored.
    struct sigaction action {};
    const bool is_ignored = ::sigaction(signal, nullptr, &action) == 0 && action.sa_handler == SIG_IGN;
    if (!is_ignored && !(may_wait && now - *first_asked < window::repeated_signal)) break;
  }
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
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT}) sigaddset(&signals, signal);
  ::pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  std::thread(wait_for_signal, signals).detach();
}

EndInOrder::EndInOrder(std::function<void()> ask_to_end) {
  const std::lock_guard lock(undoing().mutex);
  undoing().end_in_order = std::move(ask_to_end);
}

EndInOrder::~EndInOrder() {
  const std::lock_guard lock(undoing().mutex);
  undoing().end_in_order = nullptr;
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
