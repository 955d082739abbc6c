#pragma once

#include "tracking/procedures/phone.h"
#include "tracking/subscribers/arrival.h"
#include "tracking/subscribers/facts.h"

namespace gmm {

class Phones;

/// One message on its way through the procedures of its phone.
struct Step : Arrival {
  Phones& phones;
  Phone& phone;
  const Contact& contact;
  const Identities& held;
  Run& run;
  Facts facts;
  Continuity continuity = Continuity::unnumbered;
  /// Its Iu connection was seen whole from the start, and has had no security mode control.
  bool lacks_security_mode = false;
  /// Set for a request of the MS.
  const Claim* claim = nullptr;
  /// The N(U) that should have come.
  unsigned number_due = 0;

  /// Reports a broken rule, as a note if the evidence leaves a doubt. Returns whether it is proven.
  [[gnu::cold]] bool judge(const Finding& finding, const Grounds& grounds);
  /// Reports a security finding, which is a violation on a test bench unless there is a doubt.
  [[gnu::cold]] void suspect(Finding finding, const Grounds& grounds);
  /// Reports what needs no proof.
  [[gnu::cold]] void note(Finding finding);
  /// Something must follow this message in time.
  void owe(Debt debt);
  /// Lets each procedure of the phone give way, as its own clause says.
  void announce(Turn turn);

  /// Empty while it is not known.
  [[nodiscard]] std::string_view imsi() const;
  [[nodiscard]] Evidence evidence() const { return {ledger, sighting, link, run, id}; }
  [[nodiscard]] bool is_sure(const Grounds& grounds) const { return !evidence().doubt_about(grounds); }
  [[nodiscard]] std::uint32_t frame_of(MessageId other) const { return ledger.frame_of(other); }
};

}  // namespace gmm
