#include "base/wording.h"
#include "report/report.h"
#include "report/statements.h"

namespace gmm::check {
namespace {

std::string_view first_line(std::string_view cell) { return cell.substr(0, cell.find('\n')); }

// What a cell has after a line break goes below its row.
void print_table(std::ostream& out, const char* title, const TextTable& rows) {
  if (rows.size() < 2) return;
  std::vector<std::size_t> widths(rows[0].size());
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], first_line(row[i]).size());
  }
  out << title << '\n';
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i)
      out << "  " << first_line(row[i])
          << std::string(i + 1 < row.size() ? widths[i] - first_line(row[i]).size() : 0, ' ');
    out << '\n';
    for (const std::string& cell : row) {
      if (cell != first_line(cell))
        out << std::string(widths[0] + 6, ' ') << cell.substr(cell.find('\n') + 1) << '\n';
    }
  }
  out << '\n';
}

std::string start_of_line(const CaptureResult& capture, const Procedure& procedure) {
  const Entry& request = capture.results.entries[procedure.entry];
  std::string line = capture.file;
  line.append(": frame ").append(std::to_string(request.frame)).append(": ");
  line.append(capture.name_of_subscriber(request.subscriber)).append(": ").append(name_of(procedure.kind));
  line.append(" at ").append(clock_text(request.time));
  if (procedure.cell) line.append(" in ").append(name_of(*procedure.cell).view());
  return line + ": ";
}

TextTable table_of_reasons(const Summary& summary,
                           const std::map<Summary::FailureKey, Summary::Failures>& all) {
  TextTable rows = {{"Procedure", "Reason", "Count", "First in"}};
  for (const auto& [key, alike] : Summary::ranked(all))
    rows.push_back({name_of(key.kind),
                    key.explanation.empty() ? key.reason : key.reason + ".\n" + key.explanation,
                    std::to_string(alike.count), summary.places_of(alike, alike.count, true)});
  return rows;
}

class TextReport final : public Report {
 public:
  TextReport(std::ostream& out, Brevity brevity) : out_(out), brevity_(brevity) {}

  void add(const CaptureResult& capture) override {
    if (brevity_.has_only_summary) return;
    if (capture.part) return add_part(capture);
    for (const JudgedFinding& finding : capture.findings) {
      if (brevity_.shows(finding)) print(capture.place_of(finding).file + ": " + line_of(capture, finding));
    }
    for (const Difference& difference : capture.differences) {
      print(capture.place_of(difference.frame).file + ": " + line_of(capture, difference));
      if (difference.follows && brevity_.is_quiet) continue;
      for (const std::string& line : difference.story_text()) print("    " + line);
    }
  }

  void end(const Summary& summary) override {
    if (has_lines_) out_ << '\n';
    const Statement conformance = conformance_of(summary), service = service_of(summary);
    out_ << "Conformance: " << conformance.details << "\nService: " << service.headline << ". "
         << service.details << '\n';
    brevity_.is_quiet ? print_little(summary) : print_tables(summary);
    print_verdict(out_, summary);
  }

 private:
  void print(std::string line) {
    out_ << (line += '\n');
    has_lines_ = true;
  }

  void print_little(const Summary& summary) {
    for (const Limit& limit : summary.limits) {
      if (!limit.is_kept) out_ << limit.name << " missed: " << limit.sentence << '\n';
    }
    if (const std::size_t unused = summary.unused_acceptances.size(); unused != 0)
      out_ << line_of(summary.unused_acceptances[0])
           << (unused > 1 ? " So with " + counted(unused - 1, "more line") + '.' : "") << '\n';
  }

  void print_tables(const Summary& summary) {
    for (const CommonFailure& trouble : summary.troubles) out_ << "  " << trouble.sentence() << '\n';
    out_ << '\n';
    print_table(out_, "Findings by rule", findings_table(summary));
    if (const std::string line = line_of_subscribers(summary); !line.empty()) out_ << line << "\n\n";
    print_table(out_, "Phones by their radios", radios_table(summary));
    print_table(out_, "Procedures", procedures_table(summary));
    if (summary.totals.unmeasured_times != 0) out_ << line_of_unmeasured_times(summary.totals) << "\n\n";
    print_table(out_, "Failed procedures", failures_table(summary));
    print_table(out_, "Losses", losses_table(summary));
    print_table(out_, "Accepted with less than the phone asked for", shortfalls_table(summary));
    TextTable closed = {{"Reason", "Frames"}};
    for (const auto& [reason, count] : summary.closed_frames)
      closed.push_back({name_of(reason), std::to_string(count)});
    print_table(out_, "Ciphered frames not read", closed);
    print_table(out_, "Limits", limits_table(summary));
    for (const Acceptance& unused : summary.unused_acceptances) out_ << line_of(unused) << '\n';
  }

  void add_part(const CaptureResult& capture) {
    for (std::size_t place = 0; place < capture.results.entries.size(); ++place) {
      for (const JudgedFinding& finding : capture.findings_of(place)) {
        if (brevity_.shows(finding)) print(capture.file + ": " + line_of(capture, finding));
      }
      const Procedure* procedure = capture.results.started_by(capture.results.entries[place]);
      if (procedure == nullptr || brevity_.is_quiet) continue;
      print(start_of_line(capture, *procedure) + procedure->explained_reason());
      if (procedure->loss) print(start_of_line(capture, *procedure) + procedure->explained_loss());
    }
  }

  std::ostream& out_;
  Brevity brevity_;
  bool has_lines_ = false;
};

}  // namespace

std::unique_ptr<Report> text_report(std::ostream& out, Brevity brevity) {
  return std::make_unique<TextReport>(out, brevity);
}

std::string line_of(const CaptureResult& capture, const JudgedFinding& finding) {
  const SubscriberId subscriber = capture.results.entries[finding.entry].subscriber;
  std::string line = "frame " + std::to_string(capture.place_of(finding).frame) + ": ";
  if (subscriber != 0) line.append(capture.name_of_subscriber(subscriber)).append(": ");
  return line + capture.text_of(finding);
}

std::string line_of(const CaptureResult& capture, const Difference& difference) {
  return (difference.frame != 0 ? "frame " + std::to_string(capture.place_of(difference.frame).frame) + ": "
                                : "") +
         (difference.owner ? difference.owner->title() + ": " : "") +
         "differs from the baseline: " + difference.name + ' ' + difference.values() +
         (difference.follows ? " (may follow from the first difference)" : "");
}

std::string line_of(const Totals& totals) {
  std::string line = counted(totals.messages, "message") + ": " + counted(totals.findings[0], "violation") +
                     ", " + counted(totals.findings[1], "security", "security") + ", " +
                     counted(totals.findings[2], "legacy", "legacy") + ", " +
                     counted(totals.findings[3], "note");
  const auto mention = [&](std::uint64_t count, const char* thing, const char* words) {
    if (count != 0) line += "; " + counted(count, thing) + ' ' + words;
  };
  mention(totals.ignored, "finding", "ignored");
  mention(totals.accepted, "finding", "accepted");
  mention(totals.spared, "finding", "not counted because of --side");
  mention(totals.differences, "difference", "from the baseline");
  mention(totals.missed_limits, "limit", "missed");
  mention(totals.ciphered_frames, "ciphered frame", "not read");
  mention(totals.cut_frames, "frame", "cut by the capture");
  if (totals.unread_percent() != 0) line += "; " + totals.unread_text() + " of the signalling not read";
  mention(totals.files_with_elements_alone, "file",
          "with no GMM message, only its elements in other protocols");
  mention(totals.partial_files, "file", "partly checked");
  mention(totals.unchecked_files - (totals.accepts_partial ? 0 : totals.partial_files), "file",
          "could not be checked");
  return line;
}

std::string line_of(const Acceptance& unused) { return "--accept " + unused.name() + " matches no finding."; }

std::string last_line_of(const Totals& totals, const std::string& reservation) {
  return totals.verdict() + reservation + ": " + counted(totals.files, "file") + ", " + line_of(totals);
}

void print_verdict(std::ostream& out, const Summary& summary, const std::string& reservation) {
  const std::vector<std::string> causes = summary.failed_by.lines();
  if (!causes.empty()) out << "Failed by\n";
  for (const std::string& cause : causes) out << "  " << cause << '\n';
  out << last_line_of(summary.totals, reservation) << '\n';
}

std::string line_of_subscribers(const Summary& summary) {
  const std::uint64_t others = summary.counts.subscribers.without_imsi;
  if (summary.counts.subscribers.with_imsi == 0 && others == 0) return {};
  std::string line = "Subscribers: " + std::to_string(summary.counts.subscribers.with_imsi) + " with an IMSI";
  if (others != 0) line += ", " + std::to_string(others) + " without (one phone can be several of these)";
  return line;
}

TextTable findings_table(const Summary& summary) {
  TextTable rows = {{"Kind", "Rule", "Clause", "Count", "Side", "First in"}};
  for (const auto& [key, found] : summary.counts.findings) {
    const Summary::FindingDetails& details = summary.finding_details.at(key);
    rows.push_back(
        {name_of(key.first), std::string(key.second), found.clause, std::to_string(found.count),
         std::string(side_of(found).empty() ? "-" : side_of(found)),
         summary.places_of(details, found.count, false) +
             (details.subscribers > found.count
                  ? "; the same for " + counted(details.subscribers, "subscriber")
                  : "") +
             (details.accepted != 0 ? "; " + std::to_string(details.accepted) + " accepted" : "")});
  }
  return rows;
}

TextTable procedures_table(const Summary& summary) {
  TextTable rows = {
      {"Procedure", "Count", "Accepted", "Failed", "Unknown", "Success", "Median", "95%", "Slowest"}};
  for (const auto& [kind, procedure] : summary.counts.procedures) {
    const Outcomes& outcomes = procedure.outcomes;
    rows.push_back({name_of(kind), std::to_string(outcomes.all), std::to_string(outcomes.accepted()),
                    std::to_string(outcomes.failed), std::to_string(outcomes.unknown()),
                    success_of(outcomes)});
    for (const double percent : {50, 95, 100})
      rows.back().push_back(procedure.response_times.empty()
                                ? "-"
                                : seconds_text(procedure.response_times.percentile(percent)));
  }
  return rows;
}

TextTable radios_table(const Summary& summary) {
  constexpr std::size_t most_models = 8;
  TextTable rows = {{"Radios", "With an IMSI", "Without", "Models by TAC"}};
  for (const Fleet::Group& group : summary.fleet.groups()) {
    std::vector<std::pair<std::string, std::uint64_t>> models;
    for (const auto& [tac, phones] : group.models)
      models.emplace_back(tac.empty() ? "no IMEI seen" : tac, phones.with_imsi + phones.without_imsi);
    std::ranges::stable_sort(models, std::greater(), [](const auto& model) { return model.second; });
    std::string list;
    for (const auto& [tac, count] : std::span(models).first(std::min(models.size(), most_models)))
      append_to_list(list, tac + " (" + std::to_string(count) + ')');
    if (models.size() > most_models) list += " and " + counted(models.size() - most_models, "more model");
    rows.push_back({words_for(group.radios), std::to_string(group.phones.with_imsi),
                    std::to_string(group.phones.without_imsi), list});
  }
  return rows;
}

TextTable limits_table(const Summary& summary) {
  TextTable rows = {{"Limit", "Result", "Measured"}};
  for (const Limit& limit : summary.limits)
    rows.push_back({limit.name, limit.is_kept ? "kept" : "missed", limit.sentence});
  return rows;
}

TextTable failures_table(const Summary& summary) { return table_of_reasons(summary, summary.failures); }

TextTable losses_table(const Summary& summary) { return table_of_reasons(summary, summary.losses); }

TextTable shortfalls_table(const Summary& summary) {
  TextTable rows = {{"The phone got", "Count", "First in"}};
  for (const auto& [shortfall, given] : summary.shortfalls)
    rows.push_back(
        {words_for(shortfall), std::to_string(given.count), summary.places_of(given, given.count, true)});
  return rows;
}

}  // namespace gmm::check
