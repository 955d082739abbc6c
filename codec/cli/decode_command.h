// The subcommands that take hex: decode and diff.
#pragma once

#include <string>
#include <vector>

namespace gmm::cli {

struct HexOptions {
  bool json = false, is_brief = false;
  bool strips_header = false;
  std::string direction, mode, element;
  std::vector<std::string> hex;
};

/// Both return the exit status.
int run_decode(const HexOptions& options);
int run_diff(const HexOptions& options);

}  // namespace gmm::cli
