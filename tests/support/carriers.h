// The rarer PDUs of Gb and GSMTAP, without IP and UDP.
#pragma once

#include "capture.h"

namespace gmm::test {

using cli::Packet;

/// An LLC frame from its header and information, in hex.
[[nodiscard]] Packet with_fcs(std::string_view hex);
/// NS and BSSGP UNITDATA around any LLC frame.
[[nodiscard]] Packet ns_around(Direction direction, Bytes llc_frame, const cli::GbLink& link = {});
/// PAGING-PS for imsi(phone). A P-TMSI of 0 is left out.
[[nodiscard]] Packet ns_paging(std::uint32_t phone, std::uint32_t own_ptmsi, std::uint16_t bvci = 2);
/// SUSPEND, or in the downlink its acknowledgement.
[[nodiscard]] Packet ns_suspend(Direction direction, std::uint32_t tlli);
/// Both take a whole NS PDU, and give one.
[[nodiscard]] Packet ns_status(Bytes ns_pdu);
[[nodiscard]] Packet bssgp_status(Bytes ns_pdu);
[[nodiscard]] Packet bssgp_redirection(Bytes reject, Bytes request);
[[nodiscard]] Packet gsmtap_pdu(cli::GsmtapType type, Direction direction, Bytes payload);
/// With IP and UDP, between any hosts.
[[nodiscard]] Packet datagram(std::uint32_t from, std::uint32_t to, std::uint16_t port, Bytes payload);

}  // namespace gmm::test
