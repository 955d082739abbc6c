// --format jsonl. A key has one type in all events, since Elasticsearch fixes it when it first sees the key.
#include <charconv>

#include "base/wording.h"
#include "report/json_objects.h"
#include "report/report.h"

namespace gmm::check {
namespace {

Json event(const char* name) { return {{"@timestamp", nullptr}, {"event", name}}; }

Json number_in(std::string_view digits) {
  unsigned number = 0;
  const char* end = digits.data() + digits.size();
  return !digits.empty() && std::from_chars(digits.data(), end, number).ptr == end ? Json(number) : Json();
}

void set_place(Json& object, const std::optional<RoutingAreaId>& area, const std::optional<Cell>& cell) {
  Text words;
  object["area"] = area ? Json((words << *area).view()) : Json();
  object["cell"] = cell ? Json(name_of(*cell).view()) : Json();
  object["mcc"] = area ? number_in(area->plmn.mcc.view()) : Json();
  object["mnc"] = area ? number_in(area->plmn.mnc.view()) : Json();
  object["lac"] = area ? or_null(area->lac) : Json();
  object["rac"] = area ? or_null(area->rac) : Json();
  object["ci"] = cell ? Json(cell->identity) : Json();
}

class EventsReport final : public Report {
 public:
  EventsReport(std::ostream& out, Brevity brevity) : out_(out), brevity_(brevity) {}

  void add(const CaptureResult& capture) override {
    if (capture.is_complete() && !capture.is_missing()) files_.push_back(json_of_file(capture));
    if (brevity_.has_only_summary) return;
    const Results& results = capture.results;
    for (std::size_t place = 0; place < results.entries.size(); ++place) {
      const Entry& entry = results.entries[place];
      const auto print_at = [&](Json& object, const Whereabouts& where) {
        object["tac"] = or_null(tac_of(results.subscriber(entry.subscriber).imei));
        set_place(object, where.area, where.cell);
        print(object, entry.time);
      };
      for (const JudgedFinding& finding : capture.findings_of(place)) {
        if (brevity_.shows(finding))
          print_at(fill(finding_, capture, finding),
                   finding.where != 0 ? results.places[finding.where - 1] : Whereabouts());
      }
      const Procedure* procedure = results.started_by(entry);
      if (procedure == nullptr || brevity_.is_quiet) continue;
      print_at(fill(procedure_, capture, *procedure), {procedure->area, procedure->cell});
      if (procedure->loss)
        print_at(fill(loss_, capture, *procedure, *procedure->loss), {procedure->area, procedure->cell});
    }
    for (const Difference& difference : capture.differences) {
      Json object = event("difference");
      // Elsewhere a subscriber is a number.
      object["owner"] = Json(fill(object, capture, difference)["subscriber"]);
      object.erase("subscriber");
      print(object, capture.survey.end);
    }
  }

  void end(const Summary& summary) override {
    Json object = event("summary");
    object.update({{"files", files_},
                   {"summary", json_of(summary)},
                   {"totals", json_of(summary.totals)},
                   {"exit_status", summary.totals.exit_status()}});
    print(object, summary.end != Time{} ? summary.end : std::chrono::system_clock::now().time_since_epoch());
  }

 private:
  void print(Json& object, Time time) {
    object["@timestamp"] = clock_text(time, "%FT%T.%f") + 'Z';
    out_ << object.dump() + '\n';
  }

  std::ostream& out_;
  Brevity brevity_;
  Json finding_ = event("finding"), procedure_ = event("procedure"), loss_ = event("loss"),
       files_ = Json::array();
};

}  // namespace

std::unique_ptr<Report> events_report(std::ostream& out, Brevity brevity) {
  return std::make_unique<EventsReport>(out, brevity);
}

}  // namespace gmm::check
