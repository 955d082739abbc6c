// The fields and findings of each frame, as a baseline of format 1 stores them.
#pragma once

#include <functional>

#include "gmm/catalogue.h"
#include "gmm/entry.h"
#include "item_cache.h"

namespace gmm::check {

inline constexpr std::string_view finding_prefix = "finding ";

/// Of all that is stored, sorted: "finding RULE", and the fields whose values do not depend on Wireshark.
[[nodiscard]] const std::vector<std::string>& stored_names();

/// Whether what is stored under this name may name a phone or hold a secret.
[[nodiscard]] bool is_private_name(std::string_view name);

class Snapshots final : Observer {
 public:
  /// Gets the lines of one frame, each like "  NAME = VALUES\n".
  using Sink = std::function<void(std::uint64_t frame, std::string_view lines)>;
  explicit Snapshots(Sink sink);

  /// Takes each entry as the first pass shows it.
  void add(const Entry& entry, const EntryContents& contents, const Tracker* tracker);
  void drop(std::uint32_t frame);
  void finish_frame();

 private:
  /// The line of one stored name.
  struct Slot {
    /// Its start, and then the frame's values.
    std::string line;
    std::size_t start_size;
    /// Null for a finding.
    const CatalogueEntry* entry;
  };

  [[nodiscard]] bool wants_summaries() const override { return false; }
  bool begin_element(const Element& /*element*/, Span /*bits*/) override { return true; }
  void end_element(std::string_view /*summary*/) override {}
  void begin_group(const Item& /*item*/) override {}
  void end_group(Span /*bits*/, std::string_view /*summary*/) override {}
  void field(const Item& item) override;
  void finding(const Finding& finding) override;
  void gather_lines();

  std::string& next_value(std::size_t slot);
  void add_value(std::size_t slot, std::int64_t number, std::string_view text, Span bits);

  Sink sink_;
  std::uint64_t frame_ = 0;
  bool is_quoted_ = false;
  Bytes octets_;
  /// In the order of stored_names().
  std::vector<Slot> slots_;
  std::vector<std::uint64_t> used_;
  /// -1 for a field that is not stored.
  ItemCache<int> slot_by_item_;
  std::string text_;
};

}  // namespace gmm::check
