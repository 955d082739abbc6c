// Tells one message on several lines from one message on each.
#pragma once

#include <span>

#include "hex_line.h"
#include "subject.h"

namespace gmm::cli {

class Wrapping {
 public:
  /// `kind` says what the octets are read as; its own are not used.
  explicit Wrapping(const Subject& kind) : element_(kind.element), context_(kind.context) {}

  /// Whether `next` may belong to the lines before it.
  [[nodiscard]] bool may_continue(std::span<const HexLine> lines, const HexLine& next) const;
  /// How many of the lines make the first message.
  [[nodiscard]] std::size_t lines_in_first(std::span<const HexLine> lines) const;
  /// Whether they need nothing more.
  [[nodiscard]] bool is_whole(std::span<const HexLine> lines) const { return judge(lines).is_whole; }

 private:
  struct Fit {
    /// It starts as a message or a carrier's PDU does.
    bool has_start = false;
    bool is_whole = false;
    /// Unknown, repeated and misplaced elements.
    std::size_t oddities = 0;
  };
  [[nodiscard]] Fit judge(std::span<const HexLine> lines) const;

  const Element* element_;
  Context context_;
};

/// A last half octet is left out.
[[nodiscard]] OctetString octets_of(std::span<const HexLine> lines);

}  // namespace gmm::cli
