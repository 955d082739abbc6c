#include "support/properties.h"

#include <set>

#include "gmm/catalogue.h"
#include "gmm/elements/capability_cache.h"
#include "json_input.h"
#include "support/shown.h"

namespace gmm::test {
namespace {

// After these, some octets are missing or belong to no value.
bool has_framing_fault(const Findings& findings) {
  constexpr Rule rules[] = {Rule::message_too_short,     Rule::not_gmm,
                            Rule::misframed_rest,        Rule::mandatory_element_missing,
                            Rule::mandatory_element_cut, Rule::optional_element_cut,
                            Rule::element_too_short,     Rule::list_entry_cut,
                            Rule::identity_length_wrong, Rule::ra_cap_entry_overrun,
                            Rule::message_too_long,      Rule::cut_by_capture};
  return findings.dropped() != 0 ||
         std::any_of(std::begin(rules), std::end(rules), [&](Rule rule) { return findings.has(rule); });
}

std::string check_shown(const Shown& shown, std::size_t size) {
  static const std::set<std::string> names = [] {
    std::set<std::string> all;
    for (const CatalogueEntry& entry : catalogue()) all.insert(entry.name);
    return all;
  }();
  if (shown.last_bit > 8 * size) return "something is shown beyond the octets";
  for (const auto& [name, value] : shown.values) {
    if (!names.contains(name)) return name + " is not in the catalogue";
    if (cli::printable(value) != value) return name + " is not safe to print";
  }
  for (const Finding& finding : shown.findings) {
    const std::string_view clause = finding.clause();
    if (clause == "element" || clause.find(',') != std::string_view::npos)
      return std::string(finding.name()) + " has no single clause";
    if (!finding.sentence().view().ends_with('.'))
      return std::string(finding.name()) + " has a broken sentence";
  }
  return {};
}

std::string compare(Bytes octets, const Encoded& encoded, const OctetString& again) {
  if (encoded.error) return encoded.error->sentence().c_str();
  const Bytes result = Bytes(again).first(encoded.size);
  return std::ranges::equal(result, octets) ? "" : "encodes to " + to_hex(result);
}

std::string all_about(const Decoded<Message>& decoded) {
  OctetString again(longest_message);
  again.resize(encode(decoded.value, again).size);
  std::string text = to_hex(again);
  for (const Part& part : decoded.value.parts)
    text += (Text() << ' ' << part.octets << '/' << +part.usable).view();
  for (const Finding& finding : decoded.findings)
    text += (Text() << ' ' << finding.bits.start << '+' << finding.bits.size << ' ' << finding.clause() << ' '
                    << finding.sentence().view())
                .view();
  return text;
}

}  // namespace

std::string check_cached_decode(Bytes octets, Context context, CapabilityCache& cache) {
  const std::string expected = all_about(decode_message(octets, context));
  context.capability_cache = &cache;
  const std::string cached = all_about(decode_message(octets, context));
  return cached == expected ? "" : "the cache makes it " + cached + ", not " + expected;
}

std::string check_message_shown(Bytes octets, const Context& context) {
  const Shown shown(octets, context);
  const auto quiet = decode_message(octets, context);
  if (shown.findings.size() != quiet.findings.size() + quiet.findings.dropped())
    return "an observer changes the findings";
  // The first decode fills the cache, and the second reads it.
  static CapabilityCache cache;
  for (int round = 0; round < (quiet.value.ms_radio_access_capability ? 2 : 0); ++round) {
    if (std::string fault = check_cached_decode(octets, context, cache); !fault.empty()) return fault;
  }
  const std::string line = headline(quiet.value).c_str();
  return cli::printable(line) != line ? "the headline is not safe to print"
                                      : check_shown(shown, octets.size());
}

std::string check_message_round_trip(Bytes octets, const Context& context) {
  const auto decoded = decode_message(octets, context);
  OctetString again(longest_message);
  const Encoded encoded = encode(decoded.value, again);
  return has_framing_fault(decoded.findings) ? "" : compare(octets, encoded, again);
}

std::string check_element(const Element& element, Bytes octets) {
  struct Call {
    const Element& element;
    Bytes octets;
    std::string fault{};
  } call{element, octets};
  element.with_value(
      [](void* value, void* argument) {
        auto& [kind, input, fault] = *static_cast<Call*>(argument);
        Findings findings;
        decode_element(kind, input, {}, findings, nullptr, value);
        OctetString again(255);
        const Encoded encoded = encode_element(kind, value, again);
        const bool is_whole_value = kind.type.max_length != 0 && !findings.has(Rule::element_too_long);
        if (is_whole_value && !has_framing_fault(findings)) fault = compare(input, encoded, again);
      },
      &call);
  return call.fault.empty() ? check_shown(Shown(octets, {}, element.name), octets.size()) : call.fault;
}

std::string check_json_round_trip(Bytes octets, const Context& context, const Element* element) {
  const cli::Subject subject{{octets.begin(), octets.end()}, context, element};
  const OctetString again = cli::encode_json(cli::describe_as_json(subject)).at(0).octets;
  return again == subject.octets ? "" : "its JSON encodes to " + to_hex(again);
}

}  // namespace gmm::test
