#include "baseline/baseline_check.h"

#include "baseline/story_comparison.h"
#include "baseline/story_file.h"
#include "output_file.h"

namespace gmm::check {

BaselineCheck::BaselineCheck(const BaselineTask& task, std::string capture, const Ignored& ignored,
                             bool awaits_filter)
    : task_(task), capture_(std::move(capture)), ignored_(ignored) {
  if (task.format_to_write) record.emplace().write(baseline_capture(capture_));
  if (task.stored != nullptr && !task.stored->has(capture_))
    add_difference_({0, "the capture", {}, {"present; store it with --update"}});
  if (task.stored != nullptr && is_stored_as(BaselineFormat::fields))
    comparison_.emplace(*task.stored, capture_, ignored, add_difference_);
  if (!comparison_ && task.format_to_write != BaselineFormat::fields) return;
  if (awaits_filter) waiting_lines_.emplace();
  snapshots_.emplace([this](std::uint64_t frame, std::string_view lines) {
    if (!waiting_lines_) return take_frame(frame, lines);
    waiting_lines_->write(lines);
    waiting_frames_.emplace_back(frame, lines.size());
  });
}

bool BaselineCheck::is_stored_as(BaselineFormat format) const {
  return task_.stored != nullptr && task_.stored->format() == format && task_.stored->has(capture_);
}

// A baseline of the first edition has no frames but those of GMM.
bool BaselineCheck::has_related() const { return task_.stored == nullptr || task_.stored->edition() > 1; }

void BaselineCheck::add(const Entry& entry, const EntryContents& contents, const Tracker* tracker) {
  if (comparison_ && entry.is_background()) comparison_->note_background(entry.frame);
  if (snapshots_ && !entry.is_background() && (!entry.related || has_related()))
    snapshots_->add(entry, contents, tracker);
}

void BaselineCheck::drop(std::uint32_t frame) {
  if (snapshots_) snapshots_->drop(frame);
}

void BaselineCheck::take_frame(std::uint64_t frame, std::string_view lines) {
  if (comparison_) return comparison_->compare(frame, lines);
  record->write("frame " + std::to_string(frame) + '\n');
  record->write(lines);
}

void BaselineCheck::take_chosen(const std::function<bool(std::uint32_t frame)>& is_chosen) {
  if (snapshots_) snapshots_->finish_frame();
  if (!waiting_lines_) return;
  const cli::ByteSource source = waiting_lines_->from();
  for (const auto& [frame, size] : waiting_frames_) {
    const std::string lines = cli::take_octets(source, size);
    if (is_chosen(frame)) take_frame(frame, lines);
  }
  waiting_frames_.clear();
  waiting_lines_.emplace();
}

void BaselineCheck::finish(const Results& results) {
  if (comparison_) comparison_->finish();
  StoryPool pool;
  if (task_.format_to_write == BaselineFormat::behaviour)
    write_stories(stories_of(results, ignored_, rules_edition, pool),
                  [&](std::string_view text) { record->write(text); });
  if (is_stored_as(BaselineFormat::behaviour))
    compare_stories(*task_.stored, capture_, stories_of(results, ignored_, task_.stored->edition(), pool),
                    pool, ignored_, task_.side, add_difference_);
}

}  // namespace gmm::check
