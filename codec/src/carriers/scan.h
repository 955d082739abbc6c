// The scan of one frame, which each carrier adds to.
#pragma once

#include <vector>

#include "carriers/associations.h"
#include "gmm/scanner.h"

namespace gmm {

/// What a GSMTAP log has shown about its uplink flag.
enum class UplinkFlag : std::uint8_t { unknown, kept, omitted };

/// What the carriers learn from one frame for the next.
struct CarrierMemory {
  bool trusts_capture = false;
  IuRoles iu_roles{};
  Associations associations{};
  /// By Sighting::stream.
  std::unordered_map<std::uint64_t, UplinkFlag> uplink_flags{};
  std::unordered_map<std::uint64_t, Mode> radios_of_logs{};
};

/// Captured octets, and how many more were sent.
struct Pdu {
  Bytes octets{};
  std::size_t uncaptured = 0;

  [[nodiscard]] std::size_t sent() const { return octets.size() + uncaptured; }
  /// `length` octets from `at` on, of which some may not be there.
  [[nodiscard]] Pdu part(std::size_t at, std::size_t length) const {
    const Bytes rest = octets.subspan(std::min(at, octets.size()));
    const Bytes there = rest.first(std::min(length, rest.size()));
    return {there, length - there.size()};
  }
  [[nodiscard]] Pdu from(std::size_t at) const { return part(at, sent() - std::min(at, sent())); }
};

struct Scan {
  const Envelope& envelope;
  CarrierMemory& memory;
  std::vector<Carried>& found;
  std::size_t layer = 0;

  bool started = false;
  /// What the innermost carrier so far vouches for.
  Context context{};
  Sighting sighting{};
  Quotation quoted_in = Quotation::none;

  /// What later layers can still add. Another decoder goes over what a carrier has read here.
  enum class Rest : std::uint8_t { anything, other_carriers, nothing } rest = Rest::anything;
  bool in_icmp_error = false;
  bool on_circuit_channel = false;

  std::optional<SctpPacket> sctp{};
  std::optional<std::uint32_t> origin{}, destination{};
  /// Waits for its RANAP message, or for the next carrier.
  std::optional<IuSignal> signal{};
  Pdu rrc{};

  /// Begins a carrier that has nothing to do with the one before.
  void start(Sighting::Link link, const Context& vouched);
  /// On Gb and Iu: which end of the frame is the core network, if its direction says so.
  void name_core_node(Direction direction);
  /// Of a quotation, only messages are kept.
  void add(Carried::What what, Bytes octets = {});
  /// Passes over what is not GMM.
  void add_message(Pdu message);
  void add_element(const EmbeddedElement& element, Bytes carrier, ElementCarrier kind);
  /// Reads a part of the PDU as a quotation. One within another is left alone.
  void quote(Quotation holder, void (*read)(Scan&, Pdu), Pdu quoted);
};

[[nodiscard]] std::uint64_t node_of(Bytes address, std::uint32_t port);
[[nodiscard]] inline std::uint64_t either_way(std::uint64_t one, std::uint64_t other) {
  return mix(std::min(one, other), std::max(one, other));
}

// Each carrier's own file has its reader.
void scan_udp(Scan& scan, Pdu datagram);
void scan_frame_relay(Scan& scan, Pdu frame);
void scan_ns(Scan& scan, Pdu pdu);
void scan_bssgp_on(Scan& scan, Pdu pdu, std::uint16_t bvci);
void scan_llc(Scan& scan, Pdu frame);
void scan_gsmtap(Scan& scan, Pdu pdu);
void scan_rrc(Scan& scan, Pdu pdu, Direction direction);
void scan_sctp(Scan& scan, Pdu packet);
void scan_iu_transport(Scan& scan, Pdu pdu, IuSignal::Transport transport);
void scan_ranap(Scan& scan, Pdu pdu);

void start_iu_signal(Scan& scan, const IuSignal& header);
/// Adds the signal that waits, if there is one.
void finish_iu_signal(Scan& scan);
/// A message that another decoder has found in the RRC or the ciphered LLC frame just scanned.
[[nodiscard]] Pdu without_rrc_padding(const Scan& scan, Pdu message);
void take_as_deciphered(Scan& scan, Pdu message);
/// Learns from a message in a log whether the logger sets the uplink flag.
void check_uplink_flag(Scan& scan, Bytes message);
/// In a log, an RR message shows that the phone is on GSM.
void note_radio(Scan& scan, Bytes message);

}  // namespace gmm
