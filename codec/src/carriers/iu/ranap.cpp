// RANAP (TS 25.413).
#include "carriers/iu/ranap.h"

#include "carriers/common/imsi_digits.h"
#include "carriers/iu/aligned_per.h"
#include "carriers/iu/iu_transports.h"

namespace gmm {
namespace ranap {
namespace {

// 9.3.6
enum Id : std::uint16_t {
  lai = 15,
  nas_pdu = 16,
  imsi = 23,
  rac = 55,
  sapi = 59,
  redirection_indication = 129
};
constexpr std::uint32_t reroute_nas_request = 49;

struct Messages {
  std::optional<Pdu> sent, returned;
  /// Octets behind the message that its element still claims.
  std::size_t excess = 0;
};

// The LAI and the IMSI each start with an octet of PER's own.
Messages read(Bytes pdu, IuSignal& signal, Sighting& sighting) {
  Messages messages;
  Bytes location;
  Bytes code;
  signal.ranap_procedure = read_procedure(pdu, [&](std::uint32_t id, Bytes value) {
    if (id == lai) location = value;
    if (id == rac) code = value;
    if (id == sapi) signal.has_sapi = true;
    if (id == imsi && !value.empty() && value.size() == 4U + (value[0] >> 4))
      sighting.imsi = imsi_digits(value, 2);
    if (id == nas_pdu) {
      messages.sent = take_with_length(value);
      messages.excess = value.size();
    }
    if (id != redirection_indication) return;
    sighting.redirected = true;
    take_per_elements(value, 0, [&](std::uint32_t inner_id, Bytes inner) {
      if (inner_id == nas_pdu) messages.returned = take_with_length(inner);
    });
  });
  if (!pdu.empty()) signal.ranap_outcome = static_cast<IuSignal::Outcome>(pdu[0] >> 5 & 3);
  signal.has_location = !location.empty();
  if (location.size() >= 6 && !code.empty())
    sighting.area = {location[1], location[2], location[3], location[4], location[5], code[0]};
  return messages;
}

}  // namespace
}  // namespace ranap

void read_ranap(Bytes pdu, IuSignal& signal, Sighting& sighting) { ranap::read(pdu, signal, sighting); }

void scan_ranap(Scan& scan, Pdu pdu) {
  IuSignal& signal = waiting_iu_signal(scan);
  const ranap::Messages messages = ranap::read(pdu.octets, signal, scan.sighting);
  const bool returns_all = signal.ranap_procedure == ranap::reroute_nas_request;
  const bool is_spliced = is_spliced_across_gap(scan);
  scan.end_waiting();
  constexpr std::size_t header = 3;
  scan.context.carrier_damaged = is_spliced || !is_filled_by_value(pdu.from(header)) ||
                                 messages.excess != 0 ||
                                 (messages.sent && messages.sent->uncaptured > pdu.uncaptured);
  if (messages.sent) scan.add_message(*messages.sent);
  if (messages.returned) {
    scan.context.direction = Direction::uplink;
    scan.sighting.redirected = false;
    const auto add = [](Scan& within, Pdu message) { within.add_message(message); };
    scan.quote(Quotation::redirection, add, *messages.returned);
  }
  if (messages.sent || messages.returned) scan.rest = Scan::Rest::other_carriers;
  // It holds a whole Initial UE Message, which comes as the next layer.
  if (returns_all && !scan.in_icmp_error) scan.quoted_in = Quotation::redirection;
}

}  // namespace gmm
