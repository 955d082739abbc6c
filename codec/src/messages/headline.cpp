#include "gmm/message_table.h"
#include "messages/header.h"
#include "messages/roles.h"

namespace gmm {
namespace {

// The elements that tell one message of a type from another.
constexpr const Element* telling_elements[] = {
    &role::attach_type,     &role::attach_result, &role::update_type,     &role::update_result,
    &role::detach_type,     &role::service_type,  &role::mobile_identity, &role::ptmsi,
    &role::allocated_ptmsi, &role::imeisv,        &role::identity_type,   &role::ciphering_algorithm,
    &role::cause,           &role::full_name,
};

class HeadingCollector final : public Observer {
 public:
  explicit HeadingCollector(Text& line) : line_(line) {}

  [[nodiscard]] bool wants_summaries() const override { return true; }
  bool begin_element(const Element& /*element*/, Span /*bits*/) override { return true; }
  void end_element(std::string_view summary) override {
    if (!summary.empty()) line_.next() << summary;
  }
  void begin_group(const Item& /*item*/) override {}
  void end_group(Span /*bits*/, std::string_view /*summary*/) override {}
  void field(const Item& /*item*/) override {}
  void finding(const Finding& /*finding*/) override {}

 private:
  Text& line_;
};

}  // namespace

const char* name_of(MessageType type) {
  return find_meaning(header::type_names, static_cast<std::uint8_t>(type))->text;
}

Text headline(const Message& message) {
  Text line;
  HeadingCollector collector(line);
  for (const Element* element : telling_elements) {
    const void* value = element->find_in(message);
    const auto is_cut = [&](const Part& part) {
      return message.cut && !part.usable && part.row->element == element;
    };
    if (value == nullptr || std::any_of(message.parts.begin(), message.parts.end(), is_cut)) continue;
    // Algorithm 0 is all that Iu mode ever sends; on Gb it has a finding.
    if (element == &role::ciphering_algorithm && message.ciphering_algorithm->algorithm == 0) continue;
    // Headings come from reading, so the value takes the way over its octets.
    std::uint8_t octets[255];
    Findings unused;
    if (const Encoded encoded = encode_element(*element, value, octets, message.direction)) {
      decode_element(*element, {octets, encoded.size}, {.direction = message.direction}, unused, &collector);
    }
  }
  return line;
}

}  // namespace gmm
