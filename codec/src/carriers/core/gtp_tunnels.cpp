#include "carriers/core/gtp_tunnels.h"

#include <utility>

#include "base/aging_map.h"
#include "base/digest.h"
#include "carriers/core/transactions.h"
#include "tracking/ledger/windows.h"

namespace gmm {
namespace {

struct Tunnel {
  InlineString<17> imsi{};
  /// Bit n stands for NSAPI n.
  std::uint16_t bearers = 0;
  /// After this, its TEIDs may be another subscriber's.
  Time end = Time::max();
};

struct TunnelEnd {
  std::shared_ptr<Tunnel> tunnel{};
  bool is_sgsn = false;
};

struct DataTunnel {
  std::shared_ptr<Tunnel> tunnel{};
  Code nsapi{};
};

struct GtpRequest {
  std::uint64_t transaction = 0, digest = 0, receiver = 0;
  Time time{};
  TunnelEnd sender{};
  std::uint32_t own_teid = 0;
  std::uint8_t version = 0;
  Matter matter{};
  Code nsapi{};
  bool tears_down = false, is_answered = false;
};
using GtpRequests = std::vector<std::shared_ptr<GtpRequest>>;

struct Tunnels {
  /// By host and TEID.
  AgingMap<TunnelEnd, 1 << 19> ends;
  /// Likewise, the gateways' ends for user data.
  AgingMap<DataTunnel, 1 << 19> data_ends;
  /// By host.
  AgingMap<Code, 1 << 12> restart_counters;
  /// The latest, by their sender's socket and their sequence number, and by their two sockets.
  AgingMap<GtpRequests, 1 << 16> numbered, on_path;

  void keep_about(std::size_t entries) {
    ends.keep_about(entries);
    data_ends.keep_about(entries);
    numbered.keep_about(entries);
    on_path.keep_about(entries);
  }
};

Time time_of(const Scan& scan) { return scan.envelope.time.value_or(Time{}); }

void remember(GtpRequests& latest, const std::shared_ptr<GtpRequest>& request) {
  constexpr std::size_t most = 8;
  std::erase_if(latest, [&](const auto& old) { return request->time - old->time > window::core_answer; });
  if (latest.size() == most) latest.erase(latest.begin());
  latest.push_back(request);
}

/// The latest request from that socket with the message's number, that `fits`. Null for none.
template <class Fits>
GtpRequest* find_request(const Scan& scan, std::uint64_t socket, const GtpMessage& message, Fits fits) {
  GtpRequest* found = nullptr;
  const GtpRequests* all = scan.state<Tunnels>().numbered.find(mix(socket, message.sequence));
  for (const auto& request : all != nullptr ? std::span(*all) : std::span<const GtpRequests::value_type>()) {
    if (request->version == message.version && request->matter == message.core.related.matter &&
        time_of(scan) - request->time <= window::core_answer && fits(*request))
      found = request.get();
  }
  return found;
}

// TS 29.060 7.6, TS 29.274 7.6: a number counts on one path, and the answer goes to the request's TEID.
GtpRequest* request_of_answer(const Scan& scan, const GtpMessage& answer) {
  const Nodes ends = scan.ends();
  const auto fits_teid = [&](const GtpRequest& request) {
    return answer.teid == 0 || request.own_teid == 0 || answer.teid == request.own_teid;
  };
  GtpRequest* found = find_request(scan, ends.to, answer, [&](const GtpRequest& request) {
    return request.receiver == ends.from && fits_teid(request);
  });
  if (found != nullptr) return found;
  // In a pool, another node may answer than the one that was asked.
  int count = 0;
  found = find_request(scan, ends.to, answer, [&](const GtpRequest& request) {
    const bool is_named = answer.teid != 0 && answer.teid == request.own_teid;
    const bool may_be_relayed = party_of(request.matter) == Party::other_sgsn && fits_teid(request);
    return !request.is_answered && (is_named || may_be_relayed) && ++count != 0;
  });
  return count == 1 ? found : nullptr;
}

/// By the TEID in its header, or else a new tunnel.
TunnelEnd sender_of(const Scan& scan, const GtpMessage& message, bool is_sgsn) {
  const InlineString<17>& imsi = message.core.imsi;
  const TunnelEnd* receiver =
      message.teid != 0 ? scan.state<Tunnels>().ends.find(mix(scan.hosts.to, message.teid)) : nullptr;
  if (receiver != nullptr && time_of(scan) <= receiver->tunnel->end &&
      (imsi.empty() || receiver->tunnel->imsi.empty() || imsi == receiver->tunnel->imsi))
    return {receiver->tunnel, !receiver->is_sgsn};
  const bool is_transfer = party_of(message.core.related.matter) == Party::other_sgsn;
  return {std::make_shared<Tunnel>(
              Tunnel{.end = is_transfer ? time_of(scan) + window::core_answer : Time::max()}),
          is_sgsn};
}

GtpRequest* own_request(Scan& scan, const GtpMessage& message) {
  const Nodes ends = scan.ends();
  const std::uint64_t own = digest(message.octets);
  // An ICMP error may quote only its start.
  const bool is_quoted = scan.quoted_in != Quotation::none;
  GtpRequest* earlier = find_request(scan, ends.from, message, [&](const GtpRequest& request) {
    return request.receiver == ends.to && (is_quoted || request.digest == own);
  });
  if (earlier != nullptr || is_quoted) return earlier;
  const auto request = std::make_shared<GtpRequest>(
      GtpRequest{new_transaction(scan), own, ends.to, time_of(scan),
                 sender_of(scan, message, !message.is_of_gateway), message.own_teid, message.version,
                 message.core.related.matter, message.core.nsapi, message.tears_down});
  auto& tunnels = scan.state<Tunnels>();
  remember(tunnels.numbered[mix(ends.from, message.sequence)], request);
  remember(tunnels.on_path[mix(ends.from, ends.to)], request);
  return request.get();
}

void close_request(GtpRequest& request, Phase phase) {
  Tunnel& tunnel = *request.sender.tunnel;
  const unsigned bearer = request.nsapi ? 1U << *request.nsapi : 0;
  if (std::exchange(request.is_answered, true) || party_of(request.matter) != Party::ggsn) return;
  const bool deletes = request.matter == Matter::delete_context && phase != Phase::returned;
  if (deletes) {
    tunnel.bearers = static_cast<std::uint16_t>(request.tears_down ? 0 : tunnel.bearers & ~bearer);
  } else if (phase == Phase::answer) {
    tunnel.bearers |= static_cast<std::uint16_t>(bearer);
  }
  // Two requests may have begun one tunnel, so the second can open it again.
  if (deletes || request.matter == Matter::create_context)
    tunnel.end = tunnel.bearers == 0 && (deletes || phase != Phase::answer) ? Time::min() : Time::max();
}

void add_within(Scan& scan, CoreMessage core, const TunnelEnd& sender, const GtpRequest* request) {
  InlineString<17>& imsi = sender.tunnel->imsi;
  // A refusal may have an IMSI that its sender does not vouch for.
  if (core.imsi.empty()) {
    core.imsi = imsi;
  } else if (core.related.phase != Phase::refusal) {
    imsi = core.imsi;
  }
  core.is_from_sgsn = sender.is_sgsn;
  core.gateway = static_cast<std::uint32_t>(sender.is_sgsn ? scan.hosts.to : scan.hosts.from);
  core.transaction = request != nullptr ? request->transaction : 0;
  scan.add_core(std::move(core));
}

void add_return(Scan& scan, GtpRequest& request, Code cause) {
  close_request(request, Phase::returned);
  add_within(scan, {{request.matter, Phase::returned, CauseList::gtp, cause}},
             {request.sender.tunnel, !request.sender.is_sgsn}, &request);
}

}  // namespace

void add_gtp_message(Scan& scan, GtpMessage message) {
  const Phase phase = message.core.related.phase;
  GtpRequest* request = phase == Phase::request ? own_request(scan, message) : nullptr;
  if (scan.quoted_in != Quotation::none) return request != nullptr ? add_return(scan, *request, {}) : void();
  const bool is_answer = phase == Phase::answer || phase == Phase::refusal;
  if (is_answer) request = request_of_answer(scan, message);
  const TunnelEnd sender = request != nullptr
                               ? TunnelEnd{request->sender.tunnel, request->sender.is_sgsn != is_answer}
                               : sender_of(scan, message, !is_answer);
  if (is_answer && request != nullptr) close_request(*request, phase);
  if (message.own_teid != 0) {
    auto& ends = scan.state<Tunnels>().ends;
    ends[mix(scan.hosts.from, message.own_teid)] = sender;
    for (const Bytes address : message.own_addresses) ends[mix(host_of(address), message.own_teid)] = sender;
  }
  for (const auto& [teid, address] : sender.is_sgsn ? decltype(message.data_ends)() : message.data_ends)
    scan.state<Tunnels>().data_ends[mix(host_of(address), teid)] = {
        sender.tunnel, request != nullptr && request->nsapi ? request->nsapi : message.core.nsapi};
  add_within(scan, std::move(message.core), sender, request);
}

// TS 29.281 7.3.1
void add_gtp_error_indication(Scan& scan, const GtpMessage::DataEnd& unknown) {
  if (scan.quoted_in != Quotation::none) return;
  const std::uint64_t host = unknown.address.empty() ? scan.hosts.from : host_of(unknown.address);
  const DataTunnel* found = scan.state<Tunnels>().data_ends.find(mix(host, unknown.teid));
  if (found != nullptr && time_of(scan) <= found->tunnel->end)
    add_within(scan, {.related = {Matter::error_indication}, .nsapi = found->nsapi}, {found->tunnel},
               nullptr);
}

// TS 23.007 18. In GTP-U the counter is always 0 (TS 29.281 8.2).
void note_gtp_restart_counter(Scan& scan, std::uint8_t counter) {
  constexpr std::uint32_t user_plane_port = 2152;
  if (scan.quoted_in != Quotation::none || scan.envelope.from.port == user_plane_port ||
      scan.envelope.to.port == user_plane_port)
    return;
  const Code before = std::exchange(scan.state<Tunnels>().restart_counters[scan.hosts.from], counter);
  if (before && before != counter)
    scan.add_core(
        {.related = {Matter::gateway_restart}, .gateway = static_cast<std::uint32_t>(scan.hosts.from)});
}

// TS 29.060 7.2.3, TS 29.274 7.1.3. Another version cannot repeat the number, but answers in order.
void add_gtp_version_refusal(Scan& scan, std::uint8_t version) {
  constexpr std::uint8_t version_not_supported = 198;
  if (scan.quoted_in != Quotation::none) return;
  const Nodes ends = scan.ends();
  for (const auto& request : scan.state<Tunnels>().on_path[mix(ends.to, ends.from)]) {
    if (request->is_answered || request->version == version ||
        time_of(scan) - request->time > window::core_answer)
      continue;
    return add_return(scan, *request, version_not_supported);
  }
}

}  // namespace gmm
