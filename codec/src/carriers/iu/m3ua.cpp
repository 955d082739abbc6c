// M3UA (RFC 4666), as far as it names the two ends.
#include "carriers/iu/m3ua.h"

#include "carriers/iu/sigtran.h"

namespace gmm {

// 3.3.1: the protocol data starts with the two point codes.
void scan_m3ua(Scan& scan, Pdu message) {
  constexpr std::uint32_t protocol_data_tag = 0x0210;
  take_sigtran_parameters(message.octets, [&](std::uint32_t tag, std::size_t value) {
    if (tag != protocol_data_tag) return;
    scan.state_of_frame<PointCodes>() = {number_at(message.octets, value, 4),
                                         number_at(message.octets, value + 4, 4)};
  });
}

}  // namespace gmm
