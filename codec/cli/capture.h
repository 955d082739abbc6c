// Wraps GMM messages in frames that Wireshark decodes with no options.
#pragma once

#include <chrono>
#include <string>
#include <vector>

#include "gmm/context.h"
#include "gmm/inline_vector.h"

namespace gmm::cli {

using OctetString = std::vector<std::uint8_t>;

/// Octets in the making. Numbers go most significant bit first.
class Packet {
 public:
  Packet& bits(std::uint64_t value, unsigned width);
  Packet& u8(std::uint64_t value) { return bits(value, 8); }
  Packet& u16(std::uint64_t value) { return bits(value, 16); }
  Packet& u32(std::uint64_t value) { return bits(value, 32); }
  Packet& add(Bytes octets);

  [[nodiscard]] const OctetString& octets() const { return octets_; }
  operator Bytes() const { return octets_; }

 private:
  OctetString octets_;
  unsigned free_bits_ = 0;
};

/// From the range kept for documentation (RFC 5737).
inline constexpr std::uint32_t radio_address = 0xc0000201;
inline constexpr std::uint32_t core_address = 0xc0000202;

[[nodiscard]] Packet ipv4(std::uint32_t from, std::uint32_t to, std::uint8_t protocol, Bytes payload);
[[nodiscard]] Packet udp(Direction direction, std::uint16_t port, Bytes payload);

enum class GsmtapType : std::uint8_t { layer_3 = 2, llc = 8, umts_rrc = 12 };
[[nodiscard]] Packet gsmtap(GsmtapType type, Direction direction, Bytes payload);
/// An uplink or downlink direct transfer on DCCH (TS 25.331).
[[nodiscard]] Packet rrc_direct_transfer(Direction direction, Bytes message);

struct GbLink {
  std::uint32_t tlli = 0x78000001;
  /// The cell's RAI: 001-01, LAC 1, RAC 1.
  OctetString routing_area = {0x00, 0xf1, 0x10, 0x00, 0x01, 0x01};
  std::uint16_t bvci = 2;
  std::uint16_t port = 2157;
  std::uint16_t sequence = 0;
  std::uint8_t sapi = 1;
  bool ciphered = false;
  /// BSSGP elements that go before the LLC frame.
  OctetString elements{};
  std::uint16_t cell = 1;
};
/// A UI frame (TS 44.064).
[[nodiscard]] Packet llc(Direction direction, const GbLink& link, Bytes message);
[[nodiscard]] Packet bssgp_element(std::uint8_t iei, Bytes value);
/// NS-UNITDATA around BSSGP UNITDATA around LLC, without IP and UDP.
[[nodiscard]] Packet ns_unitdata(Direction direction, const GbLink& link, Bytes message);
/// NS-UNITDATA around BSSGP RADIO-STATUS. Cause 0 is "radio contact lost with the MS".
[[nodiscard]] Packet ns_radio_status(const GbLink& link, std::uint8_t cause = 0);

/// The IP packet whose carrier says just what is known: Gb, RRC, or bare GSMTAP for the rest.
[[nodiscard]] Packet frame_for(Direction direction, Mode mode, std::uint16_t sequence, Bytes message);

/// The same in GSMTAP alone, as one phone's log, which names no TLLI and no cell.
[[nodiscard]] Packet logged_frame_for(Direction direction, Mode mode, std::uint16_t sequence, Bytes message);

enum class LinkType : std::uint16_t { raw_ip = 101, exported_pdu = 252 };
[[nodiscard]] std::string pcap_header(LinkType link_type = LinkType::raw_ip);
/// `uncaptured` octets at the end are left out, as by a snapshot length.
[[nodiscard]] std::string pcap_record(std::chrono::microseconds time, Bytes frame,
                                      std::size_t uncaptured = 0);

/// For frames of raw IP.
[[nodiscard]] std::string pcapng_header(std::string_view application);
[[nodiscard]] std::string pcapng_record(std::chrono::nanoseconds time, Bytes frame,
                                        std::size_t uncaptured = 0,
                                        std::span<const std::string> comments = {});

}  // namespace gmm::cli
