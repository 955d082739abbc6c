// One subscriber's frames as a ladder in text.
#include <iomanip>
#include <utility>

#include "base/wording.h"
#include "report/report.h"
#include "report/rungs.h"
#include "report/statements.h"

namespace gmm::check {
namespace {

const char* arrow_of(const Rung& rung) {
  constexpr const char* arrows[2][3] = {{"|-----|     |", "|---->|     |", "|<----|     |"},
                                        {"|     |-----|", "|     |<----|", "|     |---->|"}};
  return arrows[rung.is_in_core ? 1 : 0][static_cast<std::size_t>(rung.direction)];
}

class StoryReport final : public Report {
 public:
  explicit StoryReport(std::ostream& out) : out_(out) {}

  void add(const CaptureResult& capture) override {
    const Results& results = capture.results;
    // Records without an IMSI can fit too, and need not be one phone.
    std::map<std::string, std::vector<std::size_t>> stories;
    for (std::size_t i = 0; i < results.entries.size(); ++i) {
      const SubscriberName& name = results.subscriber(results.entries[i].subscriber);
      const std::string number = name.imsi.empty()
                                     ? "Subscriber " + std::to_string(name.number) + ", without an IMSI"
                                     : "IMSI " + name.imsi;
      if (is_on_ladder(capture, i)) stories[number].push_back(i);
    }
    for (const auto& [title, entries] : stories) {
      SubscriberName others = results.subscriber(results.entries[entries[0]].subscriber);
      others.imsi.clear();
      if (const std::string more = identities_of(others); title != last_title_)
        out_ << (last_title_.empty() ? "" : "\n") << title << (more.empty() ? "" : ", " + more)
             << "\n\n  Frame  Time (UTC)    MS   SGSN  Core\n";
      last_title_ = title;
      print_ladder(capture, entries);
    }
  }

  void end(const Summary& summary) override {
    if (!last_title_.empty())
      out_ << '\n'
           << (has_radio_side_ ? service_of(summary).details
                               : "The capture has only the core network's part of this story.")
           << '\n';
    for (const CommonFailure& trouble : summary.troubles) {
      if (trouble.sort == CommonFailure::Sort::loop) out_ << trouble.sentence() << '\n';
    }
    for (const Limit& limit : summary.limits)
      out_ << limit.name << (limit.is_kept ? " kept: " : " missed: ") << limit.sentence << '\n';
    print_verdict(out_, summary, reservation_about(summary));
  }

 private:
  void print_ladder(const CaptureResult& capture, const std::vector<std::size_t>& entries) {
    std::string last_place;
    for (const std::size_t i : entries) {
      const Entry& entry = capture.results.entries[i];
      const std::string place = capture.place_of(entry.frame).file + ", " + clock_text(entry.time, "%F");
      if (std::exchange(last_place, place) != place) out_ << place << '\n';
      const Rung rung = rung_of(capture, i);
      has_radio_side_ |= !rung.is_in_core;
      refusals_in_core_ += rung.is_in_core && entry.related.phase >= Phase::refusal ? 1 : 0;
      out_ << std::setw(7) << capture.place_of(entry.frame).frame << "  " << clock_text(entry.time, "%T.%f")
           << "  " << arrow_of(rung) << "  " << rung.label << '\n';
      for (const Rung::Remark& remark : rung.remarks)
        out_ << std::setw(36) << "|     |     |"
             << "    ! " << remark.text << '\n';
    }
  }

  /// The verdict is about conformance, but whoever reads a ladder asks about the service.
  [[nodiscard]] std::string reservation_about(const Summary& summary) const {
    std::uint64_t failed = 0;
    for (const auto& [key, alike] : summary.failures) failed += alike.count;
    std::string list;
    if (failed != 0) append_to_list(list, counted(failed, "procedure") + " failed");
    if (!summary.losses.empty()) append_to_list(list, "the phone lost " + list_of_losses(summary));
    if (list.empty() && refusals_in_core_ != 0)
      list = counted(refusals_in_core_, "request") + " failed in the core network";
    if (list.empty() && !summary.troubles.empty()) list = "the phone is in a loop";
    return list.empty() || summary.totals.exit_status() != 0 ? "" : " on conformance, but " + list;
  }

  std::ostream& out_;
  std::string last_title_;
  std::uint64_t refusals_in_core_ = 0;
  bool has_radio_side_ = false;
};

}  // namespace

std::unique_ptr<Report> story_report(std::ostream& out) { return std::make_unique<StoryReport>(out); }

}  // namespace gmm::check
