#include "gmm/elements/authentication.h"

#include "elements/shared_meanings.h"
#include "layout/layout.h"

namespace gmm {
namespace {

constexpr Meaning keys_of_ms[] = {{7, "No key"}};
constexpr Meaning keys_of_network[] = {{0, 6, nullptr}, {7, "Reserved", Rule::reserved_value}};
constexpr Meaning integrity_algorithms[] = {
    {0, "GIA/4"}, {1, "GIA/5"}, {2, "GIA/6"}, {3, "GIA/7"}, {4, 7, "Reserved", Rule::reserved_value}};
constexpr Meaning imeisv_requests[] = {
    {0, "Not requested"},
    {1, "Requested"},
    {2, 7, GMM_READ_AS("Undefined", "not requested"), Rule::fallback_value}};
constexpr Meaning integrity_switch[] = {{0, "Disable"}, {1, "Enable"}};

}  // namespace

void layout(Layout& walk, KeySequenceNumber& value) {
  const Meanings keys =
      walk.context().direction == Direction::downlink ? Meanings(keys_of_network) : keys_of_ms;
  walk.spare(value.spare, 1, "cksn.spare");
  walk.number(value.number, 3, Field{"cksn.value", "Key sequence number", keys}.heads());
}

void layout(Layout& walk, CipheringAlgorithm& value) {
  walk.spare(value.spare, 1, "ciphering.spare");
  const Span bits = walk.number(
      value.algorithm, 3, Field{"ciphering.algorithm", "Ciphering algorithm", ciphering_algorithms}.heads());
  // In Iu mode RRC does the ciphering, and this element is 0.
  if (value.algorithm == 0 && walk.context().mode == Mode::gb)
    walk.report({.rule = Rule::no_ciphering, .bits = bits});
}

void layout(Layout& walk, IntegrityAlgorithm& value) {
  walk.spare(value.spare, 1, "integrity.spare");
  walk.number(value.algorithm, 3,
              Field{"integrity.algorithm", "Integrity algorithm", integrity_algorithms}.heads());
}

void layout(Layout& walk, ImeisvRequest& value) {
  walk.spare(value.spare, 1, "imeisv_request.spare");
  walk.number(value.value, 3, Field{"imeisv_request.value", "IMEISV request", imeisv_requests}.heads());
}

void layout(Layout& walk, AcReference& value) {
  walk.number(value.number, 4, Field{"authentication.reference", "A&C reference number"}.heads());
}

void layout(Layout& walk, Rand& value) {
  walk.octets(value.octets, Field{"authentication.rand", "RAND"}.heads());
}

void layout(Layout& walk, Autn& value) {
  walk.octets(value.sqn_xor_ak, Field{"authentication.autn.sqn_xor_ak", "SQN xor AK"}.heads());
  walk.octets(value.amf, Field{"authentication.autn.amf", "AMF"}.heads());
  walk.octets(value.mac, Field{"authentication.autn.mac", "MAC"}.heads());
}

void layout(Layout& walk, AuthenticationResponse& value) {
  walk.octets(value.octets, Field{"authentication.response", "SRES, or the start of RES"}.heads());
}

void layout(Layout& walk, AuthenticationResponseExtension& value) {
  walk.octets(value.octets, Field{"authentication.response_extension", "The rest of RES"}.heads());
}

void layout(Layout& walk, Auts& value) {
  walk.octets(value.sqn_xor_ak, Field{"authentication.auts.sqn_xor_ak", "SQN of the MS xor AK"}.heads());
  walk.octets(value.mac, Field{"authentication.auts.mac", "MAC-S"}.heads());
}

void layout(Layout& walk, MessageAuthenticationCode& value) {
  walk.number(value.code, 32,
              Field{"integrity.mac", "Message authentication code", {}, FieldType::hex}.heads());
}

void layout(Layout& walk, UserPlaneIntegrity& value) {
  walk.spare(value.spare, 3, "user_plane_integrity.spare");
  walk.number(
      value.enabled, 1,
      Field{"user_plane_integrity.enabled", "Integrity protection of user data", integrity_switch}.heads());
}

}  // namespace gmm
