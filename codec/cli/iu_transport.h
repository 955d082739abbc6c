// Makes RUA and SCTP, and the frame of aligned PER that RUA shares with RANAP.
#pragma once

#include "capture.h"

namespace gmm::cli {

[[nodiscard]] Packet with_per_length(Bytes value);
[[nodiscard]] Packet information_element(std::uint16_t id, Bytes value);
[[nodiscard]] Packet procedure(std::uint8_t code, const std::vector<Packet>& elements,
                               std::uint8_t outcome = 0x00, const std::vector<Packet>& extensions = {});

/// To a multiple of four octets.
[[nodiscard]] Packet padded(Packet packet);

enum class Transport : std::uint8_t { m3ua, sua, rua };
enum class Signal : std::uint8_t { request, confirm, data, release };

/// TS 25.468, for the packet domain. RUA has no confirm.
[[nodiscard]] Packet rua(Signal signal, std::uint32_t context, Bytes ranap);

struct Chunk {
  Transport transport;
  Packet payload;
};

/// Numbers the chunks, since Wireshark skips one whose number it has seen.
class SctpAssociation {
 public:
  explicit SctpAssociation(std::uint32_t radio_side = radio_address, std::uint32_t core_side = core_address,
                           std::uint32_t first_tag = 0)
      : radio_side_(radio_side), core_side_(core_side), first_tag_(first_tag) {}

  [[nodiscard]] Packet packet(Direction direction, const std::vector<Chunk>& chunks);
  /// As if the capture lacked that many chunks.
  void skip(Transport transport, Direction direction, std::uint32_t chunks);

 private:
  std::uint32_t radio_side_, core_side_, first_tag_;
  /// By transport and direction.
  std::uint32_t sequences_[3][2]{};
};

}  // namespace gmm::cli
