#include "report/statements.h"

#include "base/wording.h"

namespace gmm::check {

using Tone = Statement::Tone;

Statement conformance_of(const Summary& summary) {
  Totals totals = summary.totals;
  // Limits are about the service.
  totals.missed_limits = 0;
  const std::uint64_t violations = totals.findings[static_cast<std::size_t>(Kind::violation)];
  std::string details = (violations == 0 ? "No violation" : counted(violations, "violation")) + " in " +
                        counted(totals.messages, "message");
  if (totals.failing != violations)
    details += "; " +
               (totals.failing == 0 ? "no finding fails"
                                    : counted(totals.failing, "finding fails", "findings fail")) +
               " the run";
  if (totals.differences != 0)
    details += "; " + counted(totals.differences, "difference") + " from the baseline";
  if (totals.unread_percent() != 0) details += "; " + totals.unread_text() + " of the signalling not read";
  return {static_cast<Tone>(totals.exit_status()), totals.verdict(), details + '.'};
}

std::string list_of_losses(const Summary& summary) {
  std::map<ProcedureKind, std::uint64_t> counts;
  for (const auto& [key, alike] : summary.losses) counts[key.kind] += alike.count;
  std::string list;
  for (const auto& [kind, count] : counts) append_to_list(list, counted(count, name_of_loss(kind)));
  return list;
}

Statement service_of(const Summary& summary) {
  std::string rates;
  bool is_uncertain = false, is_low = false;
  for (const ProcedureKind kind : procedures_of_service) {
    const auto seen = summary.counts.procedures.find(kind);
    if (seen == summary.counts.procedures.end()) continue;
    const Outcomes& outcomes = seen->second.outcomes;
    append_to_list(rates,
                   name_of(kind) + (' ' + success_of(outcomes)) + " of " + std::to_string(outcomes.all));
    is_uncertain |= outcomes.is_uncertain();
    is_low |= 20 * outcomes.failed > outcomes.answerable();
  }
  const std::uint64_t missed = summary.totals.missed_limits;
  const std::string lost = list_of_losses(summary);
  const std::string details =
      (rates.empty() ? "The capture has no request for service." : "Success: " + rates + '.') +
      (lost.empty() ? "" : " Lost: " + lost + '.');
  std::string headline = summary.troubles.empty() ? "" : counted(summary.troubles.size(), "trouble");
  if (headline.empty() && is_low) headline = "many failures, of various causes";
  if (missed != 0) append_to_list(headline, counted(missed, "limit") + " missed");
  if (!headline.empty()) return {Tone::bad, headline, details};
  if (rates.empty()) return {Tone::unsure, "not measured", details};
  return is_uncertain ? Statement{Tone::unsure, "no trouble seen, but some outcomes are unknown", details}
                      : Statement{Tone::good, "no trouble", details};
}

std::string span_of(const Summary& summary) {
  return summary.start <= summary.end
             ? "From " + clock_text(summary.start) + " to " + clock_text(summary.end) + " UTC"
             : "";
}

std::string line_of_unmeasured_times(const Totals& totals) {
  return "Left out: " + counted(totals.unmeasured_times, "response time") +
         " from a log whose time stamps cannot measure them.";
}

}  // namespace gmm::check
