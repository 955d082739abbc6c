// Passes an input that never ends on to one tshark after another. tshark keeps something of each frame of
// most protocols, and its own reset (-M) leaks, so only a new process gives that memory back.
#pragma once

#include <memory>

#include "input/tshark.h"

namespace gmm::check {

class Relay {
 public:
  /// A tshark is replaced once it has grown by a sixth, and at the latest after `most_frames`.
  explicit Relay(const std::string& path, std::uint64_t most_frames = 1 << 23);

  /// Returns when the input ends, or after stop(). Call it once.
  [[nodiscard]] std::optional<ReadFault> read(const TsharkOptions& options, CaptureReader& reader);
  /// What has been taken from the input is still read. Any thread may call it.
  void stop();

 private:
  struct State;
  /// Shared with a thread that may wait for the input until the program ends.
  std::shared_ptr<State> state_;
};

}  // namespace gmm::check
