#include "tracking/procedures/step.h"

namespace gmm {

bool Step::judge(const Finding& finding, const Grounds& grounds) {
  const Verdict verdict = phone.evidence.weigh(ledger, id, grounds);
  if (verdict.awaits_next_frame)
    phone.evidence.review_later({static_cast<std::uint32_t>(ledger.findings.size()), id,
                                 opposite(direction()), ledger.message(grounds.rests_on).type});
  note(finding.unless(verdict.excuse));
  return !verdict.excuse;
}

void Step::note(Finding finding) {
  if (record.finding_count == 0) record.first_finding = static_cast<std::uint32_t>(ledger.findings.size());
  if (finding.bits.size == 0) finding.bits = {8, 8};
  ledger.findings.push_back(finding);
  ++record.finding_count;
}

}  // namespace gmm
