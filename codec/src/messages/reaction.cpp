#include "gmm/reaction.h"

#include "layout/reader.h"
#include "messages/reaction_fields.h"

namespace gmm {
namespace {

void bar(Reaction& reaction, ForbiddenList list, NextStep step, bool also_cs) {
  reaction.state = GmmState::deregistered;
  reaction.update_status = UpdateStatus::roaming_not_allowed;
  reaction.deletes_gprs_identities = true;
  reaction.deletes_cs_identities = also_cs;
  reaction.forbidden_list = list;
  reaction.next_step = step;
}

/// The causes that attach, update and detach treat alike. Returns whether it is one of them.
bool apply_barring_cause(Reaction& reaction, std::uint8_t cause) {
  switch (cause) {
    case 3:
    case 6:
    case 7:
    case 8:
      bar(reaction, ForbiddenList::none, NextStep::none, cause != 7);
      reaction.sim_invalid_for_gprs = true;
      reaction.sim_invalid_for_cs = cause != 7;
      return true;
    case 11: bar(reaction, ForbiddenList::plmns, NextStep::select_plmn, true); return true;
    case 12:
      bar(reaction, ForbiddenList::areas_for_regional_service, NextStep::select_cell, true);
      return true;
    case 13: bar(reaction, ForbiddenList::areas_for_roaming, NextStep::select_plmn, true); return true;
    case 14: bar(reaction, ForbiddenList::plmns_for_gprs, NextStep::none, false); return true;
    case 15: bar(reaction, ForbiddenList::areas_for_roaming, NextStep::select_other_area, true); return true;
    default: return false;
  }
}

// 4.7.5.1.5 d: a protocol error counts as the fifth attempt.
NextStep step_after_other_cause(const Message& message, std::uint8_t cause) {
  if (cause == 22 && message.t3346 && message.t3346->seconds() > 0U) return NextStep::wait_for_t3346;
  if (message.type == MessageType::service_reject) return NextStep::none;
  if (cause == 25) return NextStep::select_cell;
  const bool protocol_error = (cause >= 95 && cause <= 97) || cause == 99 || cause == 111;
  return protocol_error ? NextStep::retry_after_t3302 : NextStep::retry_after_t3311;
}

Reaction after_attach_reject(const Message& message, std::uint8_t cause, Combined combined) {
  Reaction reaction{.clause = combined == Combined::no ? "4.7.3.1.4" : "4.7.3.2.4"};
  if (!apply_barring_cause(reaction, cause)) {
    reaction.clause = combined == Combined::no ? "4.7.3.1.5" : "4.7.3.2.5";
    reaction.state = GmmState::deregistered;
    reaction.next_step = step_after_other_cause(message, cause);
  }
  return reaction;
}

Reaction after_update_reject(const Message& message, std::uint8_t cause, Combined combined) {
  Reaction reaction{.clause = combined == Combined::yes ? "4.7.5.2.4" : "4.7.5.1.4"};
  if (cause == 9) {
    reaction.state = GmmState::deregistered;
    reaction.update_status = UpdateStatus::not_updated;
    reaction.deletes_gprs_identities = true;
    reaction.next_step = NextStep::may_attach;
  } else if (cause == 10) {
    reaction.state = GmmState::deregistered;
    reaction.next_step = NextStep::attach;
  } else if (!apply_barring_cause(reaction, cause)) {
    reaction.clause = combined == Combined::yes ? "4.7.5.2.5" : "4.7.5.1.5";
    reaction.state = GmmState::registered;
    reaction.next_step = step_after_other_cause(message, cause);
  } else if (cause == 13 || cause == 15) {
    // Earlier releases deleted the identities here too; since Release 6 the MS stays registered.
    reaction.state = GmmState::registered;
    reaction.deletes_gprs_identities = reaction.deletes_cs_identities = false;
    reaction.needs_imsi_attach = combined == Combined::yes;
  }
  return reaction;
}

Reaction after_detach(Code type, Code cause) {
  Reaction reaction{.clause = "4.7.4.2.2"};
  if (type == DetachType::imsi_after_vlr_failure) {
    reaction.next_step = NextStep::update_with_imsi_attach;
    reaction.needs_imsi_attach = true;
  } else if (type == DetachType::reattach_required) {
    reaction.state = GmmState::deregistered;
    reaction.next_step = NextStep::attach;
  } else if (cause == 2) {
    reaction.deletes_cs_identities = reaction.sim_invalid_for_cs = true;
  } else if (!apply_barring_cause(reaction, cause.value_or(0))) {
    reaction.state = GmmState::deregistered;
  }
  return reaction;
}

Reaction borrowed(Reaction reaction, const char* clause) {
  reaction.clause = clause;
  return reaction;
}

void summarise(const Reaction& reaction, Text& summary) {
  constexpr const char* bans[] = {"", "avoid this PLMN", "avoid this PLMN for GPRS",
                                  "avoid this location area", "avoid this location area"};
  constexpr const char* steps[] = {
      "take no further step", "attach again",  "attach again when needed",        "update with IMSI attach",
      "select a PLMN",        "select a cell", "look for a cell in another area", "retry after T3311",
      "retry after T3302",    "wait for T3346"};
  if (reaction.deletes_gprs_identities)
    summary.next() << (reaction.deletes_cs_identities ? "delete its P-TMSI and any TMSI"
                                                      : "delete its P-TMSI");
  else if (reaction.deletes_cs_identities)
    summary.next() << "delete any TMSI";
  if (reaction.sim_invalid_for_gprs || reaction.sim_invalid_for_cs) {
    summary.next() << "take the SIM as invalid";
    if (!reaction.sim_invalid_for_cs) summary << " for GPRS";
    if (!reaction.sim_invalid_for_gprs) summary << " for non-GPRS services";
  }
  if (reaction.forbidden_list != ForbiddenList::none)
    summary.next() << bans[static_cast<std::size_t>(reaction.forbidden_list)];
  summary.next() << steps[static_cast<std::size_t>(reaction.next_step)];
}

}  // namespace

std::optional<Reaction> reaction_to(const Message& message, Combined combined) {
  const Code cause = message.cause ? message.cause->cause : Code();
  if (message.type == MessageType::detach_request && message.direction == Direction::downlink &&
      message.detach_type) {
    if (message.cut && !cause) return {};
    return after_detach(message.detach_type->type, cause);
  }
  // The MS does as after "illegal MS".
  if (message.type == MessageType::authentication_reject) return borrowed(after_detach({}, 3), "4.7.7.5");
  if (!cause) return {};
  if (message.type == MessageType::attach_reject) return after_attach_reject(message, *cause, combined);
  if (message.type == MessageType::update_reject) return after_update_reject(message, *cause, combined);
  if (message.type == MessageType::service_reject)
    return borrowed(after_update_reject(message, *cause, Combined::no), "4.7.13.4");
  return {};
}

void show_reaction(Layout& walk, const Message& message, Span bits) {
  const auto found = reaction_to(message, walk.context().combined);
  if (!walk.when(found.has_value())) return;
  const Reaction reaction = found.value_or(Reaction{});
  const auto text = [&](const char* name, const char* label, const char* value, bool applies = true) {
    if (walk.when(applies))
      walk.show_text(derived_field(name, label, FieldType::text), bits, Text() << value);
  };
  const auto flag = [&](const char* name, const char* label, bool value) {
    walk.show(derived_field(name, label, FieldType::number, yes_no), bits, value ? 1 : 0);
  };
  walk.group(derived_field("reaction", "The MS must now", FieldType::group), bits, [&] {
    text("reaction.clause", "Clause", reaction.clause);
    flag("reaction.deletes_gprs_identities", "Delete P-TMSI, signature, RAI and key number",
         reaction.deletes_gprs_identities);
    flag("reaction.deletes_cs_identities", "Delete any TMSI and LAI", reaction.deletes_cs_identities);
    flag("reaction.sim_invalid_for_gprs", "Take the SIM as invalid for GPRS", reaction.sim_invalid_for_gprs);
    flag("reaction.sim_invalid_for_cs", "Take the SIM as invalid for non-GPRS services",
         reaction.sim_invalid_for_cs);
    flag("reaction.needs_imsi_attach", "Update with IMSI attach next", reaction.needs_imsi_attach);
    text("reaction.forbidden_list", "Add to the forbidden list", name_of(reaction.forbidden_list),
         reaction.forbidden_list != ForbiddenList::none);
    text("reaction.update_status", "Set the update status", name_of(reaction.update_status),
         reaction.update_status != UpdateStatus::unknown);
    text("reaction.next_step", "Next step", name_of(reaction.next_step));
    if (Text* summary = walk.summary()) summarise(reaction, *summary);
  });
}

void show_reaction(const Message& message, Combined combined, Span bits, Observer& observer) {
  Findings none;
  Reader reader({}, {.combined = combined}, none, &observer);
  show_reaction(reader, message, bits);
}

const char* name_of(GmmState state) {
  constexpr const char* names[] = {"unknown",
                                   "deregistered",
                                   "registered_initiated",
                                   "registered",
                                   "deregistered_initiated",
                                   "routing_area_updating_initiated",
                                   "service_request_initiated"};
  return names[static_cast<std::size_t>(state)];
}

const char* name_of(UpdateStatus status) {
  constexpr const char* names[] = {"unknown", "updated", "not_updated", "roaming_not_allowed"};
  return names[static_cast<std::size_t>(status)];
}

const char* name_of(ForbiddenList list) {
  constexpr const char* names[] = {"none", "plmns", "plmns_for_gprs", "areas_for_roaming",
                                   "areas_for_regional_service"};
  return names[static_cast<std::size_t>(list)];
}

const char* name_of(NextStep step) {
  constexpr const char* names[] = {"none",
                                   "attach",
                                   "may_attach",
                                   "update_with_imsi_attach",
                                   "select_plmn",
                                   "select_cell",
                                   "select_other_area",
                                   "retry_after_t3311",
                                   "retry_after_t3302",
                                   "wait_for_t3346"};
  return names[static_cast<std::size_t>(step)];
}

}  // namespace gmm
