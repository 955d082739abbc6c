// A ladder diagram for each subscriber with a failure or a finding.
#pragma once

#include "report/html/node.h"
#include "report/rungs.h"

namespace gmm::check {

class Ladders {
 public:
  void add(const CaptureResult& capture);
  void draw(Node page) const;

  /// Why a message is shown. The worst comes first.
  enum class Interest : std::uint8_t { violation, failure, security, other_finding, none };
  struct Arrow {
    /// Messages before it that are not shown.
    std::size_t skipped = 0;
    /// The file and the day, where they change.
    std::string place{};
    std::string when{};
    Rung rung{};
  };
  struct Ladder {
    Interest interest;
    std::string subscriber, gist;
    std::vector<Arrow> arrows{};
    std::size_t skipped_at_end = 0;
  };

 private:
  /// The worst first.
  std::vector<Ladder> ladders_;
  std::uint64_t candidates_ = 0;
};

}  // namespace gmm::check
