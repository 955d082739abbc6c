// What each subscriber did, as a baseline of behaviour (format 2) has it.
#pragma once

#include <set>
#include <unordered_set>

#include "baseline/difference.h"
#include "baseline/element_values.h"
#include "text_input.h"

namespace gmm::check {

struct StoryDetail {
  enum class Sort : std::uint8_t { element, procedure, finding };
  Sort sort{};
  /// Of the element or the rule.
  std::string_view name{};
  std::string value{};

  /// As the file has it, like "t3312" or "finding no_ciphering".
  [[nodiscard]] std::string key() const;
  bool operator==(const StoryDetail&) const = default;
};

/// One message.
struct StoryStep {
  Direction direction{};
  std::string_view name{};
  std::vector<StoryDetail> details{};

  /// Like "ul Attach request".
  [[nodiscard]] std::string heading() const;
  bool operator==(const StoryStep&) const = default;
};

using StorySteps = std::vector<const StoryStep*>;

struct Story {
  StoryOwner owner{};
  const StorySteps* steps = nullptr;
  /// Of each step. Empty in a stored story.
  std::vector<std::uint32_t> frames{};
};

/// Keeps each step and each list of steps once, so that equal ones have one address.
class StoryPool {
 public:
  std::string_view keep(std::string_view name);
  const StoryStep* keep(const StoryStep& step);
  const StorySteps* keep(StorySteps steps) { return &*lists_.insert(std::move(steps)).first; }

 private:
  struct StepHash {
    std::size_t operator()(const StoryStep& step) const;
  };

  std::set<std::string, std::less<>> names_;
  std::unordered_set<StoryStep, StepHash> steps_;
  std::set<StorySteps> lists_;
};

/// The one step of the story that is nobody's.
inline constexpr std::string_view outside_messages = "Outside messages";

/// The stories last as long as the pool. They have what a baseline of that edition stores: from the second
/// on, the related frames that start a procedure; from the third, all of SM, the core network, and the side
/// of each finding.
[[nodiscard]] std::vector<Story> stories_of(const Results& results, const Ignored& ignored, unsigned edition,
                                            StoryPool& pool);

}  // namespace gmm::check
