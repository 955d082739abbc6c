// Finds GMM in the protocols that carry it, and says what each carrier vouches for.
#pragma once

#include <memory>
#include <vector>

#include "gmm/carriers.h"
#include "gmm/ciphering.h"

namespace gmm {

enum class LayerKind : std::uint8_t {
  // PDUs, from their first octet. The scanner goes down by itself from these to the message.
  udp,          ///< Is searched for Gb, whatever the port
  frame_relay,  ///< Likewise
  ns,
  bssgp,
  llc,
  gsmtap,  ///< With RRC it needs the layers above too
  ranap,
  eps_nas,
  // PDUs of which only the header is read
  sctp,
  sccp,
  sua,
  rua,
  rrc_uplink,
  rrc_downlink,
  /// A message that another decoder has found.
  layer_3,
  /// Likewise, a ueCapabilityRAT-Container. It follows its `lte_rat_type`.
  lte_capability_container,
  /// Likewise, a targetRAT-MessageContainer. It follows its `lte_target_type`.
  lte_target_container,

  // What another decoder has read. Only `value` counts.
  origin_point_code,
  destination_point_code,
  rrc_security_mode,
  rrc_domain,
  lte_rat_type,
  lte_target_type,

  /// A downlink control message of RLC/MAC in a carrier that we do not read. `value` is its first bit.
  rlcmac_control,

  // What all later layers of the frame are in. These have no octets.
  icmp_error,
  user_plane,       ///< A subscriber's own IP traffic
  circuit_channel,  ///< LAPDm, which carries no GMM

  /// A message, of which only the point codes are read.
  m3ua,
  /// A message, from its first octet.
  gtpv2,
  /// Likewise, whole messages.
  gtp,
  gsup,
  tcap,
  /// A PS HANDOVER COMMAND of RLC/MAC, from its type on. Other messages are passed over.
  ps_handover_command,
  /// It has no octets. Its value is the Direction that the file gives the frame: outbound is uplink.
  exported_pdu,

  /// A pcapng comment of the frame. Only an Analysis reads it.
  comment,

  /// Its header alone.
  tcp,
  // These have no carrier, so the scanner passes over them. An Analysis checks them, and gives them to
  // nobody.
  message_alone,
  /// `value` is its place in main_elements().
  element_alone,
};
inline constexpr LayerKind last_layer_kind = LayerKind::element_alone;

struct Layer {
  LayerKind kind{};
  Bytes octets{};
  /// Octets that were sent after the given ones, but not captured.
  std::size_t uncaptured = 0;
  std::uint32_t value = 0;
  /// For a caller who shows where an Entry lies: where `octets` start in their data source, and whether that
  /// is the captured frame itself.
  std::uint32_t offset = 0;
  bool is_in_frame = false;
};

/// What is known of a frame besides its layers. Everything may be left out.
struct Envelope {
  struct Endpoint {
    Bytes address{};
    std::uint32_t port = 0;
  };

  std::uint32_t frame = 0;
  std::optional<Time> time{};
  Endpoint from{}, to{};
  /// Another decoder has shown its GMM messages.
  bool is_decoded_elsewhere = false;
  /// Any number for its file and interface. It tells logs apart, whose addresses may all be the same.
  std::uint32_t source = 0;
};

/// What holds a message that was sent earlier. A quotation is no message: it is not tracked or judged.
enum class Quotation : std::uint8_t { none, icmp_error, ns_status, bssgp_status, redirection };
[[nodiscard]] const char* name_of(Quotation quotation);

enum class ElementCarrier : std::uint8_t { bssgp, gtp, rlcmac, lte_rrc, eps_nas, none };
[[nodiscard]] const char* name_of(ElementCarrier carrier);

/// An LLC frame that the capture does not hold as such: it was deciphered, put together from blocks, or both.
struct Recovered {
  std::vector<std::uint8_t> frame{};
  /// 3 or 4 for the GEA that it was deciphered with, else 0.
  std::uint8_t algorithm = 0;
  /// The frames of its RLC blocks, in the order of their contents.
  std::vector<std::uint32_t> blocks{};
  /// What else it takes to read it: the frames of its vector, challenge, XID command and assignment.
  std::vector<std::uint32_t> other_frames{};
  /// Where its ciphering departs from TS 44.064. The bits count from the start of the information.
  InlineVector<Finding, 3> findings{};
};

/// One thing that a carrier holds.
struct Carried {
  enum class What : std::uint8_t {
    message,
    element,           ///< Outside a message
    ciphered,          ///< An LLC frame on GMM's SAPI that cannot be read
    other_signalling,  ///< One that holds another protocol, such as SM. It counts for N(U)
    llc_reset,
    iu_signal,  ///< Comes before any message in it
    security_mode,
    short_message,  ///< Only in a recovered frame
    related,        ///< Anything else that concerns a subscriber. It has the octets of an SM message
    core,           ///< A message of GSUP, MAP or GTP-C
    contact,        ///< Any other uplink frame
    cell_reset,     ///< Of the sighting's BVC, or of all on its link if that is 0
    user_data,      ///< An LLC frame in BSSGP. Its octets are not looked at
  };

  What what{};
  /// The layer, counted from 0, within whose octets `octets` lie, unless they are `recovered`.
  std::size_t layer = 0;
  Bytes octets{};
  /// For decode_message().
  Context context{};
  Sighting sighting{};
  Quotation quoted_in = Quotation::none;
  /// Its bits count from the start of `octets`, for decode_embedded().
  EmbeddedElement element{};
  ElementCarrier element_carrier{};
  IuSignal signal{};
  /// If set, `octets` lie within its frame.
  const Recovered* recovered = nullptr;
  /// Of a ciphered frame.
  Closed closed{};
  /// Set where it concerns a subscriber, and is neither a GMM message nor an element.
  Related related{};
  const CoreMessage* core = nullptr;
};

/// What a scanner has met so far.
struct Census {
  /// Messages that were read whole. On Gb, those of session management count too.
  std::uint64_t read = 0;
  /// What stays ciphered, and what the capture has cut while it is or may be signalling.
  std::uint64_t ciphered = 0, cut = 0;
  /// Of those that are cut: messages that lack only their last octet.
  std::uint64_t barely_cut = 0;
  std::uint64_t deciphered_frames = 0;
  /// PDUs that would bring Gb up (NS-RESET, SNS-SIZE), their acknowledgements, and those that keep it up.
  std::uint64_t gb_starts = 0, gb_start_acknowledgements = 0, gb_upkeep = 0;

  Census& operator+=(const Census& other);
};

/// Reads the frames of one capture, in order.
class Scanner {
 public:
  /// `trust_capture` takes all octets as sent: despite a wrong FCS, a cut RRC frame or a log without lengths.
  explicit Scanner(bool trust_capture = false);
  ~Scanner();
  Scanner(Scanner&&) noexcept;
  Scanner& operator=(Scanner&&) noexcept;

  /// From now on it reads GEA3 and GEA4, with these keys and with the vectors that it is shown. `ciphers`
  /// must outlive it.
  void decipher_with(const Ciphers& ciphers, std::vector<KeyEntry> table = {});
  /// As for the tracker: a read filter has dropped the last frame, if it has this number or a higher one.
  void hide_frames_from(std::uint32_t frame);
  /// Lowers the bounds of what it remembers of keys, tunnels and links, for an input that never ends.
  void keep_about(std::size_t entries);

  /// Takes the layers of a frame from the outside in. The result lasts until the next call, and points
  /// into the layers' octets.
  [[nodiscard]] std::span<const Carried> scan(const Envelope& envelope, std::span<const Layer> layers);
  [[nodiscard]] std::span<const Carried> scan(const Envelope& envelope, const Layer& pdu) {
    return scan(envelope, {&pdu, 1});
  }
  [[nodiscard]] const Census& census() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// Hands what the scanner found in one frame to a tracker. Give it each item, in order.
class TrackerFeed {
 public:
  explicit TrackerFeed(Tracker& tracker) : tracker_(tracker) {}

  /// Both return 0 where the tracker keeps no record. This one decodes a message by itself.
  MessageId add(const Carried& carried);
  MessageId add(const Carried& message, const Decoded<Message>& decoded);
  /// The record of the last item, if that has `related` set and is somebody's; else 0.
  [[nodiscard]] MessageId related() const { return related_; }
  /// That of the last Iu signal, or 0.
  [[nodiscard]] ConnectionId connection() const { return connection_; }

 private:
  Tracker& tracker_;
  ConnectionId connection_ = 0;
  MessageId related_ = 0;
};

/// Whether a datagram is beyond doubt a PDU of Gb that can hold GMM or its elements.
[[nodiscard]] bool is_gb(Bytes datagram, std::size_t uncaptured = 0);

inline constexpr std::uint16_t gsmtap_port = 4729;
/// The payload of a datagram that is GSMTAP by its port and its header, or nothing. Takes the datagram from
/// its UDP header on.
[[nodiscard]] Bytes gsmtap_payload_of(Bytes datagram);

/// A UDP datagram in which the scanner needs no other decoder: Gb, or GSMTAP with a bare message.
struct PlainDatagram {
  std::uint16_t source_port = 0, destination_port = 0;
  /// `ns` or `gsmtap`.
  LayerKind kind{};
  Bytes payload{};
};
/// Takes a whole datagram, from its UDP header on.
[[nodiscard]] std::optional<PlainDatagram> as_plain_datagram(Bytes datagram);

}  // namespace gmm
