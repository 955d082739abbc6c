// Runs the scanner and the tracker over a simulated capture, and compares what they say with the truth.
#pragma once

#include "gmm/tracker.h"
#include "simulator/simulation.h"

namespace gmm::test::simulator {

struct Score {
  std::size_t messages = 0;
  std::size_t subscribers = 0;
  /// On frames without a planted fault, with hindsight: "frame N: rule: sentence".
  std::vector<std::string> false_violations;
  /// The first frame of each phone that shares a subscriber with another.
  std::vector<std::size_t> joined_frames;
  std::size_t successes = 0;
  /// The frames of those shown as anything but accepted, unseen or open.
  std::vector<std::size_t> maligned_successes;
  std::size_t successes_shown_accepted = 0;
  /// Violations of the first pass that hindsight takes back.
  std::size_t retracted = 0;
  /// Planted faults in the capture, and the frames of those that are not shown as violations.
  std::size_t faults = 0;
  std::vector<std::size_t> unproven_faults;
};

[[nodiscard]] Score score(const Capture& capture, const Options& options, bool trusted = false);

/// A live analysis beside one of the whole capture.
struct LiveScore {
  std::size_t told = 0, told_twice = 0, never_told = 0;
  /// Like "frame 7: attach unseen, in the whole capture accepted".
  std::vector<std::string> other_outcomes{};
  /// Like "frame 7: no_ptmsi", for those that only one of the two has.
  std::vector<std::string> added_violations{}, missed_violations{};
  std::size_t violations = 0;
};

[[nodiscard]] LiveScore score_live(const Capture& capture, const Remembering& remembering,
                                   bool trusted = false);

}  // namespace gmm::test::simulator
