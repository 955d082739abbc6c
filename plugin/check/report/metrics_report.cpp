// --metrics, in Prometheus's text format 0.0.4. Each label takes its values from a list that the spec bounds.
#include <condition_variable>
#include <filesystem>
#include <iostream>
#include <mutex>
#include <sstream>
#include <thread>
#include <utility>

#include "base/wording.h"
#include "report/report.h"
#include "report/report_kinds.h"
#include "tracking/ledger/windows.h"

namespace gmm::check {
namespace {

constexpr Time bucket_bounds[] = {10ms, 20ms, 50ms, 100ms, 200ms, 500ms, 1s, 2s, 5s, 10s, 30s, Time::max()};

std::string label(const char* name, std::string_view value) {
  std::string text = std::string(",") + name + "=\"";
  for (const char letter : cli::printable(value))
    text.append(letter == '"' || letter == '\\' ? 1 : 0, '\\') += letter;
  return text + '"';
}

std::string label_of(std::size_t kind) {
  return label("procedure", name_of(static_cast<ProcedureKind>(kind)));
}

class Metrics {
 public:
  // increase() misses the first step of a series, so the usual ones start at 0.
  Metrics() {
    using enum ProcedureKind;
    for (std::size_t kind = 0; kind < procedure_kinds; ++kind) {
      for (const Outcome outcome : {Outcome::accepted, Outcome::rejected, Outcome::aborted,
                                    Outcome::unanswered, Outcome::unseen, Outcome::incomplete})
        procedures_[{static_cast<ProcedureKind>(kind), outcome, {}}];
    }
    for (const ProcedureKind kind : {attach, routing_area_update, service_request}) {
      for (const int cause : {3, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 17, 22, 111})
        procedures_[{kind, Outcome::rejected, cause}];
    }
    for (const int cause : {26, 27, 29, 30, 31, 33, 38})
      procedures_[{pdp_activation, Outcome::rejected, cause}];
    for (const int cause : {8, 36, 38, 39}) losses_[{pdp_deactivation, cause}];
    for (const Code cause : {Code(), Code(3), Code(7), Code(8)}) losses_[{detach, cause}];
  }

  void add(const CaptureResult& capture) {
    for (const Procedure& procedure : capture.results.procedures) {
      if (procedure.outcome == Outcome::open) {
        ++left_open_;
      } else {
        ++procedures_[{procedure.kind, procedure.outcome, procedure.cause}];
      }
      if (procedure.loss) ++losses_[{procedure.kind, procedure.loss->cause}];
      if (!procedure.response_time) continue;
      Histogram& histogram = response_times_[static_cast<std::size_t>(procedure.kind)];
      ++histogram.counts[static_cast<std::size_t>(
          std::ranges::lower_bound(bucket_bounds, *procedure.response_time) - bucket_bounds)];
      histogram.sum += in_seconds(*procedure.response_time);
    }
    for (const JudgedFinding& finding : capture.findings)
      ++findings_[{finding.name(), finding.kind(), finding.side()}];
    add_counts_so_far(capture);
  }

  /// `link` tells the series of several runs apart, which one node_exporter would refuse as duplicates.
  [[nodiscard]] std::string text(const std::string& link) const {
    std::ostringstream out;
    std::string name;
    const std::string own = label("link", link).substr(1);
    const auto family = [&](const char* next, const char* type, const char* help) {
      name = next;
      out << "# HELP " << name << ' ' << help << "\n# TYPE " << name << ' ' << type << '\n';
    };
    const auto sample = [&](const auto& value, const std::string& labels = {}, const char* ending = "") {
      out << name << ending << '{' << own << labels << "} " << value << '\n';
    };
    out << metrics_mark;
    family("gmm_procedures_total", "counter", "Procedures whose outcome is final.");
    for (const auto& [key, count] : procedures_) {
      const auto& [kind, outcome, cause] = key;
      sample(count, label("procedure", name_of(kind)) + label("outcome", name_of(outcome)) +
                        label("cause", cause ? std::to_string(*cause) : ""));
    }
    family("gmm_losses_total", "counter", "Contexts and registrations that the network has taken away.");
    for (const auto& [key, count] : losses_)
      sample(count, label("loss", name_of_loss(key.first)) +
                        label("cause", key.second ? std::to_string(*key.second) : ""));
    family("gmm_requests_total", "counter", "Procedures that have begun.");
    for (std::size_t kind = 0; kind < procedure_kinds; ++kind) sample(requests_[kind], label_of(kind));
    family("gmm_retransmissions_total", "counter", "Messages that were sent again.");
    for (std::size_t kind = 0; kind < procedure_kinds; ++kind) sample(retransmissions_[kind], label_of(kind));
    family("gmm_response_time_seconds", "histogram", "From a request to its first answer.");
    for (std::size_t kind = 0; kind < procedure_kinds; ++kind) {
      std::uint64_t count = 0;
      for (std::size_t i = 0; i < std::size(bucket_bounds); ++i) {
        std::ostringstream bound;
        bucket_bounds[i] != Time::max() ? bound << in_seconds(bucket_bounds[i]) : bound << "+Inf";
        sample(count += response_times_[kind].counts[i], label_of(kind) + label("le", bound.str()),
               "_bucket");
      }
      sample(decimal(response_times_[kind].sum, 6), label_of(kind), "_sum");
      sample(count, label_of(kind), "_count");
    }
    family("gmm_findings_total", "counter", "Findings that were reported.");
    for (const auto& [key, count] : findings_) {
      const auto& [rule, kind, side] = key;
      sample(count, label("rule", rule) + label("kind", name_of(kind)) + label("side", name_of(side)));
    }
    family("gmm_failing_findings_total", "counter", "Findings that fail the run.");
    sample(totals_.failing);
    family("gmm_frames_total", "counter", "Frames of any protocol.");
    sample(totals_.frames);
    family("gmm_messages_total", "counter", "GMM messages.");
    sample(totals_.messages);
    family("gmm_unread_frames_total", "counter", "Frames of signalling that could not be read.");
    sample(totals_.census.ciphered, label("reason", "ciphered"));
    sample(totals_.census.cut, label("reason", "cut"));
    family("gmm_open_procedures", "gauge", "Procedures whose outcome is not final yet.");
    sample(under_way_ + left_open_);
    family("gmm_subscribers_remembered", "gauge", "Subscribers that are not forgotten yet.");
    sample(remembered_);
    family("gmm_last_frame_timestamp_seconds", "gauge", "The time stamp of the last frame, or 0.");
    sample(decimal(in_seconds(last_stamp_), 3));
    family("gmm_last_frame_received_timestamp_seconds", "gauge",
           "When the last frame came by this machine's clock, or 0.");
    sample(decimal(in_seconds(last_arrival_), 3));
    return out.str();
  }

 private:
  struct Histogram {
    std::array<std::uint64_t, std::size(bucket_bounds)> counts{};
    double sum = 0;
  };

  // A part of a live run has the counts of all parts, and a file has its own.
  void add_counts_so_far(const CaptureResult& capture) {
    const std::uint64_t frames_before = totals_.frames;
    if (capture.part) {
      totals_ = {};
      requests_ = retransmissions_ = {};
      under_way_ = capture.part->is_last ? 0 : capture.part->open_procedures;
      remembered_ = capture.part->remembered;
    } else {
      for (const auto& name : capture.results.subscribers) remembered_ += name ? 1 : 0;
    }
    totals_ += capture.totals;
    for (std::size_t kind = 0; kind < procedure_kinds; ++kind) {
      requests_[kind] += capture.survey.requests[kind];
      retransmissions_[kind] += capture.survey.retransmissions[kind];
    }
    if (totals_.frames == frames_before) return;
    last_stamp_ = capture.survey.end;
    last_arrival_ = std::chrono::system_clock::now().time_since_epoch();
  }

  std::map<std::tuple<ProcedureKind, Outcome, Code>, std::uint64_t> procedures_;
  std::map<std::pair<ProcedureKind, Code>, std::uint64_t> losses_;
  std::map<std::tuple<std::string_view, Kind, Side>, std::uint64_t> findings_;
  std::array<Histogram, procedure_kinds> response_times_{};
  std::array<std::uint64_t, procedure_kinds> requests_{}, retransmissions_{};
  Totals totals_{};
  std::uint64_t under_way_ = 0, left_open_ = 0, remembered_ = 0;
  Time last_stamp_{}, last_arrival_{};
};

class MetricsReport final : public Report {
 public:
  MetricsReport(std::string path, bool is_live) : path_(std::move(path)) {
    if (is_live) writer_ = std::jthread([this](const std::stop_token& stop) { write_now_and_then(stop); });
  }

  void add(const CaptureResult& capture) override {
    const std::lock_guard lock(mutex_);
    metrics_.add(capture);
  }

  void end(const Summary& /*summary*/) override {
    writer_ = {};
    write();
  }

 private:
  void write() {
    std::unique_lock lock(mutex_);
    const std::string text = metrics_.text(std::filesystem::path(path_).stem());
    lock.unlock();
    cli::OutputFile file(path_, metrics_kind);
    file.write(text);
    file.commit();
  }

  // A full disk may pass, and must not cost the events.
  void write_now_and_then(const std::stop_token& stop) {
    std::mutex unused;
    std::unique_lock lock(unused);
    std::condition_variable_any wake;
    for (bool has_complained = false; !stop.stop_requested();
         wake.wait_for(lock, stop, window::metrics, [] { return false; })) {
      try {
        write();
        has_complained = false;
      } catch (const cli::InputError& error) {
        if (!std::exchange(has_complained, true))
          std::cerr << std::string("gmm-check: ") + error.what() + ".\n";
      }
    }
  }

  std::string path_;
  std::mutex mutex_;
  Metrics metrics_;
  std::jthread writer_;
};

}  // namespace

std::unique_ptr<Report> metrics_report(const std::string& path, bool is_live) {
  return std::make_unique<MetricsReport>(path, is_live);
}

}  // namespace gmm::check
