// Reads the records of results_format.h.
#pragma once

#include "results_format.h"
#include "input/results.h"

namespace gmm::check {

/// Hears of things as they come, without hindsight.
class ResultsListener {
 public:
  virtual ~ResultsListener() = default;
  /// It is the last in the results.
  virtual void entry(const Results& results) = 0;
  virtual void field(std::string_view name, std::int64_t number, std::string_view text) = 0;
  virtual void early_warning(std::string_view rule, const std::string& line) = 0;
  virtual void progress(std::uint64_t frames, std::uint64_t offset) = 0;
};

class ResultsReader {
 public:
  ResultsReader(Results& results, ResultsListener& listener) : results_(results), listener_(listener) {}

  /// Takes a line without its mark. Throws InputError if it is malformed.
  void read(std::string_view line);
  /// Puts the findings in order. Call it however the input ended.
  void finish();

  /// Empty until the plugin has named it.
  [[nodiscard]] const std::string& version() const { return version_; }
  [[nodiscard]] bool has_ended() const { return has_ended_; }

 private:
  void take(const results::Start& record);
  void take(const results::MessageEntry& record);
  void take(const results::ElementEntry& record);
  void take(const results::OtherEntry& record);
  void take(const results::RelatedEntry& record);
  void take(const results::MoreOfLastProcedure& record);
  void take(const results::LastProcedureIsInLog& record);
  void take(const results::CarriageOfLastEntry& record);
  void take(const results::ConnectionRelease& record);
  void take(const results::FieldOfLastEntry& record);
  void take(const results::FindingOfEntry& record);
  void take(const results::EarlyWarning& record);
  void take(const results::Position& record);
  void take(const results::SubscriberName& record);
  void take(const results::OwnerOfEntry& record);
  void take(const results::ProcedureOfEntry& record);
  void take(const results::ProtocolCount& record);
  void take(const results::End& record);
  void add_entry(Entry entry, Bytes octets);
  Entry& entry_at(std::uint64_t place);

  Results& results_;
  ResultsListener& listener_;
  /// Of the record that is being read.
  std::vector<std::uint8_t> octets_;
  std::string version_;
  std::uint64_t last_closed_frame_ = 0;
  bool has_ended_ = false;
};

}  // namespace gmm::check
