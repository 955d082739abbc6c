// The command line of gmm-check.
#pragma once

#include <thread>

#include "verdict/capture_check.h"

namespace gmm::check {

struct Options {
  std::vector<std::string> paths;
  std::string format = "text";
  bool summary_only = false;
  std::vector<std::string> fail_on, ignore, min_success, max_response_time;
  std::vector<std::string> reports;
  std::string baseline, table;
  std::optional<std::string> keys, max_unread, side, accept, subscriber, write, remember, metrics;
  bool is_live = false;
  bool merge = false;
  bool anonymise = false;
  bool update = false;
  bool behaviour = false;
  bool is_quiet = false, allows_missing = false, prunes = false;
  unsigned jobs = std::max(1U, std::thread::hardware_concurrency());
  Policy policy{.tshark = {.program = default_tshark()}};
};

/// Empty once it has printed the help or the version. Throws InputError.
[[nodiscard]] std::optional<Options> parse_options(int argc, char** argv);

}  // namespace gmm::check
