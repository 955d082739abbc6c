// GSUP, which Osmocom's SGSN and HLR speak in place of MAP.
#include "carriers/core/gsup.h"

#include "base/digest.h"
#include "carriers/common/imsi_digits.h"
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

// The two lowest bits of a type say whether it is a request, an error or a result.
Related related_to(std::uint8_t type) {
  constexpr Matter matters[] = {Matter::other_hlr, Matter::update_location, Matter::authentication_info,
                                Matter::purge,     Matter::subscriber_data, Matter::other_hlr,
                                Matter::other_hlr, Matter::cancel_location};
  constexpr Phase phases[] = {Phase::request, Phase::refusal, Phase::answer, Phase::none};
  const Phase phase = phases[type & 3];
  return {type / 4U < std::size(matters) && phase != Phase::none ? matters[type / 4] : Matter::other_hlr,
          phase};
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
  if (message.octets.empty()) return;
  CoreMessage core{gsup::related_to(message.octets[0])};
  Related& related = core.related;
  gsup::take_elements(message.octets.subspan(1), [&](std::uint8_t tag, Bytes value) {
    if (tag == gsup::imsi) {
      core.imsi = imsi_digits(value, 0);
      // It numbers no transaction.
      const Nodes ends = scan.ends();
      core.transaction = mix(mix(either_way(ends.from, ends.to), digest(value)), message.octets[0] / 4);
    }
    if (tag == gsup::cause && related.phase == Phase::refusal) related.cause = value[0];
    if (tag == gsup::cancellation)
      related = {related.matter, related.phase, CauseList::cancellation, value[0]};
    if (tag == gsup::domain) core.is_of_circuit_domain = value[0] == circuit_domain;
    if (tag == gsup::vector) add_vector(scan, core, gsup::vector_in(value));
  });
  const bool is_asked_by_hlr =
      related.matter == Matter::subscriber_data || related.matter == Matter::cancel_location;
  core.is_from_sgsn = (related.phase == Phase::request || related.phase == Phase::none) != is_asked_by_hlr;
  scan.add_core(std::move(core));
}

}  // namespace gmm
