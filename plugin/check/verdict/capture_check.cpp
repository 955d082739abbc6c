#include "verdict/capture_check.h"

#include <cmath>

#include "base/wording.h"
#include "baseline/field_comparison.h"
#include "baseline/snapshots.h"
#include "baseline/story_comparison.h"
#include "gmm/standing_traits.h"
#include "verdict/contents.h"
#include "verdict/selection.h"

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
      for (const std::string& path : capture_.parts) result_.merged.push_back({path});
      fault = capture_.parts.empty() ? read_capture(policy_.tshark, capture_.path, reader)
                                     : read_merged(policy_.tshark, result_.merged, origins_, reader);
      if (snapshots_) snapshots_->finish_frame();
    } catch (const cli::InputError& error) {
      fault = {error.what()};
    }
    reader.finish();
    judge_file(fault);
    const std::uint64_t faulty_parts = judge_parts();
    if (result_.error.empty()) finish_baseline();
    if (!capture_.parts.empty()) relocate();
    if (!policy_.imsi.empty()) keep_only_subscriber(result_.results, policy_.imsi);
    judge_findings();
    progress_.finish(capture_.path);
    Totals& totals = result_.totals;
    totals.differences = result_.differences.size();
    totals.messages = result_.results.messages;
    totals.unmeasured_times = drop_unmeasured_times(result_.results);
    totals.unchecked_files = faulty_parts != 0 ? faulty_parts : result_.error.empty() ? 0 : 1;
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
    } else if (totals.unread_percent() > policy_.most_unread.value_or(100) + 1e-9) {
      result_.error = totals.unread_text() +
                      " of the signalling was not read, which is more than --max-unread allows. " +
                      cure_for_unread(results, policy_.tshark);
    } else if (!policy_.most_unread) {
      result_.error = why_too_cut(results);
    }
  }

  /// Returns how many of the merged files fail the run. Their faults say more than what follows from them.
  std::uint64_t judge_parts() {
    constexpr std::uint64_t most_named = 5;
    std::uint64_t faulty = 0;
    for (const auto& [path, frames, fault] : result_.merged) {
      result_.results.files.push_back(cli::printable(path));
      if (!fault) continue;
      result_.totals.partial_files += fault->is_cut_at_end ? 1 : 0;
      if ((fault->is_cut_at_end && policy_.allow_partial) || ++faulty > most_named) continue;
      result_.error = (faulty == 1 ? "" : result_.error + ". ") + cli::printable(path) + ": " + fault->text;
    }
    if (faulty > most_named) result_.error += ". So with " + counted(faulty - most_named, "more file");
    result_.totals.files = std::max<std::size_t>(1, result_.merged.size());
    return faulty;
  }

  void relocate() {
    origins_.relocate(result_.results);
    for (Difference& difference : result_.differences) {
      const Origins::Place place = origins_.place_of(difference.frame);
      difference.file = place.file;
      difference.frame = place.frame;
    }
  }

  std::string_view reason_to_accept(const EntryFinding& finding) {
    if (policy_.acceptances.empty()) return {};
    const std::uint32_t file = result_.results.entries[finding.entry].file;
    const auto [first, is_new] = acceptances_.try_emplace({file, finding.rule});
    for (const Acceptance& acceptance :
         is_new ? std::span(policy_.acceptances) : std::span<const Acceptance>()) {
      if (acceptance.rule != finding.rule ||
          !acceptance.covers(capture_.parts.empty() ? capture_.path : capture_.parts[file]))
        continue;
      result_.used_acceptances.insert(acceptance.line);
      if (first->second == nullptr) first->second = &acceptance;
    }
    return first->second != nullptr ? first->second->reason : std::string_view();
  }

  /// A phone's trait counts once for each subscriber, and a network's once.
  std::vector<EntryFinding> findings_that_count() {
    // An accepted one must not hide one that is not.
    std::array<StandingTraits, 2> traits;
    std::map<std::tuple<Rule, Kind, bool>, std::size_t> traits_of_network;
    std::vector<EntryFinding> counting;
    for (EntryFinding found : result_.results.findings) {
      found.accepted = reason_to_accept(found);
      if (!traits[found.accepted.empty() ? 0 : 1].counts(result_.results.entries[found.entry].subscriber,
                                                         found.rule, found.kind))
        continue;
      if (is_trait_of_network(found.rule)) {
        const auto [first, is_new] =
            traits_of_network.try_emplace({found.rule, found.kind, found.accepted.empty()}, counting.size());
        if (!is_new) ++counting[first->second].subscribers;
        if (!is_new) continue;
      }
      counting.push_back(found);
    }
    return counting;
  }

  void judge_findings() {
    Totals& totals = result_.totals;
    std::vector<EntryFinding> reported = findings_that_count();
    totals.ignored =
        std::erase_if(reported, [&](const EntryFinding& found) { return policy_.ignored.has(found.rule); });
    for (EntryFinding& found : reported) {
      const char* rule = info_of(found.rule).name;
      const bool is_named = found.accepted.empty() &&
                            (policy_.failing.contains(name_of(found.kind)) || policy_.failing.contains(rule));
      found.fails = is_named && policy_.side.value_or(found.side) == found.side;
      totals.spared += is_named && !found.fails ? 1 : 0;
      totals.accepted += found.accepted.empty() ? 0 : 1;
      ++totals.findings[static_cast<std::size_t>(found.kind)];
      totals.failing += found.fails ? 1 : 0;
      if (found.rule == Rule::message_too_long && found.accepted.empty() && result_.error.empty()) {
        result_.error = "frame " + std::to_string(result_.results.entries[found.entry].frame) +
                        (capture_.parts.empty() ? "" : " of " + result_.file_of(found)) +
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
  Origins origins_;
  std::map<std::pair<std::uint32_t, Rule>, const Acceptance*> acceptances_;
  bool skips_fields_ = false;
};

}  // namespace

Totals& Totals::operator+=(const Totals& other) {
  for (const auto member :
       {&Totals::files, &Totals::unchecked_files, &Totals::partial_files, &Totals::frames, &Totals::messages,
        &Totals::ciphered_frames, &Totals::cut_frames, &Totals::ignored, &Totals::failing, &Totals::spared,
        &Totals::accepted, &Totals::unmeasured_times, &Totals::differences,
        &Totals::files_with_elements_alone}) {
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
