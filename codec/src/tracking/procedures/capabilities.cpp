#include "tracking/procedures/step.h"

namespace gmm {

void remember_capabilities(Step& step) {
  const Message& message = step.message;
  Capabilities& known = step.phone.capabilities;
  if (message.type != MessageType::attach_request && message.type != MessageType::update_request) return;
  // An update may leave the network capability out where it has not changed.
  if (message.type == MessageType::attach_request || !step.lacks(message.ms_network_capability)) known = {};
  known.shows_release_10 |= message.ptmsi_type || message.ms_network_feature_support ||
                            message.device_properties || message.old_lai || message.nri_container ||
                            message.additional_update_type || message.t3324 || message.extended_drx;
  known.network_digest = step.digest_of(message.ms_network_capability);
  known.radio_digest = step.digest_of(message.ms_radio_access_capability);
  known.extended_coverage = step.sighting.extended_coverage;
  if (const auto* radio = message.usable(message.ms_radio_access_capability);
      radio != nullptr && !radio->entries.empty())
    known.extended_coverage |= radio->entries[0].capabilities.pch_monitoring > 0;
  const auto* network = message.usable(message.ms_network_capability);
  if (network == nullptr) return;
  known.stated_in = step.id;
  known.handover_to_utran = network->ps_handover_to_utran.value_or(0);
  known.revision_level = network->revision_level;
  for (unsigned algorithm = 1; algorithm <= 7; ++algorithm)
    known.ciphers |= (network->offers_gea(algorithm) ? 1 : 0) << algorithm;
  known.integrity_algorithms =
      static_cast<std::uint8_t>(network->gia4.value_or(0) | network->gia5.value_or(0) << 1 |
                                network->gia6.value_or(0) << 2 | network->gia7.value_or(0) << 3);
}

void check_cipher(Step& step, std::uint8_t algorithm, Span bits, const char* clause) {
  const Capabilities& known = step.phone.capabilities;
  if (algorithm == 0 || known.stated_in == 0 || (known.ciphers >> algorithm & 1) != 0) return;
  step.judge({.rule = Rule::cipher_not_offered,
              .bits = bits,
              .own_clause = clause,
              .seen = algorithm,
              .wanted = step.frame_of(known.stated_in)},
             {known.stated_in});
}

// 4.7.7.1
void check_integrity_algorithm(Step& step) {
  const Capabilities& known = step.phone.capabilities;
  const auto* chosen = step.message.usable(step.message.integrity_algorithm);
  const unsigned algorithm = chosen != nullptr ? chosen->algorithm.value_or(7) : 7;
  if (algorithm > 3 || known.stated_in == 0) return;
  const std::uint32_t offered_in = step.frame_of(known.stated_in);
  if ((known.integrity_algorithms >> algorithm & 1) == 0) {
    step.judge({.rule = Rule::integrity_not_offered,
                .bits = step.bits_of(step.message.integrity_algorithm),
                .seen = algorithm + 4,
                .wanted = offered_in},
               {known.stated_in});
  } else if (step.message.rand && step.lacks(step.message.message_authentication_code)) {
    step.judge(
        {.rule = Rule::mac_missing, .own_clause = "4.7.7.1", .element = "The request", .wanted = offered_in},
        {known.stated_in});
  }
}

// 4.7.7.1, 4.7.3.1.3, 4.7.5.1.3: the network replays those of the latest request.
void check_replayed_capabilities(Step& step) {
  const Capabilities& known = step.phone.capabilities;
  const auto compare = [&](const auto& replayed, std::uint32_t sent, const char* label) {
    const std::uint32_t digest = replayed ? step.digest_of(replayed) : 0;
    if (digest == 0 || sent == 0 || digest == sent) return;
    step.judge({.rule = Rule::replayed_capability_differs,
                .bits = step.bits_of(replayed),
                .own_clause = replayed->element_type.clause,
                .element = label,
                .wanted = step.frame_of(step.phone.request.exchange.first)},
               grounds_of_request(step));
  };
  if (step.phone.request.exchange.first == 0) return;
  compare(step.message.replayed_network_capability, known.network_digest,
          "The replayed MS network capability");
  compare(step.message.replayed_radio_access_capability, known.radio_digest,
          "The replayed MS radio access capability");
}

}  // namespace gmm
