// RANAP and the transports below it, as far as Wireshark needs them to find a NAS PDU.
#pragma once

#include "capture.h"

namespace gmm::test {

using cli::Packet;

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

enum class Transport : std::uint8_t { m3ua, sua, rua };
enum class Signal : std::uint8_t { request, confirm, data, release };

struct IuConnection {
  Transport transport = Transport::m3ua;
  /// The radio network's reference, which for RUA is the context.
  std::uint32_t radio_reference = 1;
  std::uint32_t core_reference = 0x100;
};

struct Chunk {
  Transport transport;
  Packet payload;
};

[[nodiscard]] Packet sccp_message(const IuConnection& connection, Direction direction, Signal signal,
                                  Bytes ranap);
[[nodiscard]] Packet m3ua_data(std::uint32_t origin, std::uint32_t destination, Bytes sccp_message);
[[nodiscard]] Chunk iu_chunk(const IuConnection& connection, Direction direction, Signal signal,
                             Bytes ranap = {});

/// Numbers the chunks, since Wireshark skips one whose number it has seen.
class SctpAssociation {
 public:
  explicit SctpAssociation(std::uint32_t radio_side = cli::radio_address,
                           std::uint32_t core_side = cli::core_address, std::uint32_t first_tag = 0)
      : radio_side_(radio_side), core_side_(core_side), first_tag_(first_tag) {}

  [[nodiscard]] Packet packet(Direction direction, const std::vector<Chunk>& chunks);

 private:
  std::uint32_t radio_side_, core_side_, first_tag_;
  /// By transport and direction.
  std::uint32_t sequences_[3][2]{};
};

}  // namespace gmm::test
