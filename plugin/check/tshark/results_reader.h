// Reads the lines of results_format.h.
#pragma once

#include "tshark/results.h"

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
  std::string_view text();
  std::optional<std::int64_t> maybe_number();
  template <class Number = std::int64_t>
  Number number(std::int64_t most = INT64_MAX);
  std::size_t entry_number();
  Entry& add_entry(Entry::What what);
  void add_octets(Entry& entry);
  void read_message();
  void read_element();
  void read_finding();
  void read_subscriber();
  void read_procedure();

  Results& results_;
  ResultsListener& listener_;
  std::string_view rest_;
  std::string version_;
  std::map<std::string, Rule, std::less<>> rules_;
  std::uint64_t last_closed_frame_ = 0;
  bool has_ended_ = false;
};

}  // namespace gmm::check
