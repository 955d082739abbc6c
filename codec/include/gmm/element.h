// What all information elements share, and the decoding and encoding of one on its own.
#pragma once

#include <concepts>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <tuple>
#include <vector>

#include "gmm/context.h"
#include "gmm/field.h"
#include "gmm/finding.h"
#include "gmm/inline_vector.h"

namespace gmm {

/// A coded value of up to eight bits. Empty means "not sent"; test a flag with `== 1`.
using Code = std::optional<std::uint8_t>;

enum class PresenceBit : std::uint8_t { not_sent, sent, set_without_value };

/// CSN.1's `{ 0 | 1 <value> }`. Use it as an optional; `bit` only keeps a re-encoding exact.
template <class T>
struct Choice : std::optional<T> {
  using std::optional<T>::optional;

  PresenceBit bit = PresenceBit::not_sent;
};

/// The lengths are those of the value part, in octets. A half-octet element has 0 for both.
struct ElementType {
  const char* label;
  const char* clause;
  std::uint8_t min_length = 0;
  std::uint8_t max_length = 0;
};

/// A longer message is refused. LLC carries at most 1,520 octets.
inline constexpr std::size_t longest_message = 4096;

class Layout;
struct Message;

template <class T>
concept ElementValue = requires(Layout& walker, T& value) {
  { T::element_type } -> std::convertible_to<ElementType>;
  layout(walker, value);
};

/// An element in one role, such as the old RAI.
struct Element {
  const char* name;
  const char* label;
  /// Leads the names of the fields that belong to this role; null if it has none.
  const char* scope;
  ElementType type;
  /// Walks the layout over a value of the element's C++ type.
  void (*walk)(Layout&, void* value);
  /// Hands `use` an empty value of that type.
  void (*with_value)(void (*use)(void* value, void* argument), void* argument);
  /// The element's member of a Message, or null while that is empty.
  const void* (*find_in)(const Message&) = nullptr;
  void* (*create_in)(Message&) = nullptr;
};

template <ElementValue T>
constexpr Element element_of(const char* name, const char* label = T::element_type.label,
                             const char* scope = nullptr) {
  return {name,
          label,
          scope,
          T::element_type,
          [](Layout& walker, void* value) { layout(walker, *static_cast<T*>(value)); },
          [](void (*use)(void*, void*), void* argument) {
            T value;
            use(&value, argument);
          }};
}

/// Every element that can be named, the main ones first.
[[nodiscard]] std::span<const Element* const> all_elements();

struct MainElement {
  const Element* element;
  /// The prefix of its fields, which serves as a short name.
  const char* short_name;
};
[[nodiscard]] std::span<const MainElement> main_elements();

/// Takes a name or a short name; case, dashes and underscores do not matter. Null if there is none.
[[nodiscard]] const Element* find_element(std::string_view name);

enum class EncodeFault : std::uint8_t {
  value_too_large,
  value_missing,
  bad_text,
  too_long,
  too_short,
  element_missing,
  element_not_in_message,
  unknown_message_type,
  buffer_too_small,
};

struct EncodeError {
  EncodeFault fault{};
  const char* element = "";
  const char* field = "";
  std::uint64_t value = 0;
  std::uint64_t limit = 0;

  [[nodiscard]] Text sentence() const;
};

/// The fields that had no value, and so were encoded as 0. Spare bits do not count.
struct UnsetValues {
  std::size_t count = 0;
  /// The labels of the first.
  const char* element = "";
  const char* field = "";

  explicit operator bool() const { return count != 0; }
  UnsetValues& operator+=(const UnsetValues& later) {
    *this = {count + later.count, count != 0 ? element : later.element, count != 0 ? field : later.field};
    return *this;
  }
  [[nodiscard]] Text sentence() const;
};

struct [[nodiscard]] Encoded {
  /// Octets written; 0 after an error.
  std::size_t size = 0;
  std::optional<EncodeError> error;
  UnsetValues unset{};

  explicit operator bool() const { return !error; }

  /// For `auto [size, error] = encode(...)`.
  template <std::size_t Index>
  [[nodiscard]] auto& get() {
    return std::get<Index>(std::tie(size, error));
  }
  template <std::size_t Index>
  [[nodiscard]] const auto& get() const {
    return std::get<Index>(std::tie(size, error));
  }
};

struct [[nodiscard]] EncodedVector {
  /// Empty after an error.
  std::vector<std::uint8_t> octets{};
  std::optional<EncodeError> error{};
  UnsetValues unset{};

  explicit operator bool() const { return !error; }
};

template <class T>
struct Decoded {
  T value;
  Findings findings;
};

/// Supplies values by field name, so that an element can be encoded from text such as JSON.
class FieldSource {
 public:
  virtual std::optional<std::uint64_t> number(std::string_view name) = 0;
  /// Digits, text, or octets in hex.
  virtual std::optional<std::string_view> text(std::string_view name) = 0;
  virtual std::size_t count(std::string_view group) = 0;
  virtual void enter(std::string_view group, std::size_t index) = 0;
  virtual void leave() = 0;

 protected:
  ~FieldSource() = default;
};

/// Decodes a value part, without identifier and length. A half octet stands in the low bits of an octet.
void decode_element(const Element& element, Bytes octets, const Context& context, Findings& findings,
                    Observer* observer = nullptr, void* value = nullptr);
Encoded encode_element(const Element& element, const void* value, std::span<std::uint8_t> out,
                       Direction direction = Direction::unknown);
Encoded encode_element(const Element& element, FieldSource& source, std::span<std::uint8_t> out,
                       Direction direction = Direction::unknown);

template <ElementValue T>
[[nodiscard]] Decoded<T> decode(Bytes octets, const Context& context = {}) {
  static constexpr Element element = element_of<T>("");
  Decoded<T> result;
  decode_element(element, octets, context, result.findings, nullptr, &result.value);
  return result;
}

template <ElementValue T>
Encoded encode(const T& value, std::span<std::uint8_t> out) {
  static constexpr Element element = element_of<T>("");
  return encode_element(element, &value, out);
}

/// For a Message, or the value of an element. It allocates.
template <class T>
EncodedVector encode_to_vector(const T& value) {
  std::vector<std::uint8_t> octets(ElementValue<T> ? 255 : longest_message);
  const Encoded encoded = encode(value, std::span(octets));
  octets.resize(encoded.size);
  return {std::move(octets), encoded.error, encoded.unset};
}

}  // namespace gmm

template <>
struct std::tuple_size<gmm::Encoded> : std::integral_constant<std::size_t, 2> {};
template <std::size_t Index>
struct std::tuple_element<Index, gmm::Encoded>
    : std::tuple_element<Index, std::tuple<std::size_t, std::optional<gmm::EncodeError>>> {};
