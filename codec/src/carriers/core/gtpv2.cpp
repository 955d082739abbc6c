// GTPv2-C (TS 29.274).
#include "carriers/core/gtpv2.h"

#include <algorithm>

#include "carriers/common/handover_command.h"
#include "carriers/common/imsi_digits.h"
#include "carriers/core/gtp_tunnels.h"
#include "carriers/core/value_reader.h"
#include "messages/roles.h"

namespace gmm {
namespace gtpv2 {
namespace {

// 8.1
enum Type : std::uint8_t {
  imsi = 1,
  cause = 2,
  recovery = 3,
  bearer = 73,
  equipment = 75,
  msisdn = 76,
  location = 86,
  tunnel_end = 87,
  bearer_context = 93,
  gsm_key_and_triplets = 103,
  gsm_key_and_quintuplets = 105,
  eps_context_and_quadruplets = 107,
  umts_key_and_quadruplets = 108,
  ptmsi = 111,
  guti = 117,
  container = 118,
};

// 6.1
Related related_to(std::uint8_t type) {
  constexpr std::pair<std::uint8_t, Matter> requests[] = {
      {32, Matter::create_context},   {34, Matter::update_context},    {36, Matter::delete_context},
      {95, Matter::other_gtp},        {97, Matter::other_gtp},         {99, Matter::delete_context},
      {128, Matter::identification},  {130, Matter::context_transfer}, {133, Matter::relocation},
      {135, Matter::other_gtp},       {139, Matter::other_gtp},        {170, Matter::other_gtp},
      {176, Matter::pdu_notification}};
  for (const auto& [request, matter] : requests) {
    if (type == request || type == request + 1)
      return {matter, type == request ? Phase::request : Phase::answer, CauseList::gtpv2};
  }
  // A Bearer Resource Failure Indication refuses a secondary context. Its success is a request of the
  // gateway.
  if (type == 69) return {Matter::create_context, Phase::answer, CauseList::gtpv2};
  // The lowest types belong to the path, and to no subscriber.
  return type > 3 ? Related{Matter::other_gtp} : Related();
}

// 8.38
void read_mm_context(Scan& scan, CoreMessage& core, std::uint8_t type, Pdu value, bool is_damaged) {
  constexpr std::size_t counts_and_kasme = 38, next_hop = 33, bit_rates = 8;
  ValueReader reader(value.octets);
  const Bytes flags = reader.take(3);
  if (flags.empty()) return;
  const bool is_eps = type == eps_context_and_quadruplets;
  if (is_eps) {
    reader.take(counts_and_kasme);
  } else {
    add_vector(scan, core,
               type == gsm_key_and_triplets || type == gsm_key_and_quintuplets ? reader.gsm_key()
                                                                               : reader.umts_key());
  }
  for (unsigned quadruplets = type >= eps_context_and_quadruplets ? flags[1] >> 2 & 7 : 0; quadruplets > 0;
       --quadruplets) {
    reader.take(16);               // RAND
    reader.take(reader.number());  // XRES
    reader.take(reader.number());  // AUTN
    reader.take(32);               // KASME
  }
  for (unsigned vectors = flags[1] >> 5; vectors > 0; --vectors)
    add_vector(scan, core, type == gsm_key_and_triplets ? reader.triplet() : reader.quintuplet());
  if ((flags[0] & 0x08) != 0) reader.element(role::drx_parameter, 2);
  if (is_eps && (flags[0] & 0x10) != 0) reader.take(next_hop);
  if (is_eps ? (flags[2] & 0x80) != 0 : (flags[1] & 1) != 0) reader.take(bit_rates);  // Subscribed
  if ((flags[1] & 2) != 0) reader.take(bit_rates);                                    // Used
  reader.take(reader.number());                                                       // UE network capability
  reader.element(role::ms_network_capability, reader.number());
  reader.add_elements(scan, value.sent(), is_damaged);
}

// 8.21: a CGI and a SAI may stand before the RAI.
void read_location(CoreMessage& core, Bytes value) {
  constexpr std::size_t identity_size = 7;
  ValueReader reader(value);
  const std::size_t flags = reader.number();
  reader.take(identity_size * ((flags & 1) + (flags >> 1 & 1)));
  if (const Bytes rai = reader.take(6); (flags & 4) != 0 && !rai.empty())
    std::ranges::copy(rai, core.old_area.emplace().begin());
}

// TS 23.003 2.8.2.2: an MME asks with the GUTI that the MS has made of its P-TMSI and RAI.
void read_guti(CoreMessage& core, Bytes value) {
  const auto m_tmsi = number_at(value, 6, 4);
  if (!m_tmsi) return;
  core.old_area = {value[0], value[1], value[2], value[3], value[4], value[7]};
  core.old_identity = (*m_tmsi & 0xff00ffff) | std::uint32_t{value[5]} << 16;
}

/// Hands `take` the type, the instance and the value of each element (8.2.1).
template <class Take>
void take_elements(Bytes octets, Take take) {
  constexpr std::size_t header = 4;
  for (std::size_t at = 0; at + header <= octets.size();) {
    const Pdu value = Pdu{octets}.part(at + header, *number_at(octets, at + 1, 2));
    take(octets[at], octets[at + 3] & 0xf, value);
    at += header + value.sent();
  }
}

// 8.22
void read_tunnel_end(GtpMessage& message, Bytes value) {
  ValueReader reader(value);
  const std::size_t flags = reader.number();
  message.own_teid = static_cast<std::uint32_t>(reader.number(4));
  if ((flags & 0x80) != 0) message.own_addresses.push_back(reader.take(4));
  if ((flags & 0x40) != 0) message.own_addresses.push_back(reader.take(16));
}

void read_element(Scan& scan, GtpMessage& message, std::uint8_t type, unsigned instance, Bytes value) {
  constexpr std::uint8_t bss_container = 2, first_rejection = 64;
  CoreMessage& core = message.core;
  switch (type) {
    case imsi: core.imsi = imsi_digits(value, 0); return;
    case cause:
      if (core.related.phase == Phase::answer && value[0] >= first_rejection)
        core.related = {core.related.matter, Phase::refusal, CauseList::gtpv2, value[0]};
      return;
    case recovery: return note_gtp_restart_counter(scan, value[0]);
    case equipment: core.imei = imei_digits(value); return;
    case msisdn: core.msisdn = number_digits(value, 0); return;
    case location: return read_location(core, value);
    case ptmsi: core.old_identity = number_at(value, 0, 4); return;
    case guti: return read_guti(core, value);
    case tunnel_end:
      // 7.2, 7.3: that of the sender is instance 0 in each message.
      if (instance == 0) read_tunnel_end(message, value);
      return;
    case bearer:
      // In an answer it is the linked bearer, not the one that was asked for.
      if (core.related.phase == Phase::request) core.nsapi = core.nsapi.value_or(value[0] & 0xf);
      return;
    case bearer_context:
      // The first is the default bearer. Other instances are those to be removed.
      return take_elements(instance == 0 ? value : Bytes(), [&](std::uint8_t inner, unsigned, Pdu part) {
        if (inner == bearer && !part.octets.empty()) core.nsapi = core.nsapi.value_or(part.octets[0] & 0xf);
        if (inner != tunnel_end) return;
        GtpMessage own;
        read_tunnel_end(own, part.octets);
        for (const Bytes address : own.own_addresses) message.data_ends.push_back({own.own_teid, address});
      });
    case container:
      if ((value[0] & 0xf) == bss_container) scan_bss_container(scan, value.subspan(1));
      return;
    default: return;
  }
}

}  // namespace
}  // namespace gtpv2

// 5.1, 8.2.1
void scan_gtpv2(Scan& scan, Pdu pdu) {
  constexpr std::size_t before_length = 4;
  constexpr std::uint8_t version_not_supported = 3, of_gateway[] = {95, 97, 99, 176};
  const auto length = number_at(pdu.octets, 2, 2);
  if (!length || pdu.octets[0] >> 5 != 2) return;
  const std::size_t end = before_length + *length;
  const Bytes octets = pdu.part(0, end).octets;
  if (octets[1] == version_not_supported) return add_gtp_version_refusal(scan, 2);
  const bool has_teid = (octets[0] & 0x08) != 0;
  GtpMessage message{.core = {gtpv2::related_to(octets[1])},
                     .version = 2,
                     .octets = octets,
                     .sequence = number_at(octets, has_teid ? 8 : 4, 3).value_or(0),
                     .teid = has_teid ? number_at(octets, 4, 4).value_or(0) : 0,
                     .is_of_gateway = std::ranges::count(of_gateway, octets[1]) != 0};
  const Bytes elements = Pdu{octets}.from(has_teid ? 12 : 8).octets;
  gtpv2::take_elements(elements, [&](std::uint8_t type, unsigned instance, Pdu value) {
    if (type >= gtpv2::gsm_key_and_triplets && type <= gtpv2::umts_key_and_quadruplets) {
      gtpv2::read_mm_context(scan, message.core, type, value,
                             value.uncaptured > end - octets.size() || end > pdu.sent());
    } else if (value.uncaptured == 0 && !value.octets.empty()) {
      gtpv2::read_element(scan, message, type, instance, value.octets);
    }
  });
  if (message.core.related) add_gtp_message(scan, std::move(message));
}

}  // namespace gmm
