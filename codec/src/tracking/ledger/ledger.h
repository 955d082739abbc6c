// What the tracker remembers of each message and procedure. Reports are made from it on demand.
#pragma once

#include <cassert>
#include <utility>
#include <vector>

#include "base/key_map.h"
#include "base/record_store.h"
#include "gmm/tracker.h"
#include "messages/purpose.h"
#include "tracking/ledger/cells.h"
#include "tracking/ledger/core_log.h"
#include "tracking/ledger/finding_list.h"
#include "tracking/ledger/finding_sets.h"
#include "tracking/ledger/frame_trail.h"
#include "tracking/ledger/windows.h"

namespace gmm {

/// Why the receiver of a message may not have acted on it, even on a test bench.
enum class Miss : std::uint8_t {
  none,
  /// The MS sent a request, or left the cell, while it was on its way.
  crossed,
  /// The radio network has reported a failure, or the connection has ended.
  radio,
  /// It was faulty or unprotected, or did not fit the receiver's state.
  discarded,
  /// It is in a log of several phones.
  other_phone,
};

/// What must follow a message in time: see evidence/debts.h.
enum class Debt : std::uint8_t { none, attach, retry, repeat };

struct MessageRecord {
  Time time{};
  /// 0 where a read filter has dropped it.
  std::uint32_t frame = 0;
  SubscriberId subscriber = 0;
  /// The subscriber's message before this one.
  MessageId previous = 0;
  ProcedureId procedure = 0;
  MessageId answers = 0;
  MessageId answered_by = 0;
  /// The first transmission, or for a copy the first sighting.
  MessageId repeats = 0;
  std::uint32_t digest = 0;
  std::uint32_t leg = 0;
  /// Its TLLI or its Iu connection.
  std::uint32_t link = 0;
  std::uint32_t first_finding = 0;
  /// The findings within the message, on all its sightings so far; for a copy, on those before it.
  FindingSets::Id reported = 0;
  FrameTrail::Entry trail = 0;
  CellId cell = 0;
  std::uint16_t deactivated_nsapis = 0;
  std::uint16_t llc_sequence : 9 = 0;
  bool has_llc_sequence : 1 = false;
  bool is_copy : 1 = false;
  bool has_time : 1 = true;
  bool is_in_log : 1 = false;
  /// Some of its octets may not have been sent.
  bool is_inexact : 1 = false;
  /// Its receiver has answered it, or done what only this message explains.
  bool is_delivered : 1 = false;
  /// Another message of its kind may still be on its way, so an answer does not show which one arrived.
  bool has_rival : 1 = false;
  bool tlli_is_presumed : 1 = false;
  std::uint8_t finding_count = 0;
  MessageType type{};
  Direction direction : 2 = Direction::unknown;
  GmmState state : 3 = GmmState::unknown;
  UpdateStatus update_status : 2 = UpdateStatus::unknown;
  Combined combined : 2 = Combined::unknown;
  /// What this message made of its procedure.
  Outcome outcome : 3 = Outcome::open;
  /// It counts only until the message is known to be delivered.
  Miss miss : 3 = Miss::none;
  Debt debt : 2 = Debt::none;
  /// `link` is then its number in the core log.
  bool is_known_by_imsi : 1 = false;
  bool is_of_circuit_domain : 1 = false;
  /// Only while old records are sifted.
  bool is_kept : 1 = false;
  /// Of a frame that is no GMM message, and so is not among the subscriber's `previous` ones. A GMM status
  /// and a detach by the network have only their cause in it.
  Related related{};
  Code nsapi{};
};

/// As a finding names it.
[[nodiscard]] inline const char* name_of(const MessageRecord& record) {
  switch (record.related.matter) {
    case Matter::none: return name_of(record.type);
    case Matter::user_data: return "User data";
    case Matter::paging: return record.link != 0 ? "A paging" : "paging with the IMSI";
    case Matter::suspend: return "suspension";
    default: return is_session_management(record.related.matter) ? "An SM message" : "frame";
  }
}

/// Whether it is one of the messages with which the MS starts a procedure.
[[nodiscard]] constexpr bool is_request_of_ms(MessageType type, Direction direction) {
  using enum MessageType;
  return direction == Direction::uplink && (type == attach_request || type == update_request ||
                                            type == service_request || type == detach_request);
}

/// What the capture shows about an answer that it does not hold.
enum class Silence : std::uint8_t {
  unknown,
  /// None was sent, or none arrived.
  proven,
  /// It may be in a frame that is missing.
  doubted,
  /// It may be ciphered, or given by a layer that the capture lacks.
  hidden,
};

/// Why a procedure is no longer waited for.
enum class Ending : std::uint8_t { none, timed_out, left_behind, collision };

/// What a frame of the subscriber's own link has shown about why a procedure may fail.
enum class Trouble : std::uint8_t {
  none,
  radio,
  reset,
  faulty_message,
  status,
  old_key,
  refused_by_radio,
  wrong_response,
  right_response,
  refused_by_sim
};

struct ProcedureRecord {
  /// When the timer of the last transmission runs out.
  Time deadline{};
  Area area = 0;
  /// The old RAI of an update.
  Area old_area = 0;
  MessageId request = 0;
  MessageId last_sent = 0;
  MessageId troubled_in = 0;
  /// The refusal of the HLR, although its accept stands.
  MessageId refused_in = 0;
  /// The SGSN's request to the old one, which may come before any IMSI is known.
  MessageId transfer_in = 0;
  /// Its number in Ledger::apns.
  std::uint32_t apn = 0;
  std::optional<std::uint16_t> sac{};
  Code nsapi{};
  /// A set of Shortfall.
  std::uint8_t shortfalls = 0;
  Trouble trouble = Trouble::none;
  ProcedureKind kind{};
  Variant variant{};
  /// `open` until a message decides it; outcomes.h says what silence makes of it.
  Outcome outcome = Outcome::open;
  Code cause{};
  /// The way that the next message goes: the answer, then any complete. Unknown once nothing is due.
  Direction awaited : 2 = Direction::unknown;
  Silence silence : 2 = Silence::unknown;
  Ending ending : 2 = Ending::none;
  /// The last challenge within it failed, with `cause`.
  bool authentication_failed : 1 = false;
  /// The network cannot answer, as it waits for the MS to answer a question of its own.
  bool is_held_up : 1 = false;
  /// Its last message has been sent five times.
  bool is_at_limit : 1 = false;
  /// The MS has done what only an accept explains, so one may lie where the capture has a gap.
  bool accept_is_implied : 1 = false;
  /// The MS has answered a challenge within it.
  bool was_authenticated : 1 = false;
  /// A later message has the finding that its answer is missing.
  bool silence_is_reported : 1 = false;
  /// It is concluded, but another message may overturn that until the deadline.
  bool is_provisional : 1 = false;
  /// It takes a context or the registration away.
  bool is_loss : 1 = false;
  /// An IMSI detach, by its own words.
  bool leaves_gprs_attached : 1 = false;
  /// Its outcome has been told as final.
  bool is_told : 1 = false;
  /// The finding on `refused_in` waits to be told, or has been.
  bool refusal_is_queued : 1 = false;
  /// Only while old records are sifted.
  bool is_kept : 1 = false;

  /// The first trouble counts, but any other outweighs one of the radio, and a status the fault that it is
  /// about.
  void note_trouble(Trouble kind, MessageId frame) {
    const bool outweighs = trouble <= Trouble::reset
                               ? kind > Trouble::reset
                               : trouble == Trouble::faulty_message && kind == Trouble::status;
    if (trouble != Trouble::none && !outweighs) return;
    trouble = kind;
    troubled_in = frame;
  }
};

/// Stands in for a message that is forgotten: long ago, of no type, and waiting for nothing. To ask for
/// message 0 is a fault of the tracker's. The checked builds stop on it; a user's must go on.
[[gnu::cold]] inline MessageRecord& no_message(MessageId id) {
  assert(id != 0);
  thread_local MessageRecord blank;
  return blank = MessageRecord{.answered_by = id, .has_time = false};
}

struct Ledger {
  RecordStore<MessageRecord> messages;
  /// A procedure is kept as long as one of its messages.
  RecordStore<ProcedureRecord> procedures;
  FindingList findings;
  FindingSets finding_sets;
  FrameTrail trail;
  Cells cells;
  CoreLog core;
  Names apns;
  /// From each RAND that was answered to its request.
  KeyMap answered_challenges;
  Time now = Time::min();
  bool trusts_capture = false;

  /// What the frame at hand may have made final. It is noted only if somebody waits for that.
  struct News {
    std::vector<ProcedureId> procedures;
    /// The places of those that no longer wait for proof.
    std::vector<std::uint32_t> findings;
    /// The messages whose debt is new or settled.
    std::vector<MessageId> debts;
  };
  std::optional<News> news;

  MessageRecord& message(MessageId id) {
    return const_cast<MessageRecord&>(std::as_const(*this).message(id));
  }
  [[nodiscard]] const MessageRecord& message(MessageId id) const {
    const MessageRecord* record = messages.find(id);
    return record != nullptr ? *record : no_message(id);
  }
  [[nodiscard]] bool has_forgotten(MessageId id) const { return id != 0 && messages.find(id) == nullptr; }
  /// All changes to a procedure go through this.
  ProcedureRecord& procedure(ProcedureId id) {
    if (news && (news->procedures.empty() || news->procedures.back() != id)) news->procedures.push_back(id);
    ProcedureRecord* record = procedures.find(id);
    return record != nullptr ? *record : forgotten_procedure = ProcedureRecord{.is_told = true};
  }
  [[nodiscard]] std::uint32_t frame_of(MessageId id) const { return id != 0 ? message(id).frame : 0; }
  /// What a frame that is no message counts as coming before.
  [[nodiscard]] MessageId next_id() const { return messages.last() + 1; }
  /// Null for no message, for one that is forgotten, and for one outside any procedure.
  ProcedureRecord* procedure_of(MessageId id) {
    return id != 0 && message(id).procedure != 0 ? &procedure(message(id).procedure) : nullptr;
  }

  ProcedureRecord forgotten_procedure{};
};

}  // namespace gmm
