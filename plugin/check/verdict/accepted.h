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

struct Acceptances {
  std::vector<Acceptance> rows{};
  /// What the user should know of the table, though it can be used. Each starts with its line.
  std::vector<std::string> remarks{};
};

/// Both throw InputError with the line and the cure.
[[nodiscard]] Acceptances parse_acceptances(std::string_view contents);
/// Tells the remarks on standard error.
[[nodiscard]] std::vector<Acceptance> read_acceptances(const std::string& path);

}  // namespace gmm::check
