#pragma once

#include <cstddef>
#include <utility>
#include <vector>

namespace gmm {

/// A list that only grows, and whose records never move. To find one in a deque takes four times as long.
template <class Record>
class RecordList {
 public:
  Record& push_back(Record record) {
    if (size_ % block_size == 0) {
      std::vector<Record> block;
      block.reserve(block_size);
      blocks_.push_back(std::move(block));
    }
    ++size_;
    return blocks_.back().emplace_back(std::move(record));
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  Record& operator[](std::size_t place) { return blocks_[place / block_size][place % block_size]; }
  const Record& operator[](std::size_t place) const {
    return blocks_[place / block_size][place % block_size];
  }

 private:
  static constexpr std::size_t block_size = 256;

  std::vector<std::vector<Record>> blocks_;
  std::size_t size_ = 0;
};

}  // namespace gmm
