#pragma once

#include <map>
#include <utility>

#include "gmm/scanner.h"
#include "support/scenarios.h"

namespace gmm::test {

/// Feeds events to a tracker, with no Wireshark in between.
class Player {
 public:
  explicit Player(Sighting::Link link = Sighting::Link::gb, bool trusted = false) : tracker(trusted) {
    sighting.link = link;
    sighting.bvci = link == Sighting::Link::gb ? 2 : 0;
  }

  Player& play(const Events& events) {
    for (const Event& event : events) play_one(event);
    return *this;
  }
  /// The capture goes on with frames of other protocols.
  Player& wait(Time time) {
    tracker.advance(sighting.time += time);
    return *this;
  }
  /// Returns the connection. Node 1 is the radio network, node 2 the SGSN.
  ConnectionId signal(Direction direction, std::uint32_t type, std::optional<std::uint32_t> source,
                      std::optional<std::uint32_t> destination, std::optional<std::uint32_t> ranap = {},
                      IuSignal::Outcome outcome = {}) {
    const bool is_up = direction == Direction::uplink;
    return sighting.connection = tracker.observe_signal(sighting, {.from = is_up ? 1U : 2U,
                                                                   .to = is_up ? 2U : 1U,
                                                                   .type = type,
                                                                   .source_reference = source,
                                                                   .destination_reference = destination,
                                                                   .ranap_procedure = ranap,
                                                                   .ranap_outcome = outcome});
  }

  /// Frames count from 1.
  [[nodiscard]] MessageReport frame(std::uint32_t number) const {
    return tracker.message(ids_.contains(number) ? ids_.at(number) : 0);
  }
  /// Each frame's subscriber, renamed A, B, C in order of appearance.
  [[nodiscard]] std::string subscribers() const {
    std::map<SubscriberId, char> letters;
    std::string line;
    for (const auto& [number, id] : ids_)
      line += letters.try_emplace(tracker.subscriber_of(id), static_cast<char>('A' + letters.size()))
                  .first->second;
    return line;
  }
  /// Like "attach:accepted identification:open".
  [[nodiscard]] std::string outcomes() const {
    std::string line;
    for (ProcedureId id = 1; id <= tracker.procedure_count(); ++id) {
      const ProcedureReport report = tracker.procedure(id);
      line.append(id == 1 ? "" : " ")
          .append(name_of(report.kind))
          .append(":")
          .append(name_of(report.outcome));
    }
    return line;
  }
  /// The names of all, also those within a message.
  [[nodiscard]] const std::string& violations() const { return violations_; }

  Tracker tracker;
  Sighting sighting{.time = 1000s};

 private:
  static constexpr std::uint32_t initial_ue_message = 19, security_mode_control = 6, data_form_1 = 6;

  void play_one(const Event& event) {
    ++sighting.frame;
    sighting.time += event.delay;
    if (event.what == Event::What::gsup) {
      for (const Carried& carried :
           scanner_.scan({sighting.frame, sighting.time}, {LayerKind::gsup, event.octets}))
        tracker.observe_core(carried.sighting, *carried.core);
      return;
    }
    const bool on_gb = sighting.link == Sighting::Link::gb;
    sighting.area.reset();
    if (event.direction == Direction::uplink && on_gb)
      sighting.area = {0x00, 0xf1, 0x10, 0, static_cast<std::uint8_t>(event.lac), 1};
    if (on_gb) sighting.tlli = event.tlli;
    if (event.what >= Event::What::user_data) return event.is_lost ? void() : play_unnumbered(event);
    if (event.restarts_llc) llc_numbers_.restart(event.tlli);
    if (on_gb && event.what != Event::What::handover && event.what != Event::What::drx && !event.is_copy)
      sighting.llc_sequence = llc_numbers_.next(event.direction, event.tlli, event.octets);
    std::uint16_t& lost_this_way = event.direction == Direction::uplink ? lost_up_ : lost_down_;
    if (event.is_lost) {
      if (!on_gb) ++lost_this_way;
      return;
    }
    // SCTP shows a gap only with the next chunk in that direction.
    (event.direction == Direction::uplink ? seen_lost_up_ : seen_lost_down_) = lost_this_way;
    sighting.losses = event.direction == Direction::uplink ? Sighting::Losses{seen_lost_up_, seen_lost_down_}
                                                           : Sighting::Losses{seen_lost_down_, seen_lost_up_};
    sighting.direction = event.direction;
    if (sighting.link == Sighting::Link::iu && sighting.connection == 0)
      signal(Direction::uplink, 1, 1, {}, initial_ue_message);
    if (sighting.link == Sighting::Link::iu && event.needs_security_mode() &&
        !std::exchange(is_secured_, true))
      signal(Direction::downlink, data_form_1, {}, 1, security_mode_control, IuSignal::Outcome::successful);
    MessageId id = 0;
    if (event.what == Event::What::ciphered) {
      tracker.observe_ciphered(sighting);
      id = tracker.observe_related(sighting, {Matter::ciphered_frame});
      if (tracker.message(id).findings.empty()) return;
    } else if (event.what == Event::What::session) {
      tracker.observe_other_signalling(sighting);
      id = tracker.observe_session(sighting, event.octets);
    } else if (event.what == Event::What::handover) {
      id = tracker.observe_handover(sighting, decode<NasContainerForPsHo>(event.octets).value, {5, 3});
    } else if (event.what == Event::What::drx) {
      id = tracker.observe_drx(sighting, decode<DrxParameter>(event.octets).value);
    } else {
      const Mode mode = on_gb ? Mode::gb : sighting.link == Sighting::Link::iu ? Mode::iu : Mode::unknown;
      const auto decoded = decode_message(event.octets, {event.direction, mode});
      note_violations(decoded.findings);
      id = tracker.observe(sighting, decoded, event.octets);
    }
    keep(id);
  }

  void play_unnumbered(const Event& event) {
    Sighting own = sighting;
    own.llc_sequence.reset();
    own.direction = event.direction;
    if (event.what == Event::What::user_data) return keep(tracker.observe_user_data(own));
    if (event.what == Event::What::suspension) {
      tracker.observe_related(own, {Matter::suspend});
      return keep(tracker.observe_related(own, {Matter::suspend, Phase::answer}));
    }
    own.imsi = imsi().digits;
    own.tlli = event.tlli != 0 ? std::optional(event.tlli) : std::nullopt;
    keep(tracker.observe_related(own, {Matter::paging}));
  }

  void keep(MessageId id) {
    if (id == 0) return;
    ids_[sighting.frame] = id;
    note_violations(tracker.message(id).findings);
  }

  void note_violations(const auto& findings) {
    for (const Finding& finding : findings) {
      if (finding.kind() == Kind::violation) violations_.append(finding.name()) += ' ';
    }
  }

  std::map<std::uint32_t, MessageId> ids_;
  Scanner scanner_;
  std::string violations_;
  bool is_secured_ = false;
  LlcNumbers llc_numbers_;
  std::uint16_t lost_up_ = 0, lost_down_ = 0, seen_lost_up_ = 0, seen_lost_down_ = 0;
};

}  // namespace gmm::test
