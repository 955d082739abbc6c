#pragma once

#include <functional>

#include "gmm/results.h"

namespace gmm::check {

/// Whose story it is, in a baseline of behaviour.
struct StoryOwner {
  SubscriberName name{};
  /// The findings outside messages make a story that is nobody's.
  bool is_nobody = false;
  /// What the SGSN sends to each party of the core network is a story of its own, since the order between
  /// interfaces differs from run to run.
  Party party = Party::ms;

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
  /// An earlier message of that subscriber differs too, and may be the cause.
  bool follows = false;

  /// Like "was 10 min, is 54 min".
  [[nodiscard]] std::string values() const {
    const auto words = [](const ShownValue& value) { return value.text.empty() ? "absent" : value.text; };
    return "was " + words(expected) + ", is " + words(actual);
  }
  [[nodiscard]] std::vector<std::string> story_text() const {
    std::vector<std::string> lines(story.size());
    std::ranges::transform(story, lines.begin(), &StoryLine::text);
    return lines;
  }
};

using DifferenceSink = std::function<void(Difference)>;

}  // namespace gmm::check
