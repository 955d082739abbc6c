// All reports of one run: one on the console, and any number in files.
#pragma once

#include <list>

#include "atomic_file.h"
#include "report/report.h"

namespace gmm::check {

class Outputs final : public Report {
 public:
  using Maker = std::function<std::unique_ptr<Report>(std::ostream&)>;

  /// No report may replace one of these files.
  explicit Outputs(std::vector<std::string> inputs) : taken_(std::move(inputs)) {}

  void to_console(const Maker& make);
  /// Throws InputError. With `needs_result`, the file stays as it was if the run has nothing for it.
  void to_file(const Maker& make, const std::string& path, bool needs_result = false);

  void add(const CaptureResult& capture) override;
  void end(const Summary& summary) override;

 private:
  class FileBuffer final : public std::streambuf {
   public:
    explicit FileBuffer(const std::string& path) : file(path) {}
    cli::AtomicFile file;

   private:
    std::streamsize xsputn(const char* text, std::streamsize size) override;
    int overflow(int letter) override;
  };
  struct File {
    File(const std::string& path, bool is_of_result)
        : buffer(path), stream(&buffer), needs_result(is_of_result) {
      stream.exceptions(std::ios::badbit);
    }

    FileBuffer buffer;
    std::ostream stream;
    bool needs_result;
  };

  std::vector<std::string> taken_;
  std::list<File> files_;
  std::vector<std::unique_ptr<Report>> reports_;
};

}  // namespace gmm::check
