#include "report/rungs.h"

#include "base/wording.h"
#include "verdict/summary.h"

namespace gmm::check {
namespace {

std::string label_for(const Results& results, const Entry& entry) {
  if (entry.what == Entry::What::element) return main_elements()[entry.element].element->label;
  if (entry.what == Entry::What::ciphered || entry.what == Entry::What::other_protocol)
    return "Deciphered frame";
  const char* again = entry.is_retransmission ? " (sent again)" : "";
  if (entry.what == Entry::What::message) {
    const Text details = headline(decode_message(results.octets_of(entry), entry.context()).value);
    return std::string(entry.name()) + again + (details.empty() ? "" : ": " + cli::printable(details.view()));
  }
  const Procedure* started = results.started_by(entry);
  return std::string(
      label_of(entry.related, entry.is_retransmission, started != nullptr ? started->apn : "").view());
}

}  // namespace

bool is_on_ladder(const CaptureResult& capture, std::size_t entry) {
  return capture.results.entries[entry].is_step() || !capture.findings_of(entry).empty();
}

Rung rung_of(const CaptureResult& capture, std::size_t entry) {
  const Results& results = capture.results;
  const Entry& own = results.entries[entry];
  Rung rung{label_for(results, own), party_of(own.related.matter) >= Party::hlr, own.direction};
  // An element has no direction of its own.
  if (own.what == Entry::What::element && own.subscriber != 0 && !capture.findings_of(entry).empty() &&
      capture.findings_of(entry)[0].side() == Side::network)
    rung.direction = Direction::downlink;
  if (const Procedure* procedure = results.started_by(own)) {
    const auto explain = [&](const std::string& text, std::uint32_t frame) {
      rung.remarks.push_back(
          {"failure",
           frame != 0 ? text + " See frame " + capture.name_of_frame(frame, own.frame) + '.' : text});
    };
    if (procedure->loss) explain(procedure->explained_loss(), procedure->loss->explained_in);
    if (procedure->has_failed())
      explain(name_of(procedure->kind) + (' ' + procedure->explained_reason()), procedure->explained_in);
    std::string less;
    for (const Shortfall shortfall : shortfalls_in(*procedure)) append_to_list(less, words_for(shortfall));
    if (!less.empty()) rung.remarks.push_back({"note", "It gets less than it asks for: " + less + '.'});
  }
  for (const JudgedFinding& finding : capture.findings_of(entry))
    rung.remarks.push_back({name_of(finding.kind()), capture.text_of(finding)});
  return rung;
}

}  // namespace gmm::check
