#include "input/capture_reader.h"

#include <utility>

#include "text_input.h"

namespace gmm::check {

void CaptureReader::start(const pipe::Preferences& preferences) {
  has_ended_ = false;
  frames_before_ = last_frame_;
  if (std::exchange(has_started_, true)) return;
  settings_ = options_.analysis;
  settings_.tracks = preferences.tracks;
  settings_.trusts_capture = preferences.trusts_capture;
  // The first element with a finding may be in a frame that is not chosen.
  settings_.keeps_all_elements = options_.is_filtered;
  if (preferences.key_file) {
    KeyTable table = parse_key_table(*preferences.key_file);
    if (!table.error.empty()) failure("cannot read the key file: " + table.error);
    keys_of_tshark_ = std::move(table.entries);
  }
  begin_analysis();
}

void CaptureReader::begin_analysis() {
  analysis_.emplace(settings_).decipher_with(standard_ciphers(), keys_of_tshark_.value_or(options_.keys));
}

void CaptureReader::frame(const Envelope& envelope, std::span<const Layer> layers) {
  // The numbers of frames and of records have 32 bits, and a frame can make several records.
  constexpr std::uint32_t most_live_frames = 1 << 30;
  if (settings_.live && last_frame_ >= most_live_frames) {
    frames_before_ = 1 - envelope.frame;
    begin_anew();
  }
  Envelope numbered = envelope;
  last_frame_ = numbered.frame += frames_before_;
  analysis_->add_frame(numbered, layers, *this);
}

void CaptureReader::drop() {
  analysis_->drop_last_frame();
  listener_.on_drop(last_frame_);
}

void CaptureReader::match(const pipe::Match& match) {
  constexpr std::uint64_t frames_between_progress = 4096;
  if (options_.is_filtered) {
    chosen_.resize(std::max(chosen_.size(), std::size_t{match.frame} + 1));
    chosen_[match.frame] = true;
  }
  survey_.cut_frames += match.is_cut != 0 ? 1 : 0;
  survey_.end = stamp_of(match.time);
  if (++survey_.frames % frames_between_progress == 0)
    listener_.on_progress(survey_.frames, static_cast<std::uint64_t>(match.offset_in_file));
}

void CaptureReader::reset() {
  if (!settings_.live) return begin_anew();
  frames_before_ = last_frame_;
}

void CaptureReader::begin_anew() {
  finish();
  listener_.on_reset();
  begin_analysis();
}

Census CaptureReader::census() const {
  Census all = survey_.census;
  return analysis_ ? all += analysis_->census() : all;
}

void CaptureReader::failure(std::string_view reason) {
  throw cli::InputError("the plugin failed, so its results are incomplete: " + cli::printable(reason));
}

void CaptureReader::protocol(std::string_view name, std::uint64_t frames) {
  survey_.protocols[cli::printable(name)] += frames;
}

void CaptureReader::finish() {
  if (!analysis_) return;
  analysis_->finish(*this);
  survey_.census += analysis_->census();
  analysis_.reset();
  listener_.on_last_frame();
  chosen_.clear();
}

void CaptureReader::on_entry(const Entry& entry, const EntryContents& contents) {
  survey_.has_elements |= entry.what == Entry::What::element && !options_.is_filtered;
  const MessageReport& report = contents.report;
  if (options_.counts_requests && (report.starts_procedure || report.retransmission_of != 0) &&
      report.procedure != 0) {
    const auto kind = static_cast<std::size_t>(tracker()->procedure(report.procedure).kind);
    ++(report.starts_procedure ? survey_.requests : survey_.retransmissions)[kind];
  }
  listener_.on_entry(entry, contents, tracker());
}

void CaptureReader::on_finding(const Entry& entry, const MessageReport& report, const Finding& finding) {
  if (!is_chosen(entry.frame)) return;
  results_.on_finding(entry, report, finding);
  listener_.on_finding_kept(report);
}

void CaptureReader::on_procedure(const Entry& request, const MessageReport& report,
                                 const ProcedureReport& procedure, const Explanation* why) {
  if (is_chosen(request.frame)) results_.on_procedure(request, report, procedure, why);
}

void CaptureReader::on_final(const Entry& entry, const MessageReport& report, Bytes octets,
                             const Carriage* carriage) {
  if (!is_chosen(entry.frame)) return;
  survey_.has_elements |= entry.what == Entry::What::element;
  if (entry.what != Entry::What::iu_release && !std::exchange(has_entries_, true)) survey_.start = entry.time;
  results_.on_final(entry, report, octets, carriage);
}

}  // namespace gmm::check
