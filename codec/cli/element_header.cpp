#include "element_header.h"

#include "gmm/message_table.h"

namespace gmm::cli {
namespace {

bool is_identifier_of(const Element& element, std::uint8_t octet) {
  // Those of BSSGP (TS 48.018 11.3)
  if (&element == find_element("ra_cap") && octet == 0x13) return true;
  if (&element == find_element("drx") && octet == 0x0a) return true;
  for (const MessageTable& table : all_message_tables()) {
    for (const Row& row : table.rows) {
      const bool is_same_type = std::string_view(row.element->type.label) == element.type.label;
      if (is_same_type && row.place != Place::mandatory &&
          row.iei == (row.format == Format::half_tv ? octet & 0xf0 : octet))
        return true;
    }
  }
  return false;
}

std::size_t violations_in(const Element& element, Bytes value, const Context& context) {
  Findings findings;
  decode_element(element, value, context, findings);
  return static_cast<std::size_t>(std::count_if(findings.begin(), findings.end(), [](const Finding& finding) {
    return finding.kind() == Kind::violation || finding.rule == Rule::element_too_long;
  }));
}

}  // namespace

std::optional<ElementHeader> header_of(const Element& element, Bytes octets, const Context& context) {
  if (octets.empty()) return {};
  const ElementType& type = element.type;
  const bool has_identifier = is_identifier_of(element, octets[0]);
  if (type.max_length == 0) {
    if (!has_identifier || octets.size() != 1) return {};
    return ElementHeader{"its identifier (0x" + to_hex(octets).substr(0, 1) + "-)",
                         {static_cast<std::uint8_t>(octets[0] & 0xf)},
                         true};
  }
  const bool is_fixed = type.min_length == type.max_length;
  const auto is_length = [&](std::size_t at, unsigned flag = 0) {
    return octets.size() > at + type.min_length && octets[at] == ((octets.size() - at - 1) | flag);
  };
  // BSSGP sets the high bit of a short length.
  const std::size_t size =
      has_identifier && (is_length(1) || is_length(1, 0x80))                                  ? 2
      : is_length(0) || (has_identifier && is_fixed && octets.size() == type.max_length + 1U) ? 1
                                                                                              : 0;
  if (size == 0) return {};
  const char* what = size == 2 ? "its identifier and length" : is_length(0) ? "its length" : "its identifier";
  const Bytes value = octets.subspan(size);
  return ElementHeader{what + (" (0x" + to_hex(octets.first(size)) + ')'),
                       {value.begin(), value.end()},
                       violations_in(element, value, context) <= violations_in(element, octets, context)};
}

}  // namespace gmm::cli
