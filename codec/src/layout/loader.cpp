#include "layout/layout.h"

namespace gmm {
namespace {

// Fills a value from named fields. The Writer then checks it and works out the lengths.
class Loader final : public Layout {
 public:
  Loader(const Element& element, FieldSource& source, Direction direction)
      : Layout(Pass::load, {.direction = direction}), element_(element), source_(source) {}

  [[nodiscard]] const std::optional<EncodeError>& error() const { return error_; }

  Span number(Code& value, std::uint32_t width, const Field& field) override {
    return load(value, width, field);
  }
  Span number(std::optional<std::uint32_t>& value, std::uint32_t width, const Field& field) override {
    return load(value, width, field);
  }

  Span octets(Buffer<std::uint8_t> value, const Field& field) override {
    const std::string_view hex = given_text(field).value_or("");
    if (hex.size() % 2 != 0) fail(EncodeFault::bad_text, field, hex.size(), 0);
    value.resize(hex.size() / 2);
    for (std::size_t i = 0; i < 2 * value.size; ++i) {
      const int digit = hex_value(hex[i]);
      if (digit < 0) fail(EncodeFault::bad_text, field, i + 1, 0);
      value.data[i / 2] = static_cast<std::uint8_t>(value.data[i / 2] << 4 | (digit & 0xf));
    }
    return {};
  }

  Span digits(Buffer<char> value, const DigitOrder& /*order*/, const Field& field) override {
    return rest(value, field);
  }

  Span rest(Buffer<char> bits, const Field& field) override {
    const std::string_view text = given_text(field).value_or("");
    bits.resize(text.size());
    std::copy_n(text.begin(), bits.size, bits.data);
    return {};
  }

  void quirk(Code& value, const Field& field) override { load(value, 1, field); }
  void sized(const LengthPrefix& /*length*/, FunctionRef<void()> body) override { body(); }

  std::optional<std::string_view> given_text(const Field& field) override {
    return source_.text(name_of(field).view());
  }

  void fail(EncodeFault fault, const Field& field, std::uint64_t value, std::uint64_t limit) override {
    if (!error_) error_ = EncodeError{fault, element_.label, field.label, value, limit};
  }

 private:
  bool presence(PresenceBit& bit, bool /*has_value*/, const Field& field) override {
    const auto given = source_.number(name_of(field, Item::Form::presence_bit).view());
    if (given > 1U) fail(EncodeFault::value_too_large, field, *given, 1);
    if (given) bit = PresenceBit::sent;
    return last_presence_set_ = given == 1U;
  }

  void each(const Repeat& /*repeat*/, const Field& field, std::size_t /*size*/, std::size_t capacity,
            FunctionRef<void(std::size_t)> entry) override {
    const Text name = name_of(field);
    const std::size_t count = source_.count(name.view());
    if (count > capacity) return fail(EncodeFault::too_long, field, count, capacity);
    for (std::size_t index = 0; index < count; ++index) {
      source_.enter(name.view(), index);
      entry(index);
      source_.leave();
    }
  }

  template <class T>
  Span load(std::optional<T>& value, std::uint32_t width, const Field& field) {
    if (field.origin == Origin::computed) return {};
    const auto given = source_.number(name_of(field).view());
    const std::uint64_t most = (1ULL << width) - 1;
    if (given > most) fail(EncodeFault::value_too_large, field, *given, most);
    if (given) value = static_cast<T>(*given);
    return {};
  }

  [[nodiscard]] Text name_of(const Field& field, Item::Form form = Item::Form::plain) const {
    return Item{.field = field, .scope = element_.scope, .form = form}.name();
  }

  const Element& element_;
  FieldSource& source_;
  std::optional<EncodeError> error_;
};

}  // namespace

Encoded encode_element(const Element& element, FieldSource& source, std::span<std::uint8_t> out,
                       Direction direction) {
  Encoded result;
  with_empty_value(element, [&](void* value) {
    Loader loader(element, source, direction);
    element.walk(loader, value);
    result = loader.error() ? Encoded{0, loader.error()} : encode_element(element, value, out, direction);
  });
  return result;
}

}  // namespace gmm
