// What both commands do so that neither a signal nor a closed descriptor leaves anything behind.
#pragma once

#include <functional>
#include <list>

namespace gmm::cli {

/// Call it first in main(). Throws InputError if standard output is closed.
void set_up_process();

/// While this object lives, SIGINT and SIGTERM only call the function. A later one ends the program as usual.
class EndInOrder {
 public:
  explicit EndInOrder(std::function<void()> ask_to_end);
  ~EndInOrder();
  EndInOrder(const EndInOrder&) = delete;
  EndInOrder& operator=(const EndInOrder&) = delete;
};

/// Undoes something if SIGINT, SIGTERM, SIGHUP or SIGQUIT ends the program while this object lives.
class UndoOnSignal {
 public:
  /// No signal is handled between `act` and the moment when `undo` stands ready.
  UndoOnSignal(const std::function<void()>& act, std::function<void()> undo);
  ~UndoOnSignal();
  UndoOnSignal(const UndoOnSignal&) = delete;
  UndoOnSignal& operator=(const UndoOnSignal&) = delete;

 private:
  std::list<std::function<void()>>::iterator place_;
};

}  // namespace gmm::cli
