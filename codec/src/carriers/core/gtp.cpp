// GTPv1-C (TS 29.060).
#include "carriers/core/gtp.h"

#include <algorithm>

#include "carriers/common/handover_command.h"
#include "carriers/common/imsi_digits.h"
#include "carriers/core/gtp_tunnels.h"
#include "carriers/core/value_reader.h"
#include "messages/roles.h"

namespace gmm {
namespace gtp {
namespace {

// 7.7
enum Type : std::uint8_t {
  cause = 1,
  imsi = 2,
  rai = 3,
  tlli = 4,
  ptmsi = 5,
  triplet = 9,
  recovery = 14,
  data_teid = 16,
  control_teid = 17,
  teardown = 19,
  nsapi = 20,
  mm_context = 129,
  gsn_address = 133,
  msisdn = 134,
  quintuplet = 136,
  extension_header_list = 141,
  imei = 154,
  bss_container = 173
};

/// Of the types below 128, which have no length of their own; 0 for one that is unknown.
std::size_t fixed_length(std::uint8_t type) {
  constexpr std::uint8_t lengths[] = {0, 1, 8, 6, 4, 4, 0, 0, 1, 28, 0, 1, 3, 1, 1,
                                      1, 4, 4, 5, 1, 1, 1, 9, 1, 1,  2, 2, 2, 2, 1};
  constexpr std::uint8_t charging_id = 127;
  return type < std::size(lengths) ? lengths[type] : type == charging_id ? 4 : 0;
}

// 7.1
Related related_to(std::uint8_t type) {
  constexpr std::pair<std::uint8_t, Matter> requests[] = {
      {16, Matter::create_context}, {18, Matter::update_context},   {20, Matter::delete_context},
      {22, Matter::other_gtp},      {27, Matter::pdu_notification}, {29, Matter::other_gtp},
      {48, Matter::identification}, {50, Matter::context_transfer}, {53, Matter::relocation},
      {56, Matter::other_gtp},      {128, Matter::other_gtp}};
  for (const auto& [request, matter] : requests) {
    if (type == request || type == request + 1)
      return {matter, type == request ? Phase::request : Phase::answer, CauseList::gtp};
  }
  // The acknowledgements and completes of a transfer or a relocation
  return type >= 52 && type <= 62 ? Related{Matter::other_gtp} : Related();
}

// 7.7.28
void read_mm_context(Scan& scan, CoreMessage& core, Pdu value, bool is_damaged) {
  ValueReader reader(value.octets);
  reader.take(1);
  const std::size_t flags = reader.number(), mode = flags >> 6;
  const bool has_triplets = mode == 1;
  add_vector(scan, core, has_triplets || mode == 3 ? reader.gsm_key() : reader.umts_key());
  if (has_triplets) {
    for (std::size_t count = flags >> 3 & 7; count > 0; --count) add_vector(scan, core, reader.triplet());
  } else {
    const Bytes all = reader.take(reader.number(2));
    for (ValueReader quintuplets(all); quintuplets.size() < all.size();)
      add_vector(scan, core, quintuplets.quintuplet());
  }
  reader.element(role::drx_parameter, 2);
  reader.element(role::ms_network_capability, reader.number());
  reader.add_elements(scan, value.sent(), is_damaged);
}

void read_element(Scan& scan, GtpMessage& message, std::uint8_t type, Pdu whole, bool is_damaged) {
  CoreMessage& core = message.core;
  const Bytes value = whole.octets;
  if (type == mm_context) return read_mm_context(scan, core, whole, is_damaged);
  if (whole.uncaptured != 0) return;
  switch (type) {
    case cause:
      // 7.7.1: from 192 on it rejects.
      if (core.related.phase == Phase::answer && value[0] >= 192)
        core.related = {core.related.matter, Phase::refusal, CauseList::gtp, value[0]};
      return;
    case imsi:
      // It has eight octets, however few its digits.
      core.imsi = imsi_digits(
          value.first(static_cast<std::size_t>(std::ranges::find(value, 0xff) - value.begin())), 0);
      return;
    case rai: return void(std::ranges::copy(value, core.old_area.emplace().begin()));
    case tlli:
    case ptmsi: core.old_identity = number_at(value, 0, 4); return;
    case control_teid: message.own_teid = *number_at(value, 0, 4); return;
    case nsapi: core.nsapi = core.nsapi.value_or(value[0] & 0xf); return;
    case recovery: return note_gtp_restart_counter(scan, value[0]);
    case data_teid: message.data_ends.push_back({*number_at(value, 0, 4)}); return;
    case gsn_address:
      // That for the control plane comes first, and that for user data second.
      if (!message.data_ends.empty() && message.addresses < 2) message.data_ends[0].address = value;
      if (message.addresses++ == 0) message.own_addresses.push_back(value);
      return;
    case msisdn: core.msisdn = number_digits(value, 2); return;
    case imei: core.imei = imei_digits(value); return;
    case teardown: message.tears_down = (value[0] & 1) != 0; return;
    case triplet: return add_vector(scan, core, ValueReader(value).triplet());
    case quintuplet: return add_vector(scan, core, ValueReader(value).quintuplet());
    case bss_container: return scan_bss_container(scan, value);
    default: return;
  }
}

// 6.1
std::size_t start_of_elements(Bytes message) {
  std::size_t at = 12;
  for (bool has_next = (message[0] & 4) != 0;
       has_next && number_at(message, at - 1, 1) > 0U && number_at(message, at, 1) > 0U;)
    at += std::size_t{4} * message[at];
  return at;
}

}  // namespace
}  // namespace gtp

void scan_gtp(Scan& scan, Pdu pdu) {
  constexpr std::size_t before_length = 8;
  constexpr std::uint8_t last_echo = 2, version_not_supported = 3, error_indication = 26,
                         initiate_activation = 22, pdu_notification = 27;
  const std::uint32_t kind = number_at(pdu.octets, 1, 1).value_or(0);
  if (kind == version_not_supported) return add_gtp_version_refusal(scan, pdu.octets[0] >> 5);
  // Version 1, not GTP', and with the sequence number that GTP-C always has
  const auto sequence = number_at(pdu.octets, 8, 2);
  if (!sequence || (pdu.octets[0] & 0xf2) != 0x32) return;
  const std::size_t end = before_length + *number_at(pdu.octets, 2, 2);
  const Bytes octets = pdu.part(0, end).octets;
  GtpMessage message{.core = {gtp::related_to(pdu.octets[1])},
                     .version = 1,
                     .octets = octets,
                     .sequence = *sequence,
                     .teid = *number_at(pdu.octets, 4, 4),
                     .is_of_gateway = kind == initiate_activation || kind == pdu_notification};
  if (!message.core.related && kind > last_echo && kind != error_indication) return;
  for (std::size_t at = gtp::start_of_elements(pdu.octets); at < octets.size();) {
    const std::uint8_t type = octets[at++];
    const std::size_t length_size = type < 128 ? 0 : type == gtp::extension_header_list ? 1 : 2;
    const std::size_t size =
        type < 128 ? gtp::fixed_length(type) : number_at(octets, at, length_size).value_or(0);
    if (size == 0 && type < 128) break;
    at += length_size + size;
    gtp::read_element(scan, message, type, Pdu{octets}.part(at - size, size), at > end || end > pdu.sent());
  }
  if (kind == error_indication && !message.data_ends.empty())
    add_gtp_error_indication(scan, message.data_ends[0]);
  if (message.core.related) add_gtp_message(scan, std::move(message));
}

}  // namespace gmm
