// What has failed a run, in few enough lines for the end of a log.
#pragma once

#include "verdict/capture_check.h"

namespace gmm::check {

class FailedBy {
 public:
  void add(const CaptureResult& capture);
  /// For what is of no one capture, such as a limit.
  void add_to_run(std::string cause) { note(std::move(cause), {}, {}); }

  /// At most eight. The causes that have failed the most captures come first.
  [[nodiscard]] std::vector<std::string> lines() const;

 private:
  struct Cause {
    /// What it was like the first time.
    std::string example;
    std::vector<std::string> first_files{};
    std::string last_file{};
    std::uint64_t files = 0, place = 0;
  };

  void note(std::string cause, const std::string& file, std::string example);

  std::map<std::string, Cause> causes_;
};

}  // namespace gmm::check
