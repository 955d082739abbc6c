// The greedy algorithm of E. Myers, "An O(ND) difference algorithm and its variations" (1986).
#include "baseline/alignment.h"

#include <algorithm>

namespace gmm::check {
namespace {

using Items = std::span<const std::uint32_t>;
using Index = std::ptrdiff_t;
constexpr Index most_edits = 2000;

/// For each number of edits: how far into `before` each diagonal gets. -1 where it is not reached.
class Frontiers {
 public:
  Frontiers(Items before, Items after) : before_(before), after_(after) {}

  /// Returns whether the two ends are reached.
  bool add_edit() {
    const Index edits = std::ssize(rows_);
    std::vector<Index> row;
    for (Index diagonal = -edits; diagonal <= edits; diagonal += 2) {
      Index x = edits == 0 ? 0 : start_of(edits, diagonal);
      while (x >= 0 && x < std::ssize(before_) && x - diagonal < std::ssize(after_) &&
             before_[x] == after_[x - diagonal])
        ++x;
      row.push_back(x);
    }
    rows_.push_back(std::move(row));
    return at(edits, last_diagonal()) == std::ssize(before_);
  }

  void trace_back(std::vector<Match>& matches) const {
    Index diagonal = last_diagonal();
    for (Index edits = std::ssize(rows_) - 1; edits >= 0; --edits) {
      const Index start = edits == 0 ? 0 : start_of(edits, diagonal);
      for (Index x = at(edits, diagonal); x-- > start;)
        matches.push_back({static_cast<std::size_t>(x), static_cast<std::size_t>(x - diagonal)});
      if (edits != 0) diagonal += start == after_insertion(edits, diagonal) ? 1 : -1;
    }
    std::reverse(matches.begin(), matches.end());
  }

 private:
  [[nodiscard]] Index last_diagonal() const { return std::ssize(before_) - std::ssize(after_); }
  [[nodiscard]] Index at(Index edits, Index diagonal) const {
    return std::abs(diagonal) <= edits && (diagonal + edits) % 2 == 0 ? rows_[edits][(diagonal + edits) / 2]
                                                                      : -1;
  }
  [[nodiscard]] Index after_insertion(Index edits, Index diagonal) const {
    const Index x = at(edits - 1, diagonal + 1);
    return x - diagonal <= std::ssize(after_) ? x : -1;
  }
  [[nodiscard]] Index start_of(Index edits, Index diagonal) const {
    const Index x = at(edits - 1, diagonal - 1);
    return std::max(after_insertion(edits, diagonal), x >= 0 && x < std::ssize(before_) ? x + 1 : -1);
  }

  Items before_, after_;
  std::vector<std::vector<Index>> rows_;
};

}  // namespace

std::vector<Match> align(Items before, Items after) {
  std::vector<Match> matches;
  Frontiers frontiers(before, after);
  for (Index edits = 0; edits <= most_edits; ++edits) {
    if (!frontiers.add_edit()) continue;
    frontiers.trace_back(matches);
    return matches;
  }
  const std::size_t shorter = std::min(before.size(), after.size());
  std::size_t head = 0, tail = 0;
  for (; head < shorter && before[head] == after[head]; ++head) matches.push_back({head, head});
  while (head + tail < shorter && before[before.size() - 1 - tail] == after[after.size() - 1 - tail]) ++tail;
  for (; tail > 0; --tail) matches.push_back({before.size() - tail, after.size() - tail});
  return matches;
}

}  // namespace gmm::check
