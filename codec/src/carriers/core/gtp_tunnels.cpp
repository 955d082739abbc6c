#include "carriers/core/gtp_tunnels.h"

#include "base/aging_map.h"

namespace gmm {
namespace {

struct Tunnels {
  struct End {
    InlineString<17> imsi{};
    bool is_sgsn = false;
  };
  /// By host and TEID.
  AgingMap<End, 1 << 19> ends;
  /// The senders of requests, by transaction.
  AgingMap<End, 1 << 16> requesters;
};

}  // namespace

void add_gtp_message(Scan& scan, GtpMessage message) {
  if (scan.quoted_in != Quotation::none) return;
  auto& tunnels = scan.state<Tunnels>();
  CoreMessage& core = message.core;
  const bool is_answer = core.related.phase == Phase::answer || core.related.phase == Phase::refusal;
  // In a pool, another node may answer than the one that was asked.
  core.transaction = mix(mix(is_answer ? scan.hosts.to : scan.hosts.from, message.sequence),
                         static_cast<std::uint64_t>(core.related.matter));
  const Tunnels::End* receiver = is_answer ? tunnels.requesters.find(core.transaction) : nullptr;
  if (receiver == nullptr && message.teid != 0)
    receiver = tunnels.ends.find(mix(scan.hosts.to, message.teid));
  if (core.imsi.empty() && receiver != nullptr) core.imsi = receiver->imsi;
  core.is_from_sgsn = receiver != nullptr ? !receiver->is_sgsn : !is_answer;
  const Tunnels::End sender{core.imsi, core.is_from_sgsn};
  if (core.related.phase == Phase::request) tunnels.requesters[core.transaction] = sender;
  if (message.own_teid != 0) {
    tunnels.ends[mix(scan.hosts.from, message.own_teid)] = sender;
    if (!message.own_address.empty())
      tunnels.ends[mix(host_of(message.own_address), message.own_teid)] = sender;
  }
  scan.add_core(std::move(core));
}

}  // namespace gmm
