// What an SGSN exchanges with its HLR, its GGSN and its neighbours. Written from the specs.
#pragma once

#include "support/ciphered.h"

namespace gmm::test {

/// With a length of one octet, as in GSUP and in short BER.
[[nodiscard]] Packet tlv(std::uint8_t tag, Bytes value);
/// imsi(number), two digits to an octet.
[[nodiscard]] Packet packed_imsi(std::uint32_t number = 1);

enum class Gsup : std::uint8_t {
  update_request = 0x04,
  update_error,
  update_result,
  vectors_request = 0x08,
  vectors_error,
  vectors_result
};
[[nodiscard]] OctetString gsup(Gsup type, Bytes elements = {}, std::uint32_t phone = 1);
[[nodiscard]] Packet gsup_cause(std::uint8_t cause);
/// With rand_value(number) and kc(number).
[[nodiscard]] Packet gsup_triplet(std::uint8_t number, Bytes sres);

/// TS 29.002 in Q.773, with the dialogue portion by which Wireshark knows MAP.
[[nodiscard]] Packet map_vectors_request(std::uint8_t dialogue, std::uint32_t phone = 1);
[[nodiscard]] Packet map_error(std::uint8_t dialogue, std::uint8_t error);
/// Q.713 4.10, between two subsystems.
[[nodiscard]] Packet sccp_unitdata(std::uint8_t from, std::uint8_t to, Bytes data);

/// TS 29.274 8.2.1 and 5.1
[[nodiscard]] Packet gtpv2_element(std::uint8_t type, Bytes value);
[[nodiscard]] Packet gtpv2(std::uint8_t type, std::uint32_t teid, Bytes elements);
/// TS 29.274 7.3.5 and 7.3.6, without IP and UDP.
[[nodiscard]] Packet gtpv2_context_request(std::uint32_t old_ptmsi, const RoutingAreaId& old_rai);
[[nodiscard]] Packet gtpv2_context_response(std::uint32_t phone);

}  // namespace gmm::test
