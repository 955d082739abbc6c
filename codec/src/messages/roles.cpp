#include "messages/roles.h"

#include <cctype>

#include "gmm/message_table.h"
#include "layout/layout.h"

namespace gmm {
namespace {

constexpr MainElement six_main[] = {
    {&role::ms_network_capability, "net_cap"},
    {&role::ms_radio_access_capability, "ra_cap"},
    {&role::drx_parameter, "drx"},
    {&role::routing_area_id, "rai"},
    {&role::pdp_context_status, "pdp_status"},
    {&role::nas_container_for_ps_ho, "ps_ho"},
};

Text letters_of(std::string_view name) {
  Text letters;
  for (const char letter : name) {
    if (letter != '_' && letter != '-' && letter != ' ')
      letters << static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }
  return letters;
}

}  // namespace

void layout(Layout& walk, UnknownElement& value) {
  walk.octets(value.octets, Field{"element.value", "Value"}.heads());
}

std::span<const MainElement> main_elements() { return six_main; }

std::span<const Element* const> all_elements() {
  static const auto elements = [] {
    InlineVector<const Element*, 128> found;
    const auto add = [&](const Element* element) {
      if (std::find(found.begin(), found.end(), element) == found.end()) found.push_back(element);
    };
    for (const MainElement& main : six_main) add(main.element);
    for (const Element* element : message_elements()) add(element);
    add(&role::unknown);
    return found;
  }();
  return elements;
}

const Element* find_element(std::string_view name) {
  const Text wanted = letters_of(name);
  const auto matches = [&](const char* candidate) { return letters_of(candidate).view() == wanted.view(); };
  for (const MainElement& main : six_main) {
    if (matches(main.short_name)) return main.element;
  }
  for (const Element* element : all_elements()) {
    if (matches(element->name) || matches(element->label)) return element;
  }
  return nullptr;
}

const Part* Message::part_holding(const void* value) const {
  for (const Part& part : parts) {
    if (part.row != nullptr && part.row->element->find_in(*this) == value) return &part;
  }
  return nullptr;
}

bool Message::is_unusable(const void* value) const {
  // Few messages have such a part, and to find a member's takes a call for each.
  if (std::all_of(parts.begin(), parts.end(), [](const Part& part) { return part.usable; })) return false;
  const Part* part = part_holding(value);
  return part != nullptr && !part->usable;
}

}  // namespace gmm
