#include <array>

#include "gmm/message_table.h"
#include "messages/roles.h"

namespace gmm {
namespace {

// Without a direction, the elements tell which form of a detach message is meant.
Direction direction_of(const Message& message) {
  if (message.direction != Direction::unknown) return message.direction;
  return message.force_to_standby || message.cause ? Direction::downlink : Direction::uplink;
}

class MessageEncoder {
 public:
  MessageEncoder(const Message& message, const MessageTable& table, MessageWriter& writer)
      : message_(message), table_(table), writer_(writer) {}

  std::optional<EncodeError> run() {
    std::uint64_t decoded_rows = 0;
    for (const Part& part : message_.parts) {
      if (in_table(part.row)) decoded_rows |= 1ULL << index_of(part.row);
    }
    std::size_t next = 0;
    const auto add_new_rows_before = [&](std::size_t end) {
      for (; next < end; ++next) {
        if ((decoded_rows >> next & 1) == 0) add(table_.rows[next], nullptr);
      }
    };
    for (const Part& part : message_.parts) {
      if (in_table(part.row)) {
        add_new_rows_before(index_of(part.row));
        add(*part.row, &part);
      } else if (part.row == nullptr) {
        while (next < table_.rows.size() && table_.rows[next].place == Place::mandatory)
          add_new_rows_before(next + 1);
        writer_.add_verbatim(part.octets);
      }
    }
    add_new_rows_before(table_.rows.size());
    if (added_ != count_elements(message_)) blame_stray_member();
    return error_;
  }

  [[nodiscard]] const UnsetValues& unset() const { return unset_; }

 private:
  // The type may have been changed since the message was decoded.
  [[nodiscard]] bool in_table(const Row* row) const {
    return !std::less<>()(row, table_.rows.data()) &&
           std::less<>()(row, table_.rows.data() + table_.rows.size());
  }
  [[nodiscard]] std::size_t index_of(const Row* row) const {
    return static_cast<std::size_t>(row - table_.rows.data());
  }

  void blame_stray_member() {
    for (const Element* element : message_elements()) {
      if (element->find_in(message_) == nullptr) continue;
      if (std::none_of(table_.rows.begin(), table_.rows.end(),
                       [&](const Row& row) { return row.element == element; })) {
        fail({EncodeFault::element_not_in_message, element->label, name_of(table_.type)});
      }
    }
  }

  void add(const Row& row, const Part* decoded) {
    static constexpr SpareHalfOctet zeros;
    const Element& element = *row.element;
    const void* value = element.find_in(message_);
    if (value != nullptr) ++added_;
    if (value == nullptr && &element == &role::spare_half_octet) value = &zeros;
    if (value == nullptr) {
      if (row.place == Place::mandatory)
        fail({EncodeFault::element_missing, element.label, name_of(table_.type)});
      return;
    }
    std::array<std::uint8_t, 255> octets;
    Encoded encoded = encode_element(element, value, octets, table_.direction);
    if (encoded.error) return fail(*encoded.error);
    unset_ += encoded.unset;
    if (decoded == nullptr) check_new_value(element, octets, encoded.size);
    writer_.add(row, {octets.data(), encoded.size}, decoded != nullptr ? decoded->octets : Bytes());
  }

  // What was received goes out as it came, but what the caller made must have a valid length.
  void check_new_value(const Element& element, std::span<std::uint8_t> octets, std::size_t& size) {
    const bool is_ra_capability =
        &element == &role::ms_radio_access_capability || &element == &role::replayed_radio_access_capability;
    // The tables ask for five octets; the grammar lets spare bits make them up.
    while (is_ra_capability && size != 0 && size < 5) octets[size++] = 0;
    const ElementType& type = element.type;
    if (size < type.min_length)
      fail({EncodeFault::too_short, element.label, "the value", size, type.min_length});
    if (type.max_length != 0 && size > type.max_length)
      fail({EncodeFault::too_long, element.label, "the value", size, type.max_length});
  }

  void fail(const EncodeError& error) {
    if (!error_) error_ = error;
  }

  const Message& message_;
  const MessageTable& table_;
  MessageWriter& writer_;
  std::size_t added_ = 0;
  UnsetValues unset_;
  std::optional<EncodeError> error_;
};

}  // namespace

Encoded encode(const Message& message, std::span<std::uint8_t> out) {
  const MessageTable* table = message.type ? find_table(*message.type, direction_of(message)) : nullptr;
  const bool decoded_unknown_type =
      message.type && message.parts.size() == 1 && message.parts[0].row == nullptr;
  if (table == nullptr && !decoded_unknown_type) return {0, EncodeError{EncodeFault::unknown_message_type}};
  if (message.skip_indicator > 0xf) {
    return {0, EncodeError{EncodeFault::value_too_large, "", "Skip indicator", message.skip_indicator, 0xf}};
  }
  MessageWriter writer(out);
  const std::uint8_t header[] = {
      static_cast<std::uint8_t>(message.skip_indicator << 4 | protocol_discriminator),
      static_cast<std::uint8_t>(*message.type)};
  writer.add_verbatim(header);
  if (table == nullptr) {
    writer.add_verbatim(message.parts[0].octets);
    return writer.finish();
  }
  MessageEncoder encoder(message, *table, writer);
  if (const auto error = encoder.run()) return {0, error};
  Encoded encoded = writer.finish();
  encoded.unset = encoder.unset();
  return encoded;
}

void MessageWriter::add(const Row& row, Bytes value, Bytes excess) {
  const std::uint8_t half = value.empty() ? 0 : value[0] & 0xf;
  if (row.format == Format::half_v && high_half_free_) {
    if (size_ <= out_.size()) out_[size_ - 1] |= static_cast<std::uint8_t>(half << 4);
    high_half_free_ = false;
    return;
  }
  if (row.format == Format::half_v || row.format == Format::half_tv) {
    put(row.iei | half);
    high_half_free_ = row.format == Format::half_v;
    return;
  }
  const std::size_t length = value.size() + excess.size();
  const bool has_length = row.format == Format::lv || row.format == Format::tlv;
  const std::size_t least = has_length ? 0 : row.element->type.min_length;
  const std::size_t most = has_length ? 255 : least;
  if (!error_ && length < least)
    error_ = EncodeError{EncodeFault::too_short, row.element->label, "the value", length, least};
  if (!error_ && length > most)
    error_ = EncodeError{EncodeFault::too_long, row.element->label, "the value", length, most};
  if (row.place != Place::mandatory) put(row.iei);
  if (has_length) put(static_cast<std::uint8_t>(length));
  add_verbatim(value);
  add_verbatim(excess);
}

void MessageWriter::add_verbatim(Bytes octets) {
  if (size_ + octets.size() <= out_.size()) std::copy(octets.begin(), octets.end(), out_.data() + size_);
  size_ += octets.size();
  high_half_free_ = false;
}

// Counts on past the end, so that the error can say how much is needed.
void MessageWriter::put(std::uint8_t octet) {
  if (size_ < out_.size()) out_[size_] = octet;
  ++size_;
  high_half_free_ = false;
}

Encoded MessageWriter::finish() {
  if (!error_ && size_ > longest_message)
    error_ = EncodeError{EncodeFault::too_long, "", "the message", size_, longest_message};
  if (!error_ && size_ > out_.size())
    error_ = EncodeError{EncodeFault::buffer_too_small, "", "", size_, out_.size()};
  return error_ ? Encoded{0, error_} : Encoded{size_, {}};
}

}  // namespace gmm
