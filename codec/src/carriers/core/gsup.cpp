// GSUP, which Osmocom's SGSN and HLR speak in place of MAP.
#include "carriers/core/gsup.h"

#include <utility>

#include "base/aging_map.h"
#include "base/digest.h"
#include "carriers/common/imsi_digits.h"
#include "carriers/common/numbers.h"
#include "carriers/core/transactions.h"
#include "carriers/core/vectors.h"

namespace gmm {
namespace gsup {
namespace {

enum Tag : std::uint8_t {
  imsi = 0x01,
  cause = 0x02,
  vector = 0x03,
  subscribed_context = 0x05,
  cancellation = 0x06,
  msisdn = 0x08,
  apn = 0x12,
  rand = 0x20,
  sres,
  kc,
  ik,
  ck,
  xres = 0x27,
  domain,
  imei_result = 0x51
};

/// Hands `take` the tag and the value of each element that is there whole.
template <class Take>
void take_elements(Bytes octets, Take take) {
  while (octets.size() >= 2 && octets.size() >= 2U + octets[1]) {
    if (octets[1] != 0) take(octets[0], octets.subspan(2, octets[1]));
    octets = octets.subspan(2U + octets[1]);
  }
}

constexpr std::uint8_t check_imei = 0x30, routing_error = 0x4e;

// The two lowest bits of a type say whether it is a request, an error or a result.
Related related_to(std::uint8_t type) {
  if (type == routing_error) return {Matter::other_hlr, Phase::returned};
  constexpr Matter matters[] = {Matter::other_hlr, Matter::update_location, Matter::authentication_info,
                                Matter::purge,     Matter::subscriber_data, Matter::other_hlr,
                                Matter::other_hlr, Matter::cancel_location};
  constexpr Phase phases[] = {Phase::request, Phase::refusal, Phase::answer, Phase::none};
  const Phase phase = phases[type & 3];
  if (type / 4 == check_imei / 4 && phase != Phase::none) return {Matter::check_imei, phase};
  return {type / 4U < std::size(matters) && phase != Phase::none ? matters[type / 4] : Matter::other_hlr,
          phase};
}

/// The last request of each kind for one IMSI on one connection. GSUP numbers no transaction.
struct Requests {
  struct Request {
    std::uint8_t kind;
    Matter matter;
    std::uint64_t asker, transaction;
    bool is_of_circuit_domain;
  };
  /// The latest last.
  std::vector<Request> open;
};

struct Servers {
  /// Where an HLR has been seen, and the connections to one whose SYN has had no answer.
  AgingMap<bool, 256> sockets, opening;
};

void pair_with_request(Scan& scan, std::uint8_t type, Bytes packed_imsi, CoreMessage& core) {
  const Nodes ends = scan.ends();
  auto& open =
      scan.state<AgingMap<Requests, 1 << 16>>()[mix(either_way(ends.from, ends.to), digest(packed_imsi))]
          .open;
  const auto kind = static_cast<std::uint8_t>(type / 4);
  if (core.related.phase == Phase::request) {
    std::erase_if(open, [&](const auto& old) { return old.kind == kind && old.asker == ends.from; });
    core.transaction = new_transaction(scan);
    return open.push_back(
        {kind, core.related.matter, ends.from, core.transaction, core.is_of_circuit_domain});
  }
  const auto asked = std::find_if(open.rbegin(), open.rend(), [&](const Requests::Request& request) {
    return request.asker == ends.to && (request.kind == kind || type == routing_error);
  });
  if (asked == open.rend() || core.related.phase == Phase::none) return;
  core.related.matter = asked->matter;
  core.transaction = asked->transaction;
  core.is_of_circuit_domain |= asked->is_of_circuit_domain;
  open.erase(std::next(asked).base());
}

VectorParts vector_in(Bytes value) {
  VectorParts parts;
  take_elements(value, [&](std::uint8_t tag, Bytes part) {
    for (const auto& [own, member] : {std::pair{rand, &parts.rand},
                                      {sres, &parts.sres},
                                      {kc, &parts.kc},
                                      {ik, &parts.ik},
                                      {ck, &parts.ck},
                                      {xres, &parts.xres}}) {
      if (tag == own) *member = part;
    }
  });
  return parts;
}

}  // namespace
}  // namespace gsup

void scan_gsup(Scan& scan, Pdu message) {
  constexpr std::uint8_t circuit_domain = 2;
  if (message.octets.empty() || scan.quoted_in != Quotation::none) return;
  CoreMessage core{gsup::related_to(message.octets[0])};
  Related& related = core.related;
  Bytes packed_imsi;
  gsup::take_elements(message.octets.subspan(1), [&](std::uint8_t tag, Bytes value) {
    if (tag == gsup::imsi) core.imsi = imsi_digits(packed_imsi = value, 0);
    if (tag == gsup::cause && related.phase == Phase::refusal) related.cause = value[0];
    if (tag == gsup::cancellation)
      related = {related.matter, related.phase, CauseList::cancellation, value[0]};
    if (tag == gsup::domain) core.is_of_circuit_domain = value[0] == circuit_domain;
    if (tag == gsup::vector) add_vector(scan, core, gsup::vector_in(value));
    // Its first octet is a length.
    if (tag == gsup::msisdn) core.msisdn = number_digits(value, 2);
    if (tag == gsup::imei_result && value[0] == 1)
      related = {.matter = related.matter, .phase = Phase::refusal, .detail = Detail::black_listed};
    if (tag != gsup::subscribed_context) return;
    core.replaces_apns = message.uncaptured == 0;
    gsup::take_elements(value, [&](std::uint8_t inner, Bytes part) {
      if (inner == gsup::apn) core.apns.push_back(part);
    });
  });
  if (related.matter == Matter::authentication_info && related.phase == Phase::answer &&
      core.vectors.empty() && message.uncaptured == 0)
    related.detail = Detail::no_vectors;
  gsup::pair_with_request(scan, message.octets[0], packed_imsi, core);
  const bool is_asked_by_hlr =
      related.matter == Matter::subscriber_data || related.matter == Matter::cancel_location;
  core.is_from_sgsn = (related.phase == Phase::request || related.phase == Phase::none) != is_asked_by_hlr;
  core.sgsn.place = static_cast<std::uint32_t>(core.is_from_sgsn ? scan.hosts.from : scan.hosts.to);
  if (const Nodes ends = scan.ends(); related.phase != Phase::returned)
    scan.state<gsup::Servers>().sockets[core.is_from_sgsn ? ends.to : ends.from] = true;
  scan.add_core(std::move(core));
}

// RFC 9293 3.1, 3.10.7.1: a port on which nobody listens answers a SYN with a reset.
void scan_tcp(Scan& scan, Pdu header) {
  constexpr std::uint32_t syn = 0x02, reset = 0x04, ack = 0x10, gsup_port = 4222;
  const std::uint32_t flags = number_at(header.octets, 13, 1).value_or(0);
  const bool opens = (flags & (syn | ack)) == syn;
  if ((!opens && (flags & (reset | syn)) == 0) || scan.quoted_in != Quotation::none) return;
  auto& [sockets, opening] = scan.state<gsup::Servers>();
  const Nodes ends = scan.ends();
  if (opens) {
    if (scan.envelope.to.port == gsup_port || sockets.find(ends.to) != nullptr)
      opening[mix(ends.from, ends.to)] = true;
    return;
  }
  bool* is_opening = opening.find(mix(ends.to, ends.from));
  if (is_opening != nullptr && std::exchange(*is_opening, false))
    scan.add_core({{Matter::hlr_link, (flags & reset) != 0 ? Phase::refusal : Phase::answer}});
}

}  // namespace gmm
