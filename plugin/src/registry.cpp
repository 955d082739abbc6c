#include "registry.h"

#include <deque>
#include <unordered_map>
#include <utility>
#include <vector>

#include "command_line.h"
#include "gmm/catalogue.h"
#include "item_cache.h"

namespace gmm::plugin {
namespace {

// Wireshark keeps pointers into all of this until it exits.
struct Registry {
  int protocol = unregistered;
  int protocol_subtree = unregistered;
  std::vector<int> ids;
  std::vector<int> subtrees;
  std::vector<hf_register_info> fields;
  std::deque<std::vector<value_string>> value_names;
  std::unordered_map<std::string_view, RegisteredField> by_name;
  ItemCache<RegisteredField> by_item;
  std::uint64_t epoch = 1;
  FieldSet beside_type;
  FieldSet body;
  FieldSet tracking;
  bool only_prints_fields = false;
  std::unordered_map<const Element*, RegisteredElement> elements;
  std::deque<std::string> strings;
  std::deque<expert_field> experts;
  std::vector<ei_register_info> expert_infos;
  /// By rule: the place in `expert_infos` of its usual severity. Any others stand just before.
  std::vector<std::size_t> usual_experts;
} registry;

const value_string* value_names(Meanings meanings) {
  if (meanings.empty()) return nullptr;
  std::vector<value_string>& names = registry.value_names.emplace_back();
  const std::uint32_t highest = std::ranges::max(meanings, {}, &Meaning::last).last;
  for (std::uint32_t code = 0; code <= highest; ++code) {
    const Meaning* meaning = find_meaning(meanings, code);
    if (meaning != nullptr && meaning->text != nullptr) names.push_back({code, meaning->text});
  }
  names.push_back({0, nullptr});
  return names.data();
}

ftenum unsigned_type(std::uint32_t width) {
  if (width == 0 || width > 24) return FT_UINT32;
  return width > 16 ? FT_UINT24 : width > 8 ? FT_UINT16 : FT_UINT8;
}

header_field_info describe(const CatalogueEntry& entry) {
  const auto as = [&](ftenum type, int display = BASE_NONE, const void* strings = nullptr) {
    return header_field_info{
        entry.label.c_str(), entry.name.c_str(), type, display, strings, 0, nullptr, HFILL};
  };
  const value_string* names = value_names(entry.meanings);
  const int unnamed_as_number = names != nullptr ? BASE_SPECIAL_VALS : 0;
  switch (entry.type) {
    case FieldType::number: return as(unsigned_type(entry.width), BASE_DEC | unnamed_as_number, names);
    case FieldType::hex: return as(unsigned_type(entry.width), BASE_HEX | unnamed_as_number, names);
    case FieldType::signed_number: return as(FT_INT32, BASE_DEC);
    case FieldType::text:
    case FieldType::country:
    case FieldType::network: return as(FT_STRING);
    case FieldType::octets:
    case FieldType::utra_rrc:
    case FieldType::eutra_rrc: return as(FT_BYTES);
    case FieldType::group: return as(FT_NONE);
    case FieldType::duration: return as(FT_DOUBLE);
    case FieldType::interval: return as(FT_RELATIVE_TIME);
    case FieldType::timestamp: return as(FT_ABSOLUTE_TIME, ABSOLUTE_TIME_UTC);
    case FieldType::frame: return as(FT_FRAMENUM);
    case FieldType::request_frame: return as(FT_FRAMENUM, BASE_NONE, FRAMENUM_TYPE(FT_FRAMENUM_REQUEST));
    case FieldType::answer_frame: return as(FT_FRAMENUM, BASE_NONE, FRAMENUM_TYPE(FT_FRAMENUM_RESPONSE));
  }
  return as(FT_NONE);
}

void register_fields() {
  const std::vector<CatalogueEntry>& entries = catalogue();
  registry.ids.assign(entries.size(), unregistered);
  registry.subtrees.assign(entries.size(), unregistered);
  std::vector<int*> subtrees = {&registry.protocol_subtree};
  for (std::size_t i = 0; i < entries.size(); ++i) {
    registry.fields.push_back({&registry.ids[i], describe(entries[i])});
    if (entries[i].type == FieldType::group || holds_rrc(entries[i].type))
      subtrees.push_back(&registry.subtrees[i]);
  }
  proto_register_field_array(registry.protocol, registry.fields.data(),
                             static_cast<int>(registry.fields.size()));
  proto_register_subtree_array(subtrees.data(), static_cast<int>(subtrees.size()));
}

void index_fields() {
  const auto words = words_of_field_printing();
  registry.only_prints_fields = words.has_value();
  const auto is_printed = [&](const std::string& name) {
    return words && std::any_of(words->begin(), words->end(),
                                [&](const std::string& word) { return word.ends_with(name); });
  };
  for (std::size_t i = 0; i < catalogue().size(); ++i) {
    const CatalogueEntry& entry = catalogue()[i];
    const RegisteredField field{&registry.fields[i].hfinfo, registry.subtrees[i], is_printed(entry.name)};
    registry.by_name[entry.name] = field;
    const auto add_to = [&](FieldSet& set) {
      set.fields.push_back(field.info);
      set.always_wanted |= field.printed || (holds_rrc(entry.type) && &set != &registry.body);
    };
    for (const Element* element : entry.elements) add_to(registry.elements[element]);
    if (entry.topic == CatalogueEntry::Topic::element || entry.topic == CatalogueEntry::Topic::reaction)
      add_to(registry.body);
    if (entry.topic == CatalogueEntry::Topic::message && entry.name != "gmm.type")
      add_to(registry.beside_type);
    if (entry.topic == CatalogueEntry::Topic::tracking) add_to(registry.tracking);
  }
  for (auto& [element, known] : registry.elements) known.heading = registry.by_name[heading_name(*element)];
}

int group_of(Kind kind) {
  return kind == Kind::security ? PI_SECURITY : kind == Kind::legacy ? PI_DEPRECATED : PI_PROTOCOL;
}

// A finding's severity depends on its place and its proof, but Wireshark has one for each field. So a rule
// has a field for each, all with one name.
void register_rules() {
  for (const RuleInfo& rule : all_rules()) {
    std::string summary = rule.name;
    std::replace(summary.begin(), summary.end(), '_', ' ');
    const char* name = registry.strings.emplace_back(std::string("gmm.expert.") + rule.name).c_str();
    const char* words = registry.strings.emplace_back("GMM: " + summary).c_str();
    const auto add = [&](int severity) {
      registry.expert_infos.push_back({&registry.experts.emplace_back(expert_field EI_INIT),
                                       {name, group_of(rule.kind), severity, words, EXPFILL}});
    };
    const int usual = severity_of({.rule = rule.rule});
    const int highest = severity_of({.rule = rule.rule, .place = Place::mandatory});
    for (const int severity : {PI_NOTE, PI_WARN, PI_ERROR}) {
      if (severity <= highest && severity != usual) add(severity);
    }
    // A severity that the user chooses goes to the last field of that name.
    registry.usual_experts.push_back(registry.expert_infos.size());
    add(usual);
  }
  expert_register_field_array(expert_register_protocol(registry.protocol), registry.expert_infos.data(),
                              static_cast<int>(registry.expert_infos.size()));
}

}  // namespace

bool FieldSet::is_wanted() const {
  if (std::exchange(checked_in_, registry.epoch) != registry.epoch) {
    wanted_ = always_wanted || std::any_of(fields.begin(), fields.end(), [](const header_field_info* field) {
                return field->ref_type != HF_REF_TYPE_NONE;
              });
  }
  return wanted_;
}

void references_may_change() { ++registry.epoch; }

bool more_than_type_is_wanted() { return registry.beside_type.is_wanted(); }

bool any_element_is_wanted() { return registry.body.is_wanted(); }

int severity_of(const Finding& finding) {
  if (finding.kind() == Kind::violation) return finding.discards_message() ? PI_ERROR : PI_WARN;
  return finding.kind() == Kind::security ? PI_WARN : PI_NOTE;
}

void register_protocol() {
  registry.protocol = proto_register_protocol("GPRS Mobility Management", "GMM", "gmm");
  register_fields();
  register_rules();
  index_fields();
}

int protocol_id() { return registry.protocol; }

int protocol_subtree() { return registry.protocol_subtree; }

bool is_enabled() {
  static protocol_t* const protocol = find_protocol_by_id(protocol_id());
  return proto_is_protocol_enabled(protocol);
}

bool is_shown(proto_tree* tree) {
  return tree != nullptr && PTREE_DATA(tree)->visible && !registry.only_prints_fields;
}

bool a_tap_reads_the_tree() { return (union_of_tap_listener_flags() & TL_REQUIRES_PROTO_TREE) != 0; }

bool protocol_item_is_wanted(proto_tree* tree) {
  static const header_field_info* const protocol = proto_registrar_get_nth(static_cast<guint>(protocol_id()));
  return PTREE_DATA(tree)->visible || !PTREE_DATA(tree)->fake_protocols || a_tap_reads_the_tree() ||
         (protocol->ref_type != HF_REF_TYPE_NONE && protocol->ref_type != HF_REF_TYPE_INDIRECT);
}

bool tracking_is_wanted() { return registry.tracking.is_wanted(); }

const RegisteredField& registered(const Item& item) {
  return registry.by_item.at(item,
                             [](const Item& unknown) { return registry.by_name.at(unknown.name().view()); });
}

const RegisteredElement& registered(const Element& element) { return registry.elements.at(&element); }

RegisteredRule registered(const Finding& finding) {
  const ei_register_info* expert =
      &registry.expert_infos[registry.usual_experts[static_cast<std::size_t>(finding.rule)]];
  const bool is_chosen = expert->eiinfo.severity != expert->eiinfo.orig_severity;
  while (!is_chosen && expert->eiinfo.orig_severity != severity_of(finding)) --expert;
  return {expert->ids, &expert->eiinfo};
}

}  // namespace gmm::plugin
