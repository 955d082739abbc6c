#include "report/outputs.h"

#include <algorithm>
#include <iostream>

#include "baseline/baseline_file.h"
#include "report/report_kinds.h"

namespace gmm::check {

Outputs::Outputs(std::vector<std::string> inputs) : taken_(std::move(inputs)) {
  std::ranges::replace(taken_, "-", "/dev/stdin");
  taken_.insert(taken_.end(), {"/dev/stdout", "/dev/stderr"});
}

void Outputs::claim(const std::string& path, const cli::OutputFile& file) {
  if (path == "-")
    throw cli::InputError("- is no name for a file to write; --format chooses what standard output gets");
  if (std::ranges::any_of(taken_, [&](const std::string& other) { return file.replaces(other); }))
    throw cli::InputError("this run uses " + path + " already. Write to another file");
  taken_.push_back(path);
}

void Outputs::to_console(const Maker& make) {
  Output& output = outputs_.emplace_back("-", text_kind);
  output.report = make(output.file.stream());
}

void Outputs::to_file(const Maker& make, const std::string& path, const cli::OutputKind& kind,
                      bool needs_result) {
  Output& output = outputs_.emplace_back(path, kind);
  claim(path, output.file);
  output.report = make(output.file.stream());
  output.needs_result = needs_result;
}

void Outputs::to_metrics(const std::string& path, bool is_live) {
  claim(path, cli::OutputFile(path, metrics_kind));
  metrics_ = metrics_report(path, is_live);
}

bool Outputs::has_failed() const {
  return std::ranges::any_of(outputs_, [](const Output& output) { return output.file.has_failed(); });
}

cli::OutputFile& Outputs::to_baseline(const std::string& path) {
  claim(path, baseline_.emplace(path, baseline_kind));
  return *baseline_;
}

// Each is flushed in its turn, since several may go to standard output.
void Outputs::add(const CaptureResult& capture) {
  if (metrics_) metrics_->add(capture);
  for (Output& output : outputs_) {
    output.report->add(capture);
    output.file.flush();
  }
}

void Outputs::end(const Summary& summary) {
  std::string failures;
  const auto attempt = [&](const auto& work) {
    try {
      work();
    } catch (const cli::InputError& error) {
      failures.append(failures.empty() ? "" : "; ").append(error.what());
    }
  };
  const SubscriberCounts& found = summary.counts.subscribers;
  const bool has_one_subscriber = found.with_imsi == 1 || (found.with_imsi == 0 && found.without_imsi != 0);
  if (metrics_) attempt([&] { metrics_->end(summary); });
  for (Output& output : outputs_) {
    attempt([&] {
      output.report->end(summary);
      if (!output.needs_result || has_one_subscriber) output.file.commit();
    });
  }
  if (baseline_ && (!failures.empty() || summary.totals.exit_status() == exit_unchecked)) {
    std::cerr << "gmm-check: the baseline is left as it was.\n";
  } else if (baseline_) {
    baseline_->commit();
  }
  if (!failures.empty()) throw cli::InputError(failures);
}

}  // namespace gmm::check
