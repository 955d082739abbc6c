#pragma once

#include "base/key_map.h"
#include "base/record_store.h"
#include "gmm/finding.h"

namespace gmm {

/// The findings across messages. Most differ only in their bits and numbers, so the rest is stored once.
class FindingList {
 public:
  void push_back(const Finding& finding);
  /// Takes away its doubt.
  void prove(std::size_t place);

  [[nodiscard]] std::size_t size() const { return entries_.last(); }
  [[nodiscard]] Finding operator[](std::size_t place) const;
  /// The places must be sorted. No other may be read afterwards.
  void keep_only(const std::vector<std::uint32_t>& places);

 private:
  struct Entry {
    /// Counts from 1.
    std::uint32_t pattern;
    Span bits;
    std::uint32_t seen, wanted;
  };

  std::uint32_t pattern_of(const Finding& finding);

  RecordStore<Entry> entries_;
  std::vector<Finding> patterns_;
  KeyMap known_patterns_;
};

}  // namespace gmm
