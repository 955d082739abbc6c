#include "export/export.h"

#include <algorithm>
#include <utility>

#include "export/export_iu.h"
#include "gmm/comments.h"
#include "tracking/ledger/windows.h"

namespace gmm::cli {
namespace {

constexpr std::size_t fcs_size = 3;

// TS 48.018 11.3.14
Packet imsi_element(const std::string& imsi) {
  const std::string halves = (imsi.size() % 2 != 0 ? '9' : '1') + imsi + 'f';
  Packet value;
  for (std::size_t i = 0; i + 1 < halves.size(); i += 2)
    value.u8(static_cast<unsigned>(16 * hex_value(halves[i + 1]) + hex_value(halves[i])));
  return bssgp_element(0x0d, value);
}

bool is_without_answer(const Procedure& procedure) {
  using enum Outcome;
  return procedure.kind != ProcedureKind::paging &&
         (procedure.outcome == unanswered || procedure.outcome == unseen || procedure.outcome == incomplete);
}

using Comments = std::vector<std::string>;

std::vector<Comments> comments_on_entries(const Results& results, const Export::FrameNames& name_of_frame) {
  std::vector<Comments> comments(results.entries.size());
  for (const EntryFinding& finding : results.findings)
    comments[finding.entry].push_back(
        comment_on(finding, finding.frame() != 0 ? name_of_frame(finding.frame()) : ""));
  std::map<MessageId, std::string> of_answers;
  for (const Procedure& procedure : results.procedures) {
    if (procedure.explained_in == 0) continue;
    comments[procedure.entry].push_back(comment_on(procedure, name_of_frame(procedure.explained_in)));
    if (procedure.answer != 0) of_answers[procedure.answer] = comments[procedure.entry].back();
  }
  for (std::size_t i = 0; i < comments.size(); ++i) {
    const auto answer = of_answers.find(results.entries[i].tracked);
    if (answer != of_answers.end() && results.entries[i].is_gmm_or_sm())
      comments[i].push_back(answer->second);
  }
  return comments;
}

}  // namespace

/// Keeps N(U) without a gap where the frames that are left out make none for the tracker.
class ExportNumbering {
 public:
  std::uint16_t of_written(std::uint16_t sent) {
    if (!std::exchange(was_reset_, false) && sent == 0 && last_sent_ != last_number) offset_ = 0;
    last_sent_ = sent;
    next_ = sent + offset_ + 1;
    return static_cast<std::uint16_t>((sent + offset_) & last_number);
  }
  void skip_empty_frame() { --offset_; }
  void reset() {
    offset_ = next_;
    was_reset_ = true;
  }

 private:
  static constexpr unsigned last_number = 511;
  unsigned next_ = 0, offset_ = 0, last_sent_ = 0;
  bool was_reset_ = false;
};

class Export::Frames {
 public:
  explicit Frames(std::ostream& out) : out_(out) {}

  void add(const Results& results, Time end, const FrameNames& name_of_frame) {
    if (results.carriages.empty()) return;
    const std::vector<Comments> comments = comments_on_entries(results, name_of_frame);
    const auto in_cell = std::ranges::find_if(
        results.carriages, [](const Carriage& carriage) { return carriage.tlli && carriage.cell_identity; });
    has_gb_ = in_cell != results.carriages.end();
    if (has_gb_) take_cell(*in_cell);
    iu_.start(results);
    bool was_redirected = false;
    for (std::size_t i = 0; i < results.entries.size(); ++i) {
      const Entry& entry = results.entries[i];
      // TS 23.251 7.1.4: the request goes to the next SGSN, where it counts as a copy.
      const bool is_message = entry.what == Entry::What::message && !entry.is_quoted();
      const bool is_new = entry.is_step() || (was_redirected && is_message && !entry.is_redirected);
      if (is_new && is_message) was_redirected = entry.is_redirected;
      own_comments_ = {comment_on_origin(name_of_frame(entry.frame))};
      own_comments_.insert(own_comments_.end(), comments[i].begin(), comments[i].end());
      if (!iu_.add(i, is_new) && is_new) add_step(results, entry, results.carriages[i]);
      // The finding of an element or a copy goes with the last message before it, or else with the first.
      for (const std::string& comment : std::span(own_comments_).subspan(own_comments_.empty() ? 0 : 1))
        (last_message_ ? last_message_->comments : early_comments_).push_back(comment);
    }
    iu_.finish();
    show_security_mode(last_time_);
    // Only a later frame shows that the time for an answer has passed.
    const bool has_waited = std::ranges::any_of(results.procedures, [&](const Procedure& procedure) {
      return is_without_answer(procedure) &&
             last_time_ - results.entries[procedure.entry].time < window::wait_in_export;
    });
    constexpr std::uint8_t ns_alive = 0x0a;
    if (has_waited && end > last_time_)
      write(end, udp(Direction::downlink, link_.port, Packet().u8(ns_alive)));
    for (const Record& record : std::exchange(records_, {}))
      out_ << pcapng_record(record.time, record.frame, record.uncaptured, record.comments);
    last_message_ = nullptr;
  }

 private:
  struct Record {
    Time time;
    OctetString frame;
    std::size_t uncaptured = 0;
    Comments comments{};
  };

  void write(Time time, Bytes frame) {
    records_.push_back({last_time_ = time, {frame.begin(), frame.end()}});
  }

  /// The frame that was written last is that of the entry at hand.
  void mark_message(std::size_t uncaptured = 0) {
    last_message_ = &records_.back();
    last_message_->uncaptured = uncaptured;
    Comments& comments = last_message_->comments = std::exchange(own_comments_, {});
    for (std::string& early : std::exchange(early_comments_, {})) comments.push_back(std::move(early));
  }

  void take_cell(const Carriage& carriage) {
    if (!carriage.cell_identity || !carriage.area) return;
    link_.routing_area.assign(carriage.area->begin(), carriage.area->end());
    link_.cell = *carriage.cell_identity;
  }

  // 4.7.13.3: no message of GMM need say that a service request has succeeded.
  void show_security_mode(Time time) {
    if (!std::exchange(owes_security_mode_, false)) return;
    constexpr std::uint16_t security_mode_complete = 0x5000;
    write(time, gsmtap(GsmtapType::umts_rrc, Direction::uplink, Packet().u16(security_mode_complete)));
  }

  void add_step(const Results& results, const Entry& entry, const Carriage& carriage) {
    const Matter matter = entry.related.matter;
    std::array<ExportNumbering, 2>& both = numberings_[carriage.stream];
    ExportNumbering& numbering = both[entry.direction == Direction::uplink ? 0 : 1];
    if (carriage.resets_llc) std::ranges::for_each(both, &ExportNumbering::reset);
    if (matter == Matter::empty_frame) numbering.skip_empty_frame();
    if (matter == Matter::security_mode) show_security_mode(entry.time);
    if (matter == Matter::ciphered_frame) add_ciphered(results, entry, carriage, numbering);
    if (matter == Matter::radio_status && lacks_answer_) add_radio_status(entry, carriage);
    if (!entry.is_gmm_or_sm()) return;

    const Procedure* started = results.started_by(entry);
    if (started != nullptr) lacks_answer_ = is_without_answer(*started);
    if (entry.type == MessageType::service_accept) owes_security_mode_ = false;
    if (entry.related || (started != nullptr && started->kind <= ProcedureKind::service_request))
      show_security_mode(last_time_);
    owes_security_mode_ |= started != nullptr && started->kind == ProcedureKind::service_request &&
                           started->outcome == Outcome::accepted;

    link_.sequence = carriage.llc_sequence ? numbering.of_written(*carriage.llc_sequence) : 0;
    const Bytes octets = results.octets_of(entry);
    const std::size_t cut =
        entry.what == Entry::What::message ? std::min<std::size_t>(entry.uncaptured, longest_message) : 0;
    OctetString message(octets.begin(), octets.end());
    message.resize(message.size() + cut);
    const bool has_llc = carriage.llc_sequence && entry.direction != Direction::unknown;
    const Mode mode = has_llc ? Mode::gb : carriage.mode == Mode::iu && cut == 0 ? Mode::iu : Mode::unknown;
    const Packet packet = has_llc && has_gb_ && carriage.tlli
                              ? on_gb(entry, carriage, results.subscriber(entry.subscriber).imsi, message)
                              : logged_frame_for(entry.direction, mode, link_.sequence, message);
    OctetString frame = packet.octets();
    // Octets that may not have been sent stay in doubt, by a wrong FCS.
    if (const Context context = entry.context();
        has_llc && (context.checksum_wrong || context.carrier_damaged))
      frame.back() ^= 0xff;
    write(entry.time, frame);
    mark_message(cut != 0 && has_llc ? cut + fcs_size : cut);
  }

  // It may hide an answer. Its octets are left out, since someone else may be able to decipher them.
  void add_ciphered(const Results& results, const Entry& entry, const Carriage& carriage,
                    ExportNumbering& numbering) {
    if (!carriage.llc_sequence || entry.direction == Direction::unknown) return;
    link_.sequence = numbering.of_written(*carriage.llc_sequence);
    link_.ciphered = true;
    const Packet zeros = Packet().u16(0);
    write(entry.time, has_gb_ && carriage.tlli
                          ? on_gb(entry, carriage, results.subscriber(entry.subscriber).imsi, zeros)
                          : gsmtap(GsmtapType::llc, entry.direction, llc(entry.direction, link_, zeros)));
    link_.ciphered = false;
    mark_message();
  }

  // After it the MS begins anew, so its next request is no retransmission.
  void add_radio_status(const Entry& entry, const Carriage& carriage) {
    if (!has_gb_) return;
    const Packet ns = ns_radio_status({.tlli = carriage.tlli.value_or(link_.tlli), .bvci = link_.bvci},
                                      entry.related.cause.value_or(0));
    write(entry.time, in_datagram(Direction::uplink, carriage, ns));
  }

  Packet on_gb(const Entry& entry, const Carriage& carriage, const std::string& imsi, Bytes message) {
    const Direction direction = entry.direction;
    const bool is_down = direction == Direction::downlink;
    take_cell(carriage);
    link_.tlli = carriage.tlli.value_or(0);
    link_.bvci = std::max<std::uint16_t>(carriage.bvci, 2);
    Packet elements = is_down ? imsi_element(imsi) : Packet();
    if (is_down && carriage.old_tlli) elements.add(bssgp_element(0x1f, Packet().u32(*carriage.old_tlli)));
    // TS 48.018 11.3.112: the Redirection Indication, whose cause we have not kept.
    if (entry.is_redirected) elements.add(bssgp_element(0x88, Packet().u8(0)));
    link_.elements = elements.octets();
    return in_datagram(direction, carriage, ns_unitdata(direction, link_, message));
  }

  Packet in_datagram(Direction direction, const Carriage& carriage, const Packet& ns) {
    const bool is_down = direction == Direction::downlink;
    const std::uint32_t radio = addresses_.of_radio(carriage), core = addresses_.of_core(carriage);
    constexpr std::uint8_t udp_number = 17;
    return ipv4(is_down ? core : radio, is_down ? radio : core, udp_number,
                Packet().u16(link_.port).u16(link_.port).u16(8 + ns.octets().size()).u16(0).add(ns));
  }

  std::ostream& out_;
  std::deque<Record> records_;
  Record* last_message_ = nullptr;
  Comments own_comments_, early_comments_;
  GbLink link_;
  /// By the node of the core network, and by direction.
  std::map<std::uint64_t, std::array<ExportNumbering, 2>> numberings_;
  ExportAddresses addresses_;
  IuExport iu_{addresses_, [this](Time time, Bytes frame) { write(time, frame); },
               [this] { mark_message(); }};
  Time last_time_{};
  bool has_gb_ = false, owes_security_mode_ = false;
  /// Of the last procedure that began.
  bool lacks_answer_ = false;
};

Export::Export(std::ostream& out) : frames_(std::make_unique<Frames>(out)) {}
Export::~Export() = default;

void Export::add(const Results& results, Time end, const FrameNames& name_of_frame) {
  frames_->add(results, end, name_of_frame);
}

}  // namespace gmm::cli
