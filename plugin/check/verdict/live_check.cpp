#include "verdict/live_check.h"

#include <utility>

#include "gmm/anonymiser.h"
#include "tracking/ledger/windows.h"
#include "verdict/judge.h"

namespace gmm::check {
namespace {

class LiveChecker final : ReaderListener, AnalysisListener {
 public:
  LiveChecker(const Policy& policy, const Capture& capture,
              const std::function<void(const CaptureResult&)>& take)
      : policy_(policy), capture_(capture), take_(take) {
    result_.file = cli::printable(capture.path);
    result_.part = CaptureResult::Part{};
  }

  void run(Relay& input) {
    const std::optional<ReadFault> fault = input.read(policy_.tshark, reader_);
    on_pause();
    reader_.finish();
    judge_.judge_file(fault);
    result_.part->is_last = true;
    hand_over();
  }

 private:
  /// A result, of which only the finding or the procedure is set.
  struct Told {
    Entry entry;
    std::optional<Finding> finding{};
    std::optional<ProcedureReport> procedure{};
    std::string apn{};
    std::optional<Explanation> why{};
  };

  void on_entry(const Entry& entry, const EntryContents& contents, const Tracker* /*tracker*/) override {
    if (result_.results.messages == 0) result_.survey.start = entry.time;
    result_.results.count(entry);
    if (policy_.anonymises) anonymiser_.note_live(entry, contents.octets);
    if (policy_.subscriber && contents.report.subscriber != 0 && policy_.subscriber->is_shown_by(contents))
      shown_in_[contents.report.subscriber] = entry.tracked;
  }
  using AnalysisListener::on_entry;

  void on_finding(const Entry& entry, const MessageReport& report, const Finding& finding) override {
    if (judge_.has_counted(report.subscriber, finding)) return;
    if (is_chosen(report)) return add(entry, report, finding);
    if (may_be_chosen(report)) nameless_.push_back({entry, finding});
  }

  void on_procedure(const Entry& request, const MessageReport& report, const ProcedureReport& procedure,
                    const Explanation* why) override {
    if (is_chosen(report)) return add(request, report, procedure, why);
    if (may_be_chosen(report))
      nameless_.push_back({request,
                           {},
                           procedure,
                           std::string(procedure.apn),
                           why != nullptr ? std::optional(*why) : std::nullopt});
  }

  void on_forgotten(std::string_view imsi, std::string_view imei) override {
    if (policy_.subscriber && !policy_.subscriber->fits(imsi, imei, {}) && !chosen_imsis_.contains(imsi))
      return;
    SubscriberCounts& counts = result_.part->subscribers;
    ++(imsi.empty() ? counts.without_imsi : counts.with_imsi);
    if (policy_.anonymises && !imsi.empty()) forgotten_.emplace_back(imsi);
  }

  [[nodiscard]] bool is_chosen(const MessageReport& report) {
    if (!policy_.subscriber) return true;
    const std::string_view imsi = report.imsi.view();
    const bool fits =
        report.subscriber != 0 && (shown_in_.contains(report.subscriber) || chosen_imsis_.contains(imsi) ||
                                   policy_.subscriber->fits(imsi, report.imei.view(), report.msisdn.view()));
    if (fits && !imsi.empty()) chosen_imsis_.emplace(imsi);
    return fits;
  }
  [[nodiscard]] bool may_be_chosen(const MessageReport& report) const {
    return policy_.subscriber && policy_.subscriber->may_fit_later(report);
  }

  void add(const Entry& entry, const MessageReport& report, const Finding& finding) {
    result_.results.on_finding(entry, report, finding);
    if (reader_.tracker() != nullptr) result_.results.note_place(*reader_.tracker(), report);
    result_.results.add_live(entry, report);
  }

  void add(const Entry& request, const MessageReport& report, const ProcedureReport& procedure,
           const Explanation* why) {
    result_.results.on_procedure(request, report, procedure, why);
    result_.results.add_live(request, report);
  }

  // A phone that comes with a P-TMSI gets its other names only some frames later, and maybe another number.
  void look_for_names() {
    for (const auto& [subscriber, message] : std::exchange(shown_in_, {})) {
      const SubscriberId now = reader_.tracker()->subscriber_of(message);
      if (now != 0 || reader_.tracker()->remembers(subscriber))
        shown_in_[now != 0 ? now : subscriber] = message;
    }
    std::erase_if(nameless_, [&](const Told& told) {
      const MessageReport report = reader_.tracker()->message(told.entry.tracked);
      if (is_chosen(report) && told.finding) add(told.entry, report, *told.finding);
      if (is_chosen(report) && told.procedure) {
        ProcedureReport procedure = *told.procedure;
        procedure.apn = told.apn;
        add(told.entry, report, procedure, told.why ? &*told.why : nullptr);
      }
      return !may_be_chosen(report) || result_.survey.end - told.entry.time > 2 * window::proof;
    });
  }

  void on_pause() override {
    if (std::exchange(frames_told_, result_.survey.frames) == result_.survey.frames) return;
    look_for_names();
    hand_over();
    // The work of sifting stays in proportion to the frames.
    if (frames_told_ < next_sifting_ || reader_.tracker() == nullptr) return;
    constexpr std::uint64_t fewest_frames = 1 << 14;
    next_sifting_ = frames_told_ + fewest_frames + reader_.tracker()->remembered();
    judge_.sift(reader_.tracker());
    anonymiser_.sift(*reader_.tracker());
  }

  void on_reset() override {
    hand_over();
    nameless_.clear();
    shown_in_.clear();
    judge_.sift(nullptr);
  }

  void hand_over() {
    Totals& totals = result_.totals;
    if (policy_.anonymises) anonymiser_.rewrite_live(result_.results);
    for (const std::string& imsi : std::exchange(forgotten_, {})) anonymiser_.forget(imsi);
    judge_.judge_findings();
    judge_.count_frames();
    totals.census = reader_.census();
    totals.unmeasured_times += result_.results.drop_unmeasured_times();
    totals.unchecked_files = result_.error.empty() ? 0 : 1;
    if (const Tracker* tracker = reader_.tracker()) {
      result_.part->remembered = tracker->remembered();
      result_.part->open_procedures = tracker->open_procedures();
    }
    take_(result_);
    result_.results.clear();
  }

  const Policy& policy_;
  const Capture& capture_;
  const std::function<void(const CaptureResult&)>& take_;
  CaptureResult result_;
  CaptureReader reader_{policy_.reading, *this, result_.survey, *this};
  Judge judge_{policy_, capture_, result_};
  Anonymiser anonymiser_;
  /// Under --subscriber: the results of subscribers whose name may still come.
  std::vector<Told> nameless_;
  /// The last message that has shown a subscriber to be chosen.
  std::map<SubscriberId, MessageId> shown_in_;
  std::set<std::string, std::less<>> chosen_imsis_;
  /// Their made-up IMSIs are needed until this part is handed over.
  std::vector<std::string> forgotten_;
  std::uint64_t frames_told_ = 0, next_sifting_ = 0;
};

}  // namespace

void check_live(const Policy& policy, const Capture& capture, Relay& input,
                const std::function<void(const CaptureResult&)>& take) {
  LiveChecker(policy, capture, take).run(input);
}

}  // namespace gmm::check
