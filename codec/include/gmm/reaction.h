// What the MS must do after a reject, a detach by the network, or an accept for GPRS only.
#pragma once

#include "gmm/message.h"

namespace gmm {

/// The state of the MS (4.1.3.1).
enum class GmmState : std::uint8_t {
  unknown,
  deregistered,
  registered_initiated,
  registered,
  deregistered_initiated,
  update_initiated,
  service_request_initiated,
};

/// GU1 to GU3 (4.1.3.2).
enum class UpdateStatus : std::uint8_t { unknown, updated, not_updated, roaming_not_allowed };

enum class ForbiddenList : std::uint8_t {
  none,
  plmns,
  plmns_for_gprs,
  areas_for_roaming,
  areas_for_regional_service
};

enum class NextStep : std::uint8_t {
  none,
  attach,
  may_attach,
  update_with_imsi_attach,
  select_plmn,
  select_cell,
  select_other_area,
  retry_after_t3311,
  retry_after_t3302,
  wait_for_t3346,
  continue_with_mm,
  deactivate_contexts,
};

struct Reaction {
  const char* clause = "";
  /// Always true: each reaction is that of its clause.
  bool confirmed = true;
  /// Both stay `unknown` where the message leaves them as they were.
  GmmState state = GmmState::unknown;
  UpdateStatus update_status = UpdateStatus::unknown;
  /// P-TMSI, its signature, RAI and the GPRS key sequence number.
  bool deletes_gprs_identities = false;
  /// TMSI, LAI and the key sequence number, if the MS is attached for non-GPRS services.
  bool deletes_cs_identities = false;
  bool sim_invalid_for_gprs = false;
  bool sim_invalid_for_cs = false;
  ForbiddenList forbidden_list = ForbiddenList::none;
  NextStep next_step = NextStep::none;
  /// The next routing area update must be "combined with IMSI attach".
  bool needs_imsi_attach = false;
};

/// Empty for other messages, where the cause is missing, and for a message that the MS must ignore.
[[nodiscard]] std::optional<Reaction> reaction_to(const Message& message,
                                                  Combined combined = Combined::unknown);
/// Cause 25 has its own reaction in Iu mode only.
[[nodiscard]] std::optional<Reaction> reaction_to(const Message& message, Combined combined, Mode mode);

/// Shows the reaction, if there is one, as a decode would. For a caller who learns `combined` only after it.
void show_reaction(const Message& message, Combined combined, Span bits, Observer& observer);
void show_reaction(const Message& message, const Context& context, Span bits, Observer& observer);

[[nodiscard]] const char* name_of(GmmState state);
[[nodiscard]] const char* name_of(UpdateStatus status);
[[nodiscard]] const char* name_of(ForbiddenList list);
[[nodiscard]] const char* name_of(NextStep step);

}  // namespace gmm
