#include "messages/reaction_fields.h"

#include "gmm/reaction.h"
#include "layout/reader.h"

namespace gmm {
namespace {

void summarise(const Reaction& reaction, Text& summary) {
  constexpr const char* bans[] = {"", "avoid this PLMN", "avoid this PLMN for GPRS",
                                  "avoid this location area", "avoid this location area"};
  constexpr const char* steps[] = {"make no further GMM attempt",
                                   "attach again",
                                   "attach again when needed",
                                   "update with IMSI attach",
                                   "select a PLMN",
                                   "select a cell",
                                   "look for a cell in another area",
                                   "retry after T3311",
                                   "retry after T3302",
                                   "wait for T3346",
                                   "go on with MM for non-GPRS services",
                                   "deactivate all PDP and MBMS contexts"};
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
  // An MS that stays registered just goes on.
  if (reaction.next_step != NextStep::none || reaction.state == GmmState::deregistered)
    summary.next() << steps[static_cast<std::size_t>(reaction.next_step)];
  if (summary.empty()) summary << "abort the procedure";
}

}  // namespace

void show_reaction(Layout& walk, const Message& message, Span bits) {
  const auto found = reaction_to(message, walk.context().combined, walk.context().mode);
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
  show_reaction(message, Context{.combined = combined}, bits, observer);
}

void show_reaction(const Message& message, const Context& context, Span bits, Observer& observer) {
  Findings none;
  Reader reader({}, context, none, &observer);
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
                                   "wait_for_t3346",
                                   "continue_with_mm",
                                   "deactivate_contexts"};
  return names[static_cast<std::size_t>(step)];
}

}  // namespace gmm
