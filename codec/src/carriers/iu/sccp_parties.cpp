#include "carriers/iu/sccp_parties.h"

#include "base/digest.h"
#include "carriers/iu/m3ua.h"
#include "carriers/iu/sigtran.h"

namespace gmm {
namespace {

std::uint32_t title_of(Bytes digits) {
  return digits.empty() ? 0 : static_cast<std::uint32_t>(mix(digest(digits), 0)) | 1;
}

// Q.713 3.4. Bit 8 of the first octet announces a national format.
void read_sccp_address(Bytes address, SccpParty& party) {
  if (address.empty() || address[0] >= 0x80) return;
  std::size_t at = 1;
  if ((address[0] & 1) != 0) {
    if (address.size() >= 3) party.node.place = (address[2] << 8 | address[1]) & 0x3fff;
    at += 2;
  }
  if ((address[0] & 2) != 0)
    party.subsystem = static_cast<std::uint8_t>(number_at(address, at++, 1).value_or(0));
  // A translation may change what stands before the digits.
  constexpr std::size_t before_digits[] = {0, 1, 1, 2, 3};
  if (const unsigned form = address[0] >> 2 & 0xf; form != 0 && form < std::size(before_digits))
    party.node.title = title_of(Pdu{address}.from(at + before_digits[form]).octets);
}

// Q.713 4.10, 4.11 and 4.18 to 4.21: unitdata, extended and long, each followed by its service message.
void read_sccp_parties(Bytes message, SccpParties& parties) {
  constexpr std::uint32_t plain = 0x09, extended = 0x11, long_one = 0x13;
  const std::uint32_t type = number_at(message, 0, 1).value_or(0), kind = (type - 1) | 1;
  if (kind != plain && kind != extended && kind != long_one) return;
  if (type != kind) parties.return_cause = number_at(message, 1, 1);
  std::size_t pointer = kind == plain ? 2 : 3;
  for (SccpParty* party : {&parties.called, &parties.calling}) {
    std::size_t at = number_at(message, pointer, 1).value_or(0);
    if (kind == long_one) at |= number_at(message, ++pointer, 1).value_or(0) << 8;
    at += pointer++;
    read_sccp_address(Pdu{message}.part(at + 1, number_at(message, at, 1).value_or(0)).octets, *party);
  }
}

// RFC 3868 3.10.2. The parameter's own header and its two indicators take the place of a common header.
void read_sua_address(Bytes parameter, SccpParty& party) {
  constexpr std::uint32_t title = 0x8001, point_code = 0x8002, subsystem = 0x8003;
  take_sigtran_parameters(parameter, [&](std::uint32_t tag, std::size_t value) {
    const std::uint32_t number = number_at(parameter, value, 4).value_or(0);
    const std::size_t digits = number_at(parameter, value + 4, 1).value_or(0);
    if (tag == title) party.node.title = title_of(Pdu{parameter}.part(value + 8, (digits + 1) / 2).octets);
    if (tag == point_code) party.node.place = number;
    if (tag == subsystem) party.subsystem = static_cast<std::uint8_t>(number);
  });
}

// RFC 3868 3.2
void read_sua_parties(Bytes message, SccpParties& parties) {
  constexpr std::uint32_t source = 0x0102, destination = 0x0103, cause = 0x0106;
  take_sigtran_parameters(message, [&](std::uint32_t tag, std::size_t value) {
    const Bytes parameter = Pdu{message}.part(value - 4, *number_at(message, value - 2, 2)).octets;
    if (tag == source) read_sua_address(parameter, parties.calling);
    if (tag == destination) read_sua_address(parameter, parties.called);
    if (tag == cause) parties.return_cause = number_at(message, value + 3, 1);
  });
}

}  // namespace

SccpParties sccp_parties_of(const Scan& scan) {
  const auto& [origin, destination] = scan.state_of_frame<PointCodes>();
  SccpParties parties{{{.place = origin.value_or(scan.hosts.from)}},
                      {{.place = destination.value_or(scan.hosts.to)}}};
  const auto& [message, transport] = scan.state_of_frame<LastSccp>();
  transport == IuSignal::Transport::sua ? read_sua_parties(message, parties)
                                        : read_sccp_parties(message, parties);
  if (parties.return_cause) std::swap(parties.calling, parties.called);
  return parties;
}

}  // namespace gmm
