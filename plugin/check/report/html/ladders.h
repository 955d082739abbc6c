// The ladder diagram of one subscriber on the page.
#pragma once

#include "report/html/node.h"
#include "report/rungs.h"

namespace gmm::check {

/// Why an entry is shown. The worst comes first.
enum class Interest : std::uint8_t { violation, failure, security, other_finding, none };
[[nodiscard]] Interest interest_in(const CaptureResult& capture, std::size_t entry);

class Ladder {
 public:
  /// Of too many entries it takes the worst, with those around them. Those in `wanted` go before all.
  Ladder(const CaptureResult& capture, const std::vector<std::size_t>& entries,
         const std::set<std::size_t>& wanted);
  void draw(Node parent) const;

 private:
  struct Arrow {
    /// Messages before it that are not shown.
    std::size_t skipped = 0;
    /// The file and the day, where they change.
    std::string place{};
    std::string when{};
    Rung rung{};
  };

  std::vector<Arrow> arrows_;
  std::size_t skipped_at_end_ = 0;
};

}  // namespace gmm::check
