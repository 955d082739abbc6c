// What each subscriber did, as a baseline of behaviour (format 2) has it.
#pragma once

#include "baseline/element_values.h"
#include "text_input.h"

namespace gmm::check {

struct Story {
  /// Like "imsi 001010000000001", "imei 00440100000001", or "unnamed".
  std::string name{};
  std::string imei{};
  /// A line for each message, like "ul Attach request", and after it one like "  NAME = VALUE" for each
  /// detail.
  std::string_view lines{};
  /// Of each message. Empty in a stored story.
  std::vector<std::uint64_t> frames{};
};

struct Stories {
  std::vector<Story> all;
  /// What the lines of a capture's stories point to. Equal stories share theirs.
  std::unordered_set<std::string> texts;
};

[[nodiscard]] Stories stories_of(const Results& results, const Ignored& ignored, bool with_related);
/// From Baseline::lines_of().
[[nodiscard]] Stories stories_in(const cli::ByteSource& source);
/// Hands over the text for the file, piece by piece.
void write_stories(const Stories& stories, const std::function<void(std::string_view)>& write);

/// The parts of "  NAME = VALUE  # words".
[[nodiscard]] std::pair<std::string_view, std::string_view> split_detail(std::string_view line);
[[nodiscard]] Direction direction_of_heading(std::string_view heading);

}  // namespace gmm::check
