// What the policy makes of one capture: which findings count, which fail, and whether it was checked at all.
#pragma once

#include "gmm/standing_traits.h"
#include "verdict/capture_check.h"

namespace gmm::check {

class Judge {
 public:
  Judge(const Policy& policy, const Capture& capture, CaptureResult& result)
      : policy_(policy), capture_(capture), result_(result) {}

  /// Brings the totals of frames up to date.
  void count_frames();
  /// Once the input has ended.
  void judge_file(const std::optional<ReadFault>& fault);
  /// Moves the findings of the results to those that are reported. It can be called for each part in turn.
  void judge_findings();
  /// Whether an earlier part had this standing trait, so that it need not even be collected.
  [[nodiscard]] bool has_counted(SubscriberId subscriber, const Finding& finding) const {
    return std::ranges::any_of(traits_, [&](const StandingTraits& traits) {
      return traits.has_shown(subscriber, finding.rule, finding.kind());
    });
  }
  /// Drops the traits of subscribers that the tracker has forgotten.
  void sift(const Tracker* tracker);

 private:
  std::string_view reason_to_accept(const EntryFinding& finding);
  std::vector<JudgedFinding> findings_that_count();

  const Policy& policy_;
  const Capture& capture_;
  CaptureResult& result_;
  std::map<std::pair<std::uint32_t, Rule>, const Acceptance*> acceptances_;
  // An accepted finding must not hide one that is not, so each sort has its own traits.
  std::array<StandingTraits, 2> traits_;
  std::set<std::tuple<Rule, Kind, bool>> traits_of_network_;
};

}  // namespace gmm::check
