// Stories as the lines of a baseline. docs/baselines.md has the format.
#pragma once

#include "baseline/story.h"

namespace gmm::check {

/// Like "imsi 001010000000001". Stories of one name are of one subscriber, unless that is "unnamed".
[[nodiscard]] std::string stored_name(const StoryOwner& owner);
/// In the order of the file, which does not depend on that of the capture.
[[nodiscard]] bool is_stored_before(const StorySteps& one, const StorySteps& other);

/// From Baseline::lines_of().
[[nodiscard]] std::vector<Story> read_stories(const cli::ByteSource& source, StoryPool& pool);
/// Hands over the text piece by piece.
void write_stories(const std::vector<Story>& stories, const std::function<void(std::string_view)>& write);

}  // namespace gmm::check
