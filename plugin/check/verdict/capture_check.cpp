#include "verdict/capture_check.h"

#include <cmath>

#include "baseline/field_comparison.h"
#include "baseline/snapshots.h"
#include "baseline/story_comparison.h"
#include "gmm/standing_traits.h"
#include "tshark/wording.h"
#include "verdict/contents.h"

namespace gmm::check {
namespace {

class Checker final : ResultsListener {
 public:
  Checker(const Policy& policy, const Capture& capture, Progress& progress)
      : policy_(policy), capture_(capture), progress_(progress), result_{cli::printable(capture.path)} {}

  CaptureResult run() {
    ResultsReader reader(result_.results, *this);
    std::optional<ReadFault> fault;
    try {
      start_baseline();
      fault = read_capture(policy_.tshark, capture_.path, reader);
      if (snapshots_) snapshots_->finish_frame();
    } catch (const cli::InputError& error) {
      fault = {error.what()};
    }
    reader.finish();
    judge_file(fault);
    if (result_.error.empty()) finish_baseline();
    judge_findings();
    progress_.finish(capture_.path);
    Totals& totals = result_.totals;
    totals.differences = result_.differences.size();
    totals.unchecked_files = result_.error.empty() ? 0 : 1;
    return std::move(result_);
  }

 private:
  // A baseline of the first edition has no frames but those of GMM.
  [[nodiscard]] bool compares_related() const {
    return policy_.baseline == nullptr || policy_.baseline->edition() > 1;
  }

  void entry(const Results& results) override {
    skips_fields_ = results.entries.back().related && !compares_related();
    if (snapshots_ && !skips_fields_)
      snapshots_->add(results.entries.back(), results.octets_of(results.entries.back()));
  }
  void field(std::string_view name, std::int64_t number, std::string_view text) override {
    if (snapshots_ && !skips_fields_) snapshots_->add(name, number, text);
  }
  void early_warning(std::string_view rule, const std::string& line) override {
    if (!policy_.ignored.has_rule(rule)) progress_.tell_if_slow(line);
  }
  void progress(std::uint64_t frames, std::uint64_t offset) override {
    progress_.advance(capture_.path, frames, offset);
  }

  [[nodiscard]] bool is_stored_as(BaselineFormat format) const {
    return policy_.baseline != nullptr && policy_.baseline->format() == format &&
           policy_.baseline->has(capture_.key);
  }

  void start_baseline() {
    if (policy_.recorded_format) result_.record.emplace().write(baseline_capture(capture_.key));
    if (policy_.recorded_format == BaselineFormat::fields) {
      snapshots_.emplace([this](std::uint64_t frame, std::string_view lines) {
        result_.record->write("frame " + std::to_string(frame) + '\n');
        result_.record->write(lines);
      });
    } else if (is_stored_as(BaselineFormat::fields)) {
      comparison_.emplace(*policy_.baseline, capture_.key, policy_.ignored, add_difference_);
      snapshots_.emplace(
          [this](std::uint64_t frame, std::string_view lines) { comparison_->compare(frame, lines); });
    } else if (policy_.baseline != nullptr && !policy_.baseline->has(capture_.key)) {
      add_difference_({0, "the capture", "", "present; store it with --update"});
    }
  }

  void finish_baseline() {
    if (comparison_) comparison_->finish();
    if (policy_.recorded_format == BaselineFormat::behaviour)
      write_stories(stories_of(result_.results, policy_.ignored, true),
                    [&](std::string_view text) { result_.record->write(text); });
    if (is_stored_as(BaselineFormat::behaviour))
      compare_stories(*policy_.baseline, capture_.key,
                      stories_of(result_.results, policy_.ignored, compares_related()), policy_.ignored,
                      add_difference_);
  }

  void judge_file(const std::optional<ReadFault>& fault) {
    const Results& results = result_.results;
    Totals& totals = result_.totals;
    totals.frames = results.frames;
    totals.messages = results.messages;
    totals.ciphered_frames = results.ciphered_frames();
    totals.cut_frames = results.cut_frames;
    totals.census = results.census;
    totals.files_with_elements_alone = results.messages == 0 && results.has_elements ? 1 : 0;
    totals.accepts_partial = policy_.allow_partial;
    totals.partial_files = fault && fault->is_cut_at_end ? 1 : 0;
    if (fault && !(fault->is_cut_at_end && policy_.allow_partial)) {
      result_.error = fault->text;
    } else if (results.messages == 0 && !policy_.allow_empty &&
               (!results.has_elements || totals.ciphered_frames != 0)) {
      result_.error = why_empty(results, policy_.tshark);
    } else if (totals.unread_percent() > policy_.most_unread + 1e-9) {
      result_.error = totals.unread_text() +
                      " of the signalling was not read, which is more than --max-unread allows. " +
                      cure_for_unread(results, policy_.tshark);
    }
  }

  void judge_findings() {
    Totals& totals = result_.totals;
    StandingTraits traits;
    std::vector<EntryFinding> reported;
    for (EntryFinding found : result_.results.findings) {
      if (!traits.counts(result_.results.entries[found.entry].subscriber, found.rule, found.kind)) continue;
      if (policy_.ignored.has(found.rule)) {
        ++totals.ignored;
        continue;
      }
      const char* rule = info_of(found.rule).name;
      const bool is_named = policy_.failing.contains(name_of(found.kind)) || policy_.failing.contains(rule);
      found.fails = is_named && policy_.side.value_or(found.side) == found.side;
      totals.spared += is_named && !found.fails ? 1 : 0;
      ++totals.findings[static_cast<std::size_t>(found.kind)];
      totals.failing += found.fails ? 1 : 0;
      reported.push_back(found);
      if (found.rule == Rule::message_too_long && result_.error.empty()) {
        result_.error = "frame " + std::to_string(result_.results.entries[found.entry].frame) +
                        " has a message over the limit of " + std::to_string(longest_message) +
                        " octets. To pass over it, add --ignore " + rule;
      }
    }
    result_.results.findings = std::move(reported);
  }

  const Policy& policy_;
  const Capture& capture_;
  Progress& progress_;
  CaptureResult result_;
  const DifferenceSink add_difference_ = [this](Difference found) {
    result_.differences.push_back(std::move(found));
  };
  std::optional<FieldComparison> comparison_;
  std::optional<Snapshots> snapshots_;
  bool skips_fields_ = false;
};

}  // namespace

Totals& Totals::operator+=(const Totals& other) {
  for (const auto member :
       {&Totals::files, &Totals::unchecked_files, &Totals::partial_files, &Totals::frames, &Totals::messages,
        &Totals::ciphered_frames, &Totals::cut_frames, &Totals::ignored, &Totals::failing, &Totals::spared,
        &Totals::differences, &Totals::files_with_elements_alone}) {
    this->*member += other.*member;
  }
  for (std::size_t kind = 0; kind < findings.size(); ++kind) findings[kind] += other.findings[kind];
  census += other.census;
  accepts_partial = other.accepts_partial;
  return *this;
}

double Totals::unread_percent() const {
  const auto unread = static_cast<double>(census.ciphered + census.cut);
  return unread != 0 ? 100 * unread / (unread + static_cast<double>(census.read)) : 0;
}

std::string Totals::unread_text() const {
  return decimal(std::ceil(10 * unread_percent() - 1e-9) / 10, 1) + '%';
}

const char* Totals::verdict() const {
  if (has_error_of_run) return "NOT CHECKED";
  if (unchecked_files != 0)
    return unchecked_files == partial_files && !accepts_partial ? "PARTLY CHECKED" : "NOT CHECKED";
  return exit_status() == 0 ? "PASSED" : "FAILED";
}

CaptureResult check_capture(const Policy& policy, const Capture& capture, Progress& progress) {
  return Checker(policy, capture, progress).run();
}

}  // namespace gmm::check
