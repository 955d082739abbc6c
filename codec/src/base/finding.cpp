#include "gmm/finding.h"

#include <algorithm>

#include "gmm/field.h"

namespace gmm {
namespace {

consteval NamedValues placeholders_in(std::string_view pattern) {
  NamedValues names;
  for (std::size_t open = 0; open < pattern.size(); ++open) {
    if (pattern[open] != '{') continue;
    const std::string_view key = pattern.substr(open + 1);
    names.element |= key.starts_with("element");
    names.field |= key.starts_with("field");
    names.seen |= key.starts_with("seen");
    names.wanted |= key.starts_with("wanted");
    names.frame |= key.starts_with("frame");
    names.seen_is_identity |= key.starts_with("seen identity");
    names.wanted_is_identity |= key.starts_with("wanted identity");
  }
  return names;
}

constexpr RuleInfo rules[] = {
#define GMM_RULE(name, kind, effect, trait, clause, sentence) \
  {Rule::name, #name, Kind::kind, Effect::effect, clause, sentence, Trait::trait, placeholders_in(sentence)},
#include "gmm/rule_table.inc"
#undef GMM_RULE
};

template <class Fill>
Text expand(std::string_view pattern, Fill fill) {
  Text text;
  for (auto open = pattern.find('{'); open != std::string_view::npos; open = pattern.find('{')) {
    const auto close = pattern.find('}', open);
    text << pattern.substr(0, open);
    fill(text, pattern.substr(open + 1, close - open - 1));
    pattern.remove_prefix(close + 1);
  }
  text << pattern;
  return text;
}

void write_allowed(Text& text, Meanings meanings) {
  const auto allowed = [&](int code) {
    const Meaning* meaning = find_meaning(meanings, code);
    return meaning != nullptr && !meaning->rule;
  };
  Text list;
  for (int code = 0; code <= UINT8_MAX; ++code) {
    if (!allowed(code)) continue;
    list.next() << code;
    if (!allowed(code + 1) || !allowed(code + 2)) continue;
    while (allowed(code + 1)) ++code;
    list << " to " << code;
  }
  text << list.view();
}

void write_named(Text& text, Meanings meanings, std::uint32_t code) {
  text << code;
  const Meaning* meaning = find_meaning(meanings, code);
  if (meaning != nullptr && meaning->text != nullptr) text << " (" << meaning->text << ')';
}

void write_reading(Text& text, Meanings meanings, std::uint32_t code) {
  const Meaning* meaning = find_meaning(meanings, code);
  if (meaning == nullptr || meaning->reading_at == 0) {
    text << "No reading is defined for it";
  } else {
    text << "The receiver reads it as " << meaning->text + meaning->reading_at;
  }
}

// Clause 8 binds the MS; for the network it mostly says "should".
void write_discard(Text& text, const Finding& finding, int cause) {
  if (finding.direction == Direction::downlink) {
    text << " The MS discards the message and answers GMM status with cause " << cause << '.';
  } else if (finding.direction == Direction::unknown) {
    text << " The receiver discards the message and answers GMM status with cause " << cause << '.';
  } else {
    text << " The network may discard the message, and should then answer "
         << (finding.in_request && cause != 97 ? "a reject" : "GMM status") << " with cause " << cause << '.';
  }
}

void write_effect(Text& text, const Finding& finding) {
  switch (info_of(finding.rule).effect) {
    case Effect::none: return;
    case Effect::ignored: text << " The receiver ignores the message."; return;
    case Effect::bad_type: return write_discard(text, finding, 97);
    case Effect::conditional: return write_discard(text, finding, 100);
    case Effect::syntax: break;
  }
  switch (finding.place) {
    case Place::mandatory: return write_discard(text, finding, 96);
    case Place::conditional: return write_discard(text, finding, 100);
    case Place::optional: text << " The receiver treats the element as absent, without a status."; return;
    case Place::alone: text << " The receiver cannot use the element."; return;
  }
}

void write_reason(Text& text, const Excuse& excuse) {
  const Text reason = expand(excuse.reason, [&](Text& count, std::string_view /*key*/) {
    const bool one = excuse.missing_frames == 1;
    (one ? count << "one" : count << excuse.missing_frames) << ' ';
    if (excuse.missing_in != Direction::unknown)
      count << (excuse.missing_in == Direction::uplink ? "uplink " : "downlink ");
    count << (one ? "frame is" : "frames are");
  });
  text << " Not proven" << (reason.empty() ? "" : ": ") << reason.view() << '.';
}

}  // namespace

std::span<const RuleInfo> all_rules() { return rules; }

const RuleInfo& info_of(Rule rule) { return rules[static_cast<std::size_t>(rule)]; }

const RuleInfo* find_rule(std::string_view name) {
  const auto* found =
      std::find_if(std::begin(rules), std::end(rules), [&](auto& rule) { return rule.name == name; });
  return found != std::end(rules) ? found : nullptr;
}

const char* name_of(Kind kind) {
  constexpr const char* names[] = {"violation", "security", "legacy", "note"};
  return names[static_cast<std::size_t>(kind)];
}

bool is_trait_of_network(Rule rule) { return info_of(rule).trait == Trait::network; }

bool is_standing_trait(Rule rule) { return info_of(rule).trait != Trait::none; }

unsigned edition_of(Rule rule) {
  using enum Rule;
  constexpr Rule changed_in_edition_2[] = {accept_after_failed_authentication,
                                           accept_before_security_mode,
                                           accept_without_authentication,
                                           answer_missing,
                                           clear_after_ciphering,
                                           complete_missing,
                                           deleted_identity_used,
                                           identities_then_reject,
                                           imsi_attach_not_requested,
                                           imsi_then_reject,
                                           request_while_deregistered,
                                           retry_before_t3302,
                                           retry_before_t3311,
                                           retry_before_t3346,
                                           retry_while_barred,
                                           service_request_while_not_updated,
                                           signature_not_as_given};
  constexpr Rule changed_in_edition_3[] = {accept_before_security_mode,
                                           accept_despite_hlr,
                                           accept_without_authentication,
                                           answer_missing,
                                           complete_missing,
                                           cut_by_capture,
                                           ended_context_claimed,
                                           identities_then_reject,
                                           imsi_then_reject,
                                           key_number_not_as_stored,
                                           llc_numbers_restarted,
                                           message_too_long,
                                           request_while_deregistered,
                                           accept_during_detach,
                                           ciphering_not_agreed,
                                           collision_mishandled,
                                           combined_while_barred,
                                           deleted_identity_used,
                                           dropped_context_signalled,
                                           llc_number_reused,
                                           nri_not_of_tmsi,
                                           paging_missing,
                                           periodic_update_missing,
                                           rai_not_as_given,
                                           reject_after_accept,
                                           repeat_missing,
                                           replaced_identity_used,
                                           request_missing,
                                           request_without_follow_on,
                                           retransmission_early,
                                           retry_before_t3302,
                                           retry_before_t3311,
                                           second_service_request,
                                           sent_while_deregistered,
                                           service_request_while_not_updated,
                                           service_type_without_reason,
                                           signature_not_as_given,
                                           stored_response_not_sent,
                                           t3312_extended_unsupported,
                                           tlli_of_wrong_kind,
                                           tmsi_status_wrong,
                                           too_many_retransmissions,
                                           traffic_while_not_updated,
                                           update_not_first,
                                           vector_not_renewed};
  if (std::ranges::count(changed_in_edition_3, rule) != 0) return 3;
  return std::ranges::count(changed_in_edition_2, rule) != 0 ? 2 : 1;
}

const char* name_of(Side side) {
  constexpr const char* names[] = {"", "ms", "network"};
  return names[static_cast<std::size_t>(side)];
}

Side Finding::side() const {
  return info_of(rule).trait == Trait::capability ? Side::ms
         : blamed != Side::unknown                ? blamed
                                                  : sender_of(direction);
}

const char* name_of(Doubt doubt) {
  constexpr const char* names[] = {"",      "loss",   "elsewhere", "delivery",    "identity",
                                   "order", "octets", "release",   "circumstance"};
  return names[static_cast<std::size_t>(doubt)];
}

Finding Finding::unless(const Excuse& doubt) const {
  Finding lowered = *this;
  if (doubt && kind() != Kind::note) {
    lowered.unproven = true;
    lowered.excuse = doubt;
  }
  return lowered;
}

bool Finding::discards_message() const {
  const Effect effect = info_of(rule).effect;
  if (unproven || effect == Effect::none) return false;
  return effect != Effect::syntax || place == Place::mandatory || place == Place::conditional;
}

bool Finding::says_the_same_as(const Finding& other) const {
  if (rule != other.rule || unproven != other.unproven) return false;
  const NamedValues& names = info_of(rule).names;
  // A syntax fault costs the element that it is in.
  const bool element_matters = names.element || info_of(rule).effect == Effect::syntax;
  return (!element_matters || std::string_view(element) == other.element) &&
         (!names.field || std::string_view(field) == other.field) && (!names.seen || seen == other.seen) &&
         (!names.wanted || wanted == other.wanted);
}

Text Finding::sentence(std::string_view frame_name) const {
  Text result = expand(info_of(rule).sentence, [&](Text& text, std::string_view key) {
    const std::uint32_t number = key.starts_with("seen") ? seen : wanted;
    if (hides_value && (key.starts_with("seen") || key == "reading")) {
      text << (key == "reading" ? "Its reading is hidden too" : "(hidden)");
    } else if (key == "element") {
      text << element;
    } else if (key == "field") {
      text << field;
    } else if (key == "frame" && !frame_name.empty()) {
      text << "frame " << frame_name;
    } else if (key == "frame") {
      wanted != 0 ? text << "frame " << wanted : text << "a frame that was filtered out";
    } else if (key == "allowed") {
      write_allowed(text, {meanings, meaning_count});
    } else if (key == "cause") {
      meanings != nullptr ? write_named(text << "cause ", {meanings, meaning_count}, seen)
                          : void(text << "the " << element);
    } else if (key == "reading") {
      write_reading(text, {meanings, meaning_count}, seen);
    } else if (key.ends_with(" named")) {
      write_named(text, {meanings, meaning_count}, number);
    } else if (key.ends_with('x') || key.ends_with(" identity")) {
      text << Hex{number, number > 0xffff ? 8U : 2U};
    } else {
      text << number;
    }
  });
  write_effect(result, *this);
  if (unproven) write_reason(result, excuse);
  return result;
}

void Findings::add(const Finding& finding) {
  if (kept_.push_back(finding)) return;
  ++dropped_;
  if (finding.kind() != Kind::violation) return;
  auto* milder =
      std::find_if(kept_.begin(), kept_.end(), [](auto& kept) { return kept.kind() != Kind::violation; });
  if (milder == kept_.end()) return;
  std::copy(milder + 1, kept_.end(), milder);
  kept_.back() = finding;
}

bool Findings::has(Rule rule) const {
  return std::any_of(begin(), end(), [&](auto& finding) { return finding.rule == rule; });
}

bool Findings::has(Kind kind) const {
  return std::any_of(begin(), end(), [&](auto& finding) { return finding.kind() == kind; });
}

}  // namespace gmm
