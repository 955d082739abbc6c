#pragma once

#include "base/digest.h"
#include "tracking/evidence/link_flaws.h"

namespace gmm {

/// A decoded message with its record, before it is known whose it is.
struct Arrival {
  Ledger& ledger;
  const Sighting& sighting;
  LinkFlaws& link;
  const Message& message;
  Bytes octets;
  MessageId id;
  MessageRecord& record;
  /// The receiver must discard the message.
  bool flawed = false;
  /// It is ciphered with a key that its receiver no longer uses.
  bool has_old_key = false;

  [[nodiscard]] Direction direction() const { return record.direction; }
  [[nodiscard]] Time since(Time earlier) const { return sighting.time - earlier; }

  /// The bits of a member, or of the message type if it was not decoded.
  template <class T>
  [[nodiscard]] Span bits_of(const std::optional<T>& member) const {
    const Part* part = message.part_of(member);
    return part != nullptr ? part->bits : Span{8, 8};
  }
  /// In a message that is cut short or malformed, the element may have been in the part that is not read.
  template <class T>
  [[nodiscard]] bool lacks(const std::optional<T>& member) const {
    return !member && !message.cut && !flawed;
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

}  // namespace gmm
