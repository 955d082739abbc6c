#include "checked_elements.h"

namespace gmm::plugin {

void CheckedElements::check(const EmbeddedElement& element, Bytes octets, Findings& findings) {
  slots_.resize(1024);
  Slot& slot =
      slots_[std::hash<std::string_view>()({reinterpret_cast<const char*>(octets.data()), octets.size()}) %
             slots_.size()];
  if (slot.element.element == element.element && slot.element.bits.start == element.bits.start &&
      slot.element.bits.size == element.bits.size &&
      std::equal(octets.begin(), octets.end(), slot.octets.begin(), slot.octets.end())) {
    for (const Finding& finding : slot.findings) findings.add(finding);
    return;
  }
  decode_embedded(element, octets, findings);
  if (octets.size() > decltype(slot.octets)::capacity() ||
      findings.size() > decltype(slot.findings)::capacity())
    return;
  slot.element = element;
  slot.octets.assign(octets);
  slot.findings.assign(findings);
}

}  // namespace gmm::plugin
