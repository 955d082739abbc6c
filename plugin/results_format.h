// What `tshark -z gmm,results` tells gmm-check. Both come from one build, so this is no public format.
// Each record is one line: MARK, its letter, and its cells after tabs. Writer and reader both follow cells().
#pragma once

#include <tuple>

#include "gmm/scanner.h"

namespace gmm::results {

/// The argument is `gmm,results,MARK,OPTIONS,FILTER`.
inline constexpr const char* tap_name = "gmm,results";
inline constexpr const char* version = GMM_VERSION " results 4";

/// Letters in OPTIONS.
enum class Option : char {
  /// Messages and elements come with their octets.
  octets = 'o',
  /// Also each field that their octets do not give, as the first pass knows it.
  fields = 'f',
  /// All frames that concern a subscriber, and not only those of SM and paging.
  related = 'r',
  /// Each entry comes with its place on its link.
  carriage = 'c',
  /// Violations are also told at once.
  early_warnings = 'w',
  /// Nothing else reads the dissection, so no tree is needed.
  nothing_else = 's',
};

struct Start {
  static constexpr char letter = 'H';
  std::string_view version{};
  auto cells() { return std::tie(version); }
};

// The next four are the entries, which later records name by their place, from 0.

struct MessageEntry {
  static constexpr char letter = 'M';
  std::uint64_t frame{};
  Time time{};
  std::optional<MessageType> type{};
  Direction direction{};
  bool is_copy{}, is_quoted{}, is_redirected{};
  std::uint16_t packed_context{}, uncaptured{};
  Bytes octets{};
  auto cells() {
    return std::tie(frame, time, type, direction, is_copy, is_quoted, is_redirected, packed_context,
                    uncaptured, octets);
  }
};

struct ElementEntry {
  static constexpr char letter = 'E';
  std::uint64_t frame{};
  Time time{};
  /// Its place in main_elements().
  std::uint8_t element{};
  std::uint8_t first_bit{};
  bool carrier_damaged{};
  std::uint16_t octets_sent{};
  Bytes octets{};
  auto cells() { return std::tie(frame, time, element, first_bit, carrier_damaged, octets_sent, octets); }
};

struct OtherEntry {
  static constexpr char letter = 'O';
  std::uint64_t frame{};
  Time time{};
  /// Why the frame stays ciphered; empty if it does not.
  std::string_view unread_because{};
  auto cells() { return std::tie(frame, time, unread_because); }
};

struct RelatedEntry {
  static constexpr char letter = 'C';
  std::uint64_t frame{};
  Time time{};
  Related related{};
  Direction direction{};
  bool is_copy{};
  /// Of an SM message.
  Bytes octets{};
  auto cells() {
    return std::tie(frame, time, related.matter, related.phase, related.cause_list, related.cause, direction,
                    is_copy, octets);
  }
};

struct FieldOfLastEntry {
  static constexpr char letter = 'X';
  std::string_view name{};
  std::int64_t number{};
  std::string_view text{};
  auto cells() { return std::tie(name, number, text); }
};

struct CarriageOfLastEntry {
  static constexpr char letter = 'G';
  /// They tell one link, and one node of the core network, from another.
  std::uint32_t leg{}, stream{};
  std::optional<std::uint32_t> tlli{}, old_tlli{};
  std::optional<std::uint16_t> sequence{}, cell{};
  std::uint16_t bvci{};
  Mode mode{};
  bool resets{};
  Bytes area{};
  ConnectionId connection{};
  std::optional<std::uint8_t> ranap_procedure{};
  std::optional<std::uint16_t> lost_this_way{}, lost_other_way{};
  auto cells() {
    return std::tie(leg, stream, tlli, old_tlli, sequence, cell, bvci, mode, resets, area, connection,
                    ranap_procedure, lost_this_way, lost_other_way);
  }
};

/// Of anybody's Iu connection. It comes with the carriages, before any message in it.
struct ConnectionRelease {
  static constexpr char letter = 'U';
  Time time{};
  std::uint32_t leg{};
  ConnectionId connection{};
  std::optional<std::uint16_t> losses{};
  auto cells() { return std::tie(time, leg, connection, losses); }
};

struct FindingOfEntry {
  static constexpr char letter = 'F';
  std::uint64_t entry{};
  Rule rule{};
  Kind kind{};
  Side side{};
  std::string_view clause{}, sentence{};
  auto cells() { return std::tie(entry, rule, kind, side, clause, sentence); }
};

struct EarlyWarning {
  static constexpr char letter = 'W';
  std::uint64_t frame{};
  Rule rule{};
  Side side{};
  std::string_view clause{}, sentence{};
  auto cells() { return std::tie(frame, rule, side, clause, sentence); }
};

struct Position {
  static constexpr char letter = 'P';
  std::uint64_t frames{};
  std::int64_t offset_in_file{};
  auto cells() { return std::tie(frames, offset_in_file); }
};

// The rest come at the end, with hindsight.

struct SubscriberName {
  static constexpr char letter = 'S';
  std::uint64_t subscriber{};
  std::string_view imsi{}, imei{};
  auto cells() { return std::tie(subscriber, imsi, imei); }
};

struct OwnerOfEntry {
  static constexpr char letter = 'T';
  std::uint64_t entry{}, subscriber{};
  bool is_retransmission{};
  auto cells() { return std::tie(entry, subscriber, is_retransmission); }
};

struct ProcedureOfEntry {
  static constexpr char letter = 'R';
  std::uint64_t entry{};
  ProcedureKind kind{};
  Variant variant{};
  Outcome outcome{};
  Code cause{};
  std::optional<Time> response_time{};
  std::string_view area{}, cell{};
  auto cells() { return std::tie(entry, kind, variant, outcome, cause, response_time, area, cell); }
};

struct LastProcedureIsInLog {
  static constexpr char letter = 'I';
  bool answer_is_stamped_first{};
  auto cells() { return std::tie(answer_is_stamped_first); }
};

/// Only where there is anything to say.
struct MoreOfLastProcedure {
  static constexpr char letter = 'D';
  Code nsapi{};
  std::string_view apn{};
  std::uint64_t explained_in{};
  std::string_view explanation{};
  auto cells() { return std::tie(nsapi, apn, explained_in, explanation); }
};

/// Only where no message was found.
struct ProtocolCount {
  static constexpr char letter = 'L';
  std::string_view name{};
  std::uint64_t frames{};
  auto cells() { return std::tie(name, frames); }
};

struct End {
  static constexpr char letter = 'Z';
  std::uint64_t frames{}, cut_frames{};
  Time last_time{};
  bool has_elements{};
  Census census{};
  auto cells() {
    return std::tie(frames, cut_frames, last_time, has_elements, census.read, census.ciphered, census.cut,
                    census.deciphered_frames, census.gb_starts, census.gb_start_acknowledgements,
                    census.gb_upkeep);
  }
};

using AllRecords =
    std::tuple<MessageEntry, OwnerOfEntry, ProcedureOfEntry, FindingOfEntry, FieldOfLastEntry, ElementEntry,
               OtherEntry, RelatedEntry, MoreOfLastProcedure, LastProcedureIsInLog, CarriageOfLastEntry,
               ConnectionRelease, SubscriberName, EarlyWarning, Position, ProtocolCount, Start, End>;

[[nodiscard]] constexpr std::uint16_t pack(const Context& context) {
  return static_cast<std::uint16_t>(
      static_cast<unsigned>(context.direction) | static_cast<unsigned>(context.mode) << 2 |
      static_cast<unsigned>(context.likely_direction) << 4 | static_cast<unsigned>(context.combined) << 6 |
      (context.logged ? 0x100U : 0) | (context.length_unstated ? 0x200U : 0) |
      (context.checksum_wrong ? 0x400U : 0) | (context.carrier_damaged ? 0x800U : 0));
}

[[nodiscard]] constexpr Context unpack(unsigned bits, std::size_t uncaptured) {
  return {.direction = static_cast<Direction>((bits & 3) % 3),
          .mode = static_cast<Mode>((bits >> 2 & 3) % 3),
          .likely_direction = static_cast<Direction>((bits >> 4 & 3) % 3),
          .combined = static_cast<Combined>((bits >> 6 & 3) % 3),
          .logged = (bits & 0x100) != 0,
          .uncaptured = uncaptured,
          .length_unstated = (bits & 0x200) != 0,
          .checksum_wrong = (bits & 0x400) != 0,
          .carrier_damaged = (bits & 0x800) != 0};
}

}  // namespace gmm::results
