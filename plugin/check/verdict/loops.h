// Phones that attach, update or lose a context again and again, although each procedure succeeds.
#pragma once

#include "tracking/ledger/area.h"
#include "verdict/capture_check.h"
#include "verdict/troubles.h"

namespace gmm::check {

class Loops {
 public:
  /// A loop lies within one capture, but goes on from one part of a live run to the next.
  void add(const CaptureResult& capture);
  /// One for each kind of procedure, with all phones that have such a loop.
  [[nodiscard]] std::vector<CommonFailure> troubles() const;

 private:
  struct Run {
    Time from{}, until{};
    /// `counted` of them are part of the trouble.
    std::uint64_t length = 0, counted = 0;
    /// The latest in a row that look like a loop by themselves.
    std::uint64_t typical = 0;
    /// Of the last two, the latest first.
    std::array<Area, 2> areas{};
    /// Of its start.
    std::uint32_t frame = 0;
    /// An earlier run of the phone was a loop.
    bool is_known = false;
    /// The phone has asked for a context since its last loss.
    bool is_set_up = true;
  };
  struct Found {
    CommonFailure trouble{.sort = CommonFailure::Sort::loop, .from = Time::max()};
    std::uint64_t longest = 0;
  };

  void add(const CaptureResult& capture, const Procedure& procedure);

  std::map<std::pair<SubscriberId, ProcedureKind>, Run> runs_;
  std::map<ProcedureKind, Found> found_;
  std::uint32_t captures_ = 0;
  std::size_t next_sifting_ = 0;
};

}  // namespace gmm::check
