// The tables of clause 9.4, and the framing of elements by them.
#pragma once

#include "gmm/message.h"

namespace gmm {

/// The formats of TS 24.007 11.2.1.1. Of two half octets in a row, the first takes the low bits.
enum class Format : std::uint8_t { half_v, v, lv, t, half_tv, tv, tlv };

struct Row {
  const Element* element;
  Format format;
  /// For `half_tv`, the high four bits.
  std::uint8_t iei = 0;
  Place place = Place::mandatory;
  /// Always false: the text of clause 9.4 confirms every row.
  bool unconfirmed = false;
};

struct MessageTable {
  MessageType type;
  /// Unknown for GMM status, which both sides send alike.
  Direction direction;
  const char* clause;
  std::span<const Row> rows;
};

[[nodiscard]] std::span<const MessageTable> all_message_tables();
/// The direction chooses between the two forms of a detach message. Null for an unknown type.
[[nodiscard]] const MessageTable* find_table(MessageType type, Direction direction);

/// Puts identifiers and lengths around value parts, in the order given.
class MessageWriter {
 public:
  explicit MessageWriter(std::span<std::uint8_t> out) : out_(out) {}

  void add(const Row& row, Bytes value, Bytes excess = {});
  void add_verbatim(Bytes octets);
  Encoded finish();

 private:
  void put(std::uint8_t octet);

  std::span<std::uint8_t> out_;
  std::size_t size_ = 0;
  bool high_half_free_ = false;
  std::optional<EncodeError> error_;
};

}  // namespace gmm
