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

struct MapNode {
  std::uint8_t title, subsystem;
};
/// With global titles. With a cause, it is the service message that brings `data` back to `to`.
[[nodiscard]] Packet sccp_by_title(MapNode from, MapNode to, Bytes data, Code return_cause = {});
enum class Tcap : std::uint8_t { begin = 0x62, end = 0x64, go_on = 0x65, abort = 0x67 };
/// An id of 0 is left out.
[[nodiscard]] Packet tcap(Tcap type, std::uint8_t own_id, std::uint8_t peer_id, Bytes components = {});
enum class MapOperation : std::uint8_t { cancel = 3, insert_data = 7, update = 23, vectors = 56 };
[[nodiscard]] Packet map_invoke(std::uint8_t id, MapOperation operation, std::uint32_t phone = 1,
                                Bytes more_members = {});
[[nodiscard]] Packet map_result(std::uint8_t id);
[[nodiscard]] Packet map_refusal(std::uint8_t id, std::uint8_t error, Bytes parameter = {});

/// TS 29.060 6
[[nodiscard]] Packet gtp(std::uint8_t type, std::uint32_t teid, std::uint16_t sequence, Bytes elements);
/// Create PDP Context Request and Response, with the sender's own TEID.
[[nodiscard]] Packet gtp_create(std::uint16_t sequence, std::uint32_t own, std::uint32_t phone = 1,
                                std::uint8_t nsapi = 5);
[[nodiscard]] Packet gtp_created(std::uint16_t sequence, std::uint32_t teid, std::uint8_t cause,
                                 std::uint32_t own = 0);

/// TS 24.008 9.5.1. The first octet has the transaction.
[[nodiscard]] OctetString activation_request(std::uint8_t first_octet = 0x0a, std::uint8_t nsapi = 5);
[[nodiscard]] OctetString activation_accept(std::uint8_t first_octet = 0x8a);

/// TS 29.274 8.2.1 and 5.1
[[nodiscard]] Packet gtpv2_element(std::uint8_t type, Bytes value);
[[nodiscard]] Packet gtpv2(std::uint8_t type, std::uint32_t teid, Bytes elements);
/// TS 29.274 7.3.5 and 7.3.6, without IP and UDP.
[[nodiscard]] Packet gtpv2_context_request(std::uint32_t old_ptmsi, const RoutingAreaId& old_rai);
[[nodiscard]] Packet gtpv2_context_response(std::uint32_t phone);

}  // namespace gmm::test
