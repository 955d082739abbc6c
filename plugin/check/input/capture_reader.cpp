#include "input/capture_reader.h"

#include "text_input.h"

namespace gmm::check {

void CaptureReader::start(const pipe::Preferences& preferences) {
  has_started_ = true;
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
  last_frame_ = envelope.frame;
  analysis_->add_frame(envelope, layers, *this);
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
  finish();
  results_.begin_anew();
  begin_analysis();
}

void CaptureReader::failure(std::string_view reason) {
  throw cli::InputError("the plugin failed, so its results are incomplete: " + cli::printable(reason));
}

void CaptureReader::protocol(std::string_view name, std::uint64_t frames) {
  survey_.protocols[cli::printable(name)] = frames;
}

void CaptureReader::finish() {
  if (!analysis_) return;
  analysis_->finish(*this);
  survey_.census += analysis_->census();
  analysis_.reset();
  if (!results_.entries.empty()) survey_.start = results_.entries.front().time;
  listener_.on_last_frame();
  chosen_.clear();
}

void CaptureReader::on_entry(const Entry& entry, const EntryContents& contents) {
  survey_.has_elements |= entry.what == Entry::What::element && !options_.is_filtered;
  listener_.on_entry(entry, contents, analysis_->tracker());
}

void CaptureReader::on_finding(const Entry& entry, const MessageReport& report, const Finding& finding) {
  if (is_chosen(entry.frame)) results_.on_finding(entry, report, finding);
}

void CaptureReader::on_procedure(const Entry& request, const MessageReport& report,
                                 const ProcedureReport& procedure, const Explanation* why) {
  if (is_chosen(request.frame)) results_.on_procedure(request, report, procedure, why);
}

void CaptureReader::on_final(const Entry& entry, const MessageReport& report, Bytes octets,
                             const Carriage* carriage) {
  if (!is_chosen(entry.frame)) return;
  survey_.has_elements |= entry.what == Entry::What::element;
  results_.on_final(entry, report, octets, carriage);
}

}  // namespace gmm::check
