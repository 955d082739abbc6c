// One capture's part in a baseline: it is written, or compared with what is stored.
#pragma once

#include "baseline/field_comparison.h"
#include "baseline/snapshots.h"

namespace gmm::check {

struct BaselineTask {
  /// Null unless the captures are compared with one.
  const Baseline* stored = nullptr;
  /// Set while a baseline is written.
  std::optional<BaselineFormat> format_to_write{};
  /// Only its behaviour is compared.
  std::optional<Side> side{};
};

class BaselineCheck {
 public:
  /// With `awaits_filter`, no frame counts until take_chosen() names it.
  BaselineCheck(const BaselineTask& task, std::string capture, const Ignored& ignored, bool awaits_filter);

  void add(const Entry& entry, const EntryContents& contents, const Tracker* tracker);
  void drop(std::uint32_t frame);
  void take_chosen(const std::function<bool(std::uint32_t frame)>& is_chosen);
  /// Only for a capture that was read to its end.
  void finish(const Results& results);

  std::vector<Difference> differences;
  /// Its part of a new baseline.
  std::optional<Spool> record;

 private:
  [[nodiscard]] bool is_stored_as(BaselineFormat format) const;
  [[nodiscard]] bool has_related() const;
  void take_frame(std::uint64_t frame, std::string_view lines);

  const BaselineTask& task_;
  std::string capture_;
  const Ignored& ignored_;
  const DifferenceSink add_difference_ = [this](Difference found) {
    differences.push_back(std::move(found));
  };
  std::optional<FieldComparison> comparison_;
  std::optional<Snapshots> snapshots_;
  /// Under -2 the filter runs when all frames are read, so their lines wait on disk.
  std::optional<Spool> waiting_lines_;
  /// Each frame, and the size of its lines.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> waiting_frames_;
};

}  // namespace gmm::check
