// What the tracker remembers: a small record for each message, procedure and subscriber.
#pragma once

#include <deque>

#include "gmm/tracker.h"
#include "tracking/finding_sets.h"
#include "tracking/frame_trail.h"

namespace gmm {

using namespace std::chrono_literals;

/// The octets of a RAI in one number, behind a bit that keeps it from 0, which means unknown.
using Area = std::uint64_t;
[[nodiscard]] Area pack(const RoutingAreaId& rai);
[[nodiscard]] Area pack(const std::array<std::uint8_t, 6>& octets);
[[nodiscard]] RoutingAreaId unpack(Area area);
[[nodiscard]] constexpr Area location_area(Area area) { return area >> 8; }
[[nodiscard]] constexpr Area plmn_of(Area area) { return area >> 24; }

[[nodiscard]] std::uint64_t digest(Bytes octets);

// TS 23.003 2.6: a local or foreign TLLI has the low 30 bits of the P-TMSI.
[[nodiscard]] constexpr std::uint32_t local_tlli(std::uint32_t ptmsi) { return ptmsi | 0xc0000000U; }
[[nodiscard]] constexpr bool is_local(std::uint32_t tlli) { return tlli >> 30 == 3; }
[[nodiscard]] constexpr bool same_ptmsi(std::optional<std::uint32_t> one,
                                        std::optional<std::uint32_t> other) {
  return one && other && local_tlli(*one) == local_tlli(*other);
}

/// Two sightings of one transmission, and a logged answer and its request, are no further apart.
inline constexpr Time reordering_window = 2s;

struct MessageRecord {
  Time time{};
  std::uint32_t frame = 0;
  SubscriberId subscriber = 0;
  /// The subscriber's message before this one.
  MessageId previous = 0;
  ProcedureId procedure = 0;
  MessageId answers = 0;
  MessageId answered_by = 0;
  /// The first transmission, or the first sighting of this one.
  MessageId repeats = 0;
  std::uint32_t digest = 0;
  std::uint32_t leg = 0;
  std::uint32_t first_finding = 0;
  /// Those within the message, on all its sightings so far; for a copy, on those before it.
  FindingSets::Id reported = 0;
  FrameTrail::Entry trail = 0;
  std::uint16_t llc_sequence = 0;
  std::uint16_t deactivated_nsapis = 0;
  std::uint8_t finding_count = 0;
  MessageType type{};
  /// What ties an answer to its request or explains it: a reference, an identity type or a cause.
  std::uint8_t detail = 0;
  GmmState state{};
  UpdateStatus update_status{};
  Combined combined{};
  /// What this message made of its procedure.
  Outcome outcome = Outcome::open;
  bool is_duplicate : 1 = false;
  /// An answer whose request has not been seen.
  bool is_orphan : 1 = false;
  bool has_time : 1 = true;
  bool is_inexact : 1 = false;
};

struct ProcedureRecord {
  /// When the timer of the last transmission runs out.
  Time deadline{};
  Area area = 0;
  MessageId request = 0;
  ProcedureKind kind{};
  Variant variant{};
  Outcome outcome = Outcome::open;
  Code cause{};
  /// An answer would not have to show in the capture.
  bool may_be_hidden = false;
};

/// A message that awaits an answer, with its retransmissions.
struct Exchange {
  Time last_sent{};
  MessageId first = 0;
  std::uint8_t transmissions = 0;
  /// Counting those that gaps in time suggest were not captured.
  std::uint8_t timer_runs = 0;
  /// No gap was longer than the timer.
  bool unbroken = true;
  /// What the answer is checked against; see `Asked`.
  std::uint8_t asked = 0;
};

/// Bits of Exchange::asked, by the kind of exchange.
struct Asked {
  enum Request : std::uint8_t {
    by_imsi = 1,
    flawed = 2,
    offers_utran_handover = 4,
    has_pdp_status = 8,
    guessed_direction = 16
  };
  enum Accept : std::uint8_t { complete = 1, npdu_numbers = 2, inter_rat_container = 4 };
  enum Authentication : std::uint8_t { imeisv = 1, challenge = 2 };
};

/// The temporary identity of an MS.
struct Identity {
  Area rai = 0;
  std::optional<std::uint32_t> ptmsi{}, signature{};
};

/// What the network gave, or else what the MS last claimed.
struct Registration {
  Identity current{}, previous{};
  Time given_at{};
  /// 0 where `current` is only a claim.
  MessageId given_in = 0;
  std::uint32_t periodic_seconds = 54 * 60;
  /// The MS has shown that it received `current`.
  bool settled = false;
  /// Nothing suggests that a later change went unseen.
  bool up_to_date = false;
};

/// What the last reject or network detach demands of the MS.
struct Sanction {
  Reaction reaction{};
  Area area = 0;
  MessageId message = 0;
  std::uint8_t cause = 0;
  /// False while the MS may not have received the message.
  bool delivered = false;
};

/// What a request says about its sender.
struct Claim {
  Identity identity{};
  MessageType type{};
  Code update_type{};
  /// The MS has been in E-UTRAN, so its P-TMSI is not one that an SGSN gave.
  bool mapped = false;
  bool by_imsi = false;
  bool has_key = false;
  /// The same octets as the request before, when its timer would send them again.
  bool may_be_resent = false;
};

/// The capabilities last sent.
struct Offer {
  MessageId message = 0;
  std::uint32_t network_digest = 0;
  std::uint32_t radio_digest = 0;
  /// Bit n stands for GEA/n; bit 0 says that they are known.
  std::uint8_t ciphers = 0;
};

/// What belongs to the phone that is signalling now. It moves when an IMSI shows whose it is.
struct Activity {
  Exchange request{}, accept{}, network_detach{}, authentication{}, identification{}, reallocation{};
  Claim claim{};
  Offer offer{};
  Time last_seen{};
  Time old_tlli_seen{};
  Area area = 0;
  std::uint64_t cell = 0;
  std::optional<std::uint32_t> tlli{}, old_tlli{};
  MessageId last_message = 0;
  /// The request since which only a temporary identity says who this is.
  MessageId unconfirmed_since = 0;
  /// The connection on which the MS's own procedure runs.
  ConnectionId connection = 0;
  /// A&C references and identity types asked for lately, one bit each: answers may come late.
  std::uint16_t references_asked = 0;
  std::uint8_t identities_asked = 0;
  /// NSAPIs that the network is known to hold, and those that the open request listed.
  std::uint16_t active_nsapis = 0;
  std::uint16_t requested_nsapis = 0;
  GmmState state{};
  UpdateStatus update_status{};
  /// The open request is on its way to another operator.
  bool redirected = false;
  bool switched_off = false;
};

struct Subscriber {
  SubscriberId merged_into = 0;
  InlineString<17> imsi{}, imei{};
  Registration registration{};
  Sanction sanction{};
  Activity activity{};
  FrameTrail::End trail{};
};

struct LoggedOctets {
  MessageId id;
  std::vector<std::uint8_t> octets;
};

struct Ledger {
  std::deque<MessageRecord> messages;
  std::deque<ProcedureRecord> procedures;
  std::deque<Subscriber> subscribers;
  std::deque<Finding> findings;
  FindingSets finding_sets;
  FrameTrail trail;
  /// The last few messages of logs, whose copies may differ in length.
  std::deque<LoggedOctets> logged;
  Time now = Time::min();

  MessageRecord& message(MessageId id) { return messages[id - 1]; }
  [[nodiscard]] const MessageRecord& message(MessageId id) const { return messages[id - 1]; }
  [[nodiscard]] std::uint32_t frame_of(MessageId id) const { return id != 0 ? message(id).frame : 0; }
  Subscriber& subscriber(SubscriberId id) { return subscribers[id - 1]; }
  [[nodiscard]] SubscriberId survivor(SubscriberId id) const {
    while (id != 0 && subscribers[id - 1].merged_into != 0) id = subscribers[id - 1].merged_into;
    return id;
  }
  /// Null if the exchange is empty, or an accept whose request was not seen.
  ProcedureRecord* procedure_of(const Exchange& exchange) {
    const ProcedureId id = exchange.first != 0 ? message(exchange.first).procedure : 0;
    return id != 0 ? &procedures[id - 1] : nullptr;
  }
  bool is_open(const Exchange& exchange) {
    const ProcedureRecord* procedure = procedure_of(exchange);
    return procedure != nullptr && procedure->outcome == Outcome::open;
  }
  /// An attach or update without an answer may have given a new identity unseen.
  bool may_have_missed_accept(const Activity& activity) {
    const ProcedureRecord* last = procedure_of(activity.request);
    return last != nullptr && last->kind <= ProcedureKind::routing_area_update &&
           message(last->request).answered_by == 0;
  }
  /// Ends a procedure that is still open, and empties the exchange.
  void give_up(Exchange& exchange, Time time);
};

[[nodiscard]] constexpr Outcome outcome_of_silence(const ProcedureRecord& procedure) {
  return procedure.may_be_hidden ? Outcome::unseen : Outcome::unanswered;
}

/// One message on its way through the tracker.
struct Step {
  Ledger& ledger;
  const Sighting& sighting;
  const Message& message;
  Bytes octets;
  MessageId id;
  MessageRecord& record;
  /// The receiver must discard the message.
  bool flawed = false;
  Subscriber* subscriber = nullptr;

  [[nodiscard]] Activity& activity() const { return subscriber->activity; }
  [[nodiscard]] Time since(Time earlier) const { return sighting.time - earlier; }
  [[gnu::cold]] void report(Finding finding) const;

  /// The bits of a member, or of the message type if it was not decoded.
  template <class T>
  [[nodiscard]] Span bits_of(const std::optional<T>& member) const {
    const Part* part = message.part_of(member);
    return part != nullptr ? part->bits : Span{8, 8};
  }
  /// Never 0, which stands for an element that is missing or unusable.
  template <class T>
  [[nodiscard]] std::uint32_t digest_of(const std::optional<T>& member) const {
    const Part* part = message.part_of(member);
    if (part == nullptr || !part->usable || part->value_bits.end() > 8 * octets.size()) return 0;
    return static_cast<std::uint32_t>(
               digest(octets.subspan(part->value_bits.start / 8, part->value_bits.size / 8))) |
           1;
  }
};

/// Empty for a message that starts no procedure of the MS.
[[nodiscard]] std::optional<Claim> claim_of(const Step& step);

/// The earlier sighting of the same transmission among a subscriber's messages, or 0.
[[nodiscard]] MessageId find_first_sighting(const Step& step, const Subscriber& subscriber);

}  // namespace gmm
