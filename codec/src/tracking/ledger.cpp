#include "tracking/ledger.h"

namespace gmm {
namespace {

// How far back among a subscriber's messages one leg can lag behind another.
constexpr int longest_lag = 24;
// A mirror port's copy follows at once; no timer is this short.
constexpr Time copy_window = 50ms;

std::optional<std::uint32_t> ptmsi_in(const MobileIdentity* identity) {
  if (identity == nullptr || identity->temporary == UINT32_MAX) return {};
  return identity->temporary;
}

bool differs_by_tail(const Step& step, MessageId id) {
  if (step.sighting.link != Sighting::Link::phone_log) return false;
  const auto& logged = step.ledger.logged;
  const auto other = std::find_if(logged.begin(), logged.end(), [&](auto& one) { return one.id == id; });
  if (other == logged.end()) return false;
  const std::size_t shorter = std::min(other->octets.size(), step.octets.size());
  return shorter >= 2 &&
         std::equal(step.octets.begin(), step.octets.begin() + shorter, other->octets.begin());
}

}  // namespace

Area pack(const std::array<std::uint8_t, 6>& octets) {
  Area area = 1;
  for (const std::uint8_t octet : octets) area = area << 8 | octet;
  return area;
}

Area pack(const RoutingAreaId& rai) {
  return ((Area{1} << 24 | rai.plmn.packed()) << 16 | rai.lac.value_or(0)) << 8 | rai.rac.value_or(0);
}

RoutingAreaId unpack(Area area) {
  std::array<std::uint8_t, 6> octets{};
  for (std::size_t i = 0; i < octets.size(); ++i) octets[i] = static_cast<std::uint8_t>(area >> (40 - 8 * i));
  return decode<RoutingAreaId>(octets).value;
}

std::uint64_t digest(Bytes octets) {
  std::uint64_t state = octets.size();
  while (!octets.empty()) {
    const std::size_t size = std::min<std::size_t>(octets.size(), 8);
    std::uint64_t word = 0;
    if (size == sizeof word) {
      std::memcpy(&word, octets.data(), sizeof word);
    } else {
      for (const std::uint8_t octet : octets) word = word << 8 | octet;
    }
    state = mix(state, word);
    octets = octets.subspan(size);
  }
  return state;
}

void Ledger::give_up(Exchange& exchange, Time time) {
  if (is_open(exchange)) {
    ProcedureRecord& procedure = *procedure_of(exchange);
    const bool ciphered = procedure.may_be_hidden && procedure.kind != ProcedureKind::service_request;
    procedure.outcome =
        time > procedure.deadline || ciphered ? outcome_of_silence(procedure) : Outcome::aborted;
  }
  exchange = {};
}

void Step::report(Finding finding) const {
  if (record.finding_count == 0) record.first_finding = static_cast<std::uint32_t>(ledger.findings.size());
  if (finding.bits.size == 0) finding.bits = {8, 8};
  const bool rests_on_inexact = record.is_inexact ||
                                (record.answers != 0 && ledger.message(record.answers).is_inexact) ||
                                (record.previous != 0 && ledger.message(record.previous).is_inexact);
  if (rests_on_inexact)
    finding = finding.unless({Doubt::octets, "some of the octets may not have been sent"});
  finding.unproven |=
      sighting.link == Sighting::Link::unknown && info_of(finding.rule).kind == Kind::violation;
  ledger.findings.push_back(finding);
  ++record.finding_count;
}

std::optional<Claim> claim_of(const Step& step) {
  const Message& message = step.message;
  const bool own_detach =
      message.type == MessageType::detach_request && message.direction != Direction::downlink;
  if (!own_detach && message.type != MessageType::attach_request &&
      message.type != MessageType::update_request && message.type != MessageType::service_request) {
    return {};
  }
  Claim claim{.type = *message.type};
  const MobileIdentity* identity =
      message.usable(message.mobile_identity ? message.mobile_identity : message.ptmsi);
  claim.identity.ptmsi = ptmsi_in(identity);
  claim.by_imsi = identity != nullptr && identity->type == MobileIdentity::imsi;
  // On Gb the TLLI stands for the P-TMSI that the message leaves out.
  if (identity == nullptr && claim.type != MessageType::attach_request && step.sighting.tlli >= 0x80000000U) {
    claim.identity.ptmsi = local_tlli(*step.sighting.tlli);
  }
  if (const auto* rai = message.usable(message.old_rai); rai != nullptr && !rai->is_deleted())
    claim.identity.rai = pack(*rai);
  if (const auto* signature = message.usable(message.old_ptmsi_signature))
    claim.identity.signature = signature->signature;
  if (message.update_type) claim.update_type = message.update_type->type;
  claim.mapped = message.additional_identity || (message.ptmsi_type && message.ptmsi_type->mapped == 1);
  claim.has_key = message.cksn && message.cksn->number != KeySequenceNumber::no_key;
  return claim;
}

MessageId find_first_sighting(const Step& step, const Subscriber& subscriber) {
  const MessageRecord& own = step.record;
  InlineVector<MessageId, longest_lag> seen_on_this_leg;
  bool last_on_this_leg = true;
  MessageId id = subscriber.activity.last_message;
  for (int steps = 0; id != 0 && steps < longest_lag; ++steps) {
    const MessageRecord& other = step.ledger.message(id);
    const Time apart = std::chrono::abs(own.time - other.time);
    if (own.time - other.time > 2 * reordering_window) break;
    const bool alike = other.digest == own.digest;
    if (!alike && apart < reordering_window && differs_by_tail(step, id))
      return other.is_duplicate ? other.repeats : id;
    if (other.leg == own.leg) {
      if (alike && last_on_this_leg && apart < copy_window && other.llc_sequence == own.llc_sequence &&
          (own.has_time || step.sighting.llc_sequence)) {
        return other.is_duplicate ? other.repeats : id;
      }
      last_on_this_leg = false;
      if (other.is_duplicate) seen_on_this_leg.push_back(other.repeats);
    } else if (alike && !other.is_duplicate && apart < reordering_window &&
               std::find(seen_on_this_leg.begin(), seen_on_this_leg.end(), id) == seen_on_this_leg.end()) {
      return id;
    }
    id = other.previous;
  }
  return 0;
}

}  // namespace gmm
