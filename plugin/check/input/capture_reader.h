// Analyses the layers that tshark's plugin pipes, and collects the results of the frames that a filter
// chooses.
#pragma once

#include "gmm/keys.h"
#include "gmm/results.h"
#include "pipe/layer_pipe.h"

namespace gmm::check {

inline constexpr std::size_t procedure_kinds = static_cast<std::size_t>(last_procedure_kind) + 1;

/// What a capture holds besides its results.
struct Survey {
  std::uint64_t frames = 0, cut_frames = 0;
  /// Of the first entry and of the last frame.
  Time start{}, end{};
  bool has_elements = false;
  /// Of the whole capture, whatever a filter has chosen.
  Census census{};
  /// Frames by protocol.
  std::map<std::string, std::uint64_t, std::less<>> protocols{};
  /// By ProcedureKind, if they are counted. A repeated accept counts as a retransmission too.
  std::array<std::uint64_t, procedure_kinds> requests{}, retransmissions{};
};

struct ReadingOptions {
  /// Whether it tracks, and whether it trusts the capture, is for tshark's preferences to say.
  AnalysisSettings analysis{};
  /// A filter after -- chooses the frames that are reported.
  bool is_filtered = false;
  /// For use unless tshark's preferences name a key file.
  std::vector<KeyEntry> keys{};
  bool counts_requests = false, notes_places = false;
};

/// Hears of things as they come, without hindsight.
class ReaderListener {
 public:
  virtual void on_entry(const Entry& entry, const EntryContents& contents, const Tracker* tracker) = 0;
  /// The results have just got a finding on this message.
  virtual void on_finding_kept(const MessageReport& /*report*/) {}
  virtual void on_drop(std::uint32_t /*frame*/) {}
  /// No more frames come with these numbers, and is_chosen() knows them all.
  virtual void on_last_frame() {}
  /// Another analysis follows, which counts its frames and its subscribers from 1 again.
  virtual void on_reset() {}
  virtual void on_progress(std::uint64_t /*frames*/, std::uint64_t /*offset*/) {}
  /// All that has come so far is read, and the next frame may be long in coming.
  virtual void on_pause() {}

 protected:
  ~ReaderListener() = default;
};

class CaptureReader final : public pipe::Records, AnalysisListener {
 public:
  /// `results` hears of what is final.
  CaptureReader(const ReadingOptions& options, AnalysisListener& results, Survey& survey,
                ReaderListener& listener)
      : options_(options), results_(results), survey_(survey), listener_(listener) {}

  /// Call it before waiting for more records.
  void catch_up() { listener_.on_pause(); }
  /// Null without tracking, before the first record, and after finish().
  [[nodiscard]] const Tracker* tracker() const { return analysis_ ? analysis_->tracker() : nullptr; }
  /// With what the analysis under way has counted.
  [[nodiscard]] Census census() const;

  /// Makes the results final. Call it however the input ended.
  void finish();

  [[nodiscard]] bool is_chosen(std::uint32_t frame) const {
    return !options_.is_filtered || (frame < chosen_.size() && chosen_[frame]);
  }
  [[nodiscard]] bool has_started() const { return has_started_; }
  [[nodiscard]] bool has_ended() const { return has_ended_; }

  // They throw InputError for what the plugin could not do.
  void start(const pipe::Preferences& preferences) override;
  void frame(const Envelope& envelope, std::span<const Layer> layers) override;
  void drop() override;
  void match(const pipe::Match& match) override;
  void reset() override;
  void failure(std::string_view reason) override;
  void protocol(std::string_view name, std::uint64_t frames) override;
  void end() override { has_ended_ = true; }

 private:
  void begin_analysis();
  void begin_anew();
  void on_entry(const Entry& entry, const EntryContents& contents) override;
  void on_finding(const Entry& entry, const MessageReport& report, const Finding& finding) override;
  void on_procedure(const Entry& request, const MessageReport& report, const ProcedureReport& procedure,
                    const Explanation* why) override;
  void on_final(const Entry& entry, const MessageReport& report, Bytes octets,
                const Carriage* carriage) override;
  void on_forgotten(std::string_view imsi, std::string_view imei) override {
    results_.on_forgotten(imsi, imei);
  }

  const ReadingOptions& options_;
  AnalysisListener& results_;
  Survey& survey_;
  ReaderListener& listener_;
  AnalysisSettings settings_;
  std::optional<std::vector<KeyEntry>> keys_of_tshark_;
  std::optional<Analysis> analysis_;
  /// By frame number.
  std::vector<bool> chosen_;
  /// One live analysis outlasts many a tshark, each of which counts from 1.
  std::uint32_t last_frame_ = 0, frames_before_ = 0;
  bool has_started_ = false, has_ended_ = false, has_entries_ = false;
};

}  // namespace gmm::check
