#include "peel.h"

#include "gmm/message_table.h"
#include "gmm/scanner.h"

namespace gmm::cli {
namespace {

struct Carrier {
  std::string names;
  LayerKind kind;
  Bytes octets;
};

bool is_gsmtap(Bytes pdu) {
  return pdu.size() > 16 && pdu[0] == 2 && pdu[1] >= 4 && pdu[1] <= 8 && pdu[2] >= 1 && pdu[2] <= 0x14;
}

bool is_bssgp(Bytes pdu) { return is_gb(Packet().u32(2).add(pdu)); }

// TS 44.064 6.2, 6.3: a UI frame on SAPI 1
bool is_llc(Bytes frame) { return frame.size() >= 5 && (frame[0] & 0xbf) == 1 && (frame[1] & 0xe8) == 0xc0; }

/// Wireshark's dump of a whole frame starts with Ethernet, a Linux cooked header, or IP.
Bytes udp_payload_of(Bytes frame) {
  for (const std::size_t link : {0, 14, 16, 18, 20}) {
    const Bytes ip = frame.subspan(std::min(link, frame.size()));
    if (ip.size() < 28) break;
    const bool is_version_4 = ip[0] >> 4 == 4 && ip[9] == 17, is_version_6 = ip[0] >> 4 == 6 && ip[6] == 17;
    const Bytes udp = ip.subspan(std::min<std::size_t>(is_version_4 ? 4 * (ip[0] & 0xfU) : 40, ip.size()));
    const std::size_t length = udp.size() >= 8 ? udp[4] << 8 | udp[5] : 0;
    if ((is_version_4 || is_version_6) && length > 8 && length <= udp.size())
      return udp.subspan(8, length - 8);
  }
  return {};
}

std::optional<Carrier> carrier_of(Bytes octets) {
  const bool is_message =
      octets.size() < 2 || (octets[0] == protocol_discriminator &&
                            find_table(MessageType{octets[1]}, Direction::unknown) != nullptr);
  const Bytes payload = udp_payload_of(octets);
  if (is_gb(payload)) return Carrier{"IP, UDP, NS, BSSGP and LLC", LayerKind::ns, payload};
  if (is_gsmtap(payload)) return Carrier{"IP, UDP and GSMTAP", LayerKind::gsmtap, payload};
  if (is_message) return {};
  if (is_gb(octets)) return Carrier{"NS, BSSGP and LLC", LayerKind::ns, octets};
  if (is_bssgp(octets)) return Carrier{"BSSGP and LLC", LayerKind::bssgp, octets};
  if (is_gsmtap(octets)) return Carrier{"GSMTAP", LayerKind::gsmtap, octets};
  if (is_llc(octets)) return Carrier{"LLC", LayerKind::llc, octets};
  return {};
}

// The bytes tab of a deciphered frame still has its E bit.
bool has_plain_fcs(Bytes frame) {
  const Bytes fcs = frame.last(3);
  return llc_check_sequence(frame.first(frame.size() - 3)) ==
         static_cast<std::uint32_t>(fcs[0] | fcs[1] << 8 | fcs[2] << 16);
}

bool is_cut(const Subject& message) { return decode_message(message.octets, message.context).value.cut; }

// Logs often print an LLC frame without its FCS.
void consider_missing_fcs(Peeled& peeled, Bytes frame, const Context& given) {
  const bool has_wrong_fcs = peeled.messages.empty() || peeled.messages[0].context.checksum_wrong;
  const std::size_t mac_size = (frame[1] & 0x10) != 0 ? 4 : 0;
  if (!has_wrong_fcs || (frame[2] & 2) != 0 || frame.size() < 3 + mac_size) return;
  const Bytes information = frame.subspan(3, frame.size() - 3 - mac_size);
  Subject whole{{information.begin(), information.end()}, given};
  if (whole.context.mode == Mode::unknown) whole.context.mode = Mode::gb;
  const auto findings = [](const Subject& one) {
    return decode_message(one.octets, one.context).findings.size();
  };
  if (!holds_gmm(whole.octets) || is_cut(whole) ||
      (!peeled.messages.empty() && findings(peeled.messages[0]) < findings(whole)))
    return;
  peeled.messages = {whole};
  peeled.remark = "the frame seems to lack its FCS, so its last three octets are read as part of the message";
  peeled.is_whole = true;
}

bool is_exactly_a_message(Bytes octets, Context context) {
  if (octets.size() < 2 || octets[0] != protocol_discriminator) return false;
  context.logged = false;
  const auto decoded = decode_message(octets, context);
  return decoded.value.type && find_table(*decoded.value.type, Direction::unknown) != nullptr &&
         !decoded.value.cut && std::ranges::none_of(decoded.findings, [](const Finding& finding) {
           return finding.discards_message() || finding.rule == Rule::misframed_rest;
         });
}

/// Whether the header ends in this length, in one, two or four octets of either order.
bool ends_in_length(Bytes header, std::size_t length) {
  return std::ranges::any_of(std::array<std::size_t, 3>{1, 2, 4}, [&](std::size_t width) {
    if (width > header.size()) return false;
    std::size_t big = 0, little = 0;
    for (std::size_t i = 0; i < width; ++i) {
      big = big << 8 | header.last(width)[i];
      little = little << 8 | header.last(width)[width - 1 - i];
    }
    return big == length || little == length;
  });
}

// A modem's logger prints a message behind a short header of its own, and may pad the record with zeros.
Peeled peel_logger_header(const Subject& subject) {
  constexpr std::size_t longest_header = 32;
  const Bytes octets = subject.octets;
  if (octets.empty() || is_exactly_a_message(octets, subject.context)) return {};
  std::size_t least_end = octets.size();
  while (least_end != 0 && octets[least_end - 1] == 0) --least_end;
  Peeled peeled{.is_whole = true};
  for (std::size_t start = 1; start < std::min(least_end, longest_header + 1); ++start) {
    if (octets[start] != protocol_discriminator) continue;
    for (std::size_t end = least_end; end <= octets.size(); ++end) {
      const Bytes message = octets.subspan(start, end - start);
      if (!ends_in_length(octets.first(start), message.size()) ||
          !is_exactly_a_message(message, subject.context))
        continue;
      // Two readings would be a guess.
      if (!peeled.messages.empty()) return {};
      peeled.carriers = "a logger's record, behind a header of " + std::to_string(start) +
                        (start == 1 ? " octet" : " octets");
      peeled.messages = {{{message.begin(), message.end()}, subject.context}};
      if (end != octets.size()) peeled.remark = "the zeros behind it are padding";
    }
  }
  return peeled;
}

Peeled peel_carrier(const Subject& subject) {
  const std::optional<Carrier> carrier = carrier_of(subject.octets);
  if (!carrier) return {};
  Peeled peeled{carrier->names, {}, "it holds no message that can be found without Wireshark", true};
  Scanner scanner;
  std::vector<Layer> layers = {{carrier->kind, carrier->octets}};
  if (carrier->kind == LayerKind::llc && has_plain_fcs(carrier->octets))
    layers.push_back({LayerKind::layer_3, carrier->octets.subspan(3)});
  for (const Carried& carried : scanner.scan({}, layers)) {
    if (carried.what == Carried::What::ciphered)
      peeled.remark = "its LLC frame is ciphered; gmm-check --keys reads a capture of it";
    if (carried.what != Carried::What::message && carried.what != Carried::What::other_signalling) continue;
    Subject& message = peeled.messages.emplace_back(
        Subject{{carried.octets.begin(), carried.octets.end()}, carried.context});
    if (subject.context.direction != Direction::unknown)
      message.context.direction = subject.context.direction;
    if (subject.context.mode != Mode::unknown) message.context.mode = subject.context.mode;
    peeled.remark = carried.context.checksum_wrong ? "the FCS is wrong, so an octet may be too" : "";
    peeled.is_whole =
        !carried.context.checksum_wrong && (carrier->kind != LayerKind::gsmtap || !is_cut(message));
  }
  if (carrier->kind == LayerKind::llc) consider_missing_fcs(peeled, carrier->octets, subject.context);
  // Bare GSMTAP may hold any protocol.
  if (carrier->kind == LayerKind::gsmtap && carrier->octets[2] == 2 && peeled.messages.empty() &&
      4U * carrier->octets[1] < carrier->octets.size()) {
    const Bytes message = carrier->octets.subspan(std::size_t{4} * carrier->octets[1]);
    peeled.messages = {{{message.begin(), message.end()}, subject.context}};
    peeled.remark.clear();
  }
  return peeled;
}

}  // namespace

Peeled peel(const Subject& subject) {
  Peeled peeled = peel_carrier(subject);
  if (!peeled.messages.empty() && peeled.is_whole) return peeled;
  Peeled logged = peel_logger_header(subject);
  return logged.messages.empty() ? peeled : logged;
}

}  // namespace gmm::cli
