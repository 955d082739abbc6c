// The vocabulary in which an element's layout is written, once, for all four walkers:
// Reader (octets to value), Writer (value to octets), Loader (named values to value) and Describer.
#pragma once

#include <cstdint>
#include <optional>

#include "gmm/element.h"
#include "gmm/field.h"
#include "layout/bit_cursor.h"
#include "layout/function_ref.h"

namespace gmm {

inline constexpr Meaning supported[] = {{0, "Not supported"}, {1, "Supported"}};
inline constexpr Meaning yes_no[] = {{0, "No"}, {1, "Yes"}};

/// An InlineVector of any capacity.
template <class T>
class Buffer {
 public:
  template <std::size_t Capacity>
  Buffer(InlineVector<T, Capacity>& vector)
      : data(vector.data()),
        size(vector.size()),
        capacity(Capacity),
        overflowed(vector.overflowed()),
        vector_(&vector),
        resize_([](void* self, std::size_t count) {
          static_cast<InlineVector<T, Capacity>*>(self)->resize(count);
        }) {}

  void resize(std::size_t count) {
    resize_(vector_, count);
    size = std::min(count, capacity);
  }

  T* data;
  std::size_t size;
  std::size_t capacity;
  bool overflowed;

 private:
  void* vector_;
  void (*resize_)(void*, std::size_t);
};

/// Where BCD digits stand. Half octets are counted from `base`, the low half of each octet first.
struct DigitOrder {
  std::uint32_t base;
  std::uint32_t first;
  /// The half octets that must be there, and the most that are taken.
  std::uint32_t least;
  std::uint32_t most;
  /// A last half octet of 0xf is a filler, not a digit.
  bool fills = false;
  /// The place of the last half octet, where it does not follow the others (MNC digit 3).
  std::optional<std::uint32_t> last{};
  /// The character for each value of a half octet.
  std::string_view alphabet = hex_digits;

  [[nodiscard]] std::uint32_t bit_of(std::uint32_t digit) const {
    const std::uint32_t half = last && digit + 1 == most ? *last : first + digit;
    return base + 4 * (half ^ 1);
  }
};

/// The length in front of a struct.
struct LengthPrefix {
  Field field;
  std::uint32_t width;
  /// 1 where it counts bits, 8 where it counts octets.
  std::uint32_t unit;
  Rule overrun;
};

/// How a list goes on.
struct Repeat {
  enum class Until : std::uint8_t {
    end,                   ///< as long as another entry fits
    zero_bit,              ///< `{ 1 <entry> } ** 0`
    zero_bit_after_first,  ///< `<entry> { 0 | 1 <more> }`
  };

  Until until;
  std::uint32_t least_bits;
  /// Set when the closing 0 was not sent.
  Code* unterminated = nullptr;
};

/// Marks the fields that need no value.
inline constexpr const char* spare_label = "Spare";

class Layout {
 public:
  enum class Pass : std::uint8_t { read, write, load, describe };

  // Fields. Each returns its bits, or an empty span if it was not there.

  virtual Span number(Code& value, std::uint32_t width, const Field& field) = 0;
  virtual Span number(std::optional<std::uint32_t>& value, std::uint32_t width, const Field& field) = 0;
  Span number(std::optional<std::uint16_t>& value, std::uint32_t width, const Field& field) {
    std::optional<std::uint32_t> wide = value;
    const Span bits = number(wide, width, field);
    if (wide && !writes()) value = static_cast<std::uint16_t>(*wide);
    return bits;
  }
  /// One bit that says "supported".
  Span flag(Code& value, const char* name, const char* label);
  Span flag(Code& value, const char* name, const char* label, Meanings meanings);
  /// A flag whose label joins the heading when it is set.
  Span listed_flag(Code& value, const char* name, const char* label);
  Span listed_flag(Code& value, const char* name, const char* label, Meanings meanings);
  void spare(Code& value, std::uint32_t width, const char* name, Rule rule = Rule::spare_bits_set);
  /// Takes as many whole octets as there are and fit.
  virtual Span octets(Buffer<std::uint8_t> value, const Field& field) = 0;
  /// Leaves the position behind the last octet that it touched.
  virtual Span digits(Buffer<char> value, const DigitOrder& order, const Field& field) = 0;
  /// The bits that are left in a struct: part of a field, or additions of a later release.
  virtual Span rest(Buffer<char> bits, const Field& field) = 0;
  /// A departure from the usual coding, which the layout has worked out while reading.
  virtual void quirk(Code& value, const Field& field) = 0;

  // Structure

  /// From here on the struct may end anywhere; trailing fields without a value are not written.
  virtual void may_end() {}
  virtual void sized(const LengthPrefix& length, FunctionRef<void()> body) = 0;
  /// A subtree of derived values.
  virtual void group(const Field& /*field*/, Span /*bits*/, FunctionRef<void()> /*body*/) {}
  [[nodiscard]] virtual std::uint32_t position() const { return 0; }
  virtual void move_to(std::uint32_t /*position*/) {}

  /// `{ 0 | 1 <struct> }`. Returns the presence bit.
  template <class T, class Body>
  Span choice(Choice<T>& value, const Field& field, Body body) {
    const std::uint32_t start = position();
    if (presence(value.bit, value.has_value(), field)) {
      if (!value) value.emplace();
      body(*value);
    }
    return {start, value.bit == PresenceBit::not_sent ? 0U : 1U};
  }
  /// `{ 0 | 1 <field> }`. Returns the field's bits.
  Span choice(Choice<std::uint8_t>& value, std::uint32_t width, const Field& field) {
    if (!presence(value.bit, value.has_value(), field) && !loads()) return {};
    const Span bits = number(static_cast<Code&>(value), width, field);
    if (!writes() && !value && last_presence_set_) value.bit = PresenceBit::set_without_value;
    return bits;
  }
  template <class T, std::size_t Capacity, class Body>
  void list(InlineVector<T, Capacity>& entries, const Repeat& repeat, const Field& field, Body body) {
    if (entries.overflowed()) return fail(EncodeFault::too_long, field, Capacity + 1, Capacity);
    each(repeat, field.as(FieldType::group), entries.size(), Capacity, [&](std::size_t index) {
      if (index == entries.size()) entries.resize(index + 1);
      body(entries[index]);
    });
  }
  /// Use it for each branch that holds fields: the Describer takes them all.
  [[nodiscard]] bool when(bool condition) const { return condition || pass_ == Pass::describe; }

  // What only a decode has: findings, derived values and the heading

  [[nodiscard]] bool reads() const { return pass_ == Pass::read; }
  [[nodiscard]] bool writes() const { return pass_ == Pass::write; }
  [[nodiscard]] bool loads() const { return pass_ == Pass::load; }
  /// Whether derived values are wanted.
  [[nodiscard]] bool shows() const { return shows_; }
  /// Whether the message or the capture ended inside the element, so that missing bits prove nothing.
  [[nodiscard]] virtual bool cut() const { return false; }
  [[nodiscard]] std::uint32_t remaining() const { return cursor_.remaining(); }
  /// The next bits, which the caller knows to be there.
  [[nodiscard]] std::uint32_t peek(std::uint32_t width) const {
    return cursor_.peek(cursor_.position(), width);
  }
  /// Whether any of these bits, which were read before, is 1.
  [[nodiscard]] bool has_one_among(Span bits) const {
    for (std::uint32_t at = bits.start; at < bits.end(); ++at) {
      if (cursor_.peek(at, 1) != 0) return true;
    }
    return false;
  }
  /// Marked cold, so that the code which makes findings is laid out of the way.
  [[gnu::cold, gnu::noinline]] void report(const Finding& finding) {
    if (recorded_ != nullptr) recorded_->push_back(finding);
    add_finding(finding);
  }
  virtual void show(const Field& /*field*/, Span /*bits*/, std::optional<std::int64_t> /*value*/) {}
  virtual void show_text(const Field& /*field*/, Span /*bits*/, const Text& /*value*/) {}
  /// The heading of the element or list entry; null if nobody will read it.
  [[nodiscard]] Text* summary() const { return summary_; }
  [[nodiscard]] const Context& context() const { return context_; }

  // For a decode that is recalled instead of done again

  using Reports = InlineVector<Finding, 8>;
  /// Keeps a copy of each report from now on; null ends that.
  void record_reports(Reports* reports) { recorded_ = reports; }
  /// Empty unless all that is left is whole octets.
  [[nodiscard]] Bytes octets_ahead() const {
    const bool is_aligned = (cursor_.position() | cursor_.end()) % 8 == 0;
    return is_aligned ? Bytes(cursor_.octet_at(cursor_.position()), remaining() / 8) : Bytes();
  }
  /// Whether a field has not fitted.
  [[nodiscard]] bool ran_out() const { return cursor_.exhausted(); }
  void resume_at(std::uint32_t position, bool ran_out) {
    cursor_.move_to(position);
    if (ran_out) cursor_.has(UINT32_MAX);
  }

  // What only an encode has

  /// Text that the source gives in place of the coded fields.
  virtual std::optional<std::string_view> given_text(const Field& /*field*/) { return {}; }
  virtual void fail(EncodeFault /*fault*/, const Field& /*field*/, std::uint64_t /*value*/,
                    std::uint64_t /*limit*/) {}

 protected:
  Layout(Pass pass, const Context& context)
      : context_(context), pass_(pass), shows_(pass == Pass::describe) {}
  ~Layout() = default;

  virtual Span write_flag(Code /*value*/, const char* /*label*/) { return {}; }
  virtual void add_finding(const Finding& /*finding*/) {}
  /// Returns whether the bit is 1, and leaves that in `last_presence_set_`.
  virtual bool presence(PresenceBit& bit, bool has_value, const Field& field) = 0;
  virtual void each(const Repeat& repeat, const Field& field, std::size_t size, std::size_t capacity,
                    FunctionRef<void(std::size_t)> entry) = 0;

  Context context_;
  Pass pass_;
  bool shows_;
  bool last_presence_set_ = false;
  Text* summary_ = nullptr;
  /// Of the Reader. Most fields are flags, and while nobody watches they need only this.
  BitCursor cursor_{nullptr, {}};

 private:
  Reports* recorded_ = nullptr;

  template <Span (Layout::*General)(Code&, const char*, const char*, Meanings)>
  Span plain_flag(Code& value, const char* name, const char* label);
};

/// Lets `use` work on an empty value of the element's type.
inline void with_empty_value(const Element& element, FunctionRef<void(void*)> use) {
  element.with_value([](void* value, void* call) { (*static_cast<FunctionRef<void(void*)>*>(call))(value); },
                     &use);
}

}  // namespace gmm
