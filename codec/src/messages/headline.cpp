#include <array>

#include "elements/value_names.h"
#include "gmm/message.h"
#include "messages/header.h"

namespace gmm {

const char* name_of(MessageType type) {
  static constexpr auto names = [] {
    std::array<const char*, UINT8_MAX + 1> all{};
    for (int code = 0; code <= UINT8_MAX; ++code) all[code] = find_meaning(header::type_names, code)->text;
    return all;
  }();
  return names[static_cast<std::size_t>(type)];
}

// The elements that tell one message of a type from another.
Text headline(const Message& message) {
  Text line;
  const auto add = [&](const auto& member) {
    if (member && (!message.cut || message.usable(member) != nullptr)) summarise(line, *member);
  };
  add(message.attach_type);
  add(message.attach_result);
  add(message.update_type);
  add(message.update_result);
  if (message.detach_type) summarise(line, *message.detach_type, message.direction);
  add(message.service_type);
  for (const auto* identity :
       {&message.mobile_identity, &message.ptmsi, &message.allocated_ptmsi, &message.imeisv})
    add(*identity);
  add(message.identity_type);
  // Algorithm 0 is all that Iu mode ever sends; on Gb it has a finding.
  if (message.ciphering_algorithm && message.ciphering_algorithm->algorithm > 0)
    line.next() << "GEA/" << *message.ciphering_algorithm->algorithm;
  add(message.cause);
  if (message.full_name) line.next() << message.full_name->text().view();
  return line;
}

}  // namespace gmm
