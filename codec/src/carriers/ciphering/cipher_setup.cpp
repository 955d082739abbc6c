// Learns from readable frames how later ones will be ciphered.
#include "carriers/ciphering/cipher_setup.h"

#include "carriers/ciphering/deciphering.h"
#include "layout/bit_cursor.h"
#include "messages/decode_only.h"
#include "messages/roles.h"

namespace gmm {
namespace {

using Link = CipherLinks::Link;

void learn_challenge(Scan& scan, Link link, const Message& request) {
  const std::uint8_t algorithm =
      request.ciphering_algorithm ? request.ciphering_algorithm->algorithm.value_or(0) : 0;
  // A later request can switch ciphering on with the key of this one.
  if (!link && algorithm == 0 && scan.state<KeyStore>().empty()) return;
  if (!link) link = scan.state<CipherLinks>().find_or_add(scan.sighting);
  link->algorithm = algorithm;
  link->presumed_reason.reset();
  if (Key128 rand{}; request.rand && request.rand->octets.size() == rand.size()) {
    std::copy_n(request.rand->octets.begin(), rand.size(), rand.begin());
    link->challenge(rand, scan.mark());
  }
  scan.state<CipherLinks>().expect_new_tlli(link);
}

void learn_identity(Scan& scan, const Message& message) {
  const MobileIdentity* identity = message.usable(message.mobile_identity);
  if (identity == nullptr || (identity->type != MobileIdentity::imsi && !identity->temporary)) return;
  auto& links = scan.state<CipherLinks>();
  const Link link = links.find_or_add(scan.sighting);
  if (identity->temporary) return links.claim(*link, *identity->temporary);
  links.name(link, scan.sighting, identity->digits);
}

}  // namespace

void learn_from_message(Scan& scan, const Link& link, Bytes octets) {
  if (octets.size() < 2 || !holds_gmm(octets)) return;

  switch (static_cast<MessageType>(octets[1])) {
    case MessageType::authentication_request: {
      const bool sets_cipher = octets.size() > 2 && (octets[2] & 7) != 0;
      if (link || sets_cipher || !scan.state<KeyStore>().empty())
        learn_challenge(scan, link, decode_message(octets, scan.context).value);
      return;
    }
    case MessageType::authentication_response:
      if (link && !link->answered && !link->challenges.empty()) link->answered = scan.sighting.time;
      return;
    case MessageType::attach_request:
    case MessageType::identity_response:
      if (!scan.state<KeyStore>().empty())
        learn_identity(scan, decode_only(role::mobile_identity, octets, scan.context).value);
      return;
    case MessageType::attach_accept:
    case MessageType::update_accept:
    case MessageType::reallocation_command: {
      if (!link) return;
      const auto accept = decode_only(role::allocated_ptmsi, octets, scan.context);
      const MobileIdentity* given = accept.value.usable(accept.value.allocated_ptmsi);
      if (given != nullptr && given->temporary) scan.state<CipherLinks>().bind_ptmsi(*given->temporary, link);
      return;
    }
    case MessageType::update_request:
      if (link) scan.state<CipherLinks>().expect_new_tlli(link);
      return;
    default: return;
  }
}

void learn_from_clear_frame(Scan& scan, const LlcFrame& frame) {
  const Link link = scan.state<CipherLinks>().find(scan.sighting);
  if (link) link->counter(frame.is_sms, scan.direction()).count(frame.sequence);
  if (frame.is_signalling) learn_from_message(scan, link, frame.information.octets);
}

// 8.9.2: only the SGSN sends IOV-UI. 8.5.3.1: Reset restores the defaults first, wherever it stands.
void learn_from_xid(Scan& scan, const LlcFrame& frame) {
  if (scan.context.direction == Direction::uplink) return;
  auto& links = scan.state<CipherLinks>();
  const Link link = frame.iov_ui ? links.find_or_add(scan.sighting) : links.find(scan.sighting);
  if (!link) return;
  if (frame.resets) link->reset();
  link->announce_iov(frame.iov_ui.value_or(0), scan.mark());
}

// TS 24.008 10.5.1.14: the MS resets LLC, and takes the algorithm and IOV-UI from the container.
void learn_from_handover(Scan& scan, const Carried& container) {
  // In RLC/MAC it starts at any bit.
  BitCursor bits(container.octets.data(), {0, static_cast<std::uint32_t>(8 * container.octets.size())});
  bits.move_to(container.element.bits.start);
  Octets<NasContainerForPsHo::element_type.max_length> aligned;
  for (std::uint32_t octet = 0; !aligned.full() && bits.take(8, octet);)
    aligned.push_back(static_cast<std::uint8_t>(octet));
  const NasContainerForPsHo value = decode<NasContainerForPsHo>(aligned).value;
  if (!value.iov_ui) return;
  scan.state<DecipheringMemory>().iov_of_last_handover = *value.iov_ui;
  if (!scan.sighting.tlli) return;
  const Link link = scan.state<CipherLinks>().find_or_add(scan.sighting);
  link->algorithm = value.ciphering_algorithm.value_or(0) & 7;
  link->reset();
  link->announce_iov(*value.iov_ui, scan.mark());
}

}  // namespace gmm
