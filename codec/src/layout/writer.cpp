#include <array>
#include <utility>

#include "layout/layout.h"

namespace gmm {
namespace {

char lower_case(char letter) {
  return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
}

constexpr std::uint32_t longest_value_bits = 8 * 255;

// Writes zeros for a field without a value, and takes them back if nothing with a value follows.
class Writer final : public Layout {
 public:
  Writer(const Element& element, Direction direction)
      : Layout(Pass::write, {.direction = direction}), element_(element) {}

  Encoded finish(std::span<std::uint8_t> out) {
    const std::size_t size = (kept_ + 7) / 8;
    if (kept_ > longest_value_bits)
      fail(EncodeFault::too_long, {"", "the value"}, size, longest_value_bits / 8);
    if (size > out.size()) fail(EncodeFault::buffer_too_small, {"", ""}, size, out.size());
    if (error_) return {0, error_};
    clear_up_to(std::max(kept_, 1U));
    if (element_.type.max_length == 0) octets_[0] >>= 4;
    std::copy_n(octets_.begin(), size, out.begin());
    return {size, {}, unset_};
  }

  Span number(Code& value, std::uint32_t width, const Field& field) override {
    return write(value, width, field);
  }
  Span number(std::optional<std::uint32_t>& value, std::uint32_t width, const Field& field) override {
    return write(value, width, field);
  }

  Span octets(Buffer<std::uint8_t> value, const Field& field) override {
    if (value.overflowed) fail(EncodeFault::too_long, field, value.capacity + 1, value.capacity);
    if (value.size == 0) return {};
    const auto bits = static_cast<std::uint32_t>(8 * value.size);
    if (position_ + bits <= longest_value_bits) {
      clear_up_to(position_ + bits);
      std::copy_n(value.data, value.size, octets_.begin() + position_ / 8);
    }
    position_ += bits;
    keep();
    return {};
  }

  Span digits(Buffer<char> value, const DigitOrder& order, const Field& field) override {
    auto count = static_cast<std::uint32_t>(value.size);
    if (value.overflowed || count > order.most) {
      fail(EncodeFault::too_long, field, count + (value.overflowed ? 1 : 0), order.most);
      return {};
    }
    const bool ends_mid_octet = order.last ? count < order.most : (order.first + count) % 2 != 0;
    if (order.fills && ends_mid_octet) ++count;
    if (count < order.least)
      fail(EncodeFault::too_short, field, value.size, order.least - (order.fills ? 1 : 0));
    for (std::uint32_t i = 0; i < count; ++i) {
      const std::size_t digit = i < value.size ? order.alphabet.find(lower_case(value.data[i])) : 0xf;
      if (digit == std::string_view::npos) fail(EncodeFault::bad_text, field, i + 1, 0);
      put(order.bit_of(i), static_cast<std::uint32_t>(digit) & 0xf, 4);
      position_ = std::max(position_, order.bit_of(i) / 8 * 8 + 8);
    }
    keep();
    return {};
  }

  Span rest(Buffer<char> bits, const Field& field) override {
    if (bits.overflowed) fail(EncodeFault::too_long, field, bits.capacity + 1, bits.capacity);
    // After an edit, the bits could be read as the field that now follows; then they go.
    if (bits.size == 0 || (first_gap_ != 0 && bits.size >= first_gap_)) return {};
    position_ = kept_;
    unwritten_ = {};
    for (std::size_t i = 0; i < bits.size; ++i) {
      if (bits.data[i] != '0' && bits.data[i] != '1') fail(EncodeFault::bad_text, field, i + 1, 0);
      append(bits.data[i] == '1' ? 1 : 0, 1);
    }
    return {};
  }

  void quirk(Code& /*value*/, const Field& /*field*/) override {}
  void may_end() override { may_end_ = true; }
  [[nodiscard]] std::uint32_t position() const override { return position_; }
  void move_to(std::uint32_t position) override { position_ = position; }

  void sized(const LengthPrefix& length, FunctionRef<void()> body) override {
    const std::uint32_t at = position_;
    append(0, length.width);
    const bool outer_may_end = std::exchange(may_end_, false);
    body();
    may_end_ = outer_may_end;
    unwritten_ = {};
    const std::uint32_t size = (kept_ - at - length.width + length.unit - 1) / length.unit;
    const std::uint32_t most = (1U << length.width) - 1;
    if (size > most) fail(EncodeFault::value_too_large, length.field, size, most);
    put(at, size & most, length.width);
    position_ = at + length.width + size * length.unit;
    keep();
  }

  [[gnu::cold]] void fail(EncodeFault fault, const Field& field, std::uint64_t value,
                          std::uint64_t limit) override {
    if (!error_) error_ = EncodeError{fault, element_.label, field.label, value, limit};
  }

 private:
  Span write_flag(Code value, const char* label) override {
    if (!value) note_unset(label);
    write_checked(value, 1);
    return {};
  }

  bool presence(PresenceBit& bit, bool has_value, const Field& /*field*/) override {
    const bool set = has_value || bit == PresenceBit::set_without_value;
    write_checked(set || bit == PresenceBit::sent ? Code(set ? 1 : 0) : Code(), 1);
    return set;
  }

  void each(const Repeat& repeat, const Field& /*field*/, std::size_t size, std::size_t /*capacity*/,
            FunctionRef<void(std::size_t)> entry) override {
    const bool flagged = repeat.until != Repeat::Until::end;
    for (std::size_t index = 0; index < size; ++index) {
      if (flagged && (index != 0 || repeat.until == Repeat::Until::zero_bit)) append(1, 1);
      entry(index);
    }
    const bool never_began = size == 0 && repeat.until == Repeat::Until::zero_bit_after_first;
    if (flagged && !never_began && *repeat.unterminated != 1) append(0, 1);
  }

  template <class T>
  Span write(const std::optional<T>& value, std::uint32_t width, const Field& field) {
    const std::uint64_t most = (1ULL << width) - 1;
    if (value > most) {
      fail(EncodeFault::value_too_large, field, *value, most);
    } else {
      if (!value && field.origin == Origin::sent) note_unset(field.label);
      write_checked(value, width);
    }
    return {};
  }

  template <class T>
  void write_checked(const std::optional<T>& value, std::uint32_t width) {
    if (value || !may_end_) {
      append(value.value_or(0), width);
    } else {
      if (first_gap_ == 0) first_gap_ = width;
      position_ += width;
    }
  }

  void append(std::uint32_t value, std::uint32_t width) {
    put(position_, value, width);
    position_ += width;
    keep();
  }

  // It counts once it is written, which at the end of a value it is not.
  void note_unset(const char* label) {
    if (std::string_view(label) != spare_label) unwritten_ += {1, element_.label, label};
  }

  void keep() {
    if (unwritten_) unset_ += std::exchange(unwritten_, {});
    kept_ = std::max(kept_, position_);
    first_gap_ = 0;
  }

  void clear_up_to(std::uint32_t bit) {
    for (; 8 * cleared_ < bit; cleared_ += 16) std::memset(&octets_[cleared_], 0, 16);
  }

  void put(std::uint32_t start, std::uint32_t value, std::uint32_t width) {
    const std::uint32_t end = start + width;
    if (value == 0 || end > longest_value_bits) return;
    clear_up_to(end);
    std::uint64_t window = std::uint64_t{value} << ((8 - end % 8) % 8);
    for (std::uint32_t i = (end - 1) / 8; window != 0; --i, window >>= 8) {
      octets_[i] |= static_cast<std::uint8_t>(window);
    }
  }

  const Element& element_;
  /// Cleared as far as it is used: most values have a few octets.
  std::array<std::uint8_t, 256> octets_;
  std::uint32_t cleared_ = 0;
  std::uint32_t position_ = 0;
  std::uint32_t kept_ = 0;
  /// The width of the first field without a value since the last with one.
  std::uint32_t first_gap_ = 0;
  bool may_end_ = false;
  UnsetValues unset_, unwritten_;
  std::optional<EncodeError> error_;
};

}  // namespace

Encoded encode_element(const Element& element, const void* value, std::span<std::uint8_t> out,
                       Direction direction) {
  Writer writer(element, direction);
  // One layout serves all walkers, so it takes its value as mutable; writing never changes it.
  element.walk(writer, const_cast<void*>(value));
  return writer.finish(out);
}

Text UnsetValues::sentence() const {
  Text text;
  text << element << ": " << field;
  if (count == 1) return text << " has no value, so it is encoded as 0";
  return text << " and " << count - 1 << (count == 2 ? " more field" : " more fields")
              << " have no value, so they are encoded as 0";
}

Text EncodeError::sentence() const {
  Text text;
  if (element[0] != '\0') text << element << ": ";
  switch (fault) {
    case EncodeFault::value_too_large:
      text << field << " is " << value << ", but its field holds at most " << limit;
      break;
    case EncodeFault::value_missing: text << field << " has no value"; break;
    case EncodeFault::bad_text:
      text << "character " << value << " of " << field << " cannot be coded there";
      break;
    case EncodeFault::too_long: text << field << " is too long; its greatest length is " << limit; break;
    case EncodeFault::too_short:
      text << field << " has length " << value << ", but needs at least " << limit;
      break;
    case EncodeFault::element_missing: text << "the element is mandatory in " << field; break;
    case EncodeFault::element_not_in_message: text << "the element does not belong in " << field; break;
    case EncodeFault::unknown_message_type: text << "the message type is missing or not one of GMM's"; break;
    case EncodeFault::buffer_too_small:
      text << "the buffer is too small: it has " << limit << " octets, and " << value << " are needed";
      break;
  }
  return text;
}

}  // namespace gmm
