// Countries and operators, from Wireshark's tables of ITU-T E.212. Null where it has no name.
#pragma once

#include "wireshark.h"

namespace gmm::plugin {

[[nodiscard]] const char* country_name(packet_info* pinfo, std::uint32_t mcc);
/// `plmn` is its three octets. The name lasts until the next call.
[[nodiscard]] const char* operator_name(packet_info* pinfo, std::uint32_t plmn);

}  // namespace gmm::plugin
