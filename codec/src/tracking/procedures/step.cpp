#include "tracking/procedures/step.h"
#include "tracking/evidence/debts.h"

namespace gmm {

bool Step::judge(const Finding& finding, const Grounds& grounds) {
  const Excuse lasting = evidence().doubt_about(grounds);
  const Excuse excuse = lasting ? lasting : evidence().doubt_until_next_frame(grounds);
  if (excuse && !lasting)
    run.prove_by_next_frame(opposite(direction()), static_cast<std::uint32_t>(ledger.findings.size()),
                            grounds.since);
  note(finding.unless(excuse));
  // Its receiver is not to blame for what it makes of a faulty message.
  if (finding.kind() == Kind::violation && finding.blamed == Side::unknown && !grounds.excuse)
    note_miss(record, Miss::discarded);
  return !excuse;
}

void Step::suspect(Finding finding, const Grounds& grounds) {
  finding.is_breach = ledger.trusts_capture && is_sure(grounds);
  note(finding);
}

void Step::owe(Debt debt) {
  // 4.7.2.12: we cannot tell for sure which timers run in extended coverage.
  if (phone.capabilities.extended_coverage || link.has_several_phones ||
      sighting.link == Sighting::Link::unknown)
    return;
  // A message that its receiver may have ignored asks nothing of it.
  if (debt != Debt::repeat && (record.miss == Miss::discarded || phone.reception.may_be_detached)) return;
  incur(ledger, id, debt);
  phone.debt_in = id;
}

void Step::note(Finding finding) {
  if (record.finding_count == 0) record.first_finding = static_cast<std::uint32_t>(ledger.findings.size());
  if (finding.bits.size == 0) finding.bits = {8, 8};
  finding.direction = direction();
  ledger.findings.push_back(finding);
  ++record.finding_count;
}

}  // namespace gmm
