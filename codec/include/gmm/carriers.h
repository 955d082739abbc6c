// Where other protocols hold GMM's elements, and single headers. scanner.h joins them.
#pragma once

#include "gmm/tracker.h"

namespace gmm {

/// The value part of an element within its carrier's octets.
struct EmbeddedElement {
  const Element* element = nullptr;
  /// Need not start at an octet. May reach past the octets, if they are cut short.
  Span bits{};
  /// As in Context.
  bool carrier_damaged = false;
};
using EmbeddedElements = InlineVector<EmbeddedElement, 4>;

/// TS 48.018. The views point into the PDU.
struct BssgpPdu {
  /// Known for the two UNITDATA PDUs.
  Direction direction = Direction::unknown;
  std::optional<std::uint32_t> tlli{}, old_tlli{};
  /// Value parts: a mobile identity, the RAI of the cell, the NAS container for PS HO.
  Bytes imsi{}, routing_area{}, handover_container{};
  /// The LLC frame is on GMM's SAPI and ciphered (TS 44.064 6.3.5.5).
  bool ciphered_signalling = false;
  /// What is there of a layer 3 message in clear on that SAPI, and how much of it is missing.
  Bytes message{};
  std::size_t missing_octets = 0;
  /// N(U) of the LLC frame.
  std::optional<std::uint16_t> llc_sequence{};
  EmbeddedElements elements{};
  std::optional<std::uint16_t> cell_identity{};
};

/// Reads as far as the octets make sense.
[[nodiscard]] BssgpPdu scan_bssgp(Bytes pdu);

/// Adds the PDU's TLLIs, IMSI and routing area to a sighting.
void describe_link(const BssgpPdu& pdu, Sighting& sighting);

/// Adds a RANAP message's procedure and hints to the signal, and its IMSI and routing area to the sighting.
void read_ranap(Bytes pdu, IuSignal& signal, Sighting& sighting);
/// Reads the type and the references of an SCCP, SUA or RUA message. The caller names the two nodes.
[[nodiscard]] IuSignal read_iu_header(IuSignal::Transport transport, Bytes header);

/// Places that only the carrier's own decoder can find; each is named for the field that marks it.
enum class Anchor : std::uint8_t {
  gtp_network_capability_length,    ///< TS 29.060 7.7.28; the DRX parameter stands before it
  gtpv2_network_capability_length,  ///< TS 29.274 8.38
  gtpv2_drx_parameter,
  rlcmac_nas_container_length,  ///< TS 44.060 11.2.43; seven bits
};

/// `bit` is where the marking field starts in `octets`.
[[nodiscard]] EmbeddedElements elements_at(Anchor anchor, Bytes octets, std::uint32_t bit);

/// Decodes an embedded element. The spans count from the start of `carrier`.
void decode_embedded(const EmbeddedElement& embedded, Bytes carrier, Findings& findings,
                     Observer* observer = nullptr, CapabilityCache* cache = nullptr);

/// Whether the first octet of a layer 3 message is that of GMM.
[[nodiscard]] bool is_gmm(std::uint8_t first_octet);
[[nodiscard]] bool holds_gmm(Bytes message);

/// The FCS of an LLC frame with this header and information (TS 44.064 5.5). Its low octet is sent first.
[[nodiscard]] std::uint32_t llc_check_sequence(Bytes octets);

}  // namespace gmm
