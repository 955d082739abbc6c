#include "baseline/ignored.h"

#include <algorithm>

#include "gmm/catalogue.h"

namespace gmm::check {

bool Ignored::add(const std::string& name) {
  if (std::ranges::count(session_names, name) != 0 || name == session_transaction_name) {
    fields_.insert(name);
    names_.insert(name);
    return true;
  }
  bool is_known = find_rule(name) != nullptr;
  if (is_known) {
    rules_.insert(name);
  } else {
    const std::string full = name.starts_with("gmm.") ? name : "gmm." + name;
    const Element* element = find_element(full.substr(full.starts_with("gmm.element.") ? 12 : 4));
    for (const CatalogueEntry& entry : catalogue()) {
      const bool is_named = entry.name == full || entry.name.starts_with(full + '.') ||
                            (element != nullptr && entry.name == heading_name(*element));
      if (is_named) fields_.insert(entry.name);
      is_known |= is_named;
      if (element != nullptr && entry.elements.size() < all_elements().size() &&
          std::count(entry.elements.begin(), entry.elements.end(), element) != 0)
        fields_of_elements_.insert(entry.name);
    }
  }
  if (is_known) names_.insert(name);
  return is_known;
}

}  // namespace gmm::check
