#include "carriers/common/llc_frame.h"

#include <array>

#include "carriers/common/numbers.h"
#include "gmm/carriers.h"

namespace gmm {
namespace {

constexpr std::uint8_t signalling_sapi = 1, sms_sapi = 7;
constexpr std::size_t u_header = 2, fcs_size = 3, mac_size = 4;
// N202: what the FCS covers of the information in unprotected mode.
constexpr std::size_t always_protected = 4;

constexpr auto fcs_table = [] {
  std::array<std::uint32_t, 256> table{};
  for (std::uint32_t octet = 0; octet < table.size(); ++octet) {
    std::uint32_t crc = octet;
    for (int bit = 0; bit < 8; ++bit) crc = crc >> 1 ^ ((crc & 1) != 0 ? 0xad85dd : 0);
    table[octet] = crc;
  }
  return table;
}();

// 6.4.1.6: XL, five bits of type, and two bits of length, to which XL adds six.
void read_xid(Bytes parameters, LlcFrame& read) {
  constexpr unsigned iov_ui_type = 1, reset_type = 12;
  for (std::size_t at = 0; at < parameters.size();) {
    const std::uint8_t first = parameters[at++];
    const unsigned type = first >> 2 & 0x1fU;
    std::size_t length = first & 3;
    if ((first & 0x80) != 0 && at < parameters.size()) length = length << 6 | parameters[at++] >> 2;
    read.resets |= type == reset_type;
    if (type == iov_ui_type && length == 4) read.iov_ui = number_at(parameters, at, 4);
    at += length;
  }
}

}  // namespace

// 5.5: computed and sent with the lowest bit first.
std::uint32_t llc_check_sequence(Bytes octets) {
  std::uint32_t crc = 0xffffff;
  for (const std::uint8_t octet : octets) crc = crc >> 8 ^ fcs_table[(crc ^ octet) & 0xff];
  return crc ^ 0xffffff;
}

bool has_right_fcs(Bytes frame, const LlcFrame& read) {
  const std::size_t end = frame.size() - fcs_size;
  const Bytes sent = frame.subspan(end);
  const std::size_t covered = read.protects_all ? end : std::min(end, llc_ui_header + always_protected);
  return llc_check_sequence(frame.first(covered)) ==
         static_cast<std::uint32_t>(sent[0] | sent[1] << 8 | sent[2] << 16);
}

// 6.2.3, 6.3: an I or a UI frame on SAPI 3, 5, 9 or 11
bool holds_user_data(Bytes frame) {
  constexpr unsigned data_sapis = 1 << 3 | 1 << 5 | 1 << 9 | 1 << 11;
  return frame.size() >= 2 && (frame[0] & 0x80) == 0 && (data_sapis >> (frame[0] & 0xf) & 1) != 0 &&
         ((frame[1] & 0x80) == 0 || (frame[1] & 0xe0) == 0xc0);
}

// 6.2 and 6.3
LlcFrame read_llc(Pdu frame) {
  const Bytes octets = frame.octets;
  LlcFrame read;
  if (octets.size() < llc_ui_header || (octets[0] & 0x80) != 0) return read;
  // An XID response may have no parameter.
  const bool is_xid = (octets[1] & 0xef) == 0xeb;
  if (frame.sent() < (is_xid ? u_header : llc_ui_header) + fcs_size) return read;
  read.command_bit = (octets[0] & 0x40) != 0;
  read.sapi = octets[0] & 0xf;
  if (is_xid) {
    read.is_any_xid = true;
    read_xid(frame.part(u_header, frame.sent() - u_header - fcs_size).octets, read);
  } else if ((octets[1] & 0xe0) == 0xc0 && (read.sapi == signalling_sapi || read.sapi == sms_sapi)) {
    (read.sapi == sms_sapi ? read.is_sms : read.is_signalling) = true;
    read.sequence = static_cast<std::uint16_t>((octets[1] & 7) << 6 | octets[2] >> 2);
    read.ciphered = (octets[2] & 2) != 0;
    read.protects_all = (octets[2] & 1) != 0;
    // 6.3.5.2a: with the IP bit, a MAC stands between the information and the FCS.
    const std::size_t trailer = fcs_size + ((octets[1] & 0x10) != 0 ? mac_size : 0);
    read.information = frame.part(llc_ui_header, std::max(frame.sent() - llc_ui_header, trailer) - trailer);
  }
  return read;
}

}  // namespace gmm
