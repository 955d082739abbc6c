// RANAP and the transports below it, as far as Wireshark needs them to find a NAS PDU.
#pragma once

#include "iu_transport.h"

namespace gmm::test {

using cli::Chunk;
using cli::Packet;
using cli::SctpAssociation;
using cli::Signal;
using cli::Transport;

// TS 25.413, in aligned PER
[[nodiscard]] Packet ranap_initial_message(Bytes routing_area, Bytes message);
[[nodiscard]] Packet ranap_direct_transfer(Bytes message);
/// A direct transfer with a Redirection Indication.
[[nodiscard]] Packet ranap_redirection(Bytes reject, Bytes request);
[[nodiscard]] Packet ranap_common_id(std::string_view imsi);
[[nodiscard]] Packet ranap_paging(Bytes packed_imsi, bool is_of_packet_domain);
[[nodiscard]] Packet ranap_security_mode_command();
[[nodiscard]] Packet ranap_security_mode_complete();
[[nodiscard]] Packet ranap_release_request();
[[nodiscard]] Packet ranap_release_command();
[[nodiscard]] Packet ranap_release_complete();

struct IuConnection {
  Transport transport = Transport::m3ua;
  /// The radio network's reference, which for RUA is the context.
  std::uint32_t radio_reference = 1;
  std::uint32_t core_reference = 0x100;
};

[[nodiscard]] Packet sccp_message(const IuConnection& connection, Direction direction, Signal signal,
                                  Bytes ranap);
[[nodiscard]] Packet m3ua_data(std::uint32_t origin, std::uint32_t destination, Bytes sccp_message);
[[nodiscard]] Chunk iu_chunk(const IuConnection& connection, Direction direction, Signal signal,
                             Bytes ranap = {});

}  // namespace gmm::test
