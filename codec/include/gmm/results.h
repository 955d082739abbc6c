// All that an analysis has found in one capture, for those who need the whole.
#pragma once

#include <functional>
#include <map>
#include <set>
#include <string>

#include "gmm/analysis.h"

namespace gmm {

struct EntryFinding : Finding {
  std::size_t entry = 0;
  /// 1 + its place in Results::places, or 0.
  std::uint32_t where = 0;
};

/// As far as the capture names them.
struct Whereabouts {
  std::optional<RoutingAreaId> area{};
  std::optional<Cell> cell{};
};

struct Procedure : ProcedureReport {
  /// Of its request.
  std::size_t entry = 0;
  /// The frame that shows why it failed, or 0.
  std::uint32_t explained_in = 0;
  std::string_view explanation{};

  [[nodiscard]] bool has_failed() const { return is_failure(outcome); }
  /// Like "rejected: PLMN not allowed (11)".
  [[nodiscard]] std::string reason() const;
  /// With the explanation behind it.
  [[nodiscard]] std::string explained_reason() const;
  /// For one with a loss, like "context lost: Network failure (38)"; and with its explanation.
  [[nodiscard]] std::string reason_of_loss() const;
  [[nodiscard]] std::string explained_loss() const;
};

struct SubscriberName {
  std::string imsi{}, imei{};
  /// As reports show it.
  SubscriberId number = 0;
  std::string msisdn{};
};

struct IuRelease {
  /// The place of the entry that follows it.
  std::size_t next_entry = 0;
  Time time{};
  Carriage carriage{};
};

struct InOrderOfNames {
  bool operator()(Closed one, Closed other) const { return std::string_view(name_of(one)) < name_of(other); }
};
/// Frames, by why they stay ciphered.
using ClosedFrames = std::map<Closed, std::uint64_t, InOrderOfNames>;

/// Collects what Analysis::finish() tells.
class Results final : public AnalysisListener {
 public:
  Results() = default;
  // Views point into its texts.
  Results(Results&&) = default;
  Results& operator=(Results&&) = default;

  std::deque<Entry> entries;
  /// In the order of their entries.
  std::deque<EntryFinding> findings;
  std::deque<Procedure> procedures;
  /// By entry, if they are kept. The releases come with them, and are of all subscribers.
  std::deque<Carriage> carriages;
  std::vector<IuRelease> releases;
  /// By number; not every number is in use.
  std::vector<std::optional<SubscriberName>> subscribers;
  /// By entry: the IMSI of a frame of the core network, if that is no subscriber's.
  std::map<std::size_t, std::string> strangers;
  /// By IMSI.
  std::map<std::string, SubscriberName, std::less<>> names_of_strangers;
  /// Of the findings, where note_place() has given them.
  std::deque<Whereabouts> places;
  std::vector<std::uint8_t> octets;
  std::uint64_t messages = 0;
  ClosedFrames closed_frames;

  [[nodiscard]] Bytes octets_of(const Entry& entry) const {
    return entry.kept != 0 ? Bytes(octets).subspan(entry.kept - 1, entry.size) : Bytes();
  }
  [[nodiscard]] const SubscriberName& subscriber(SubscriberId number) const;
  /// That of its subscriber, or of a stranger.
  [[nodiscard]] std::string_view imsi_of(std::size_t entry) const;
  /// Null unless the entry starts one.
  [[nodiscard]] const Procedure* started_by(const Entry& entry) const {
    return entry.procedure != 0 ? &procedures[entry.procedure - 1] : nullptr;
  }
  [[nodiscard]] Slice<std::deque<EntryFinding>::const_iterator> findings_of(std::size_t entry) const {
    return items_with(findings, entry, &EntryFinding::entry);
  }
  /// A copy that lasts as long as the results. Equal texts share one.
  std::string_view keep(std::string_view text);

  /// What follows comes from another analysis, which counts its subscribers from 1 again.
  void begin_anew() {
    subscribers_before_ = subscribers.empty() ? 0 : static_cast<SubscriberId>(subscribers.size() - 1);
  }
  /// Gives the last finding the place of its message.
  void note_place(const Tracker& tracker, const MessageReport& report);
  /// Counts the messages and the ciphered frames. on_final() does so too.
  void count(const Entry& entry);
  /// Adds an entry of a live analysis, after its finding or procedure. Its `subscriber` becomes a place in
  /// `subscribers`, since the numbers grow without end. Of the IMEI, only the TAC is kept.
  void add_live(const Entry& entry, const MessageReport& report);
  /// Drops what has been reported. The counts stay.
  void clear();
  /// Makes a subscriber of each IMSI that only the core network shows.
  void name_strangers();
  void keep_only_subscribers(const std::function<bool(const SubscriberName&)>& is_kept);
  /// Drops the response times of a log whose stamps, so far, are not those of the radio. Returns how many.
  std::uint64_t drop_unmeasured_times();

  void on_finding(const Entry& entry, const MessageReport& report, const Finding& finding) override;
  void on_procedure(const Entry& request, const MessageReport& report, const ProcedureReport& procedure,
                    const Explanation* why) override;
  void on_final(const Entry& entry, const MessageReport& report, Bytes own,
                const Carriage* carriage) override;

 private:
  Entry& add(const Entry& entry);

  std::set<std::string, std::less<>> texts_;
  SubscriberId subscribers_before_ = 0;
  std::uint32_t last_closed_frame_ = 0;
  bool has_unfit_stamps_ = false, has_fractions_ = false;
};

}  // namespace gmm
