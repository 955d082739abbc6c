#include "verdict/capture_check.h"

#include <cmath>
#include <utility>

#include "base/wording.h"
#include "verdict/judge.h"

namespace gmm::check {
namespace {

std::string words_of(const Finding& finding, std::string_view sentence) {
  constexpr std::size_t room_for_names = 128;
  std::string line;
  line.reserve(sentence.size() + room_for_names);
  line.append(name_of(finding.kind())).append(" ").append(finding.name());
  line.append(" [").append(finding.clause()).append("]: ").append(sentence);
  if (finding.side() != Side::unknown) line.append(" (side: ").append(name_of(finding.side())) += ')';
  return line;
}

class Checker final : ReaderListener {
 public:
  Checker(const Policy& policy, const Capture& capture, Progress& progress)
      : policy_(policy), capture_(capture), progress_(progress) {
    result_.file = cli::printable(capture.path);
  }

  CaptureResult run() {
    judge_.judge_file(read());
    const std::uint64_t faulty_parts = judge_parts();
    if (baseline_) {
      if (result_.error.empty()) baseline_->finish(result_.results);
      result_.differences = std::move(baseline_->differences);
      result_.record = std::move(baseline_->record);
    }
    if (policy_.subscriber) keep_only(*policy_.subscriber);
    judge_.judge_findings();
    progress_.finish(capture_.path);

    Totals& totals = result_.totals;
    totals.differences = result_.differences.size();
    totals.messages = result_.results.messages;
    totals.unmeasured_times = result_.results.drop_unmeasured_times();
    totals.unchecked_files = faulty_parts != 0 ? faulty_parts : result_.error.empty() ? 0 : 1;
    return std::move(result_);
  }

 private:
  std::optional<ReadFault> read() {
    std::optional<ReadFault> fault;
    const auto attempt = [&](const auto& work) {
      try {
        work();
      } catch (const cli::InputError& error) {
        fault = {error.what()};
      }
    };
    attempt([&] {
      baseline_.emplace(policy_.baseline, capture_.key, policy_.ignored, policy_.reading.is_filtered);
      for (const std::string& path : capture_.parts) result_.merged.push_back({path, cli::printable(path)});
      fault = capture_.parts.empty() ? read_capture(policy_.tshark, capture_.path, reader_)
                                     : read_merged(policy_.tshark, result_.merged, result_.origins, reader_);
    });
    attempt([&] { reader_.finish(); });
    return fault;
  }

  void on_entry(const Entry& entry, const EntryContents& contents, const Tracker* tracker) override {
    baseline_->add(entry, contents, tracker);
    if (policy_.subscriber && policy_.subscriber->is_shown_by(contents))
      showing_choice_.emplace(entry.frame, entry.tracked);
    if (!warns_early_) return;
    for (const auto findings : {contents.new_findings, std::span<const Finding>(contents.report.findings)}) {
      for (const Finding& finding : findings) {
        if (finding.kind() == Kind::violation && !policy_.ignored.has(finding.rule))
          progress_.tell_if_slow("frame " + std::to_string(entry.frame) + ": " +
                                 words_of(finding, finding.sentence().view()));
      }
    }
  }
  void on_finding_kept(const MessageReport& report) override {
    if (policy_.reading.notes_places && reader_.tracker() != nullptr)
      result_.results.note_place(*reader_.tracker(), report);
  }
  void on_reset() override { result_.results.begin_anew(); }
  void on_drop(std::uint32_t frame) override { baseline_->drop(frame); }
  void on_last_frame() override {
    baseline_->take_chosen([&](std::uint32_t frame) { return reader_.is_chosen(frame); });
  }
  void on_progress(std::uint64_t frames, std::uint64_t offset) override {
    progress_.advance(capture_.path, frames, offset);
  }

  /// If several IMSIs fit, only their names are kept, for the summary to list.
  void keep_only(const Choice& choice) {
    Results& results = result_.results;
    results.name_strangers();
    std::set<SubscriberId> chosen;
    for (const Entry& entry : results.entries) {
      if (showing_choice_.contains({entry.frame, entry.tracked})) chosen.insert(entry.subscriber);
    }
    std::set<std::string> imsis;
    for (const auto& name : results.subscribers) {
      if (name && choice.fits(name->imsi, name->imei, name->msisdn)) chosen.insert(name->number);
      if (name && chosen.contains(name->number) && !name->imsi.empty()) imsis.insert(name->imsi);
    }
    results.keep_only_subscribers([&](const SubscriberName& name) {
      return chosen.contains(name.number) || imsis.contains(name.imsi);
    });
    if (imsis.size() < 2) return;
    auto names = results.subscribers;
    results.keep_only_subscribers([](const SubscriberName& /*name*/) { return false; });
    results.subscribers = std::move(names);
  }

  /// Returns how many of the merged files fail the run. Their faults say more than what follows from them.
  std::uint64_t judge_parts() {
    constexpr std::uint64_t most_named = 5;
    std::uint64_t faulty = 0;
    for (const auto& [path, name, frames, fault] : result_.merged) {
      if (!fault) continue;
      result_.totals.partial_files += fault->is_cut_at_end ? 1 : 0;
      if ((fault->is_cut_at_end && policy_.allow_partial) || ++faulty > most_named) continue;
      result_.error = (faulty == 1 ? "" : result_.error + ". ") + name + ": " + fault->text;
    }
    if (faulty > most_named) result_.error += ". So with " + counted(faulty - most_named, "more file");
    result_.totals.files = std::max<std::size_t>(1, result_.merged.size());
    return faulty;
  }

  const Policy& policy_;
  const Capture& capture_;
  Progress& progress_;
  CaptureResult result_;
  CaptureReader reader_{policy_.reading, result_.results, result_.survey, *this};
  std::optional<BaselineCheck> baseline_;
  /// By frame and record.
  std::set<std::pair<std::uint32_t, MessageId>> showing_choice_;
  // Only at the end is it known which frames a filter chooses.
  bool warns_early_ = policy_.warns_early && !policy_.reading.is_filtered && is_standard_input(capture_.path);
  Judge judge_{policy_, capture_, result_};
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
  accepts_partial |= other.accepts_partial;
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

FramePlace CaptureResult::place_of(std::uint64_t frame) const {
  if (merged.empty()) return {file, frame};
  const Origins::Place place = origins.place_of(frame);
  return {merged[place.file].name, place.frame};
}

std::string CaptureResult::name_of_frame(std::uint64_t frame, std::uint64_t from) const {
  const FramePlace place = place_of(frame);
  return std::to_string(place.frame) + (&place.file != &place_of(from).file ? " of " + place.file : "");
}

std::string CaptureResult::name_of_subscriber(SubscriberId number) const {
  if (number == 0) return {};
  const SubscriberName& name = results.subscriber(number);
  return "subscriber " + std::to_string(name.number) + (name.imsi.empty() ? "" : " (IMSI " + name.imsi + ')');
}

std::span<const JudgedFinding> CaptureResult::findings_of(std::size_t entry) const {
  const auto own = items_with(findings, entry, &JudgedFinding::entry);
  return {own.begin(), own.end()};
}

std::string CaptureResult::sentence_of(const JudgedFinding& finding) const {
  const std::string frame =
      finding.frame() != 0 ? name_of_frame(finding.frame(), results.entries[finding.entry].frame) : "";
  return std::string(finding.sentence(frame).view());
}

std::string CaptureResult::text_of(const JudgedFinding& finding) const {
  std::string line = words_of(finding, sentence_of(finding));
  if (finding.subscribers > 1)
    line += " (the same for " + std::to_string(finding.subscribers) + " subscribers)";
  if (!finding.accepted.empty()) line.append(" (accepted: ").append(finding.accepted) += ')';
  return line;
}

CaptureResult missing_capture(const std::string& name) {
  return {.file = cli::printable(name),
          .differences = {{0, "the capture", {"present"}, {}}},
          .totals = {.differences = 1}};
}

CaptureResult check_capture(const Policy& policy, const Capture& capture, Progress& progress) {
  return Checker(policy, capture, progress).run();
}

}  // namespace gmm::check
