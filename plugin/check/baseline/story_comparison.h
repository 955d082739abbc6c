#pragma once

#include "baseline/baseline.h"
#include "baseline/difference.h"
#include "baseline/story.h"

namespace gmm::check {

/// Compares what each subscriber did with what a baseline of format 2 has for the capture.
void compare_stories(const Baseline& baseline, const std::string& capture, const std::vector<Story>& actual,
                     StoryPool& pool, const Ignored& ignored, std::optional<Side> side,
                     const DifferenceSink& sink);

}  // namespace gmm::check
