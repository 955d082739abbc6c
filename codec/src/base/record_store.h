#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <deque>
#include <utility>
#include <vector>

namespace gmm {

/// Records that are numbered from 1 as they come. Any of them can be dropped; no number is given twice.
template <class Record>
class RecordStore {
 public:
  /// The number of the latest.
  [[nodiscard]] std::uint32_t last() const { return last_; }
  [[nodiscard]] std::size_t size() const { return records_.size(); }

  Record& add(Record record) {
    ++last_;
    return records_.emplace_back(std::move(record));
  }

  /// Null for 0, and for one that is dropped. The number must not be above last().
  [[nodiscard]] const Record* find(std::uint32_t number) const {
    return number > last_sifted_ ? &records_[number - dropped_ - 1] : find_sifted(number);
  }
  Record* find(std::uint32_t number) { return const_cast<Record*>(std::as_const(*this).find(number)); }

  /// `visit` gets each number and its record.
  template <class Visit>
  void from_latest(Visit visit) {
    for (std::size_t place = records_.size(); place-- > 0;) visit(number_at(place), records_[place]);
  }

  /// So does `is_kept`. No pointer to a record outlasts this.
  template <class IsKept>
  void keep_only(IsKept is_kept) {
    std::vector<std::uint32_t> numbers;
    for (std::size_t place = 0; place < records_.size(); ++place) {
      if (!is_kept(number_at(place), records_[place])) continue;
      if (place != numbers.size()) records_[numbers.size()] = std::move(records_[place]);
      numbers.push_back(number_at(place));
    }
    records_.resize(numbers.size());
    sifted_ = std::move(numbers);
    hints_.assign(std::bit_ceil(2 * sifted_.size()), 0);
    for (std::uint32_t place = 0; place < sifted_.size(); ++place)
      hints_[sifted_[place] & (hints_.size() - 1)] = place;
    last_sifted_ = last_;
    dropped_ = last_ - static_cast<std::uint32_t>(sifted_.size());
  }

 private:
  [[nodiscard]] std::uint32_t number_at(std::size_t place) const {
    return place < sifted_.size() ? sifted_[place] : static_cast<std::uint32_t>(place) + dropped_ + 1;
  }

  [[nodiscard, gnu::noinline]] const Record* find_sifted(std::uint32_t number) const {
    if (sifted_.empty()) return nullptr;
    std::uint32_t& place = hints_[number & (hints_.size() - 1)];
    if (sifted_[place] != number)
      place = static_cast<std::uint32_t>(std::lower_bound(sifted_.begin(), sifted_.end() - 1, number) -
                                         sifted_.begin());
    return sifted_[place] == number ? &records_[place] : nullptr;
  }

  std::deque<Record> records_;
  /// The numbers of the first records, which keep_only() has left.
  std::vector<std::uint32_t> sifted_;
  std::uint32_t last_ = 0, last_sifted_ = 0, dropped_ = 0;
  /// By the low bits of a number: where it was last found. They spare most searches.
  mutable std::vector<std::uint32_t> hints_;
};

}  // namespace gmm
