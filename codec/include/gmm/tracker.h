// Follows subscribers through their procedures (clause 4.7), from messages in the order of a capture.
#pragma once

#include <array>
#include <chrono>
#include <memory>

#include "gmm/iu.h"
#include "gmm/message.h"
#include "gmm/reaction.h"
#include "gmm/related.h"

namespace gmm {

using Time = std::chrono::nanoseconds;
/// All count from 1; 0 means none.
using MessageId = std::uint32_t;
using ProcedureId = std::uint32_t;
using SubscriberId = std::uint32_t;
using ConnectionId = std::uint32_t;
using CellId = std::uint32_t;

/// Where and when a message was seen.
struct Sighting {
  enum class Link : std::uint8_t {
    unknown,    ///< Nothing tells phones apart, so no fault across messages is proven
    phone_log,  ///< All messages are of one phone, but not always in order
    gb,
    iu,
  };

  std::uint32_t frame = 0;
  Time time{};
  Link link = Link::unknown;
  /// The same for both directions between two nodes. A message seen on two legs counts once.
  std::uint64_t leg = 0;
  /// The six octets of the cell's RAI, if the carrier names it.
  std::optional<std::array<std::uint8_t, 6>> area{};
  /// If the carrier names it.
  InlineString<17> imsi{};
  /// Whether the carrier vouched for the direction.
  bool direction_certain = true;

  // Gb
  std::uint16_t bvci = 0;
  std::optional<std::uint32_t> tlli{}, old_tlli{};
  std::optional<std::uint16_t> llc_sequence{};
  // Iu: from Tracker::observe_signal
  ConnectionId connection = 0;

  /// Without a time stamp there are no response times, and no timer is known to have run.
  bool has_time = true;
  /// Tells one log from another; on Gb and Iu, one core network node from another.
  std::uint64_t stream = 0;
  /// Of a frame that is no GMM message.
  Direction direction = Direction::unknown;
  /// In a shared network, the radio network keeps this reject from the MS and tries another operator.
  bool redirected = false;
  /// The MS is using EC-GSM-IoT, whose timers run longer (4.7.2.12).
  bool extended_coverage = false;

  /// Running counts of what the capture lacks of an Iu link, in the direction of this frame and against it.
  struct Losses {
    std::uint16_t this_way = 0, other_way = 0;
  };
  /// Empty where the link cannot show a gap.
  std::optional<Losses> losses = Losses{};

  /// LLC marks the frame as ciphered, though its message could be read.
  bool was_ciphered = false;
  /// In a log: the radio that its last frames were of.
  Mode likely_mode = Mode::unknown;
  /// No assignment ties the radio blocks to `tlli`; it is that of the only phone that fits.
  bool tlli_is_presumed = false;
  /// The cell's identity within `area`, if the carrier names it.
  std::optional<std::uint16_t> cell_identity{};
  /// The frame has a wrong checksum, or its carrier is damaged.
  bool is_damaged = false;
  /// On Iu: the service area code, and the bearer that a frame is about.
  std::optional<std::uint16_t> service_area{};
  Code bearer{};
};

enum class ProcedureKind : std::uint8_t {
  attach,
  routing_area_update,
  detach,
  service_request,
  authentication,
  identification,
  ptmsi_reallocation,
  pdp_activation,
  pdp_deactivation,
  paging,
};
inline constexpr ProcedureKind last_procedure_kind = ProcedureKind::paging;
/// What the cause of such a procedure is one of.
[[nodiscard]] constexpr CauseList cause_list_of(ProcedureKind kind) {
  return kind >= ProcedureKind::pdp_activation ? CauseList::session_management : CauseList::gmm;
}
enum class Variant : std::uint8_t {
  none,
  normal,
  combined,
  emergency,
  periodic,
  by_ms,
  power_off,
  by_network
};

enum class Outcome : std::uint8_t {
  open,
  accepted,
  rejected,
  aborted,
  unanswered,     ///< The capture shows that no answer came
  unseen,         ///< It has no answer, but one may have been missed, ciphered, or given by a lower layer
  no_answer_due,  ///< A detach for power off, or a paging that the BSS puts off
  incomplete,     ///< Accepted, but the complete that was due never came
};

[[nodiscard]] constexpr bool is_failure(Outcome outcome) {
  return outcome == Outcome::rejected || outcome == Outcome::aborted || outcome == Outcome::unanswered ||
         outcome == Outcome::incomplete;
}

[[nodiscard]] const char* name_of(ProcedureKind kind);
[[nodiscard]] const char* name_of(Variant variant);
[[nodiscard]] const char* name_of(Outcome outcome);

struct Cell {
  RoutingAreaId area{};
  std::uint16_t identity = 0;
};
/// Like "001-01, LAC 1, RAC 1, CI 5".
[[nodiscard]] Text name_of(const Cell& cell);

/// The type allocation code, which names the model: the first eight digits of an IMEI. Empty if it has fewer.
[[nodiscard]] inline std::string_view tac_of(std::string_view imei) {
  return imei.substr(0, imei.size() >= 8 ? 8 : 0);
}

/// What an MS can ask for, and be accepted without. Bit n of a set stands for the value n.
enum class Shortfall : std::uint8_t { non_gprs_services, power_saving, extended_drx, longer_t3312 };
inline constexpr std::size_t shortfall_kinds = 4;
[[nodiscard]] const char* name_of(Shortfall shortfall);

/// A context or a registration that the network takes away.
struct Loss {
  /// What the network tells the MS.
  Code cause{};
  /// The frame that shows why, or 0.
  std::uint32_t explained_in = 0;
  /// Like an Explanation's sentence. Empty without that frame.
  const char* explanation = "";
};
/// "context" or "registration", for the kind of procedure that has a loss.
[[nodiscard]] constexpr const char* name_of_loss(ProcedureKind kind) {
  return kind == ProcedureKind::detach ? "registration" : "context";
}

struct ProcedureReport {
  ProcedureKind kind{};
  Variant variant{};
  /// As of the latest time that the tracker was told.
  Outcome outcome{};
  Code cause{};
  std::optional<RoutingAreaId> area{};
  /// Empty without an answer, and where the answer is stamped before the request.
  std::optional<Time> response_time{};
  /// The message that started it.
  MessageId request = 0;
  /// Of a PDP context. The APN lasts as long as the tracker.
  Code nsapi{};
  std::string_view apn{};
  /// Its times are those of a logger, which may stamp a message long after it was sent.
  bool is_in_log = false;
  bool answer_is_stamped_first = false;
  /// Of its request.
  std::optional<Cell> cell{};
  /// The first answer to its request, or 0.
  MessageId answer = 0;
  /// The service area code of its Iu connection.
  std::optional<std::uint16_t> sac{};
  /// A set of Shortfall.
  std::uint8_t shortfalls = 0;
  /// An update that comes from another routing area, or from LTE.
  bool changes_area = false;
  /// It has no answer because its receiver could not use the message.
  bool was_turned_down = false;
  /// Set for a deactivation or a detach by the network that the MS did not want too.
  std::optional<Loss> loss{};
};

/// Why a procedure failed, as one frame shows it.
struct Explanation {
  std::uint32_t frame = 0;
  /// It names no frame and no subscriber, so equal reasons have equal sentences.
  Text sentence{};
};

/// What is known about a message by now; later messages can add to it. Frames are 0 for none.
struct MessageReport {
  SubscriberId subscriber = 0;
  InlineString<17> imsi{}, imei{};
  ProcedureId procedure = 0;
  bool starts_procedure = false;
  /// What this message made of the procedure; `open` if it decided nothing.
  Outcome outcome = Outcome::open;
  std::uint32_t response_to = 0;
  std::uint32_t response_in = 0;
  std::uint32_t retransmission_of = 0;
  /// The same transmission, seen before on another leg or captured twice.
  std::uint32_t duplicate_of = 0;
  /// On the first answer, from the first request; 0 where the answer is stamped before it.
  std::optional<Time> response_time{};
  GmmState state = GmmState::unknown;
  UpdateStatus update_status = UpdateStatus::unknown;
  /// For the Context of a reject.
  Combined combined = Combined::unknown;
  /// Bit n stands for NSAPI n.
  std::uint16_t deactivated_nsapis = 0;
  /// The rules across messages. A later frame can prove one that was in doubt. The reverse happens only to a
  /// missing answer, which may still come or be explained.
  InlineVector<Finding, 12> findings{};
  /// For Tracker::cell().
  CellId cell = 0;
  /// Set for a frame that is no GMM message. It can have an IMSI and no subscriber.
  Related related{};
  /// For such a frame, uplink means towards the SGSN.
  Direction direction = Direction::unknown;
  /// Where and when it was seen.
  std::uint32_t frame = 0;
  Time time{};
  /// The subscriber's number, as the core network gives it.
  InlineString<17> msisdn{};
  /// Of a message on Gb, or 0.
  std::uint32_t tlli = 0;
};

/// How much a tracker keeps of an input that never ends.
struct Remembering {
  /// A subscriber is forgotten after this, or later if it was given a T3312 above the usual 54 minutes. The
  /// default allows for one periodic update that the capture lacks.
  Time silence = std::chrono::hours(2);
  /// At least so many messages come before the old ones are sifted again.
  std::size_t recent_messages = 1 << 16;
};

/// A result for which no later frame is waited: a procedure, a finding, or the end of a subscriber.
struct Final {
  /// The request of the procedure, or the message with the finding.
  MessageId message = 0;
  ProcedureId procedure = 0;
  std::optional<Finding> finding{};
  SubscriberId forgotten = 0;
  /// Of the one that is forgotten.
  InlineString<17> imsi{}, imei{};
};

/// An outcome as it was when it became final.
struct EndedProcedure {
  /// The frame at which it did.
  std::uint32_t frame = 0;
  ProcedureId procedure = 0;
  Outcome outcome{};
  Code cause{};
};

class Tracker {
 public:
  Tracker();
  /// `trust_capture` takes the capture as complete and exact, and each message as delivered.
  explicit Tracker(bool trust_capture);
  ~Tracker();
  Tracker(Tracker&&) noexcept;
  Tracker& operator=(Tracker&&) noexcept;

  /// Call it once for each message, with the octets that were decoded.
  MessageId observe(const Sighting& sighting, const Decoded<Message>& decoded, Bytes octets);
  /// `bits` are those of the container, for any finding.
  MessageId observe_handover(const Sighting& sighting, const NasContainerForPsHo& container, Span bits);
  /// Call it for each Iu signal, before any message in it. Returns the connection for its Sighting.
  ConnectionId observe_signal(const Sighting& sighting, const IuSignal& signal);
  /// A signalling frame that cannot be read.
  void observe_ciphered(const Sighting& sighting);
  /// An LLC frame on GMM's SAPI that holds another protocol.
  void observe_other_signalling(const Sighting& sighting);
  /// An XID command that makes N(U) start again.
  void observe_llc_reset(const Sighting& sighting);
  /// Security mode control, which is how most service requests succeed (4.7.13.6).
  void observe_security_mode(const Sighting& sighting);
  // These three keep a record like that of a message, and return its id, or 0 if it is nobody's. Call them
  // after any of the above that applies to the same frame.
  /// A frame between the SGSN and the MS or the radio network. For paging, the sighting has the IMSI, and the
  /// P-TMSI as its TLLI if the MS is paged with one.
  MessageId observe_related(const Sighting& sighting, const Related& related);
  /// A message of session management.
  MessageId observe_session(const Sighting& sighting, Bytes octets);
  MessageId observe_core(const Sighting& sighting, const CoreMessage& message);
  /// An LLC frame of user data, in the sighting's direction. Returns 0 unless it has a finding.
  MessageId observe_user_data(const Sighting& sighting);
  /// Any other uplink frame, which answers a paging.
  void observe_contact(const Sighting& sighting);
  /// A reset or a block of the sighting's BVC, or of all on its link if that is 0.
  void observe_cell_reset(const Sighting& sighting);
  /// The DRX parameter that the SGSN gives the BSS. Returns 0 unless it is wrong.
  MessageId observe_drx(const Sighting& sighting, const DrxParameter& drx);
  /// Time passes in frames without GMM too. A procedure whose timer has run out is no longer "open": it is
  /// "unanswered" if the capture shows that no answer came, and else "unseen".
  void advance(Time time);
  /// The frames from this number on are hidden, as by a read filter, and later ones get their numbers.
  /// What they held still counts, but nothing links to them.
  void hide_frames_from(std::uint32_t frame);

  /// Call it before the first frame, and then take_final() after each. With `remembering` it also tells the
  /// findings across messages, and forgets; what it has forgotten has an empty report.
  void tell_final_results(std::optional<Remembering> remembering = {});
  /// The results that have become final since the last call. They last until the next.
  [[nodiscard]] std::span<const Final> take_final();
  /// All others, as they stand at the end of the capture.
  [[nodiscard]] std::span<const Final> take_rest();
  /// Those that are not final yet.
  [[nodiscard]] std::size_t open_procedures() const;
  /// Subscribers that are neither merged into another nor forgotten.
  [[nodiscard]] std::size_t remembered() const;
  [[nodiscard]] bool remembers(SubscriberId id) const;

  [[nodiscard]] MessageReport message(MessageId id) const;
  [[nodiscard]] ProcedureReport procedure(ProcedureId id) const;
  /// Empty unless the procedure has failed, and the capture shows why.
  [[nodiscard]] std::optional<Explanation> explain(ProcedureId id) const;
  /// The same as in its report, for much less.
  [[nodiscard]] Related related(MessageId id) const;
  [[nodiscard]] std::optional<Cell> cell(CellId id) const;
  [[nodiscard]] ProcedureId procedure_count() const;
  /// Two subscribers become one when an IMSI shows them to be the same; this gives the one that stays.
  [[nodiscard]] SubscriberId subscriber_of(MessageId id) const;
  /// Whether the message is a copy, and an earlier sighting of it had this finding too.
  [[nodiscard]] bool was_reported(MessageId id, const Finding& finding) const;
  /// The earlier frames that it takes to track the message alike in a smaller capture, the latest first.
  [[nodiscard]] InlineVector<std::uint32_t, 64> frames_needed_by(MessageId id) const;

  /// Shows the report as fields. With `hindsight`, once all frames were seen, each message has the outcome of
  /// its procedure.
  void show(MessageId id, bool hindsight, Observer& observer) const;
  /// The same, for a caller who has the report already.
  void show(const MessageReport& report, bool hindsight, Observer& observer) const;
  void show(const EndedProcedure& ended, Observer& observer) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace gmm
