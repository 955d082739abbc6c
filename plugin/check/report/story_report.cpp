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
    std::string last_place;
    for (std::size_t i = 0; i < results.entries.size(); ++i) {
      if (!is_on_ladder(capture, i)) continue;
      const Entry& entry = results.entries[i];
      if (!std::exchange(has_heading_, true)) print_heading(results.subscriber(entry.subscriber));
      const std::string place = capture.place_of(entry.frame).file + ", " + clock_text(entry.time, "%F");
      if (std::exchange(last_place, place) != place) out_ << place << '\n';
      const Rung rung = rung_of(capture, i);
      out_ << std::setw(7) << capture.place_of(entry.frame).frame << "  " << clock_text(entry.time, "%T.%f")
           << "  " << arrow_of(rung) << "  " << rung.label << '\n';
      for (const Rung::Remark& remark : rung.remarks)
        out_ << std::setw(36) << "|     |     |"
             << "    ! " << remark.text << '\n';
    }
  }

  void end(const Summary& summary) override {
    if (has_heading_) out_ << '\n' << service_of(summary).details << '\n';
    for (const Limit& limit : summary.limits)
      out_ << limit.name << (limit.is_kept ? " kept: " : " missed: ") << limit.sentence << '\n';
    print_verdict(out_, summary);
  }

 private:
  void print_heading(const SubscriberName& subscriber) {
    out_ << "IMSI " << subscriber.imsi << (subscriber.imei.empty() ? "" : ", IMEI " + subscriber.imei)
         << "\n\n  Frame  Time (UTC)    MS   SGSN  Core\n";
  }

  std::ostream& out_;
  bool has_heading_ = false;
};

}  // namespace

std::unique_ptr<Report> story_report(std::ostream& out) { return std::make_unique<StoryReport>(out); }

}  // namespace gmm::check
