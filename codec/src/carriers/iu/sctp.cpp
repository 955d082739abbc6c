// SCTP (RFC 9260): which association a packet belongs to, and what the capture lacks of it.
#include "carriers/iu/sctp.h"

#include <utility>

#include "carriers/common/numbers.h"

namespace gmm {
namespace {

constexpr std::size_t most_open_requests = 64;

std::uint64_t path_key(Nodes path) { return mix(path.from, path.to); }

std::uint64_t tag_key(const SctpPacket& packet) {
  return mix(mix(packet.source_port, packet.destination_port), packet.verification_tag);
}

/// What ties the answers of a connection to its request: the ports, and the caller's reference.
std::uint64_t answer_key(std::uint16_t caller_port, std::uint16_t called_port, const IuSignal& signal,
                         std::optional<std::uint32_t> reference) {
  const auto own = signal.transport == IuSignal::Transport::rua ? signal.context : reference;
  return own ? mix(mix(mix(caller_port, called_port), signal.domain.value_or(0)), *own) : 0;
}

// By the payload protocol identifier: none, M2UA, M3UA, SUA, M2PA or RUA.
bool may_carry_iu(std::uint32_t protocol) {
  return protocol == 0 || (protocol >= 2 && protocol <= 5) || protocol == 19;
}

}  // namespace

Associations::Sighted Associations::hear(const SctpPacket& packet, const IuSignal& signal) {
  const Path& path = find(packet);
  path.own->has_traffic = true;
  if (!path.other->has_traffic) pair_by_answer(packet, signal, path);
  return {path.nodes, {path.own->lost, path.other->lost}};
}

// For a direction whose other has not been seen. It may rename `path`.
void Associations::pair_by_answer(const SctpPacket& packet, const IuSignal& signal, const Path& path) {
  if (signal.step() == IuSignal::Step::request) {
    if (requests_.size() == most_open_requests) requests_.pop_front();
    requests_.push_back(
        {answer_key(packet.source_port, packet.destination_port, signal, signal.source_reference),
         path.nodes});
    path.own->has_called = true;
    return;
  }
  const std::uint64_t key =
      answer_key(packet.destination_port, packet.source_port, signal, signal.destination_reference);
  if (key == 0 || path.own->has_called) return;
  const auto request = std::find_if(requests_.rbegin(), requests_.rend(), [&](const Request& open) {
    return open.answer_key == key && !half_of(open.nodes.reversed()).has_traffic;
  });
  if (request == requests_.rend()) return;
  const Half own = *path.own;
  *name(packet, request->nodes.reversed()).own = own;
}

// 3.3.1: each chunk has the next number. One that comes again, or late, fills no gap that was counted.
void Associations::count_chunk(const SctpPacket& packet, std::uint32_t tsn, bool is_cut) {
  // So that the count cannot come round to where it was in one step.
  constexpr std::uint32_t most_counted = 999;
  Half& half = *find(packet).own;
  const std::uint32_t skipped = half.last_tsn ? tsn - *half.last_tsn - 1 : 0;
  const bool has_restarted = half.last_tsn && half.tag != packet.verification_tag;
  if (skipped > INT32_MAX && !has_restarted) return;
  half.lost = static_cast<std::uint16_t>(half.lost + (has_restarted ? 1 : std::min(skipped, most_counted)) +
                                         (is_cut ? 1 : 0));
  half.tag = packet.verification_tag;
  half.last_tsn = tsn;
}

Associations::Half& Associations::half_of(Nodes nodes) { return halves_[path_key(nodes)]; }

Associations::Path& Associations::find(const SctpPacket& packet) {
  const auto known = by_path_.find(path_key(packet.path));
  if (known == by_path_.end()) {
    // Tools that make captures from text leave the tag 0.
    const auto tagged = packet.verification_tag != 0 ? by_tag_.find(tag_key(packet)) : by_tag_.end();
    return name(packet, tagged != by_tag_.end() ? tagged->second : packet.path);
  }
  Path& path = known->second;
  if (std::exchange(path.tag, packet.verification_tag) != packet.verification_tag)
    by_tag_[tag_key(packet)] = path.nodes;
  return path;
}

Associations::Path& Associations::name(const SctpPacket& packet, Nodes nodes) {
  Half* own = &half_of(nodes);
  Half* other = &half_of(nodes.reversed());
  by_tag_[tag_key(packet)] = nodes;
  by_path_[path_key(packet.path.reversed())] = {nodes.reversed(), other, own};
  return by_path_[path_key(packet.path)] = {nodes, own, other, packet.verification_tag};
}

void scan_sctp(Scan& scan, Pdu packet) {
  const auto tag = number_at(packet.octets, 4, 4);
  if (!tag || scan.in_icmp_error) return;
  const auto source = static_cast<std::uint16_t>(*number_at(packet.octets, 0, 2));
  const auto destination = static_cast<std::uint16_t>(*number_at(packet.octets, 2, 2));
  const SctpPacket own{scan.ends(source, destination), source, destination, *tag};
  sctp_packet_of(scan) = own;
  constexpr std::uint32_t common_header = 12, data = 0, interleaved_data = 64;
  for (std::size_t at = common_header; number_at(packet.octets, at + 2, 2) >= 4U;
       at += (*number_at(packet.octets, at + 2, 2) + 3) / 4 * std::size_t{4}) {
    const auto tsn = number_at(packet.octets, at + 4, 4);
    if (!tsn || (packet.octets[at] != data && packet.octets[at] != interleaved_data)) continue;
    const bool is_cut = at + *number_at(packet.octets, at + 2, 2) > packet.octets.size();
    scan.state<Associations>().count_chunk(own, *tsn, is_cut);
    if (is_cut && may_carry_iu(number_at(packet.octets, at + 12, 4).value_or(0))) scan.count_cut_signalling();
  }
}

}  // namespace gmm
