// What `tshark -z gmm,results` tells gmm-check. Both come from one build, so this is no public format.
#pragma once

#include "gmm/context.h"

namespace gmm::results {

/// The argument is `gmm,results,MARK,OPTIONS,FILTER`. Each line is MARK, a letter, and cells after tabs.
inline constexpr const char* tap_name = "gmm,results";
inline constexpr const char* version = GMM_VERSION " results 1";

/// Letters in OPTIONS.
enum class Option : char {
  /// Messages and elements come with their octets.
  octets = 'o',
  /// Also each field that their octets do not give, as the first pass knows it.
  fields = 'f',
  /// Violations are also told at once.
  early_warnings = 'w',
  /// Nothing else reads the dissection, so no tree is needed.
  nothing_else = 's',
};

enum class Line : char {
  /// version
  start = 'H',
  // Entries, which later lines name by their place, from 0. Each starts with frame and time.
  /// type or nothing, direction, is a copy, is quoted, [context, uncaptured, is redirected, octets]
  message = 'M',
  /// place in main_elements(), first bit, octets sent, [octets]
  element = 'E',
  /// why it is closed, or nothing
  other_frame = 'O',
  /// Of the last entry: name, number, text
  field = 'X',
  /// entry, rule, kind, clause, sentence
  finding = 'F',
  /// frame, rule, clause, sentence
  early_warning = 'W',
  /// frames, offset in the file
  progress = 'P',
  // With hindsight
  /// number, IMSI, IMEI
  subscriber = 'S',
  /// entry, subscriber, is a retransmission
  owner = 'T',
  /// entry of the request, kind, variant, outcome, cause, response time, area, cell
  procedure = 'R',
  /// name, frames; only where no message was found
  protocol = 'L',
  /// frames, cut frames, has elements
  end = 'Z',
};

[[nodiscard]] constexpr unsigned pack(const Context& context) {
  return static_cast<unsigned>(context.direction) | static_cast<unsigned>(context.mode) << 2 |
         static_cast<unsigned>(context.likely_direction) << 4 | static_cast<unsigned>(context.combined) << 6 |
         (context.logged ? 0x100U : 0) | (context.length_unstated ? 0x200U : 0) |
         (context.checksum_wrong ? 0x400U : 0);
}

[[nodiscard]] constexpr Context unpack(unsigned bits, std::size_t uncaptured) {
  return {.direction = static_cast<Direction>((bits & 3) % 3),
          .mode = static_cast<Mode>((bits >> 2 & 3) % 3),
          .likely_direction = static_cast<Direction>((bits >> 4 & 3) % 3),
          .combined = static_cast<Combined>((bits >> 6 & 3) % 3),
          .logged = (bits & 0x100) != 0,
          .uncaptured = uncaptured,
          .length_unstated = (bits & 0x200) != 0,
          .checksum_wrong = (bits & 0x400) != 0};
}

}  // namespace gmm::results
