// The findings that a team knows of, and has a reason to let pass.
#pragma once

#include <string>
#include <vector>

#include "gmm/finding.h"
#include "text_input.h"

namespace gmm::check {

struct Acceptance {
  std::size_t line = 0;
  /// As in a shell, for a capture's path or its last parts.
  std::string pattern{};
  Rule rule{};
  std::string reason{};

  [[nodiscard]] bool covers(const std::string& path) const;
  /// Like "line 3: *.pcap no_ciphering".
  [[nodiscard]] std::string name() const;
};

/// Both throw InputError with the line and the cure.
[[nodiscard]] std::vector<Acceptance> parse_acceptances(const cli::ByteSource& source);
[[nodiscard]] std::vector<Acceptance> read_acceptances(const std::string& path);

}  // namespace gmm::check
