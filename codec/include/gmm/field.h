// Fields as layouts declare them, and the interface through which a decode shows them.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "gmm/context.h"
#include "gmm/finding.h"
#include "gmm/text.h"

namespace gmm {

/// The words for a code that the receiver takes for another.
struct ReadAs {
  const char* text;
  std::uint8_t reading_at;
};
#define GMM_READ_AS(what, reading) \
  ReadAs { what ", read as " reading, sizeof(what ", read as ") - 1 }

/// A row of a value table. The first row that matches counts.
struct Meaning {
  constexpr Meaning(std::uint8_t code, const char* words, std::optional<Rule> broken = {})
      : Meaning(code, code, words, broken) {}
  constexpr Meaning(std::uint8_t from, std::uint8_t to, const char* words, std::optional<Rule> broken = {})
      : text(words), first(from), last(to), rule(broken) {}
  constexpr Meaning(std::uint8_t code, ReadAs words, std::optional<Rule> broken = {})
      : Meaning(code, code, words, broken) {}
  constexpr Meaning(std::uint8_t from, std::uint8_t to, ReadAs words, std::optional<Rule> broken = {})
      : text(words.text), first(from), last(to), rule(broken), reading_at(words.reading_at) {}

  const char* text;
  std::uint8_t first;
  std::uint8_t last;
  std::optional<Rule> rule;
  /// Where in `text` the reading starts, or 0.
  std::uint8_t reading_at = 0;
};
using Meanings = std::span<const Meaning>;

[[nodiscard]] constexpr const Meaning* find_meaning(Meanings meanings, std::int64_t code) {
  for (const Meaning& meaning : meanings) {
    if (code >= meaning.first && code <= meaning.last) return &meaning;
  }
  return nullptr;
}

enum class FieldType : std::uint8_t {
  number,
  hex,
  signed_number,
  text,
  octets,
  group,
  duration,       ///< Milliseconds, shown as seconds
  interval,       ///< Nanoseconds between two frames
  timestamp,      ///< Seconds since 1970, UTC
  frame,          ///< The number of a related frame
  request_frame,  ///< Likewise, the frame that this one answers
  answer_frame,   ///< Likewise, the frame that answers this one
  country,        ///< An MCC, for an observer that has the names of E.212
  network,        ///< The three octets of a PLMN, likewise
  utra_rrc,       ///< Octets: INTER RAT HANDOVER INFO of TS 25.331
  eutra_rrc,      ///< Octets: UE-EUTRA-Capability of TS 36.331
};

[[nodiscard]] constexpr bool holds_rrc(FieldType type) {
  return type == FieldType::utra_rrc || type == FieldType::eutra_rrc;
}

enum class Origin : std::uint8_t {
  sent,      ///< On the wire; the encoder takes it as given
  computed,  ///< On the wire, but the encoder works it out, like a length
  derived,   ///< Not on the wire
  quirk,     ///< Not on the wire; tells the encoder how the sender strayed from the usual coding
};

/// How a field adds to the heading of its element.
enum class Headline : std::uint8_t { none, value, label_if_set };

struct Field {
  /// Without "gmm.". A name that starts with a dot follows the element's scope: ".unit" in T3302.
  const char* name;
  const char* label;
  Meanings meanings{};
  FieldType type = FieldType::number;
  Origin origin = Origin::sent;
  Headline headline = Headline::none;
  /// May come many times in one struct.
  bool repeats = false;
  /// Is also shown, hidden, under the element's scope: "rai.lac" as "old_rai.lac".
  const char* scoped_twin = nullptr;

  /// A copy with one member changed.
  template <class T>
  [[nodiscard]] constexpr Field with(T Field::*member, T value) const {
    Field changed = *this;
    changed.*member = value;
    return changed;
  }
  [[nodiscard]] constexpr Field as(FieldType other) const { return with(&Field::type, other); }
  [[nodiscard]] constexpr Field from(Origin other) const { return with(&Field::origin, other); }
  [[nodiscard]] constexpr Field heads() const { return with(&Field::headline, Headline::value); }
  [[nodiscard]] constexpr Field listed() const { return with(&Field::headline, Headline::label_if_set); }
  [[nodiscard]] constexpr Field many() const { return with(&Field::repeats, true); }
  [[nodiscard]] constexpr Field twin(const char* suffix) const { return with(&Field::scoped_twin, suffix); }
};

/// A field that is worked out rather than sent.
[[nodiscard]] constexpr Field derived_field(const char* name, const char* label,
                                            FieldType type = FieldType::number, Meanings meanings = {}) {
  return {name, label, meanings, type, Origin::derived};
}

/// One appearance of a field. Its views last only for the call.
struct Item {
  enum class Form : std::uint8_t { plain, presence_bit, twin };

  const Field& field;
  const char* scope = nullptr;
  Form form = Form::plain;
  Span bits{};
  std::int64_t number = 0;
  /// Is followed by a NUL.
  std::string_view text{};
  Bytes octets{};

  /// The filter name, such as "gmm.t3302.unit".
  [[nodiscard]] Text name() const;
  /// Null where the value has no name.
  [[nodiscard]] const char* meaning() const;
  /// Appends "label: meaning (value)", led by the bits where the field is not whole octets.
  void write_label(Text& line) const;
  void write_value(Text& line) const;
};

/// "label: summary", without a first word of the summary that only repeats the label's last.
[[nodiscard]] Text heading(std::string_view label, std::string_view summary);

struct Element;

/// Receives a decode as a tree. Its functions may leave by longjmp: the codec holds nothing to destroy.
class Observer {
 public:
  /// Whether headings will be read. If not, the summaries are empty.
  [[nodiscard]] virtual bool wants_summaries() const = 0;
  /// Returns whether the element's fields are wanted. Its findings and its end come in any case.
  virtual bool begin_element(const Element& element, Span bits) = 0;
  virtual void end_element(std::string_view summary) = 0;
  virtual void begin_group(const Item& item) = 0;
  virtual void end_group(Span bits, std::string_view summary) = 0;
  virtual void field(const Item& item) = 0;
  virtual void finding(const Finding& finding) = 0;

 protected:
  ~Observer() = default;
};

}  // namespace gmm
