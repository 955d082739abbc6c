// What entries, subscribers, procedures and findings add up to, for statistics and summaries.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <unordered_map>

#include "gmm/entry.h"
#include "gmm/standing_traits.h"

namespace gmm {

struct Outcomes {
  /// By Outcome.
  std::array<std::uint64_t, 8> counts{};
  std::uint64_t all = 0, failed = 0;

  void add(Outcome outcome);
  [[nodiscard]] std::uint64_t accepted() const { return counts[static_cast<std::size_t>(Outcome::accepted)]; }
  /// What the capture leaves open is neither success nor failure.
  [[nodiscard]] std::uint64_t decided() const { return accepted() + failed; }
  /// Some must be decided.
  [[nodiscard]] double success_percent() const {
    return 100.0 * static_cast<double>(accepted()) / static_cast<double>(decided());
  }
  /// Where the accepts are ciphered and the rejects are not, this tells that the rate is too low.
  [[nodiscard]] std::uint64_t unknown() const {
    return all - decided() - counts[static_cast<std::size_t>(Outcome::no_answer_due)];
  }
  /// Of those that have or may have had an answer.
  [[nodiscard]] std::uint64_t answerable() const { return decided() + unknown(); }
  /// Whether the unknown outcomes could move the rate by more than five points.
  [[nodiscard]] bool is_uncertain() const { return 20 * unknown() > answerable(); }
};

class ResponseTimes {
 public:
  struct Equal {
    Time time;
    std::uint64_t count;
  };

  void add(Time time) {
    times_.push_back({time, 1});
    ++size_;
    sum_ += std::chrono::duration<double>(time).count();
  }
  void sort();
  /// Keeps the memory flat: once there are thousands, all but the slowest are rounded up to three digits.
  void condense();

  [[nodiscard]] const std::vector<Equal>& all() const { return times_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] std::uint64_t size() const { return size_; }
  [[nodiscard]] double seconds_in_all() const { return sum_; }
  [[nodiscard]] std::uint64_t count_up_to(Time most) const;
  /// The time that so many percent of the answers keep. There must be one, and they must be sorted.
  [[nodiscard]] Time percentile(double percent) const;

 private:
  std::vector<Equal> times_;
  std::uint64_t size_ = 0;
  double sum_ = 0;
};

struct ProcedureCounts {
  Outcomes outcomes{};
  ResponseTimes response_times{};
};

struct SubscriberCounts {
  /// One phone can be many subscribers without an IMSI.
  std::uint64_t with_imsi = 0, without_imsi = 0;
};

struct FindingCounts {
  std::uint64_t count = 0;
  /// Of the first.
  const char* clause = "";
  bool blames_ms = false, blames_network = false;
};

struct Counts {
  enum class Sending : std::uint8_t { first, again, copy };
  enum class Grouping : std::uint8_t { all, area, cell, model };
  /// An empty name stands for an unknown area, cell or TAC.
  using OutcomeKey = std::tuple<Grouping, std::string, ProcedureKind, Outcome, Code>;
  using FindingKey = std::pair<Kind, std::string_view>;

  std::map<std::pair<Sending, std::string_view>, std::uint64_t> messages;
  SubscriberCounts subscribers;
  /// By TAC.
  std::map<std::string, SubscriberCounts, std::less<>> models;
  std::map<ProcedureKind, ProcedureCounts> procedures;
  std::map<OutcomeKey, std::uint64_t> grouped_outcomes;
  std::map<FindingKey, FindingCounts> findings;

  void add_message(const Entry& entry, const MessageReport& report);
  void add_subscriber(std::string_view imsi, std::string_view imei);
  void add_procedure(const ProcedureReport& procedure);
  void add_to_groups(const ProcedureReport& procedure, std::string_view imei);
  void add_finding(const Finding& finding);

  /// The top of the tree that list() walks. The response times stand under `response_heading`.
  static constexpr const char* response_heading = "Response times (ms)";
  static constexpr const char* headings[] = {"Messages",
                                             "Subscribers",
                                             "Subscribers by TAC",
                                             "Procedures",
                                             "Procedures by routing area",
                                             "Procedures by cell",
                                             "Procedures by TAC",
                                             response_heading,
                                             "Findings"};
  /// Gives each leaf with the names that lead to it, among which null stands for none.
  void list(
      const std::function<void(std::initializer_list<const char*> path, std::uint64_t count)>& leaf) const;
};

/// Counts the entries that a caller chooses one by one, as a display filter does.
class Tally {
 public:
  Counts counts;

  /// Takes what on_entry() has told. Subscribers, their traits and outcomes wait, as later frames change
  /// them.
  void add(const Entry& entry, const MessageReport& report, std::span<const Finding> new_findings,
           const Tracker* tracker);
  /// Counts what waits, as the tracker knows it by now.
  void settle(const Tracker* tracker);

 private:
  std::vector<ProcedureId> waiting_procedures_;
  /// Retransmissions, whose silence may become a finding when their timer runs out.
  std::vector<MessageId> waiting_repeats_;
  std::unordered_map<SubscriberId, MessageId> waiting_subscribers_;
  std::vector<std::pair<MessageId, Finding>> waiting_traits_;
  std::unordered_set<SubscriberId> counted_subscribers_;
  StandingTraits seen_traits_, counted_traits_;
};

}  // namespace gmm
