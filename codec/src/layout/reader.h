#pragma once

#include "layout/bit_cursor.h"
#include "layout/layout.h"

namespace gmm {

/// The fields that frame an element, and that any element can have.
namespace framing {
inline constexpr Field identifier = {
    "element.id", "Element identifier", {}, FieldType::hex, Origin::computed};
inline constexpr Field length = {"element.length", "Length", {}, FieldType::number, Origin::computed};
inline constexpr Field excess = {"element.excess", "Octets beyond the defined value", {}, FieldType::octets};
}  // namespace framing

/// Why any of the octets may differ from what was sent; empty if the carrier vouches for them.
[[nodiscard]] constexpr Excuse doubt_of_carrier(const Context& context) {
  if (context.checksum_wrong) return {Doubt::octets, "the LLC frame has a wrong FCS"};
  if (context.carrier_damaged) return {Doubt::octets, "the frame that carries it is damaged or lacks a part"};
  return {};
}

/// The rule for octets that a length claims, and the frame lacks.
[[nodiscard]] constexpr Rule rule_of_cut(bool carrier_damaged) {
  return carrier_damaged ? Rule::cut_by_damage : Rule::cut_by_capture;
}

/// An element as its message or carrier delimits it.
struct Frame {
  const Element* element = nullptr;
  Place place = Place::alone;
  Span whole{};
  Span identifier{};
  Span length{};
  /// As much of the value as is there.
  Span value{};
  /// The octets end inside the element.
  bool cut = false;
  /// A fault in the framing, shown within the element.
  std::optional<Finding> fault{};
};

/// Reads elements from one run of octets into values, and tells an observer.
class Reader final : public Layout {
 public:
  Reader(Bytes octets, const Context& context, Findings& findings, Observer* observer,
         bool in_request = false);

  /// Returns the octets at the end of the value that its layout did not take.
  Bytes read(const Frame& frame, void* value);
  /// Whether the last element read was syntactically incorrect.
  [[nodiscard]] bool malformed() const { return malformed_; }
  void show_octets(const Field& field, Span bits, Bytes octets);
  /// Findings from this bit on are only notes.
  void doubt_from(std::uint32_t bit, const Excuse& excuse);
  /// For an element that another node passes on: whose its faults are.
  void blame(Side side) { blamed_ = side; }
  /// A missing identifier or a wrong length shifts all that follows, so later findings count as part of that
  /// fault. From an element that is plainly in its place, those about values count by themselves again.
  void regain_framing() { framing_lost_at_ = UINT32_MAX; }
  /// Reports what was taken as part of such a fault, in one note. Returns whether there was anything.
  bool report_misframed_rest();
  [[nodiscard]] bool saw_container() const { return saw_container_; }

  using Layout::number;
  Span number(Code& value, std::uint32_t width, const Field& field) override;
  Span number(std::optional<std::uint32_t>& value, std::uint32_t width, const Field& field) override;
  Span octets(Buffer<std::uint8_t> value, const Field& field) override;
  Span digits(Buffer<char> value, const DigitOrder& order, const Field& field) override;
  Span rest(Buffer<char> bits, const Field& field) override;
  void quirk(Code& value, const Field& field) override;
  void sized(const LengthPrefix& length, FunctionRef<void()> body) override;
  void group(const Field& field, Span bits, FunctionRef<void()> body) override;
  [[nodiscard]] std::uint32_t position() const override { return cursor_.position(); }
  void move_to(std::uint32_t position) override { cursor_.move_to(position); }
  [[nodiscard]] bool cut() const override { return cut_; }

  void show(const Field& field, Span bits, std::optional<std::int64_t> value) override;
  void show_text(const Field& field, Span bits, const Text& value) override;

 private:
  void add_finding(const Finding& finding) override;
  bool follows_from_framing(const Finding& finding);
  bool presence(PresenceBit& bit, bool has_value, const Field& field) override;
  void each(const Repeat& repeat, const Field& field, std::size_t size, std::size_t capacity,
            FunctionRef<void(std::size_t)> entry) override;

  template <class T>
  Span read_number(std::optional<T>& value, std::uint32_t width, const Field& field);
  // These three return `bits`.
  Span show_number(const Field& field, Span bits, std::uint32_t code);
  Span check_code(const Field& field, Span bits, std::uint32_t code);
  Span report_code(const Field& field, Span bits, std::uint32_t code, Rule rule);
  Bytes read_and_show(const Frame& frame, void* value);
  Bytes read_value(const Frame& frame, void* value);
  bool another_entry(const Repeat& repeat, bool first, bool full);
  void subtree(const Field& field, Span bits, FunctionRef<void()> body);
  void show_chars(const Field& field, Span bits, const Buffer<char>& value);
  void emit(Item item);

  const std::uint8_t* octets_;

  Findings& findings_;
  Observer* observer_;
  const Element* element_ = nullptr;
  Place place_ = Place::alone;
  std::uint32_t depth_ = 0;
  std::uint32_t doubted_from_ = UINT32_MAX;
  Excuse excuse_{};
  /// The end of the element that is being read, and of the one that has broken the framing.
  std::uint32_t element_end_ = 0;
  std::uint32_t framing_lost_at_ = UINT32_MAX;
  std::optional<Span> misframed_;
  bool has_framing_fault_ = false;
  bool misframed_discards_ = false;
  Side blamed_ = Side::unknown;
  bool in_request_;
  bool cut_ = false;
  bool malformed_ = false;
  bool entry_cut_ = false;
  bool saw_container_ = false;
};

}  // namespace gmm
