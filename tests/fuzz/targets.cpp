#include "targets.h"

#include <cstdlib>
#include <iostream>
#include <sstream>

#include "baseline/field_comparison.h"
#include "baseline/story_comparison.h"
#include "baseline/story_file.h"
#include "diff.h"
#include "element_header.h"
#include "export/export.h"
#include "gmm/anonymiser.h"
#include "gmm/keys.h"
#include "gmm/scanner.h"
#include "json_input.h"
#include "paste/paste_reader.h"
#include "peel.h"
#include "support/ciphered.h"
#include "support/properties.h"
#include "support/shown.h"
#include "verdict/accepted.h"

namespace gmm::test {
namespace {

void require_no(const std::string& fault) {
  if (fault.empty()) return;
  std::cerr << fault << '\n';
  std::abort();
}

Context context_from(std::uint8_t octet) {
  return {.direction = static_cast<Direction>(octet % 3),
          .mode = static_cast<Mode>(octet / 3 % 3),
          .logged = (octet & 0x40) != 0};
}

std::string_view as_text(Bytes input) { return {reinterpret_cast<const char*>(input.data()), input.size()}; }

void fuzz_named(const char* name, Bytes input) {
  require_no(check_element(*find_element(name), input.first(std::min<std::size_t>(input.size(), 255))));
}

// What a carrier tells besides its messages.
void observe_carrier(Tracker& tracker, Sighting& sighting, std::uint8_t flags, Bytes octets) {
  const auto octet = [&](std::size_t at) {
    return at < octets.size() ? std::optional<std::uint32_t>(octets[at]) : std::nullopt;
  };
  if (octet(0) >= 0xf0U) sighting.imsi = std::string_view(imsi_digits(octets[0] & 3));
  if (sighting.link == Sighting::Link::iu) {
    sighting.connection = tracker.observe_signal(
        sighting, {static_cast<IuSignal::Transport>(flags % 3), flags & 1U, ~flags & 1U, octet(1), octet(2),
                   octet(3), octet(2), octet(4), octet(5)});
    return;
  }
  sighting.llc_sequence = octet(1);
  if (octet(2)) sighting.old_tlli = (octets[2] & 0xf8U) << 24 | (octets[2] & 7U);
  if ((flags & 8) != 0) tracker.observe_ciphered(sighting);
  tracker.observe_handover(sighting, decode<NasContainerForPsHo>(octets).value, {});
}

}  // namespace

void fuzz_message(Bytes input) {
  for (const auto what : {Entry::What::message, Entry::What::related}) {
    Results results;
    const Bytes octets = input.subspan(input.empty() ? 0 : 1,
                                       std::min(input.size() - (input.empty() ? 0 : 1), longest_message));
    results.on_final({.size = static_cast<std::uint16_t>(octets.size()), .what = what}, {}, octets, nullptr);
    Anonymiser().rewrite(results);
    require_no(results.entries[0].size > octets.size() ? "anonymising has made a message longer" : "");
  }
  if (input.empty()) return;
  Context context = context_from(input[0]);
  context.uncaptured = input[0] >> 7;
  require_no(check_message_shown(input.subspan(1), context));
}

void fuzz_round_trip(Bytes input) {
  if (input.empty()) return;
  require_no(check_message_round_trip(input.subspan(1), context_from(input[0])));
  if (input[0] >= 0xf0) require_no(check_json_round_trip(input.subspan(1), context_from(input[0])));
}

void fuzz_ra_capability(Bytes input) { fuzz_named("ra_cap", input); }
void fuzz_net_capability(Bytes input) { fuzz_named("net_cap", input); }
void fuzz_classmark3(Bytes input) { fuzz_named("classmark3", input); }

void fuzz_element(Bytes input) {
  if (input.empty()) return;
  const Element* element = all_elements()[input[0] % all_elements().size()];
  fuzz_named(element->name, input.subspan(1));
  if (input[0] >= 0x80) require_no(check_json_round_trip(input.subspan(1), {}, element));
}

void fuzz_tracker(Bytes input) {
  Tracker tracker;
  Sighting sighting;
  std::vector<MessageId> ids;
  while (input.size() >= 4) {
    const std::uint8_t flags = input[0];
    const Bytes octets = input.subspan(4, std::min<std::size_t>(input[3], input.size() - 4));
    ++sighting.frame;
    sighting.link = static_cast<Sighting::Link>(flags >> 1 & 3);
    sighting.leg = flags >> 3 & 1;
    sighting.tlli = (input[1] & 0xf8U) << 24 | (input[1] & 7U);
    sighting.time += std::chrono::milliseconds((input[2] - 10) * std::abs(input[2] - 10));
    sighting.area.reset();
    if ((flags & 0x10) != 0)
      sighting.area = {0x00, 0xf1, 0x10, 0, static_cast<std::uint8_t>(1 + (flags >> 5 & 1)), 1};
    if ((flags & 0x80) != 0) {
      observe_carrier(tracker, sighting, input[1], octets);
    } else {
      ids.push_back(tracker.observe(
          sighting, decode_message(octets, {(flags & 1) != 0 ? Direction::downlink : Direction::uplink}),
          octets));
      if ((flags & 0x40) == 0) sighting.imsi.clear();
    }
    input = input.subspan(4 + octets.size());
  }
  Shown shown(Bytes{});
  for (const MessageId id : ids) {
    const MessageReport report = tracker.message(id);
    tracker.show(id, true, shown);
    require_no(report.subscriber == 0                           ? "a message has no subscriber"
               : report.response_time.value_or(Time{}) < Time{} ? "a negative time"
                                                                : "");
    require_no(report.findings.overflowed() ? "findings were lost" : "");
  }
}

void fuzz_scanner(Bytes input) {
  Scanner scanner(input.size() % 2 != 0);
  scanner.decipher_with(standard_ciphers(), {{.rand = rand_value(1), .keys = {kc(1)}}});
  Tracker tracker;
  Analysis analysis({.keeps_octets = true, .keeps_background = true, .keeps_carriages = true});
  Analysis live({.trusts_capture = true, .live = Remembering{std::chrono::seconds(2), 4}});
  struct Nobody final : AnalysisListener {
  } nobody;
  Results results;
  std::vector<OctetString> buffers;
  std::vector<Layer> layers;
  for (std::uint32_t frame = 1; input.size() >= 3;) {
    const std::uint8_t flags = input[1];
    const Bytes octets = input.subspan(3, std::min<std::size_t>(input[2], input.size() - 3));
    // Each layer gets its own memory, so that a read past its end is caught.
    layers.push_back({static_cast<LayerKind>(input[0] % (static_cast<int>(last_layer_kind) + 1)),
                      buffers.emplace_back(octets.begin(), octets.end()), flags & 3U, flags});
    input = input.subspan(3 + octets.size());
    if (const auto plain = as_plain_datagram(buffers.back())) layers.back() = {plain->kind, plain->payload};
    if ((flags & 0x80) != 0) continue;
    const std::uint8_t hosts[] = {static_cast<std::uint8_t>(flags >> 2 & 3),
                                  static_cast<std::uint8_t>(flags >> 4 & 3)};
    TrackerFeed feed(tracker);
    const Envelope envelope{++frame, Time(frame * 300'000'000LL), {{hosts, 1}}, {{hosts + 1, 1}}};
    analysis.add_frame(envelope, layers, results);
    live.add_frame(envelope, layers, nobody);
    if ((flags & 0x43) == 0x43) analysis.drop_last_frame();
    for (const Carried& carried : scanner.scan(envelope, layers)) {
      const Bytes within =
          carried.recovered != nullptr ? carried.recovered->frame : layers.at(carried.layer).octets;
      const bool inside = carried.octets.empty() ||
                          (carried.octets.data() >= within.data() &&
                           carried.octets.data() + carried.octets.size() <= within.data() + within.size());
      require_no(inside ? "" : "octets lie outside their layer");
      Findings findings;
      if (carried.what == Carried::What::element) decode_embedded(carried.element, carried.octets, findings);
      require_no(feed.add(carried) != 0 && carried.quoted_in != Quotation::none ? "a quotation is tracked"
                                                                                : "");
    }
    layers.clear();
  }
  analysis.finish(results);
  live.finish(nobody);
  Anonymiser().rewrite(results);
  std::ostringstream frames;
  cli::Export(frames).add(results, {}, [](std::uint32_t frame) { return std::to_string(frame); });
  for (ProcedureId id = 1; id <= tracker.procedure_count(); ++id)
    require_no(tracker.explain(id) && tracker.procedure(id).outcome == Outcome::accepted
                   ? "a success is explained"
                   : "");
}

void fuzz_hex(Bytes input) {
  // Reading in small pieces splits marks, pairs and line endings.
  const cli::ByteSource whole = cli::read_from(as_text(input));
  cli::LineReader pieces([&](char* buffer, std::size_t /*size*/) { return whole(buffer, 3); });
  cli::LineReader lines(cli::read_from(as_text(input)));
  while (const auto line = lines.next()) {
    require_no(pieces.next() != line ? "the size of a read changes a line" : "");
    try {
      const OctetString octets = cli::parse_hex(*line);
      require_no(cli::parse_hex(to_hex(octets)) != octets ? "hex does not read back" : "");
    } catch (const cli::InputError& error) {
      require_no(cli::printable(error.what()) != error.what() ? "an error is not safe to print" : "");
    }
  }
}

void fuzz_paste(Bytes input) {
  if (input.empty()) return;
  cli::Subject subject{{}, {}, input[0] >= 0x80 ? all_elements()[input[0] % all_elements().size()] : nullptr},
      last = subject;
  cli::PasteReader reader(subject, (input[0] & 1) != 0, [&](const cli::Pasted& pasted) {
    require_no(cli::printable(pasted.error + pasted.remark) != pasted.error + pasted.remark
                   ? "a remark is not safe to print"
                   : "");
    if (!pasted.error.empty() || pasted.octets.size() > longest_message) return;
    subject.octets = pasted.octets;
    const auto header =
        subject.element != nullptr ? cli::header_of(*subject.element, subject.octets, {}) : std::nullopt;
    require_no(header && header->value.size() > subject.octets.size() ? "a value has grown" : "");
    for (const cli::Subject& inner : cli::peel(subject).messages)
      require_no(inner.octets.size() >= subject.octets.size() ? "nothing was peeled" : "");
    require_no(cli::differences(last, subject).empty() != (last.octets == subject.octets)
                   ? "a difference is lost"
                   : "");
    last = subject;
  });
  cli::LineReader lines(cli::read_from(as_text(input.subspan(1))));
  while (const auto line = lines.next()) {
    reader.add_line(*line);
    if ((input[0] & 2) != 0) reader.pause();
  }
  reader.finish();
}

void fuzz_json(Bytes input) {
  cli::LineReader lines(cli::read_from(as_text(input)));
  cli::JsonSplitter values(lines);
  try {
    while (const auto value = values.next()) {
      for (const cli::Subject& subject : cli::encode_json(*value))
        require_no(subject.octets.size() > longest_message ? "a message is over the limit" : "");
    }
  } catch (const cli::InputError& error) {
    require_no(cli::printable(error.what()) != error.what() ? "an error is not safe to print" : "");
  }
}

void fuzz_baseline(Bytes input) {
  try {
    const check::Baseline baseline(cli::read_from(as_text(input)));
    check::Ignored ignored;
    for (const std::string& name : baseline.ignored()) ignored.add(name);
    const auto sink = [](const check::Difference& found) {
      std::string text =
          found.name + ' ' + found.expected.text + ' ' + (found.owner ? found.owner->title() : "");
      for (const std::string& line : found.story_text()) text += ' ' + line;
      require_no(cli::printable(text) != text ? "a difference is not safe to print" : "");
    };
    for (const std::string& capture : baseline.captures()) {
      if (baseline.format() == check::BaselineFormat::behaviour) {
        check::StoryPool pool;
        for (const std::optional<Side> side : {std::optional<Side>(), std::optional(Side::network)})
          check::compare_stories(baseline, capture,
                                 check::read_stories(baseline.lines_of(baseline.captures()[0]), pool), pool,
                                 ignored, side, sink);
        continue;
      }
      check::FieldComparison comparison(baseline, capture, ignored, sink);
      comparison.compare(2, "  gmm.type = 0x01\n");
      comparison.finish();
    }
  } catch (const cli::InputError& error) {
    require_no(error.what()[0] == '\0' ? "an error has no text" : "");
  }
}

void fuzz_keys(Bytes input) {
  // The table of --accept has the same cells.
  try {
    for (const check::Acceptance& row : check::parse_acceptances(as_text(input)).rows)
      require_no(row.reason.empty() || cli::printable(row.reason) != row.reason
                     ? "a reason is not fit to print"
                     : "");
  } catch (const cli::InputError& error) {
    require_no(error.what()[0] == '\0' ? "an error has no text" : "");
  }
  const KeyTable table = parse_key_table(as_text(input));
  for (const KeyEntry& entry : table.entries)
    require_no(entry.sim || entry.keys.is_usable() ? "" : "an entry has no key");
  for (const std::string& row : table.bad_rows) {
    const auto is_hex = [](char letter, bool wanted) { return (hex_value(letter) >= 0) == wanted; };
    require_no(std::search_n(row.begin(), row.end(), 8, true, is_hex) != row.end()
                   ? "a complaint quotes a key"
                   : "");
  }
}

}  // namespace gmm::test
