// Messages with values that nothing else has, to see whether any output lets one through.
#pragma once

#include "support/messages.h"

namespace gmm::test {

/// One of each kind that holds a secret.
[[nodiscard]] const std::vector<Sample>& messages_with_secrets();
/// The first piece of three octets of a secret that the output has, in hex. It may stand there as octets, in
/// hex or as digits. Empty if there is none.
[[nodiscard]] std::string secret_in(std::string_view output);

}  // namespace gmm::test
