#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "gmm/context.h"
#include "gmm/inline_vector.h"
#include "gmm/text.h"

namespace gmm {

enum class Kind : std::uint8_t { violation, security, legacy, note };

/// The names are stable; the numbers are not.
enum class Rule : std::uint8_t {
#define GMM_RULE(name, kind, effect, trait, clause, sentence) name,
#include "gmm/rule_table.inc"
#undef GMM_RULE
};

/// The error handling of clause 8 that a fault sets off.
enum class Effect : std::uint8_t { none, ignored, bad_type, syntax, conditional };

/// What a finding tells of, if its sender repeats it in every procedure. The network only passes a capability
/// on, so that is the phone's wherever it is seen.
enum class Trait : std::uint8_t { none, phone, capability, network };

/// The values of a Finding that its sentence names.
struct NamedValues {
  bool element = false, field = false, seen = false, wanted = false;
  /// `wanted` is the number of a frame.
  bool frame = false;
  /// It is a P-TMSI or a TLLI.
  bool seen_is_identity = false, wanted_is_identity = false;
};

struct RuleInfo {
  Rule rule;
  const char* name;
  Kind kind;
  Effect effect;
  const char* clause;
  const char* sentence;
  Trait trait;
  NamedValues names;
};

[[nodiscard]] std::span<const RuleInfo> all_rules();
[[nodiscard]] const RuleInfo& info_of(Rule rule);
/// Null if no rule has this name.
[[nodiscard]] const RuleInfo* find_rule(std::string_view name);
[[nodiscard]] const char* name_of(Kind kind);
/// Whether it tells what a phone or a network always does, so that a report counts it once for each
/// subscriber.
[[nodiscard]] bool is_standing_trait(Rule rule);
/// One of those that all subscribers of a network meet alike.
[[nodiscard]] bool is_trait_of_network(Rule rule);

/// Counts the releases that have changed what a rule finds. A stored result of an earlier edition than
/// `edition_of(rule)` says nothing about that rule today.
inline constexpr unsigned rules_edition = 3;
[[nodiscard]] unsigned edition_of(Rule rule);

/// Who is at fault.
enum class Side : std::uint8_t { unknown, ms, network };
/// Empty for `unknown`.
[[nodiscard]] const char* name_of(Side side);
[[nodiscard]] constexpr Side sender_of(Direction direction) {
  return direction == Direction::uplink     ? Side::ms
         : direction == Direction::downlink ? Side::network
                                            : Side{};
}

/// Where an element stands; clause 8 treats a fault in each place differently.
enum class Place : std::uint8_t { alone, mandatory, optional, conditional };

/// What could excuse the sender. The names are stable; the numbers are not.
enum class Doubt : std::uint8_t {
  none,
  loss,          ///< A frame is missing, or cannot be read
  elsewhere,     ///< The MS may have signalled where the capture does not look
  delivery,      ///< The receiver may not have got a message
  identity,      ///< It may be another phone
  order,         ///< The capture may not have the messages in their order
  octets,        ///< These octets may not have been sent
  release,       ///< An older release may allow it
  circumstance,  ///< Something that is not signalled may allow it, such as an act of the user
};
[[nodiscard]] const char* name_of(Doubt doubt);

/// A doubt, and the evidence for it.
struct Excuse {
  Doubt doubt = Doubt::none;
  /// Follows "Not proven: ". "{frames}" stands for the count and its verb, such as "two frames are".
  const char* reason = "";
  std::uint16_t missing_frames = 0;
  Direction missing_in = Direction::unknown;

  explicit operator bool() const { return doubt != Doubt::none; }
};

struct Meaning;

struct Finding {
  Rule rule{};
  Span bits{};
  /// Set where the rule has more than one clause.
  const char* own_clause = nullptr;
  const char* element = "";
  const char* field = "";
  std::uint32_t seen = 0;
  std::uint32_t wanted = 0;
  /// The field's value table, from which the sentence takes the names of values and what is allowed.
  const Meaning* meanings = nullptr;
  std::uint8_t meaning_count = 0;
  /// The capture or the sources leave room for an innocent explanation: the finding is a note.
  bool unproven = false;
  Place place = Place::alone;
  Direction direction = Direction::unknown;
  /// The network answers a fault in this message with a reject, not with a status.
  bool in_request = false;
  /// Why it is unproven.
  Excuse excuse{};
  /// Set where the fault is not that of the message's sender.
  Side blamed = Side::unknown;
  /// A security finding that a trusted capture proves to be a violation.
  bool is_breach = false;
  /// Its sentence does not show `seen`, which may be part of a secret.
  bool hides_value = false;

  /// A copy that is only a note, if there is a doubt. A note stays as it is, and the first doubt counts.
  [[nodiscard]] Finding unless(const Excuse& doubt) const;
  [[nodiscard]] const char* name() const { return info_of(rule).name; }
  [[nodiscard]] Kind kind() const {
    return unproven ? Kind::note : is_breach ? Kind::violation : info_of(rule).kind;
  }
  /// Unknown only where nothing shows which way the message went.
  [[nodiscard]] Side side() const;
  [[nodiscard]] const char* clause() const {
    return own_clause != nullptr ? own_clause : info_of(rule).clause;
  }
  /// Whether the receiver must discard the whole message.
  [[nodiscard]] bool discards_message() const;
  /// Whether the two differ at most in their bits, and in the element where the sentence names none.
  [[nodiscard]] bool says_the_same_as(const Finding& other) const;
  /// The other frame that it rests on, or 0.
  [[nodiscard]] std::uint32_t frame() const { return info_of(rule).names.frame ? wanted : 0; }
  /// What was seen, what is allowed, and what the receiver does. `frame_name` takes the place of the number
  /// of frame(), as for a capture that is merged from several files.
  [[nodiscard]] Text sentence(std::string_view frame_name = {}) const;
};

/// The findings of one decode. When it is full, violations displace the rest; an Observer gets all.
class Findings {
 public:
  void add(const Finding& finding);

  [[nodiscard]] const Finding* begin() const { return kept_.begin(); }
  [[nodiscard]] const Finding* end() const { return kept_.end(); }
  [[nodiscard]] std::size_t size() const { return kept_.size(); }
  [[nodiscard]] bool empty() const { return kept_.empty(); }
  [[nodiscard]] std::size_t dropped() const { return dropped_; }
  [[nodiscard]] bool has(Rule rule) const;
  [[nodiscard]] bool has(Kind kind) const;

 private:
  InlineVector<Finding, 32> kept_;
  std::size_t dropped_ = 0;
};

}  // namespace gmm
