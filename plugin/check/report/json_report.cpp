#include <nlohmann/json.hpp>

#include "base/wording.h"
#include "report/phones.h"
#include "report/report.h"
#include "report/statements.h"

namespace gmm::check {
namespace {

using Json = nlohmann::ordered_json;

Json or_null(std::string_view text) { return text.empty() ? Json() : Json(text); }

template <class Number>
Json or_null(const std::optional<Number>& number) {
  return number ? Json(*number) : Json();
}

Json json_of(const Totals& totals) {
  Json object = {{"frames", totals.frames},
                 {"messages", totals.messages},
                 {"ciphered_frames", totals.ciphered_frames},
                 {"cut_frames", totals.cut_frames},
                 {"unread_percent", totals.unread_percent()}};
  for (std::size_t kind = 0; kind < totals.findings.size(); ++kind)
    object[name_of(static_cast<Kind>(kind))] = totals.findings[kind];
  object.update({{"ignored", totals.ignored},
                 {"accepted", totals.accepted},
                 {"failing", totals.failing},
                 {"differences", totals.differences},
                 {"partly_checked", totals.partial_files}});
  return object;
}

Json json_of(const Examples& examples, std::uint64_t count, Json object) {
  object["count"] = count;
  for (const Example& example : examples.first)
    object["first"].push_back(
        {{"file", example.file}, {"frame", example.frame}, {"imsi", or_null(example.imsi)}});
  return object;
}

Json json_of(ProcedureKind kind, const ProcedureCounts& procedure) {
  const Outcomes& outcomes = procedure.outcomes;
  Json object = {{"procedure", name_of(kind)},
                 {"count", outcomes.all},
                 {"success_percent", nullptr},
                 {"success_range", nullptr},
                 {"response_time", nullptr}};
  if (outcomes.decided() != 0) object["success_percent"] = outcomes.success_percent();
  if (const auto whole = static_cast<double>(outcomes.answerable()); whole != 0)
    object["success_range"] = {100 * static_cast<double>(outcomes.accepted()) / whole,
                               100 * static_cast<double>(outcomes.accepted() + outcomes.unknown()) / whole};
  for (std::size_t i = 0; i < outcomes.counts.size(); ++i)
    object["outcomes"][name_of(static_cast<Outcome>(i))] = outcomes.counts[i];
  for (const auto& [name, percent] : {std::pair{"median", 50U}, {"p95", 95U}, {"max", 100U}}) {
    if (!procedure.response_times.empty())
      object["response_time"][name] = in_seconds(procedure.percentile(percent));
  }
  return object;
}

Json json_of(const CommonFailure& trouble) {
  Json object = {{"sentence", trouble.sentence()},     {"reason", trouble.reason},
                 {"failures", trouble.failures},       {"attempts", trouble.attempts},
                 {"subscribers", trouble.subscribers}, {"from", in_seconds(trouble.from)},
                 {"until", in_seconds(trouble.until)}};
  for (const ProcedureKind kind : trouble.kinds) object["procedures"].push_back(name_of(kind));
  for (const Scope scope : all_scopes)
    object[name_of(scope)] = scope == trouble.scope ? Json(trouble.place) : Json();
  return object;
}

Json json_of(const Summary& summary) {
  const Statement service = service_of(summary);
  Json object = {{"conformance", conformance_of(summary).details},
                 {"service", service.headline + ". " + service.details}};
  for (const char* list : {"findings", "procedures", "failures", "limits", "troubles", "unused_acceptances"})
    object[list] = Json::array();
  for (const CommonFailure& trouble : summary.troubles) object["troubles"].push_back(json_of(trouble));
  for (const Acceptance& unused : summary.unused_acceptances)
    object["unused_acceptances"].push_back({{"line", unused.line},
                                            {"pattern", cli::printable(unused.pattern)},
                                            {"rule", info_of(unused.rule).name},
                                            {"reason", unused.reason}});
  for (const auto& [key, found] : summary.counts.findings) {
    const Summary::FindingDetails& details = summary.finding_details.at(key);
    object["findings"].push_back(json_of(details, found.count,
                                         {{"rule", key.second},
                                          {"kind", name_of(key.first)},
                                          {"clause", found.clause},
                                          {"side", or_null(side_of(found))},
                                          {"accepted", details.accepted}}));
  }
  for (const auto& [kind, procedure] : summary.counts.procedures)
    object["procedures"].push_back(json_of(kind, procedure));
  for (const auto& [key, failed] : summary.ranked_failures())
    object["failures"].push_back(json_of(failed, failed.count,
                                         {{"procedure", name_of(key.kind)},
                                          {"reason", key.reason},
                                          {"explanation", or_null(key.explanation)}}));
  for (const Limit& limit : summary.limits)
    object["limits"].push_back({{"limit", limit.name},
                                {"kept", limit.is_kept},
                                {"measured", or_null(limit.measured)},
                                {"sentence", limit.sentence}});
  object["error"] = or_null(summary.error);
  object["subscribers"] = {{"with_imsi", summary.imsis.size()},
                           {"without_imsi", summary.counts.subscribers.without_imsi}};
  object["ciphered_frames"] = Json::object();
  for (const auto& [reason, count] : summary.closed_frames)
    object["ciphered_frames"][name_of(reason)] = count;
  return object;
}

/// A long list, which waits on disk until its place in the output comes.
class List {
 public:
  void add(const Json& object) { spool_.write((spool_.size() != 0 ? ",\n" : "\n") + object.dump()); }
  void print(std::ostream& out, const char* name) const {
    out << '"' << name << "\":[";
    spool_.copy_to([&](std::string_view text) { out << text; });
    out << "],\n";
  }

 private:
  Spool spool_;
};

class JsonReport final : public Report {
 public:
  JsonReport(std::ostream& out, bool summary_only) : out_(out), summary_only_(summary_only) {}

  void add(const CaptureResult& capture) override {
    Json file = {{"file", capture.file}, {"error", or_null(capture.error)}};
    file.update(json_of(capture.totals));
    for (const auto& [path, name, frames, fault] : capture.merged)
      file["merged"].push_back(
          {{"file", name}, {"frames", frames}, {"error", fault ? Json(fault->text) : Json()}});
    files_.push_back(std::move(file));
    if (summary_only_) return;
    add_findings(capture);
    add_subscribers(capture);
    add_procedures(capture);
    for (const Difference& difference : capture.differences) {
      differences_.add({{"file", capture.place_of(difference.frame).file},
                        {"frame", capture.place_of(difference.frame).frame},
                        {"name", difference.name},
                        {"expected", or_null(difference.expected.text)},
                        {"actual", or_null(difference.actual.text)},
                        {"subscriber", difference.owner ? Json(difference.owner->title()) : Json()},
                        {"story", difference.story_text()}});
    }
  }

  void end(const Summary& summary) override {
    out_ << '{';
    if (!summary_only_) {
      findings_.print(out_, "findings");
      differences_.print(out_, "differences");
      subscribers_.print(out_, "subscribers");
      procedures_.print(out_, "procedures");
    }
    out_ << "\"files\":" << files_ << ",\n\"summary\":" << json_of(summary)
         << ",\n\"totals\":" << json_of(summary.totals)
         << ",\n\"exit_status\":" << summary.totals.exit_status() << "}\n";
  }

 private:
  /// Reusing one object saves most of the time that its keys would take.
  static void set_place(Json& object, const CaptureResult& capture, const Entry& entry) {
    const auto [file, frame] = capture.place_of(entry.frame);
    object["file"] = file;
    object["frame"] = frame;
    object["subscriber"] = entry.subscriber != 0 ? Json(entry.subscriber) : Json();
    object["imsi"] = or_null(capture.results.subscriber(entry.subscriber).imsi);
  }

  void add_findings(const CaptureResult& capture) {
    Json object;
    for (const JudgedFinding& finding : capture.findings) {
      set_place(object, capture, capture.results.entries[finding.entry]);
      object["rule"] = finding.name();
      object["kind"] = name_of(finding.kind());
      object["clause"] = finding.clause();
      object["side"] = or_null(name_of(finding.side()));
      object["sentence"] = capture.sentence_of(finding);
      object["fails"] = finding.fails;
      object["accepted"] = or_null(finding.accepted);
      object["subscribers"] = finding.subscribers;
      findings_.add(object);
    }
  }

  void add_subscribers(const CaptureResult& capture) {
    const std::vector<Abilities> abilities = abilities_in(capture.results);
    for (std::size_t number = 0; number < abilities.size(); ++number) {
      const auto& subscriber = capture.results.subscribers[number];
      if (!subscriber) continue;
      const Abilities& own = abilities[number];
      subscribers_.add(
          {{"file", capture.file},
           {"subscriber", number},
           {"imsi", or_null(subscriber->imsi)},
           {"imei", or_null(subscriber->imei)},
           {"tac", or_null(tac_of(subscriber->imei))},
           {"ciphers", own.ciphers ? Json(own.cipher_names()) : Json()},
           {"chosen_cipher", own.chosen_cipher ? Json(name_of_cipher(*own.chosen_cipher)) : Json()},
           {"gprs_class", or_null(own.gprs_class)},
           {"egprs_class", or_null(own.egprs_class)}});
    }
  }

  void add_procedures(const CaptureResult& capture) {
    Json object;
    for (const Procedure& procedure : capture.results.procedures) {
      const Entry& request = capture.results.entries[procedure.entry];
      set_place(object, capture, request);
      object["time"] = in_seconds(request.time);
      object["procedure"] = name_of(procedure.kind);
      object["variant"] = or_null(name_of(procedure.variant));
      object["outcome"] = name_of(procedure.outcome);
      object["cause"] = or_null(procedure.cause);
      object["reason"] = procedure.has_failed() ? Json(procedure.reason()) : Json();
      object["response_time"] = procedure.response_time ? Json(in_seconds(*procedure.response_time)) : Json();
      Text area;
      object["area"] = procedure.area ? Json((area << *procedure.area).view()) : Json();
      object["cell"] = procedure.cell ? Json(name_of(*procedure.cell).view()) : Json();
      object["nsapi"] = or_null(procedure.nsapi);
      object["apn"] = or_null(procedure.apn);
      const FramePlace reason = capture.place_of(procedure.explained_in);
      object["explained_in"] = procedure.explained_in != 0 ? Json(reason.frame) : Json();
      object["explained_in_file"] = procedure.explained_in != 0 ? Json(reason.file) : Json();
      object["explanation"] = or_null(procedure.explanation);
      procedures_.add(object);
    }
  }

  std::ostream& out_;
  bool summary_only_;
  List findings_, differences_, subscribers_, procedures_;
  Json files_ = Json::array();
};

}  // namespace

std::unique_ptr<Report> json_report(std::ostream& out, bool summary_only) {
  return std::make_unique<JsonReport>(out, summary_only);
}

}  // namespace gmm::check
