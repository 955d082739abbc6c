#pragma once

#include "carriers/common/scan.h"

namespace gmm {

inline constexpr std::uint32_t udp_header = 8;

/// Returns the payload, if there is one.
std::optional<Pdu> scan_udp(Scan& scan, Pdu datagram);
/// For a protocol that states no length: the PDU without any trailer behind its datagram.
[[nodiscard]] Pdu within_datagram(const Scan& scan, Pdu pdu);

}  // namespace gmm
