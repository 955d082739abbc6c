// The scan of one frame, which each carrier adds to.
#pragma once

#include <vector>

#include "carriers/ciphering/cipher_links.h"
#include "carriers/ciphering/deciphering.h"
#include "carriers/common/pdu.h"
#include "carriers/iu/associations.h"
#include "carriers/radio/um.h"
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
  FrameMarks marks{};
  KeyStore keys{};
  CipherLinks links{};
  DecipheringMemory deciphering{};
  UmMemory um{};
  /// Of the frame that was scanned last.
  std::vector<std::unique_ptr<Recovered>> recovered{};
};

[[nodiscard]] std::uint64_t host_of(Bytes address);

struct Scan {
  // As an aggregate, all of it would be cleared for each frame.
  Scan(const Envelope& of, CarrierMemory& known, std::vector<Carried>& results)
      : envelope(of), memory(known), found(results) {}

  const Envelope& envelope;
  CarrierMemory& memory;
  std::vector<Carried>& found;
  std::size_t layer = 0;
  /// By address alone.
  Nodes hosts{host_of(envelope.from.address), host_of(envelope.to.address)};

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
  /// The payload of the last UDP layer.
  Pdu datagram{};
  /// Waits for its other parts.
  Vector vector{};
  std::optional<std::uint32_t> lte_rat_type{};
  /// Set while an LLC frame is scanned that the capture does not hold as such.
  Recovered* recovered = nullptr;

  [[nodiscard]] Direction direction() const {
    return context.direction != Direction::unknown ? context.direction : context.likely_direction;
  }
  [[nodiscard]] Nodes ends(std::uint32_t from_port, std::uint32_t to_port) const {
    return {mix(hosts.from, from_port), mix(hosts.to, to_port)};
  }
  [[nodiscard]] Nodes ends() const { return ends(envelope.from.port, envelope.to.port); }
  [[nodiscard]] FrameMark mark() const { return memory.marks.of(envelope.frame); }
  /// Sets `recovered`, unless it is set.
  Recovered& recover();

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
void scan_um(Scan& scan, Bytes gsmtap_header, Pdu block);
void scan_rrc(Scan& scan, Pdu pdu, Direction direction);
void scan_sctp(Scan& scan, Pdu packet);
void scan_m3ua(Scan& scan, Pdu message);
void scan_iu_transport(Scan& scan, Pdu pdu, IuSignal::Transport transport);
void scan_ranap(Scan& scan, Pdu pdu);
void scan_lte_capability(Scan& scan, Pdu container);
void scan_eps_nas(Scan& scan, Pdu pdu);
void scan_vector_part(Scan& scan, LayerKind kind, Bytes octets);

[[nodiscard]] bool is_gsmtap_of_bare_message(Bytes pdu);
void finish_vector(Scan& scan);
void learn_from_handover(Scan& scan, const Carried& container);
/// For a whole LLC frame in GSMTAP, which may also have come in blocks.
void match_with_blocks(Scan& scan, Bytes frame);
/// Adds the frame unless it is hidden or there already.
void add_frame(std::vector<std::uint32_t>& frames, const FrameMark& frame);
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
