#include "gmm/analysis.h"

#include <utility>

#include "analysis/recoveries.h"
#include "base/aging_map.h"
#include "gmm/comments.h"
#include "gmm/elements/capability_cache.h"
#include "gmm/standing_traits.h"

namespace gmm {
namespace {

using What = Entry::What;

static_assert(std::is_trivially_destructible_v<TrackerFeed> &&
                  std::is_trivially_destructible_v<MessageReport> &&
                  std::is_trivially_destructible_v<Decoded<Message>>,
              "a listener may leave by longjmp");

std::optional<What> entry_for(const Carried& carried) {
  switch (carried.what) {
    case Carried::What::message: return What::message;
    case Carried::What::element: return What::element;
    case Carried::What::ciphered: return What::ciphered;
    case Carried::What::other_signalling:
    case Carried::What::short_message:
      return carried.recovered != nullptr ? std::optional(What::other_protocol) : std::nullopt;
    default: return {};
  }
}

RecoveredView view_of(const Recovered* recovered) {
  if (recovered == nullptr) return {};
  return {recovered->frame, recovered->algorithm, recovered->blocks, recovered->other_frames,
          recovered->findings};
}

/// A decode keeps only so many findings, but shows all.
class FindingCollector final : public Observer {
 public:
  explicit FindingCollector(std::vector<Finding>& found) : found_(found) {}

  [[nodiscard]] bool wants_summaries() const override { return false; }
  bool begin_element(const Element& /*element*/, Span /*bits*/) override { return false; }
  void end_element(std::string_view /*summary*/) override {}
  void begin_group(const Item& /*item*/) override {}
  void end_group(Span /*bits*/, std::string_view /*summary*/) override {}
  void field(const Item& /*item*/) override {}
  void finding(const Finding& finding) override { found_.push_back(finding); }

 private:
  std::vector<Finding>& found_;
};

/// What the entries of one frame share.
struct FrameUnderWay {
  const Envelope& envelope;
  std::span<const Layer> layers;
  AnalysisListener& listener;
  Time stamp;
  std::optional<TrackerFeed> feed{};
  const IuSignal* signal = nullptr;
  /// The last message, to whose subscriber the elements of its carrier belong.
  MessageId companion = 0;
  bool companion_is_copy = false;
  bool is_in_elements = false;
};

}  // namespace

Time stamp_of(std::optional<Time> time) {
  constexpr std::chrono::seconds latest(std::int64_t{1} << 32);
  const Time stamp = std::max(time.value_or(Time{}), Time{});
  return std::min<Time>(stamp, latest + stamp % std::chrono::seconds(1));
}

struct Analysis::State {
  explicit State(const AnalysisSettings& chosen) : settings(chosen), scanner(chosen.trusts_capture) {
    if (settings.tracks) tracker.emplace(settings.trusts_capture);
    if (tracker && (settings.live || settings.is_for_display)) tracker->tell_final_results(settings.live);
  }

  AnalysisSettings settings;
  Scanner scanner;
  std::optional<Tracker> tracker;
  CapabilityCache cache;
  std::uint32_t last_frame = 0;
  bool last_time_was_zero = false;

  /// Those that are not final yet.
  std::deque<Entry> entries;
  std::deque<Carriage> carriages;
  struct FindingWithin {
    /// Counts all entries that were kept.
    std::uint64_t entry;
    Finding finding;
  };
  std::deque<FindingWithin> findings_within;
  std::uint64_t final_entries = 0;
  std::vector<std::uint8_t> octets;
  Recoveries recoveries;
  StandingTraits traits_of_nobody;
  /// By frame, in an export.
  std::map<std::uint32_t, OriginalFindings> originals;
  /// Of the entry at hand.
  std::vector<Finding> new_findings;
  // For display
  std::deque<EndedProcedure> ended;
  std::span<const Final> final_in_last_frame;

  void read_frame(const Envelope& envelope, Time stamp, std::span<const Layer> layers,
                  AnalysisListener& listener);

  void add(FrameUnderWay& frame, const Carried& carried);
  void add_within(FrameUnderWay& frame, const Carried& carried, What what, MessageId tracked);
  void add_related(FrameUnderWay& frame, const Carried& carried);
  void add_alone(const FrameUnderWay& frame, const Layer& layer);
  /// `on_decoded` may complete the entry from its message, and `on_read` gets the result.
  template <class OnDecoded, class OnRead>
  void read(Entry& entry, Bytes own, const RecoveredView& recovered, OnDecoded on_decoded, OnRead on_read);
  void find_new_findings(const Entry& entry, Bytes own, const RecoveredView& recovered,
                         const Findings& findings);
  [[nodiscard]] bool is_worth_keeping(const Entry& entry);
  void keep(const FrameUnderWay& frame, const Carried& carried, Entry& entry, Bytes own);
  /// What a finding within an entry says is final at once.
  void announce(const FrameUnderWay& frame, const Entry& entry, const EntryContents& contents) const;
  void make_first_final(AnalysisListener& listener);
  void tell(const Final& result, AnalysisListener& listener) const;
  void tell_procedure(const Entry& request, const MessageReport& report, AnalysisListener& listener) const;

  [[nodiscard]] MessageReport report_of(MessageId id, std::uint32_t frame) const {
    MessageReport report = tracker && id != 0 ? tracker->message(id) : MessageReport();
    if (const auto original = originals.find(frame); original != originals.end())
      original->second.restrain(report);
    return report;
  }
  [[nodiscard]] Bytes kept_octets(const Entry& entry) const {
    return entry.kept != 0 ? Bytes(octets).subspan(entry.kept - 1, entry.size) : Bytes();
  }
};

template <class OnDecoded, class OnRead>
void Analysis::State::read(Entry& entry, Bytes own, const RecoveredView& recovered, OnDecoded on_decoded,
                           OnRead on_read) {
  const auto complete = [&](const Message* message, const Findings& findings) {
    const MessageReport report = report_of(entry.is_tracked ? entry.tracked : 0, entry.frame);
    if (entry.what != What::element) entry.is_copy = report.duplicate_of != 0;
    if (entry.what == What::message) entry.combined = report.combined;
    if (entry.what == What::related) {
      entry.related = report.related;
      entry.direction = report.direction;
    }
    find_new_findings(entry, own, recovered, findings);
    on_read(EntryContents{own, recovered, message, findings, new_findings, report});
  };
  if (entry.what == What::message) {
    Context context = entry.context();
    context.omits_reaction = true;
    context.capability_cache = &cache;
    Decoded<Message> decoded = decode_message(own, context);
    for (const Finding& finding : recovered.findings) decoded.findings.add(finding);
    entry.type = decoded.value.type;
    entry.direction = decoded.value.direction;
    if (const auto* radio = decoded.value.usable(decoded.value.ms_radio_access_capability);
        radio != nullptr && !decoded.value.cut)
      entry.radios = radio->radios();
    on_decoded(decoded);
    return complete(&decoded.value, decoded.findings);
  }
  Findings findings;
  if (entry.what == What::element) decode_embedded(entry.embedded(), own, findings, nullptr, &cache);
  for (const Finding& finding : recovered.findings) findings.add(finding);
  complete(nullptr, findings);
}

void Analysis::State::find_new_findings(const Entry& entry, Bytes own, const RecoveredView& recovered,
                                        const Findings& findings) {
  new_findings.clear();
  if (findings.empty() || entry.is_quoted() || (entry.is_copy && entry.what != What::message)) return;
  if (findings.dropped() != 0 && !entry.is_copy) {
    FindingCollector collector(new_findings);
    show_contents(entry, own, collector);
    new_findings.insert(new_findings.end(), recovered.findings.begin(), recovered.findings.end());
    return;
  }
  for (const Finding& finding : findings) {
    if (!entry.is_copy || !tracker->was_reported(entry.tracked, finding)) new_findings.push_back(finding);
  }
}

void Analysis::State::add(FrameUnderWay& frame, const Carried& carried) {
  const std::optional<What> what = entry_for(carried);
  // A message is decoded first, since the one decode serves the tracker too.
  const MessageId tracked = frame.feed && what != What::message ? frame.feed->add(carried) : 0;
  if (carried.what == Carried::What::iu_signal) {
    frame.signal = &carried.signal;
    if (settings.keeps_carriages && frame.feed && carried.signal.step() == IuSignal::Step::release) {
      Entry release{.time = frame.stamp, .frame = frame.envelope.frame, .what = What::iu_release};
      new_findings.clear();
      keep(frame, carried, release, {});
    }
  }
  if (what) add_within(frame, carried, *what, tracked);
  if (frame.feed && frame.feed->related() != 0) add_related(frame, carried);
}

void Analysis::State::add_within(FrameUnderWay& frame, const Carried& carried, What what, MessageId tracked) {
  const Layer& layer = frame.layers[carried.layer];
  const bool is_recovered = carried.recovered != nullptr;
  // The codec refuses a longer message by its length, so its header is enough.
  const Bytes own = carried.octets.size() > longest_message ? carried.octets.first(2) : carried.octets;
  Entry entry{.time = frame.stamp,
              .frame = frame.envelope.frame,
              .tracked = tracked,
              .size = static_cast<std::uint16_t>(what != What::ciphered ? own.size() : 0),
              .what = what,
              .quoted_in = carried.quoted_in,
              .is_tracked = tracked != 0,
              .is_redirected = carried.sighting.redirected,
              .is_recovered = is_recovered,
              .is_decoded_elsewhere = frame.envelope.is_decoded_elsewhere && !is_recovered,
              .closed = carried.closed};
  if (entry.size != 0 || (is_recovered && !own.empty()))
    entry.offset = static_cast<std::uint32_t>(is_recovered ? own.data() - carried.recovered->frame.data()
                                                           : own.data() - layer.octets.data() + layer.offset);
  Context context = carried.context;
  context.uncaptured += carried.octets.size() - own.size();
  entry.set_context(context);
  if (what == What::message) frame.is_in_elements = false;
  if (what == What::element) {
    entry.set_element(*carried.element.element);
    entry.first_bit = carried.element.bits.start;
    entry.carrier = carried.element_carrier;
    entry.is_first_element = !std::exchange(frame.is_in_elements, true);
    entry.is_copy = frame.companion_is_copy;
    if (tracked == 0) entry.tracked = frame.companion;
  }
  read(
      entry, own.first(entry.size), view_of(carried.recovered),
      [&](const Decoded<Message>& decoded) {
        entry.tracked = frame.feed ? frame.feed->add(carried, decoded) : 0;
        entry.is_tracked = entry.tracked != 0;
      },
      [&](const EntryContents& contents) {
        if (is_worth_keeping(entry)) keep(frame, carried, entry, contents.octets);
        announce(frame, entry, contents);
      });
  if (what != What::message || entry.is_quoted()) return;
  frame.companion = entry.tracked;
  frame.companion_is_copy = entry.is_copy;
}

void Analysis::State::add_related(FrameUnderWay& frame, const Carried& carried) {
  const bool has_octets = is_session_management(carried.related.matter) && !settings.is_for_display;
  const Bytes own = carried.octets.first(has_octets ? std::min(carried.octets.size(), longest_message) : 0);
  Entry entry{.time = frame.stamp,
              .frame = frame.envelope.frame,
              .tracked = frame.feed->related(),
              .size = static_cast<std::uint16_t>(own.size()),
              .what = What::related,
              .is_tracked = true};
  read(
      entry, own, {}, [](const Decoded<Message>& /*decoded*/) {},
      [&](const EntryContents& contents) {
        if (is_worth_keeping(entry) || (!settings.live && !contents.report.findings.empty()))
          keep(frame, carried, entry, own);
        announce(frame, entry, contents);
      });
}

void Analysis::State::add_alone(const FrameUnderWay& frame, const Layer& layer) {
  const Bytes own = layer.octets.first(std::min(layer.octets.size(), longest_message));
  Entry entry{
      .time = frame.stamp, .frame = frame.envelope.frame, .size = static_cast<std::uint16_t>(own.size())};
  entry.set_context({.uncaptured = layer.uncaptured + layer.octets.size() - own.size()});
  if (layer.kind == LayerKind::element_alone) {
    if (layer.value >= main_elements().size()) return;
    entry.set_element(*main_elements()[layer.value].element);
    entry.is_first_element = true;
  }
  read(
      entry, own, {}, [](const Decoded<Message>& /*decoded*/) {},
      [&](const EntryContents& contents) {
        if (!settings.is_for_display && is_worth_keeping(entry)) keep(frame, {}, entry, own);
        announce(frame, entry, contents);
      });
}

void Analysis::State::announce(const FrameUnderWay& frame, const Entry& entry,
                               const EntryContents& contents) const {
  frame.listener.on_entry(entry, contents);
  if (!settings.live || contents.new_findings.empty()) return;
  // An element has no report of its own, but is of the subscriber whose message it came with.
  const auto tell_all = [&](const MessageReport& report) {
    Entry owned = entry;
    owned.subscriber = report.subscriber;
    for (const Finding& finding : contents.new_findings) frame.listener.on_finding(owned, report, finding);
  };
  entry.is_tracked ? tell_all(contents.report) : tell_all(report_of(entry.tracked, entry.frame));
}

bool Analysis::State::is_worth_keeping(const Entry& entry) {
  if (settings.live) return false;
  if (settings.is_for_display) return true;
  if (entry.what != What::element) return settings.keeps_background || !entry.is_background();
  bool is_news = entry.is_tracked || settings.keeps_all_elements;
  for (const Finding& finding : new_findings)
    is_news |= entry.tracked != 0 || traits_of_nobody.counts(0, finding.rule, finding.kind());
  return is_news;
}

void Analysis::State::keep(const FrameUnderWay& frame, const Carried& carried, Entry& entry, Bytes own) {
  const bool keeps_octets = settings.is_for_display ? carried.layer >= frame.layers.size() ||
                                                          !frame.layers[carried.layer].is_in_frame
                                                    : settings.keeps_octets;
  if (settings.is_for_display && carried.recovered != nullptr) {
    entry.kept = recoveries.keep(*carried.recovered, entry.frame);
  } else if (keeps_octets && !own.empty()) {
    entry.kept = octets.size() + 1;
    octets.insert(octets.end(), own.begin(), own.end());
  }
  entries.push_back(entry);
  if (settings.is_for_display) return;
  for (const Finding& finding : new_findings)
    findings_within.push_back({final_entries + entries.size() - 1, finding});
  if (!settings.keeps_carriages) return;
  Carriage& carriage = carriages.emplace_back(
      Carriage{carried.sighting, carried.context.mode, carried.what == Carried::What::llc_reset});
  if (carriage.link == Sighting::Link::iu && frame.signal != nullptr && frame.feed) {
    carriage.connection = frame.feed->connection();
    carriage.ranap_procedure = frame.signal->ranap_procedure;
  }
}

void Analysis::State::make_first_final(AnalysisListener& listener) {
  Entry& entry = entries.front();
  const MessageReport report = report_of(entry.tracked, entry.frame);
  const bool is_own = entry.is_tracked && report.subscriber != 0;
  entry.subscriber = report.subscriber;
  entry.is_retransmission = entry.is_tracked && report.retransmission_of != 0;
  for (; !findings_within.empty() && findings_within.front().entry == final_entries;
       findings_within.pop_front())
    listener.on_finding(entry, report, findings_within.front().finding);
  if (is_own) {
    for (const Finding& finding : report.findings) listener.on_finding(entry, report, finding);
  }
  if (is_own && report.starts_procedure) tell_procedure(entry, report, listener);
  listener.on_final(entry, report, settings.keeps_octets ? kept_octets(entry) : Bytes(),
                    carriages.empty() ? nullptr : &carriages.front());
  entries.pop_front();
  if (!carriages.empty()) carriages.pop_front();
  ++final_entries;
}

void Analysis::State::tell_procedure(const Entry& request, const MessageReport& report,
                                     AnalysisListener& listener) const {
  const ProcedureReport procedure = tracker->procedure(report.procedure);
  const auto why = is_failure(procedure.outcome) ? tracker->explain(report.procedure) : std::nullopt;
  listener.on_procedure(request, report, procedure, why ? &*why : nullptr);
}

void Analysis::State::tell(const Final& result, AnalysisListener& listener) const {
  if (result.forgotten != 0) return listener.on_forgotten(result.imsi.view(), result.imei.view());
  MessageReport report = tracker->message(result.message);
  const Entry entry{.time = stamp_of(report.time),
                    .frame = report.frame,
                    .tracked = result.message,
                    .subscriber = report.subscriber,
                    .related = report.related,
                    .what = report.related ? What::related : What::message,
                    .direction = report.direction,
                    .is_tracked = true};
  if (!result.finding) return tell_procedure(entry, report, listener);
  report.findings = {*result.finding};
  if (const auto original = originals.find(report.frame); original != originals.end())
    original->second.restrain(report);
  for (const Finding& finding : report.findings) listener.on_finding(entry, report, finding);
}

void Analysis::State::read_frame(const Envelope& envelope, Time stamp, std::span<const Layer> layers,
                                 AnalysisListener& listener) {
  FrameUnderWay frame{envelope, layers, listener, stamp};
  OriginalFindings original;
  for (const Layer& layer : layers) {
    if (layer.kind >= LayerKind::message_alone) add_alone(frame, layer);
    if (layer.kind == LayerKind::comment)
      original.read({reinterpret_cast<const char*>(layer.octets.data()), layer.octets.size()});
  }
  if (original.is_of_export()) originals[envelope.frame] = std::move(original);
  if (tracker) frame.feed.emplace(*tracker);
  for (const Carried& carried : scanner.scan(envelope, layers)) add(frame, carried);
}

Analysis::Analysis(const AnalysisSettings& settings) : state_(std::make_unique<State>(settings)) {}
Analysis::~Analysis() = default;
Analysis::Analysis(Analysis&&) noexcept = default;
Analysis& Analysis::operator=(Analysis&&) noexcept = default;

void Analysis::decipher_with(const Ciphers& ciphers, std::vector<KeyEntry> table) {
  state_->scanner.decipher_with(ciphers, std::move(table));
}

void Analysis::add_frame(const Envelope& given, std::span<const Layer> layers, AnalysisListener& listener) {
  State& state = *state_;
  Envelope envelope = given;
  state.last_frame = envelope.frame = given.frame != 0 ? given.frame : state.last_frame + 1;
  // Tools that drop the time stamps write 0 in each frame; a made-up capture may just start at 0.
  const bool is_zero = given.time.value_or(Time{}) == Time{};
  if (std::exchange(state.last_time_was_zero, is_zero) && is_zero) envelope.time.reset();
  state.final_in_last_frame = {};
  if (state.tracker && envelope.time) state.tracker->advance(*envelope.time);
  if (!layers.empty()) state.read_frame(envelope, stamp_of(given.time), layers, listener);
  if (!state.tracker) return;

  // The frame goes first, since it may be the answer or the proof that was waited for.
  state.final_in_last_frame = state.tracker->take_final();
  for (const Final& result : state.final_in_last_frame) {
    if (state.settings.live) {
      state.tell(result, listener);
    } else if (result.procedure != 0) {
      const ProcedureReport procedure = state.tracker->procedure(result.procedure);
      state.ended.push_back({envelope.frame, result.procedure, procedure.outcome, procedure.cause});
    }
  }
  if (constexpr std::uint32_t interval = 4096; state.settings.live && envelope.frame % interval == 0) {
    const std::size_t entries = entries_for(state.tracker->remembered());
    state.scanner.keep_about(entries);
    while (state.originals.size() > entries) state.originals.erase(state.originals.begin());
  }
}

void Analysis::drop_last_frame() {
  State& state = *state_;
  for (; !state.entries.empty() && state.entries.back().frame == state.last_frame; state.entries.pop_back()) {
    if (state.settings.is_for_display && state.entries.back().is_recovered)
      state.recoveries.drop_last(state.last_frame);
    if (!state.carriages.empty()) state.carriages.pop_back();
  }
  while (!state.findings_within.empty() &&
         state.findings_within.back().entry >= state.final_entries + state.entries.size())
    state.findings_within.pop_back();
  state.originals.erase(state.last_frame);
  state.scanner.hide_frames_from(state.last_frame);
  if (state.tracker) state.tracker->hide_frames_from(state.last_frame);
}

void Analysis::finish(AnalysisListener& listener) {
  while (!state_->entries.empty()) state_->make_first_final(listener);
  if (!state_->settings.live || !state_->tracker) return;
  for (const Final& result : state_->tracker->take_rest()) state_->tell(result, listener);
}

const Tracker* Analysis::tracker() const { return state_->tracker ? &*state_->tracker : nullptr; }

const Census& Analysis::census() const { return state_->scanner.census(); }

Analysis::Entries Analysis::entries_of(std::uint32_t frame) const {
  return items_with(state_->entries, frame, &Entry::frame);
}

Slice<std::deque<EndedProcedure>::const_iterator> Analysis::ended_in(std::uint32_t frame) const {
  const std::deque<EndedProcedure>& all = state_->ended;
  // The first pass asks for the last frame.
  if (all.empty() || all.back().frame < frame) return {all.end(), all.end()};
  return items_with(all, frame, &EndedProcedure::frame);
}

std::span<const Final> Analysis::final_in_last_frame() const { return state_->final_in_last_frame; }

void Analysis::recall(const Entry& kept, Bytes frame, AnalysisListener& listener) {
  Entry entry = kept;
  const RecoveredView recovered = entry.is_recovered ? state_->recoveries.at(entry.kept) : RecoveredView();
  const Bytes source = entry.is_recovered ? recovered.frame : frame;
  const bool is_in_source = entry.is_recovered || entry.kept == 0;
  if (is_in_source && entry.offset + entry.size > source.size()) return;
  state_->read(
      entry, is_in_source ? source.subspan(entry.offset, entry.size) : state_->kept_octets(entry), recovered,
      [](const Decoded<Message>& /*decoded*/) {},
      [&](const EntryContents& contents) { listener.on_entry(entry, contents); });
}

InlineVector<std::uint32_t, 16> Analysis::reassembled_in(std::uint32_t block) const {
  InlineVector<std::uint32_t, 16> frames;
  for (const Recoveries::BlockLink link : state_->recoveries.links_of(block)) {
    if (frames.empty() || frames.back() != link.reassembled_in) frames.push_back(link.reassembled_in);
  }
  return frames;
}

CapabilityCache* Analysis::capability_cache() { return &state_->cache; }

}  // namespace gmm
