// All that one run writes: a report on the console, any number in files, and a new baseline.
#pragma once

#include <functional>
#include <list>

#include "output_file.h"
#include "report/report.h"

namespace gmm::check {

class Outputs final : public Report {
 public:
  using Maker = std::function<std::unique_ptr<Report>(std::ostream&)>;

  /// No output may replace one of these files, even if it is empty or of the right kind.
  explicit Outputs(std::vector<std::string> inputs);

  void to_console(const Maker& make);
  /// Both throw InputError. With `needs_result`, the file stays as it was if the run has nothing for it.
  void to_file(const Maker& make, const std::string& path, const cli::OutputKind& kind,
               bool needs_result = false);
  void to_metrics(const std::string& path, bool is_live);
  /// Whether one of them takes no more.
  [[nodiscard]] bool has_failed() const;
  /// It is committed last, and only if all else has gone well.
  [[nodiscard]] cli::OutputFile& to_baseline(const std::string& path);

  void add(const CaptureResult& capture) override;
  /// Writes all that can be written before it throws InputError.
  void end(const Summary& summary) override;

 private:
  struct Output {
    Output(const std::string& path, const cli::OutputKind& kind) : file(path, kind) {}
    cli::OutputFile file;
    std::unique_ptr<Report> report;
    bool needs_result = false;
  };

  void claim(const std::string& path, const cli::OutputFile& file);

  std::vector<std::string> taken_;
  std::list<Output> outputs_;
  std::unique_ptr<Report> metrics_;
  std::optional<cli::OutputFile> baseline_;
};

}  // namespace gmm::check
