#include "capture.h"
#include "export/export.h"
#include "report/report.h"
#include "report/report_kinds.h"

namespace gmm::check {
namespace {

class ExportReport final : public Report {
 public:
  explicit ExportReport(std::ostream& out) : export_(out) { out << cli::pcapng_header(exporter); }

  void add(const CaptureResult& capture) override {
    export_.add(capture.results, capture.survey.end, [&](std::uint32_t frame) {
      const FramePlace place = capture.place_of(frame);
      return std::to_string(place.frame) + (capture.merged.empty() ? "" : " in " + place.file);
    });
  }
  void end(const Summary& /*summary*/) override {}

 private:
  cli::Export export_;
};

}  // namespace

std::unique_ptr<Report> export_report(std::ostream& out) { return std::make_unique<ExportReport>(out); }

}  // namespace gmm::check
