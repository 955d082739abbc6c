#include "report/json_objects.h"

#include "base/wording.h"
#include "report/phones.h"
#include "report/statements.h"

namespace gmm::check {
namespace {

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
      object["response_time"][name] = in_seconds(procedure.response_times.percentile(percent));
  }
  return object;
}

Json json_of(const CommonFailure& trouble) {
  Json object = {{"sentence", trouble.sentence()},   {"sort", name_of(trouble.sort)},
                 {"reason", trouble.reason},         {"failures", trouble.failures},
                 {"attempts", trouble.attempts},     {"subscribers", trouble.subscribers},
                 {"from", in_seconds(trouble.from)}, {"until", in_seconds(trouble.until)}};
  for (const ProcedureKind kind : trouble.kinds) object["procedures"].push_back(name_of(kind));
  for (const Scope scope : all_scopes)
    object[name_of(scope)] = scope == trouble.scope ? Json(trouble.place) : Json();
  object["sac"] = or_null(trouble.sac);
  return object;
}

void set_owner(Json& object, const CaptureResult& capture, const Entry& entry) {
  const auto [file, frame] = capture.place_of(entry.frame);
  const SubscriberName& name = capture.results.subscriber(entry.subscriber);
  object["file"] = file;
  object["frame"] = frame;
  object["subscriber"] = entry.subscriber != 0 ? Json(name.number) : Json();
  object["imsi"] = or_null(name.imsi);
}

Json& set_place_and_reason(Json& object, const CaptureResult& capture, const Procedure& procedure,
                           std::uint32_t explained_in, std::string_view explanation) {
  Text area;
  object["area"] = procedure.area ? Json((area << *procedure.area).view()) : Json();
  object["cell"] = procedure.cell ? Json(name_of(*procedure.cell).view()) : Json();
  object["nsapi"] = or_null(procedure.nsapi);
  object["apn"] = or_null(procedure.apn);
  const FramePlace reason = capture.place_of(explained_in);
  object["explained_in"] = explained_in != 0 ? Json(reason.frame) : Json();
  object["explained_in_file"] = explained_in != 0 ? Json(reason.file) : Json();
  object["explanation"] = or_null(explanation);
  object["sac"] = or_null(procedure.sac);
  return object;
}

}  // namespace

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

Json json_of(const Summary& summary) {
  const Statement service = service_of(summary);
  Json object = {{"conformance", conformance_of(summary).details},
                 {"service", service.headline + ". " + service.details}};
  for (const char* list : {"findings", "procedures", "failures", "losses", "shortfalls", "limits", "troubles",
                           "unused_acceptances"})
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
  for (const auto& [list, all] : {std::pair{"failures", &summary.failures}, {"losses", &summary.losses}}) {
    for (const auto& [key, alike] : Summary::ranked(*all))
      object[list].push_back(json_of(alike, alike.count,
                                     {{"procedure", name_of(key.kind)},
                                      {"reason", key.reason},
                                      {"explanation", or_null(key.explanation)}}));
  }
  for (const auto& [shortfall, given] : summary.shortfalls)
    object["shortfalls"].push_back(json_of(given, given.count, {{"lacks", name_of(shortfall)}}));
  for (const Limit& limit : summary.limits)
    object["limits"].push_back({{"limit", limit.name},
                                {"kept", limit.is_kept},
                                {"measured", or_null(limit.measured)},
                                {"sentence", limit.sentence}});
  object["radios"] = Json::array();
  for (const Fleet::Group& group : summary.fleet.groups()) {
    for (const auto& [tac, phones] : group.models)
      object["radios"].push_back({{"radios", group.radios.bits != 0 ? Json(names_of(group.radios)) : Json()},
                                  {"tac", or_null(tac)},
                                  {"with_imsi", phones.with_imsi},
                                  {"without_imsi", phones.without_imsi}});
  }
  object["failed_by"] = summary.failed_by.lines();
  object["error"] = or_null(summary.error);
  object["subscribers"] = {{"with_imsi", summary.counts.subscribers.with_imsi},
                           {"without_imsi", summary.counts.subscribers.without_imsi}};
  object["ciphered_frames"] = Json::object();
  for (const auto& [reason, count] : summary.closed_frames)
    object["ciphered_frames"][name_of(reason)] = count;
  return object;
}

Json json_of_file(const CaptureResult& capture) {
  Json file = {{"file", capture.file}, {"error", or_null(capture.error)}};
  file.update(json_of(capture.totals));
  for (const auto& [path, name, frames, fault] : capture.merged)
    file["merged"].push_back(
        {{"file", name}, {"frames", frames}, {"error", fault ? Json(fault->text) : Json()}});
  return file;
}

void list_subscribers(const CaptureResult& capture, const std::function<void(const Json&)>& take) {
  const std::vector<Abilities> abilities = abilities_in(capture.results);
  for (std::size_t number = 0; number < abilities.size(); ++number) {
    const auto& subscriber = capture.results.subscribers[number];
    if (!subscriber) continue;
    const Abilities& own = abilities[number];
    take({{"file", capture.file},
          {"subscriber", number},
          {"imsi", or_null(subscriber->imsi)},
          {"imei", or_null(subscriber->imei)},
          {"tac", or_null(tac_of(subscriber->imei))},
          {"ciphers", own.ciphers ? Json(own.cipher_names()) : Json()},
          {"chosen_cipher", own.chosen_cipher ? Json(name_of_cipher(*own.chosen_cipher)) : Json()},
          {"gprs_class", or_null(own.gprs_class)},
          {"egprs_class", or_null(own.egprs_class)},
          {"radios", own.radios.bits != 0 ? Json(names_of(own.radios)) : Json()},
          {"bands", own.bands.empty() ? Json() : Json(own.bands)},
          {"power_class", or_null(own.power_class)},
          {"power_dbm", or_null(own.power_dbm)},
          {"epc", or_null(own.epc)},
          {"msisdn", or_null(subscriber->msisdn)}});
  }
}

Json& fill(Json& object, const CaptureResult& capture, const JudgedFinding& finding) {
  set_owner(object, capture, capture.results.entries[finding.entry]);
  object["rule"] = finding.name();
  object["kind"] = name_of(finding.kind());
  object["clause"] = finding.clause();
  object["side"] = or_null(name_of(finding.side()));
  object["sentence"] = capture.sentence_of(finding);
  object["fails"] = finding.fails;
  object["accepted"] = or_null(finding.accepted);
  object["subscribers"] = finding.subscribers;
  return object;
}

Json& fill(Json& object, const CaptureResult& capture, const Procedure& procedure) {
  const Entry& request = capture.results.entries[procedure.entry];
  set_owner(object, capture, request);
  object["time"] = in_seconds(request.time);
  object["procedure"] = name_of(procedure.kind);
  object["variant"] = or_null(name_of(procedure.variant));
  object["outcome"] = name_of(procedure.outcome);
  object["cause"] = or_null(procedure.cause);
  object["reason"] = procedure.has_failed() ? Json(procedure.reason()) : Json();
  object["response_time"] = procedure.response_time ? Json(in_seconds(*procedure.response_time)) : Json();
  return set_place_and_reason(object, capture, procedure, procedure.explained_in, procedure.explanation);
}

Json& fill(Json& object, const CaptureResult& capture, const Procedure& procedure, const Loss& loss) {
  const Entry& request = capture.results.entries[procedure.entry];
  set_owner(object, capture, request);
  object["time"] = in_seconds(request.time);
  object["loss"] = name_of_loss(procedure.kind);
  object["cause"] = or_null(loss.cause);
  object["reason"] = procedure.reason_of_loss();
  return set_place_and_reason(object, capture, procedure, loss.explained_in, loss.explanation);
}

Json& fill(Json& object, const CaptureResult& capture, const Difference& difference) {
  object["file"] = capture.place_of(difference.frame).file;
  object["frame"] = capture.place_of(difference.frame).frame;
  object["name"] = difference.name;
  object["expected"] = or_null(difference.expected.text);
  object["actual"] = or_null(difference.actual.text);
  object["subscriber"] = difference.owner ? Json(difference.owner->title()) : Json();
  object["follows"] = difference.follows;
  object["story"] = difference.story_text();
  return object;
}

}  // namespace gmm::check
