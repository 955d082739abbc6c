// GSUP, which Osmocom's SGSN and HLR speak in place of MAP.
#include "carriers/core/gsup.h"

#include "base/aging_map.h"
#include "base/digest.h"
#include "carriers/common/imsi_digits.h"
#include "carriers/core/transactions.h"
#include "carriers/core/vectors.h"

namespace gmm {
namespace gsup {
namespace {

enum Tag : std::uint8_t {
  imsi = 0x01,
  cause = 0x02,
  vector = 0x03,
  cancellation = 0x06,
  rand = 0x20,
  sres,
  kc,
  ik,
  ck,
  xres = 0x27,
  domain
};

/// Hands `take` the tag and the value of each element that is there whole.
template <class Take>
void take_elements(Bytes octets, Take take) {
  while (octets.size() >= 2 && octets.size() >= 2U + octets[1]) {
    if (octets[1] != 0) take(octets[0], octets.subspan(2, octets[1]));
    octets = octets.subspan(2U + octets[1]);
  }
}

constexpr std::uint8_t routing_error = 0x4e;

// The two lowest bits of a type say whether it is a request, an error or a result.
Related related_to(std::uint8_t type) {
  if (type == routing_error) return {Matter::other_hlr, Phase::returned};
  constexpr Matter matters[] = {Matter::other_hlr, Matter::update_location, Matter::authentication_info,
                                Matter::purge,     Matter::subscriber_data, Matter::other_hlr,
                                Matter::other_hlr, Matter::cancel_location};
  constexpr Phase phases[] = {Phase::request, Phase::refusal, Phase::answer, Phase::none};
  const Phase phase = phases[type & 3];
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
  });
  gsup::pair_with_request(scan, message.octets[0], packed_imsi, core);
  const bool is_asked_by_hlr =
      related.matter == Matter::subscriber_data || related.matter == Matter::cancel_location;
  core.is_from_sgsn = (related.phase == Phase::request || related.phase == Phase::none) != is_asked_by_hlr;
  core.sgsn.place = static_cast<std::uint32_t>(core.is_from_sgsn ? scan.hosts.from : scan.hosts.to);
  scan.add_core(std::move(core));
}

}  // namespace gmm
