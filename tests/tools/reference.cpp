// gmm-reference: prints the pages and lists that are made from the codec's own tables.
#include <iostream>
#include <map>

#include "gmm/catalogue.h"
#include "gmm/scanner.h"
#include "support/ciphered.h"
#include "support/player.h"
#include "support/rule_cases.h"

namespace gmm {
namespace {

std::string type_of(const CatalogueEntry& entry) {
  constexpr const char* names[] = {"number",  "number",  "number", "text",  "octets", "heading",
                                   "seconds", "seconds", "time",   "frame", "frame",  "frame",
                                   "text",    "text",    "octets", "octets"};
  static_assert(std::size(names) == static_cast<std::size_t>(FieldType::eutra_rrc) + 1);
  std::string type = entry.width != 0 ? std::to_string(entry.width) + (entry.width == 1 ? " bit" : " bits")
                                      : names[static_cast<std::size_t>(entry.type)];
  if (entry.origin == Origin::derived || entry.origin == Origin::quirk) type += ", derived";
  return type + (entry.hidden ? ", hidden" : "");
}

std::string values_of(Meanings meanings) {
  std::string values;
  bool first_code_taken = false;
  for (const Meaning& meaning : meanings) {
    const bool is_rest = meaning.first == 0 && meaning.last != 0 && first_code_taken;
    first_code_taken = true;
    if (meaning.text == nullptr) continue;
    const std::string codes =
        is_rest ? "others"
                : std::to_string(meaning.first) +
                      (meaning.last != meaning.first ? "-" + std::to_string(meaning.last) : "");
    values.append(values.empty() ? "" : "; ").append(codes).append(" ").append(meaning.text);
  }
  return values;
}

template <class Enum>
std::string names_from(Enum first, Enum last) {
  std::string names;
  for (int value = static_cast<int>(first); value <= static_cast<int>(last); ++value)
    names.append(names.empty() ? "`" : ", `").append(name_of(static_cast<Enum>(value))) += '`';
  return names;
}

// A filter with a wrong guess matches nothing, so a derived text field must say what it can hold.
std::string texts_of(const CatalogueEntry& entry) {
  const std::string statuses = names_from(UpdateStatus::updated, UpdateStatus::roaming_not_allowed);
  const std::map<std::string, std::string> texts = {
      {"direction", names_from(Direction::unknown, Direction::downlink)},
      {"mode", names_from(Mode::unknown, Mode::iu)},
      {"carrier", names_from(ElementCarrier::bssgp, ElementCarrier::eps_nas) + ", `a named dissector`"},
      {"quoted", names_from(Quotation::icmp_error, Quotation::redirection)},
      {"ciphered.reason", names_from(Closed::no_key, Closed::cut)},
      {"summary", "Like `[copy] Attach reject: PLMN not allowed (11)`"},
      {"finding.rule", "A name in [findings.md](findings.md)"},
      {"finding.kind", names_from(Kind::violation, Kind::note)},
      {"finding.side", "`ms` or `network`"},
      {"finding.clause", "Like `4.7.3.1.4` or `24.007 11.4.2`"},
      {"finding.sentence", "Free text"},
      {"finding.doubt", names_from(Doubt::loss, Doubt::circumstance)},
      {"reaction.clause", "Like `4.7.3.1.4`"},
      {"reaction.forbidden_list",
       names_from(ForbiddenList::plmns, ForbiddenList::areas_for_regional_service)},
      {"reaction.update_status", statuses},
      {"reaction.next_step", names_from(NextStep::none, NextStep::deactivate_contexts)},
      {"subscriber.imsi", "Digits"},
      {"subscriber.imei", "14 digits"},
      {"subscriber.tac", "8 digits"},
      {"cell", "Like `001-01, LAC 1, RAC 1, CI 5`"},
      {"procedure", names_from(ProcedureKind::attach, last_procedure_kind)},
      {"procedure.apn", "Labels with dots between them"},
      {"procedure.explanation", "Free text"},
      {"loss", "`context` or `registration`"},
      {"loss.explanation", "Free text"},
      {"related.imsi", "Digits"},
      {"related.imei", "14 digits"},
      {"related.summary", "Like `HLR: SendAuthInfo request`"},
      {"ended.procedure", "As `gmm.procedure`"},
      {"ended.outcome", "As `gmm.procedure.outcome`"},
      {"ended.imsi", "Digits, or `-`"},
      {"ended.tac", "Digits, or `-`"},
      {"ended.explanation", "Free text, or `-`"},
      {"procedure.variant", names_from(Variant::normal, Variant::by_network)},
      {"procedure.outcome", names_from(Outcome::open, Outcome::incomplete)},
      {"state", names_from(GmmState::deregistered, GmmState::service_request_initiated)},
      {"update_status", statuses}};
  if (entry.topic != CatalogueEntry::Topic::element) return texts.at(entry.name.substr(4));
  if (entry.name == "gmm.emergency.number") return "Digits, `*` and `#`";
  if (entry.name == "gmm.rai.in_hex") return "Like `0x2f46 0x01`";
  if (entry.name.ends_with(".text")) return "Free text";
  return entry.label.find("bits") != std::string::npos ? "Bits, like `0110`"
                                                       : "Digits, with any leading zeros";
}

std::string section_of(const CatalogueEntry& entry) {
  constexpr const char* topics[] = {"Message", "Findings", "What the MS must do",
                                    "Subscribers and procedures"};
  if (entry.elements.empty()) return topics[static_cast<std::size_t>(entry.topic)];
  if (entry.elements.size() == all_elements().size()) return "Any element";
  const ElementType& type = entry.elements.front()->type;
  return std::string(type.label) + " (" + type.clause + ")";
}

void print_fields() {
  std::cout
      << "# Fields\n\n"
         "Made from the codec by `tests/renew`; do not edit.\n\n"
         "A field holds the value as sent, and appears only when sent. Flags are the numbers 0 and 1. "
         "Derived\n"
         "fields stand in square brackets in the tree. A hidden field repeats another under the name of its\n"
         "element, so that a filter can tell the old RAI from the new one.\n";
  std::vector<std::string> order;
  std::map<std::string, std::string> sections;
  for (const CatalogueEntry& entry : catalogue()) {
    const auto [section, is_new] = sections.try_emplace(section_of(entry));
    if (is_new) order.push_back(section->first);
    section->second += "| `" + entry.name + "` | " + entry.label + " | " + type_of(entry) + " | " +
                       (entry.type == FieldType::text ? texts_of(entry) : values_of(entry.meanings)) + " |\n";
  }
  for (const std::string& title : order)
    std::cout << "\n## " << title << "\n\n| Field | Meaning | Type | Values |\n|---|---|---|---|\n"
              << sections[title];
}

/// The findings of the first test case that fires the rule.
std::vector<Finding> first_case_of(const RuleInfo& rule) {
  for (const test::Words& row : test::rule_cases()) {
    if (row.at(0) == rule.name) return test::findings_of(row.at(2), row.at(3), true);
  }
  for (const test::CipherCase& one : test::cipher_cases()) {
    if (one.rule == rule.rule) return one.findings(true);
  }
  for (const test::Scenario& scenario : test::scenarios()) {
    if (scenario.rule != rule.rule) continue;
    const MessageReport report =
        test::Player(scenario.only_in == Mode::iu ? Sighting::Link::iu : Sighting::Link::gb, true)
            .play(scenario.faulty)
            .wait(scenario.wait)
            .frame(static_cast<std::uint32_t>(scenario.faulty.size()));
    return {report.findings.begin(), report.findings.end()};
  }
  return {};
}

std::string example_of(const RuleInfo& rule) {
  for (const Finding& finding : first_case_of(rule)) {
    if (finding.rule == rule.rule) return finding.sentence().c_str();
  }
  throw std::runtime_error(std::string("no test case fires ") + rule.name);
}

void print_rules() {
  std::cout << "# Findings\n\n"
               "Made from the rule table by `tests/renew`; do not edit. [rules.md](rules.md) explains the "
               "kinds, and when\n"
               "a violation is lowered to a note.\n\n"
               "Clauses are those of TS 24.008 unless another spec is named. Where a rule has several, or "
               "that of the\n"
               "element, each finding names the one that applies. The examples come from the tests. "
               "Each rule is\n"
               "also an expert field, `gmm.expert.RULE`.\n\n"
               "| Rule | Kind | Clause | Example |\n|---|---|---|---|\n";
  for (const RuleInfo& rule : all_rules()) {
    std::cout << "| `" << rule.name << "` | " << name_of(rule.kind)
              << (is_standing_trait(rule.rule) ? ", trait" : "") << " | " << rule.clause << " | "
              << example_of(rule) << " |\n";
  }
}

void print_names() {
  for (const CatalogueEntry& entry : catalogue()) std::cout << "field\t" << entry.name << '\n';
  for (const RuleInfo& rule : all_rules()) std::cout << "rule\t" << rule.name << '\n';
}

}  // namespace
}  // namespace gmm

int main(int argc, char** argv) {
  const std::map<std::string_view, void (*)()> pages = {
      {"fields", gmm::print_fields}, {"findings", gmm::print_rules}, {"names", gmm::print_names}};
  const auto page = pages.find(argc == 2 ? argv[1] : "");
  if (page == pages.end()) {
    std::cerr << "usage: gmm-reference fields|findings|names\n";
    return 2;
  }
  try {
    page->second();
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
