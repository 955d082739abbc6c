#include "report/rungs.h"

namespace gmm::check {
namespace {

std::string label_of(const Results& results, const Entry& entry) {
  if (entry.what == Entry::What::element) return main_elements()[entry.element].element->label;
  if (entry.what == Entry::What::ciphered || entry.what == Entry::What::other_protocol)
    return "Deciphered frame";
  const char* again = entry.is_retransmission ? " (sent again)" : "";
  if (entry.what == Entry::What::message) {
    const Text details = headline(decode_message(results.octets_of(entry), entry.context()).value);
    return std::string(entry.name()) + again + (details.empty() ? "" : ": " + cli::printable(details.view()));
  }
  const Party party = party_of(entry.related.matter);
  std::string label = party != Party::ms ? name_of(party) + std::string(": ") : "";
  label.append(name_of(entry.related).view()).append(again);
  if (entry.procedure != 0 && !results.procedures[entry.procedure - 1].apn.empty())
    label.append(", APN ").append(results.procedures[entry.procedure - 1].apn);
  return label;
}

}  // namespace

bool is_on_ladder(const CaptureResult& capture, std::size_t entry) {
  return capture.results.entries[entry].is_step() || !capture.findings_of(entry).empty();
}

Rung rung_of(const CaptureResult& capture, std::size_t entry) {
  const Results& results = capture.results;
  const Entry& own = results.entries[entry];
  Rung rung{label_of(results, own), party_of(own.related.matter) >= Party::hlr, own.direction};
  // An element has no direction of its own.
  if (own.what == Entry::What::element && own.subscriber != 0 && !capture.findings_of(entry).empty() &&
      capture.findings_of(entry)[0].side() == Side::network)
    rung.direction = Direction::downlink;
  if (own.procedure != 0 && results.procedures[own.procedure - 1].has_failed()) {
    const Procedure& procedure = results.procedures[own.procedure - 1];
    std::string text = name_of(procedure.kind) + (' ' + procedure.explained_reason());
    if (procedure.explained_in != 0)
      text += " See frame " + capture.name_of_frame(procedure.explained_in, own.frame) + '.';
    rung.remarks.push_back({"failure", text});
  }
  for (const JudgedFinding& finding : capture.findings_of(entry))
    rung.remarks.push_back({name_of(finding.kind()), capture.text_of(finding)});
  return rung;
}

}  // namespace gmm::check
