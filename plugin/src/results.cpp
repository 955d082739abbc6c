#include "results.h"

#include <bitset>
#include <map>
#include <utility>

#include "gmm/catalogue.h"
#include "gmm/standing_traits.h"
#include "guard.h"
#include "llc_display.h"
#include "result_writer.h"
#include "routing.h"

namespace gmm::plugin {
namespace {

using results::Option;

constexpr std::uint64_t frames_between_progress = 4096;

const Tracker* current_tracker() { return session ? session->tracker.get() : nullptr; }

Time stamp_of(const packet_info* pinfo) {
  constexpr std::int64_t latest = std::int64_t{1} << 32;
  return Time(std::clamp<std::int64_t>(pinfo->abs_ts.secs, 0, latest) * 1'000'000'000 + pinfo->abs_ts.nsecs);
}

/// Hands on only fields and findings.
template <class OnField, class OnFinding>
class FlatObserver final : public Observer {
 public:
  FlatObserver(OnField on_field, OnFinding on_finding) : on_field_(on_field), on_finding_(on_finding) {}

  [[nodiscard]] bool wants_summaries() const override { return false; }
  bool begin_element(const Element& /*element*/, Span /*bits*/) override { return false; }
  void end_element(std::string_view /*summary*/) override {}
  void begin_group(const Item& /*item*/) override {}
  void end_group(Span /*bits*/, std::string_view /*summary*/) override {}
  void field(const Item& item) override { on_field_(item); }
  void finding(const Finding& finding) override { on_finding_(finding); }

 private:
  OnField on_field_;
  OnFinding on_finding_;
};

class Results {
 public:
  Results(std::string mark, const std::string& options) : out_(std::move(mark)) {
    for (const char letter : options) options_.set(static_cast<unsigned char>(letter));
    out_.write(results::Start{results::version});
    out_.flush();
  }

  [[nodiscard]] bool has(Option option) const { return options_[static_cast<unsigned char>(option)]; }

  void frame(const packet_info* pinfo) {
    cut_frames_ += pinfo->fd->cap_len != pinfo->fd->pkt_len ? 1 : 0;
    last_time_ = stamp_of(pinfo);
    if (!has_message_) count_protocols(pinfo);
    if (++frames_ % frames_between_progress != 0) return;
    out_.write(results::Position{frames_, pinfo->fd->file_off});
    out_.flush();
  }

  void add(const packet_info* pinfo, const Result& result) {
    const Placement& placement = result.placement;
    has_elements_ |= placement.what == Placement::What::element;
    if (!is_news(result)) return;
    const Tracker* tracker = current_tracker();
    const MessageReport report = tracker != nullptr ? tracker->message(placement.tracked) : MessageReport();
    describe(pinfo, result, report);
    owners_.push_back(
        {placement.tracked != 0 ? placement.tracked : result.companion, placement.tracked != 0});
    if (has(Option::fields)) add_fields(result, report, tracker);
    if (result.source != nullptr) add_carriage(*result.source);
    const auto tell = [&](const Finding& finding) {
      add_finding(first_entry_ + owners_.size() - 1, finding);
      warn_early(pinfo, finding);
    };
    if (result.has_more_findings) {
      find_all(result, tell);
    } else {
      std::for_each(result.findings.begin(), result.findings.end(), tell);
    }
    for (const Finding& finding : report.findings) warn_early(pinfo, finding);
  }

  void add_release(const packet_info* pinfo, const Source& source) {
    const Sighting& seen = source.carried->sighting;
    results::ConnectionRelease release{stamp_of(pinfo), static_cast<std::uint32_t>(seen.leg),
                                       source.connection};
    if (seen.losses) release.losses = seen.losses->this_way + seen.losses->other_way;
    out_.write(release);
  }

  void settle() {
    if (session) census_ += session->scanner.census();
    if (const Tracker* tracker = current_tracker()) {
      std::vector<bool> is_named;
      for (std::size_t i = 0; i < owners_.size(); ++i)
        add_hindsight(*tracker, first_entry_ + i, owners_[i], is_named);
      // Under -M, the next tracker counts from 1 again.
      subscribers_before_ += is_named.empty() ? 0 : is_named.size() - 1;
    }
    first_entry_ += owners_.size();
    owners_.clear();
    cell_names_.clear();
  }

  void finish() {
    settle();
    if (!has_message_) {
      for (const auto& [id, count] : protocols_)
        out_.write(results::ProtocolCount{proto_get_protocol_filter_name(id), count.frames});
    }
    out_.write(results::End{frames_, cut_frames_, last_time_, has_elements_, census_});
    out_.flush();
  }

 private:
  struct Owner {
    MessageId message;
    bool is_own;
  };
  struct ProtocolCount {
    std::uint64_t frames = 0, last_frame = 0;
  };

  void count_protocols(const packet_info* pinfo) {
    for (wmem_list_frame_t* layer = wmem_list_head(pinfo->layers); layer != nullptr;
         layer = wmem_list_frame_next(layer)) {
      ProtocolCount& count = protocols_[GPOINTER_TO_INT(wmem_list_frame_data(layer))];
      count.frames += std::exchange(count.last_frame, frames_ + 1) != frames_ + 1 ? 1 : 0;
    }
  }

  // Each frame of user data may have elements, and they are nobody's.
  bool is_news(const Result& result) {
    const Placement& placement = result.placement;
    if (placement.what == Placement::What::related && !has(Option::related)) {
      const Matter matter = current_tracker()->related(placement.tracked).matter;
      return is_session_management(matter) || matter == Matter::paging;
    }
    if (placement.what != Placement::What::element || placement.tracked != 0 || has(Option::fields))
      return true;
    bool news = false;
    for (const Finding& finding : result.findings)
      news |= result.companion != 0 || traits_of_nobody_.counts(0, finding.rule, finding.kind());
    return news;
  }

  void describe(const packet_info* pinfo, const Result& result, const MessageReport& report) {
    const Placement& placement = result.placement;
    const Time time = stamp_of(pinfo);
    const Bytes octets = has(Option::octets) ? result.octets : Bytes();
    if (placement.what == Placement::What::message) {
      const bool is_quoted = placement.quoted_in != Quotation::none;
      has_message_ |= !is_quoted;
      Context context = placement.context();
      context.combined = report.combined;
      out_.write(results::MessageEntry{.frame = pinfo->num,
                                       .time = time,
                                       .type = result.type,
                                       .direction = result.direction,
                                       .is_copy = report.duplicate_of != 0,
                                       .is_quoted = is_quoted,
                                       .is_redirected = placement.redirected,
                                       .packed_context = results::pack(context),
                                       .uncaptured = static_cast<std::uint16_t>(context.uncaptured),
                                       .octets = octets});
    } else if (placement.what == Placement::What::element) {
      out_.write(
          results::ElementEntry{.frame = pinfo->num,
                                .time = time,
                                .element = placement.element,
                                .first_bit = placement.first_bit,
                                .carrier_damaged = placement.carrier_damaged,
                                .octets_sent = static_cast<std::uint16_t>(placement.element_bits().size / 8),
                                .octets = octets});
    } else if (placement.what == Placement::What::related) {
      out_.write(results::RelatedEntry{pinfo->num, time, report.related, report.direction,
                                       report.duplicate_of != 0, octets});
    } else {
      const bool is_ciphered = placement.what == Placement::What::ciphered;
      out_.write(results::OtherEntry{pinfo->num, time, is_ciphered ? name_of(placement.closed) : ""});
    }
  }

  void add_carriage(const Source& source) {
    const Carried& carried = *source.carried;
    const Sighting& seen = carried.sighting;
    results::CarriageOfLastEntry carriage{static_cast<std::uint32_t>(seen.leg),
                                          static_cast<std::uint32_t>(seen.stream),
                                          seen.tlli,
                                          seen.old_tlli,
                                          seen.llc_sequence,
                                          seen.cell_identity,
                                          seen.bvci,
                                          carried.context.mode,
                                          carried.what == Carried::What::llc_reset,
                                          seen.area ? Bytes(*seen.area) : Bytes()};
    if (seen.link == Sighting::Link::iu && source.signal != nullptr) {
      carriage.connection = source.connection;
      carriage.ranap_procedure = source.signal->ranap_procedure;
    }
    if (seen.losses) {
      carriage.lost_this_way = seen.losses->this_way;
      carriage.lost_other_way = seen.losses->other_way;
    }
    out_.write(carriage);
  }

  void add_fields(const Result& result, const MessageReport& report, const Tracker* tracker) {
    FlatObserver fields(
        [&](const Item& item) {
          out_.write(results::FieldOfLastEntry{item.field.name, item.number, item.text});
        },
        [&](const Finding& finding) {
          out_.write(results::FieldOfLastEntry{
              (Text() << "finding " << finding.name()).view(), 0,
              (Text() << name_of(finding.kind()) << ' ' << finding.clause()).view()});
        });
    if (result.is_first_element)
      fields.field({.field = carrier_field, .text = name_of_carrier(result.placement)});
    show_carriage(result.placement, result.recovered, fields);
    for (const Finding& finding : result.recovered.findings) fields.finding(finding);
    // The DRX parameter has a subscriber only for the sake of a finding.
    if (result.placement.what == Placement::What::element &&
        main_elements()[result.placement.element].short_name == std::string_view("drx")) {
      for (const Finding& finding : report.findings) fields.finding(finding);
    } else if (report.subscriber != 0) {
      tracker->show(report, !result.first_pass, fields);
    }
  }

  template <class Tell>
  static void find_all(const Result& result, const Tell& tell) {
    const Placement& placement = result.placement;
    FlatObserver findings([](const Item& /*item*/) {}, tell);
    if (placement.what == Placement::What::message) {
      static_cast<void>(decode_message(result.octets, placement.context(), &findings));
      std::for_each(result.recovered.findings.begin(), result.recovered.findings.end(), tell);
    } else {
      Findings kept;
      decode_embedded(placement.embedded(), result.octets, kept, &findings);
    }
  }

  void add_finding(std::uint64_t entry, const Finding& finding) {
    out_.write(results::FindingOfEntry{entry, finding.rule, finding.kind(), finding.side(), finding.clause(),
                                       finding.sentence().view()});
  }

  void warn_early(const packet_info* pinfo, const Finding& finding) {
    if (finding.kind() != Kind::violation || !has(Option::early_warnings)) return;
    out_.write(results::EarlyWarning{pinfo->num, finding.rule, finding.side(), finding.clause(),
                                     finding.sentence().view()});
    out_.flush();
  }

  std::string_view name_of_cell(const Tracker& tracker, CellId id) {
    const auto [name, is_new] = cell_names_.try_emplace(id);
    if (const std::optional<Cell> cell = is_new ? tracker.cell(id) : std::nullopt)
      name->second = name_of(*cell).view();
    return name->second;
  }

  void add_hindsight(const Tracker& tracker, std::uint64_t entry, Owner owner, std::vector<bool>& is_named) {
    const MessageReport report = tracker.message(owner.message);
    if (report.subscriber == 0) return;
    const std::uint64_t subscriber = subscribers_before_ + report.subscriber;
    is_named.resize(std::max<std::size_t>(is_named.size(), report.subscriber + 1));
    if (!is_named[report.subscriber])
      out_.write(results::SubscriberName{subscriber, report.imsi.view(), report.imei.view()});
    is_named[report.subscriber] = true;
    out_.write(results::OwnerOfEntry{entry, subscriber, owner.is_own && report.retransmission_of != 0});
    if (!owner.is_own) return;
    for (const Finding& finding : report.findings) add_finding(entry, finding);
    if (!report.starts_procedure) return;
    const ProcedureReport procedure = tracker.procedure(report.procedure);
    Text area;
    if (procedure.area) area << *procedure.area;

    out_.write(results::ProcedureOfEntry{.entry = entry,
                                         .kind = procedure.kind,
                                         .variant = procedure.variant,
                                         .outcome = procedure.outcome,
                                         .cause = procedure.cause,
                                         .response_time = procedure.response_time,
                                         .area = area.view(),
                                         .cell = name_of_cell(tracker, report.cell)});
    if (procedure.is_in_log) out_.write(results::LastProcedureIsInLog{procedure.answer_is_stamped_first});
    const auto why =
        procedure.outcome != Outcome::accepted ? tracker.explain(report.procedure) : std::nullopt;
    if (why || procedure.nsapi)
      out_.write(results::MoreOfLastProcedure{procedure.nsapi, procedure.apn, why ? why->frame : 0,
                                              why ? why->sentence.view() : ""});
  }

  ResultWriter out_;
  std::bitset<256> options_;
  /// For each entry from `first_entry_` on.
  std::deque<Owner> owners_;
  std::uint64_t first_entry_ = 0;
  std::uint64_t subscribers_before_ = 0;
  std::uint64_t frames_ = 0, cut_frames_ = 0;
  Time last_time_{};
  bool has_message_ = false, has_elements_ = false;
  Census census_;
  std::map<int, ProtocolCount> protocols_;
  std::map<CellId, std::string> cell_names_;
  StandingTraits traits_of_nobody_;
};

constexpr const char *result_tap_name = "gmm_results", *release_tap_name = "gmm_releases";
int result_tap = -1, release_tap = -1;
std::optional<Results> listener;
const Source* last_source = nullptr;

void listen(const char* tap, const std::string& filter, tap_packet_cb packet, tap_draw_cb draw) {
  GString* error =
      register_tap_listener(tap, const_cast<char*>(tap), filter.empty() ? nullptr : filter.c_str(),
                            TL_REQUIRES_ERROR_PACKETS, nullptr, packet, draw, nullptr);
  if (error == nullptr) return;
  report_failure("The GMM plugin failed: %s", error->str);
  g_string_free(error, TRUE);
}

void start_results(const char* argument) {
  guarded([&] {
    std::string_view rest = argument + std::strlen(results::tap_name);
    const auto next = [&] {
      rest.remove_prefix(std::min<std::size_t>(1, rest.size()));
      const std::string_view word = rest.substr(0, rest.find(','));
      rest.remove_prefix(word.size());
      return std::string(word);
    };
    std::string mark = next();
    listener.emplace(std::move(mark), next());
    if (listener->has(Option::nothing_else)) bypass_dissectors();
    const std::string filter(rest.substr(std::min<std::size_t>(1, rest.size())));
    listen(
        "frame", filter,
        [](void*, packet_info* pinfo, epan_dissect_t*, const void*, tap_flags_t) {
          guarded([&] { listener->frame(pinfo); });
          return TAP_PACKET_REDRAW;
        },
        [](void*) { guarded([] { listener->finish(); }); });
    listen(
        result_tap_name, filter,
        [](void*, packet_info* pinfo, epan_dissect_t*, const void* result, tap_flags_t) {
          guarded([&] { listener->add(pinfo, *static_cast<const Result*>(result)); });
          return TAP_PACKET_DONT_REDRAW;
        },
        nullptr);
    if (!listener->has(Option::carriage)) return;
    listen(
        release_tap_name, filter,
        [](void*, packet_info* pinfo, epan_dissect_t*, const void* source, tap_flags_t) {
          guarded([&] { listener->add_release(pinfo, *static_cast<const Source*>(source)); });
          return TAP_PACKET_DONT_REDRAW;
        },
        nullptr);
  });
}

}  // namespace

void register_results() {
  result_tap = register_tap(result_tap_name);
  release_tap = register_tap(release_tap_name);
  static stat_tap_ui command{REGISTER_STAT_GROUP_GENERIC,  nullptr, results::tap_name,
                             start_command<start_results>, 0,       nullptr};
  register_stat_tap_ui(&command, nullptr);
}

void settle_results() {
  if (listener) listener->settle();
}

bool results_are_wanted() { return listener.has_value(); }

bool only_results_are_wanted() { return listener && listener->has(Option::nothing_else); }

bool sources_are_wanted() { return listener && listener->has(Option::carriage); }

void send_source(packet_info* pinfo, const Source& source) {
  last_source = std::construct_at(wmem_new(pinfo->pool, Source), source);
  if (source.carried->what == Carried::What::iu_signal && source.signal->step() == IuSignal::Step::release)
    tap_queue_packet(release_tap, pinfo, last_source);
}

void end_sources() { last_source = nullptr; }

void send_result(packet_info* pinfo, const Result& result, std::span<const Finding> findings, bool is_copy) {
  Result* kept = std::construct_at(wmem_new(pinfo->pool, Result), result);
  kept->first_pass = !PINFO_FD_VISITED(pinfo);
  kept->has_more_findings &= !is_copy;
  kept->source = last_source;
  // Later frames of the same packet may move what these point to.
  for (auto* frames : {&kept->recovered.blocks, &kept->recovered.other_frames}) {
    if (!frames->empty())
      *frames = {
          static_cast<const std::uint32_t*>(wmem_memdup(pinfo->pool, frames->data(), frames->size_bytes())),
          frames->size()};
  }
  if (!findings.empty()) {
    auto* copies = static_cast<Finding*>(wmem_alloc(pinfo->pool, findings.size_bytes()));
    Finding* end = std::copy_if(findings.begin(), findings.end(), copies, [&](const Finding& finding) {
      return !is_copy || (result.placement.what == Placement::What::message &&
                          !session->tracker->was_reported(result.placement.tracked, finding));
    });
    kept->findings = {copies, end};
  }
  tap_queue_packet(result_tap, pinfo, kept);
}

}  // namespace gmm::plugin
