#include "baseline/baseline_update.h"

#include "base/wording.h"
#include "baseline/story_file.h"

namespace gmm::check {
namespace {

void copy_all(const cli::ByteSource& source, cli::OutputFile& file) {
  constexpr std::size_t piece = 1 << 16;
  for (std::string octets; !(octets = cli::take_octets(source, piece)).empty();) file.write(octets);
}

}  // namespace

BaselineUpdate::BaselineUpdate(cli::OutputFile& file, BaselineFormat format, const Ignored& ignored,
                               const Baseline* old, const std::vector<std::string>& kept)
    : file_(file), format_(format), old_(kept.empty() ? nullptr : old) {
  if (old_ != nullptr && (old_->format() != format || !old_->is_up_to_date()))
    throw cli::InputError(
        "the baseline has " + counted(kept.size(), "capture") + " that this run lacks, such as " +
        cli::printable(kept[0]) + ", and they cannot be kept: it " +
        (old_->format() != format ? "stores fields, not behaviour" : "is from another release") +
        ". Give all its captures to --update, or drop the others with --prune");
  file.write(baseline_header(format, ignored));
}

void BaselineUpdate::add(const std::string& capture, const Spool& record) {
  const std::size_t start = waiting_.size();
  record.copy_to([&](std::string_view text) { old_ != nullptr ? waiting_.write(text) : file_.write(text); });
  records_.push_back({capture, start, waiting_.size()});
}

void BaselineUpdate::copy_old(const std::string& capture) {
  file_.write(baseline_capture(capture));
  if (format_ == BaselineFormat::fields) return copy_all(old_->lines_of(capture), file_);
  StoryPool pool;
  write_stories(read_stories(old_->lines_of(capture), pool),
                [&](std::string_view text) { file_.write(text); });
}

void BaselineUpdate::end() {
  if (old_ != nullptr) {
    std::map<std::string_view, const Record*> given;
    for (const Record& record : records_) given[record.capture] = &record;
    const auto copy_new = [&](const Record& record) {
      copy_all(waiting_.from(record.start, record.end), file_);
    };
    for (const std::string& capture : old_->captures())
      given.contains(capture) ? copy_new(*given[capture]) : copy_old(capture);
    for (const Record& record : records_) {
      if (!old_->has(record.capture)) copy_new(record);
    }
  }
  file_.write(baseline_end(format_));
}

}  // namespace gmm::check
