// What must hold for any input. The seeded tests and the fuzzers share it.
#pragma once

#include "support/messages.h"

namespace gmm::test {

/// Each returns what is wrong, or nothing.
[[nodiscard]] std::string check_message_shown(Bytes octets, const Context& context);
[[nodiscard]] std::string check_message_round_trip(Bytes octets, const Context& context);
[[nodiscard]] std::string check_cached_decode(Bytes octets, Context context, CapabilityCache& cache);
[[nodiscard]] std::string check_element(const Element& element, Bytes octets);
/// A null element stands for a message.
[[nodiscard]] std::string check_json_round_trip(Bytes octets, const Context& context,
                                                const Element* element = nullptr);

}  // namespace gmm::test
