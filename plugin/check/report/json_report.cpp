#include "report/json_objects.h"
#include "report/report.h"

namespace gmm::check {
namespace {

/// A long list, which waits on disk until its place in the output comes.
class List {
 public:
  void add(const Json& object) { spool_.write((spool_.size() != 0 ? ",\n" : "\n") + object.dump()); }
  void print(std::ostream& out, const char* name) const {
    out << '"' << name << "\":[";
    spool_.copy_to([&](std::string_view text) { out << text; });
    out << "],\n";
  }

 private:
  Spool spool_;
};

class JsonReport final : public Report {
 public:
  JsonReport(std::ostream& out, Brevity brevity) : out_(out), brevity_(brevity) {}

  void add(const CaptureResult& capture) override {
    if (capture.is_complete() && !capture.is_missing()) files_.push_back(json_of_file(capture));
    if (brevity_.has_only_summary) return;
    Json object;
    for (const JudgedFinding& finding : capture.findings) {
      if (brevity_.shows(finding)) findings_.add(fill(object, capture, finding));
    }
    object = {};
    for (const Procedure& procedure : capture.results.procedures)
      procedures_.add(fill(object, capture, procedure));
    object = {};
    for (const Procedure& procedure : capture.results.procedures) {
      if (procedure.loss) losses_.add(fill(object, capture, procedure, *procedure.loss));
    }
    object = {};
    for (const Difference& difference : capture.differences)
      differences_.add(fill(object, capture, difference));
    // Only a whole capture shows which records are one subscriber.
    has_subscribers_ = !capture.part;
    if (has_subscribers_)
      list_subscribers(capture, [&](const Json& subscriber) { subscribers_.add(subscriber); });
  }

  void end(const Summary& summary) override {
    out_ << '{';
    if (!brevity_.has_only_summary) {
      findings_.print(out_, "findings");
      differences_.print(out_, "differences");
      if (has_subscribers_) subscribers_.print(out_, "subscribers");
      procedures_.print(out_, "procedures");
      losses_.print(out_, "losses");
    }
    out_ << "\"files\":" << files_ << ",\n\"summary\":" << json_of(summary)
         << ",\n\"totals\":" << json_of(summary.totals)
         << ",\n\"exit_status\":" << summary.totals.exit_status() << "}\n";
  }

 private:
  std::ostream& out_;
  Brevity brevity_;
  bool has_subscribers_ = true;
  List findings_, differences_, subscribers_, procedures_, losses_;
  Json files_ = Json::array();
};

}  // namespace

std::unique_ptr<Report> json_report(std::ostream& out, Brevity brevity) {
  return std::make_unique<JsonReport>(out, brevity);
}

}  // namespace gmm::check
