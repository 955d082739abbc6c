#include "tracking/subscribers/claim.h"

namespace gmm {
namespace {

std::optional<std::uint32_t> ptmsi_in(const MobileIdentity* identity) {
  if (identity == nullptr || identity->temporary == UINT32_MAX) return {};
  return identity->temporary;
}

Area area_in(const RoutingAreaId* rai) { return rai != nullptr && !rai->is_deleted() ? pack(*rai) : 0; }

// Before Release 10 no element said so; the top bit of the LAC marks an MME (TS 23.003 2.8.2.2.2).
bool is_mapped(const Message& message) {
  if (message.ptmsi_type) return message.ptmsi_type->mapped == 1;
  return message.additional_identity || (message.ue_network_capability && message.old_rai &&
                                         message.old_rai->lac >= 0x8000 && !message.old_rai->is_deleted());
}

}  // namespace

std::optional<Claim> claim_of(const Message& message, std::optional<std::uint32_t> tlli) {
  using Type = MessageType;
  const bool own_detach = message.type == Type::detach_request && message.direction != Direction::downlink;
  if (!own_detach && message.type != Type::attach_request && message.type != Type::update_request &&
      message.type != Type::service_request) {
    return {};
  }
  const MobileIdentity* identity =
      message.usable(message.mobile_identity ? message.mobile_identity : message.ptmsi);
  Claim claim{.identity = {area_in(message.usable(message.old_rai)), ptmsi_in(identity)},
              .type = *message.type,
              .mapped = is_mapped(message),
              .by_imsi = identity != nullptr && identity->type == MobileIdentity::imsi,
              .by_imei = identity != nullptr && identity->type == MobileIdentity::imei};
  // On Gb the TLLI stands for the P-TMSI that the message leaves out.
  if (identity == nullptr && claim.type != Type::attach_request && tlli >= 0x80000000U)
    claim.identity.ptmsi = local_tlli(*tlli);
  if (const auto* signature = message.usable(message.old_ptmsi_signature))
    claim.identity.signature = signature->signature;
  if (claim.mapped)
    claim.native = {area_in(message.usable(message.additional_old_rai)),
                    ptmsi_in(message.usable(message.additional_identity))};
  return claim;
}

}  // namespace gmm
