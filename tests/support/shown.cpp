#include "support/shown.h"

namespace gmm::test {

Shown::Shown(Bytes octets, const Context& context, std::string_view element) {
  Findings unused;
  if (element.empty()) {
    unused = decode_message(octets, context, this).findings;
  } else {
    decode_element(*find_element(element), octets, context, unused, this);
  }
}

std::string Shown::operator[](const std::string& name) const {
  const auto found = values.find("gmm." + name);
  return found != values.end() ? found->second : "";
}

bool Shown::begin_element(const Element& element, Span bits) {
  headings.emplace_back(element.label);
  last_bit = std::max(last_bit, bits.end());
  return true;
}

void Shown::field(const Item& item) {
  Text value;
  if (item.field.type == FieldType::hex) {
    value << item.number;
  } else {
    item.write_value(value);
  }
  Text label;
  item.write_label(label);
  const std::string name = item.name().c_str();
  std::string& all = values[name];
  all.append(all.empty() ? "" : ",").append(value.view());
  if (item.field.origin != Origin::derived) spans[name] = item.bits;
  last_bit = std::max(last_bit, item.bits.end());
}

void Shown::finding(const Finding& finding) {
  findings.push_back(finding);
  last_bit = std::max(last_bit, finding.bits.end());
}

}  // namespace gmm::test
