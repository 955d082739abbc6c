#pragma once

#include <functional>

#include "gmm/results.h"

namespace gmm::check {

/// Whose story it is, in a baseline of behaviour.
struct StoryOwner {
  SubscriberName name{};
  /// The findings outside messages make a story that is nobody's.
  bool is_nobody = false;

  /// Like "IMSI 001010000000001".
  [[nodiscard]] std::string title() const {
    return is_nobody            ? "no subscriber"
           : !name.imsi.empty() ? "IMSI " + name.imsi
           : !name.imei.empty() ? "IMEI " + name.imei
                                : "an unnamed subscriber";
  }
};

struct ShownValue {
  std::string text{};
  /// It may name a phone or hold a secret, so --anonymise replaces it.
  bool is_private = false;
};

struct StoryLine {
  /// It begins with "-" or "+" where the two differ.
  std::string start{};
  ShownValue value{};

  [[nodiscard]] std::string text() const { return start + value.text; }
};

/// One thing that differs from the baseline. A side that lacks it is empty. All text is printable.
struct Difference {
  /// 0 where the capture has no frame to show for it.
  std::uint64_t frame = 0;
  std::string name{};
  ShownValue expected{}, actual{};
  /// In a baseline of behaviour: whose it is, and that part of the story.
  std::optional<StoryOwner> owner{};
  std::vector<StoryLine> story{};

  [[nodiscard]] std::vector<std::string> story_text() const {
    std::vector<std::string> lines(story.size());
    std::ranges::transform(story, lines.begin(), &StoryLine::text);
    return lines;
  }
};

using DifferenceSink = std::function<void(Difference)>;

}  // namespace gmm::check
