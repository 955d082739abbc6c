#include "input/results_reader.h"

#include <utility>

#include "input/cell_reader.h"

namespace gmm::check {

void ResultsReader::read(std::string_view line) {
  if (line.empty()) refuse_results();
  if (line[0] != results::Start::letter && version_ != results::version) return;
  const auto take_as = [&]<class Record>(Record record) {
    CellReader reader(line.substr(1), octets_);
    std::apply([&](auto&... cells) { (reader.read(cells), ...); }, record.cells());
    take(record);
    return true;
  };
  const auto take_as_one_of = [&]<class... Records>(std::type_identity<std::tuple<Records...>>) {
    return ((line[0] == Records::letter && take_as(Records())) || ...);
  };
  if (!take_as_one_of(std::type_identity<results::AllRecords>())) refuse_results();
}

Entry& ResultsReader::entry_at(std::uint64_t place) {
  if (place >= results_.entries.size()) refuse_results();
  return results_.entries[place];
}

void ResultsReader::add_entry(Entry entry, Bytes octets) {
  entry.octets_at = results_.octets.size();
  entry.size = static_cast<std::uint16_t>(octets.size());
  results_.octets.insert(results_.octets.end(), octets.begin(), octets.end());
  results_.entries.push_back(entry);
  listener_.entry(results_);
}

void ResultsReader::take(const results::Start& record) { version_ = cli::printable(record.version); }

void ResultsReader::take(const results::MessageEntry& record) {
  results_.messages += record.is_quoted ? 0 : 1;
  add_entry({.frame = record.frame,
             .time = record.time,
             .other_size = record.uncaptured,
             .packed_context = record.packed_context,
             .what = Entry::What::message,
             .type = record.type,
             .direction = record.direction,
             .is_copy = record.is_copy,
             .is_quoted = record.is_quoted,
             .is_redirected = record.is_redirected},
            record.octets);
}

void ResultsReader::take(const results::ElementEntry& record) {
  if (record.element >= main_elements().size() || record.first_bit > 7) refuse_results();
  add_entry({.frame = record.frame,
             .time = record.time,
             .other_size = record.octets_sent,
             .packed_context = results::pack({.carrier_damaged = record.carrier_damaged}),
             .what = Entry::What::element,
             .element = record.element,
             .first_bit = record.first_bit},
            record.octets);
}

void ResultsReader::take(const results::OtherEntry& record) {
  if (!record.unread_because.empty() && std::exchange(last_closed_frame_, record.frame) != record.frame)
    ++results_.closed_frames[cli::printable(record.unread_because)];
  add_entry({.frame = record.frame, .time = record.time, .what = Entry::What::other_frame}, {});
}

void ResultsReader::take(const results::RelatedEntry& record) {
  add_entry({.frame = record.frame,
             .time = record.time,
             .what = Entry::What::related,
             .direction = record.direction,
             .is_copy = record.is_copy,
             .related = record.related},
            record.octets);
}

void ResultsReader::take(const results::MoreOfLastProcedure& record) {
  if (results_.procedures.empty()) refuse_results();
  Procedure& procedure = results_.procedures.back();
  procedure.nsapi = record.nsapi;
  procedure.apn = results_.keep(record.apn);
  procedure.explained_in = record.explained_in;
  procedure.explanation = results_.keep(record.explanation);
}

void ResultsReader::take(const results::LastProcedureIsInLog& record) {
  if (results_.procedures.empty()) refuse_results();
  results_.procedures.back().is_in_log = true;
  results_.procedures.back().answer_is_stamped_first = record.answer_is_stamped_first;
}

void ResultsReader::take(const results::CarriageOfLastEntry& record) {
  if (results_.entries.empty() || (!record.area.empty() && record.area.size() != 6)) refuse_results();
  results_.carriages.resize(results_.entries.size());
  Carriage& carriage = results_.carriages.back();
  carriage = {record.leg,  record.stream, record.tlli, record.old_tlli, record.sequence,
              record.cell, record.bvci,   record.mode, record.resets};
  carriage.area.assign(record.area);
  carriage.entry = results_.entries.size() - 1;
  carriage.connection = record.connection;
  carriage.ranap_procedure = record.ranap_procedure;
  if (record.lost_this_way) carriage.losses = {*record.lost_this_way, record.lost_other_way.value_or(0)};
}

void ResultsReader::take(const results::ConnectionRelease& record) {
  results_.releases.push_back(
      {results_.entries.size(), record.time, record.leg, record.connection, record.losses});
}

void ResultsReader::take(const results::FieldOfLastEntry& record) {
  listener_.field(record.name, record.number, record.text);
}

void ResultsReader::take(const results::FindingOfEntry& record) {
  if (record.entry >= results_.entries.size()) refuse_results();
  results_.findings.push_back({record.entry, record.rule, record.kind, record.side,
                               results_.keep(record.clause), results_.keep(record.sentence)});
}

void ResultsReader::take(const results::EarlyWarning& record) {
  const EntryFinding finding{0, record.rule, Kind::violation, record.side, record.clause, record.sentence};
  listener_.early_warning(info_of(record.rule).name,
                          cli::printable("frame " + std::to_string(record.frame) + ": " + finding.text()));
}

void ResultsReader::take(const results::Position& record) {
  results_.frames = record.frames;
  listener_.progress(record.frames, static_cast<std::uint64_t>(record.offset_in_file));
}

void ResultsReader::take(const results::SubscriberName& record) {
  // Each subscriber began with a frame. A filter may have hidden most of those.
  if (record.subscriber > 1 << 28) refuse_results();
  results_.subscribers.resize(std::max<std::size_t>(results_.subscribers.size(), record.subscriber + 1));
  results_.subscribers[record.subscriber] = {cli::printable(record.imsi), cli::printable(record.imei)};
}

void ResultsReader::take(const results::OwnerOfEntry& record) {
  if (record.subscriber >= results_.subscribers.size()) refuse_results();
  Entry& entry = entry_at(record.entry);
  entry.subscriber = static_cast<std::uint32_t>(record.subscriber);
  entry.is_retransmission = record.is_retransmission;
}

void ResultsReader::take(const results::ProcedureOfEntry& record) {
  entry_at(record.entry).procedure = static_cast<std::uint32_t>(results_.procedures.size() + 1);
  results_.procedures.push_back({record.entry, record.kind, record.variant, record.outcome, record.cause,
                                 record.response_time, results_.keep(record.area),
                                 results_.keep(record.cell)});
}

void ResultsReader::take(const results::ProtocolCount& record) {
  results_.protocols[cli::printable(record.name)] = record.frames;
}

void ResultsReader::take(const results::End& record) {
  results_.frames = record.frames;
  results_.cut_frames = record.cut_frames;
  results_.end = record.last_time;
  results_.has_elements = record.has_elements;
  results_.census = record.census;
  has_ended_ = true;
}

void ResultsReader::finish() {
  if (!results_.entries.empty()) results_.start = results_.entries.front().time;
  if (!results_.carriages.empty()) results_.carriages.resize(results_.entries.size());
  std::stable_sort(
      results_.findings.begin(), results_.findings.end(),
      [](const EntryFinding& one, const EntryFinding& other) { return one.entry < other.entry; });
  if (!has_ended_ && !results_.entries.empty())
    results_.frames = std::max(results_.frames, results_.entries.back().frame);
}

}  // namespace gmm::check
