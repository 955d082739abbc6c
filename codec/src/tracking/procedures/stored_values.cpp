// What each message makes of the stored values.
#include <utility>

#include "tracking/procedures/step.h"

namespace gmm {
namespace {

using Type = MessageType;

// 4.7.2.7: the MS takes the default in place of a value that is missing, "deactivated" or not protected.
void store_t3302(Step& step) {
  const Capabilities& own = step.phone.capabilities;
  const auto fallback = static_cast<std::uint32_t>(default_t3302 / 1s);
  const GprsTimer* timer = step.message.usable(step.message.t3302);
  const std::uint32_t given = timer != nullptr ? timer->seconds().value_or(fallback) : fallback;
  const bool is_surely_taken =
      step.sighting.llc_sequence && own.revision_level == 1 && own.integrity_algorithms == 0;
  step.phone.values[Value::t3302] = {step.id, is_surely_taken ? given : std::min(given, fallback)};
}

// 4.7.2.2: 0 and "deactivated" mean never. An MS may not know the extended value.
void store_t3312(Step& step) {
  const auto seconds = [](const auto* timer) {
    return timer != nullptr && timer->seconds() > 0U ? *timer->seconds() : UINT32_MAX;
  };
  const Message& accept = step.message;
  const GprsTimer* timer = accept.usable(accept.t3312);
  // It takes no longer value from an accept without protection.
  step.phone.values[Value::t3312] =
      timer != nullptr && !step.lacks_security_mode && !accept.cut
          ? Known{step.id, std::min(seconds(timer), seconds(accept.usable(accept.t3312_extended)))}
          : Known();
  const auto* extended = accept.usable(accept.t3312_extended);
  step.phone.values[Value::longest_t3312] =
      step.phone.values[Value::t3312]
          ? Known{step.id, std::max(seconds(timer), extended != nullptr ? seconds(extended) : 0)}
          : Known();
}

// What a reaction leaves of the MS's standing with the MSC.
void store_non_gprs_part(Step& step, const Reaction& reaction) {
  constexpr std::uint8_t unknown_in_hlr = 2;
  if (reaction.sim_invalid_for_cs && step.message.cause && step.message.cause->cause == unknown_in_hlr)
    step.phone.values[Value::cs_is_barred] = {step.id, 1};
  // The MS may go on with MM, which gives and takes TMSIs unseen.
  step.phone.values.forget({Value::has_tmsi});
}

}  // namespace

std::optional<std::uint32_t> ready_timer_in(const Message& message, const std::optional<GprsTimer>& timer) {
  if (!timer && !message.cut) return {};
  // 4.7.2.1.1: one that is deactivated never runs out. One that cannot be read may not either.
  return message.usable(timer) != nullptr ? timer->seconds().value_or(UINT32_MAX) : UINT32_MAX;
}

std::optional<std::uint16_t> drx_to_store(const DrxParameter* drx) {
  if (drx == nullptr || !drx->non_drx_timer) return {};
  // The cycle coefficient is not for A/Gb mode, and Release 98 has spare bits there.
  return static_cast<std::uint16_t>(*drx->split_pg_cycle_code << 4 | *drx->split_on_ccch << 3 |
                                    *drx->non_drx_timer);
}

void store_from_request(Step& step, const Claim& claim) {
  const Message& request = step.message;
  StoredValues& values = step.phone.values;
  // In E-UTRAN the MS has been given and told things that no capture of GMM shows.
  if (claim.mapped) values = {};
  if (!claim.registers()) return;
  if (request.drx_parameter || request.cut) values.forget({Value::drx});
  if (request.tmsi_status && request.tmsi_status->valid == 0) values[Value::has_tmsi] = {step.id, 0};
  // Without the combined procedures, MM registers the MS by itself.
  if (step.ledger.procedure_of(step.id)->variant == Variant::normal) values.forget({Value::has_tmsi});
  values.forget({Value::imsi_attach_is_due, Value::t3312, Value::longest_t3312, Value::ready_timer,
                 Value::is_in_clear, Value::must_await_release});
  // An update in the target cell shows the handover to have succeeded, also without its complete.
  if (const Protection::Handover& handover = step.phone.protection.handover;
      handover.request != 0 && handover.target_cell == static_cast<std::uint32_t>(bvc_of(step.sighting)) &&
      step.since(step.ledger.message(handover.request).time) < window::pause)
    complete_handover(step);
  step.phone.protection.handover = {};
  // A second update shows that the first has failed in a way which the capture may lack.
  if (Known& cipher = values[Value::handover_cipher];
      cipher && (step.record.previous > cipher.set_in || claim.type == Type::attach_request))
    values.forget({Value::handover_cipher, Value::key_number});
  if (claim.type != Type::attach_request) return;
  // 4.7.7.4: only an MS with integrity protection keeps its cipher from one attach to the next.
  if (const Capabilities& own = step.phone.capabilities;
      own.stated_in == step.id && own.integrity_algorithms == 0)
    values[Value::is_in_clear] = {step.id, 1};
  const auto* capability = request.usable(request.ms_network_capability);
  values[Value::emm_combined_procedures] = capability != nullptr && capability->emm_combined_procedures
                                               ? Known{step.id, *capability->emm_combined_procedures}
                                               : Known();
}

void store_from_accept(Step& step, bool answers_request) {
  const Message& accept = step.message;
  StoredValues& values = step.phone.values;
  values.forget({Value::handover_cipher});
  if (!answers_request || accept.cut || step.flawed)
    return values.forget({Value::has_tmsi, Value::mbms_is_offered, Value::t3302, Value::t3312,
                          Value::longest_t3312, Value::ready_timer, Value::drx});
  store_t3302(step);
  store_t3312(step);
  values[Value::ready_timer] = {step.id,
                                ready_timer_in(accept, accept.negotiated_ready_timer)
                                    .value_or(step.phone.request.ready_timer.value_or(default_t3314 / 1s))};
  const Code refuses_follow_on = accept.attach_result   ? accept.attach_result->no_follow_on_proceed
                                 : accept.update_result ? accept.update_result->no_follow_on_proceed
                                                        : Code();
  if (refuses_follow_on == 1 && step.sighting.link == Sighting::Link::iu)
    values[Value::must_await_release] = {step.id, 1};
  if (const auto drx = step.phone.request.drx) values[Value::drx] = {step.id, *drx};
  // 4.7.3.2.3.1, 4.7.5.2.3.1: the IMSI in its place deletes the TMSI.
  if (const auto* identity = accept.usable(accept.ms_identity)) {
    values[Value::has_tmsi] = {step.id, identity->temporary ? 1U : 0U};
    values[Value::tmsi] = {step.id, identity->temporary.value_or(0)};
  }
  const auto* features = accept.usable(accept.network_feature_support);
  values[Value::mbms_is_offered] = {step.id, features != nullptr && features->mbms == 1 ? 1U : 0U};
  if (step.record.combined != Combined::yes) return;
  if (const auto reaction = reaction_to(accept, Combined::yes)) {
    store_non_gprs_part(step, *reaction);
    // Without a cause the accept is at fault itself.
    if (reaction->needs_imsi_attach && accept.cause) values[Value::imsi_attach_is_due] = {step.id, 1};
  }
}

void store_from_refusal(Step& step, const Reaction& reaction) {
  StoredValues& values = step.phone.values;
  const Type type = step.record.type;
  if (type == Type::attach_reject || type == Type::update_reject) store_t3302(step);
  if (type == Type::update_reject && std::exchange(values[Value::handover_cipher], {}))
    values[Value::key_number] = {step.id, KeySequenceNumber::no_key};
  // `deleted_identity_used` takes over.
  if (reaction.deletes_gprs_identities) values.forget({Value::key_number});
  store_non_gprs_part(step, reaction);
  if (reaction.deletes_cs_identities && step.record.combined == Combined::yes)
    values[Value::has_tmsi] = {step.id, 0};
  if (reaction.needs_imsi_attach) values[Value::imsi_attach_is_due] = {step.id, 1};
}

void announce_handover(Step& step, std::uint8_t cipher) {
  step.phone.values.forget({Value::is_in_clear});
  step.phone.protection.handover = {step.id, static_cast<std::uint32_t>(bvc_of(step.sighting)), cipher};
}

// 4.7.7c: if the cipher changes and the update then fails, the MS deletes its key.
void complete_handover(Step& step) {
  Protection& protection = step.phone.protection;
  const auto [request, cell, cipher] = std::exchange(protection.handover, {});
  if (request == 0 || protection.authenticated_in == 0 || protection.cipher == cipher) return;
  step.phone.values[Value::handover_cipher] = {request, cipher};
  protection.cipher = cipher;
  protection.ciphered_since = 0;
}

}  // namespace gmm
