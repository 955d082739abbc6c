#pragma once

#include <deque>

namespace gmm {

/// The last `Most` items, the latest first.
template <class T, std::size_t Most>
class Recent {
 public:
  void add(T item) {
    if (items_.size() == Most) items_.pop_back();
    items_.push_front(std::move(item));
  }
  [[nodiscard]] bool empty() const { return items_.empty(); }
  [[nodiscard]] auto begin() const { return items_.begin(); }
  [[nodiscard]] auto end() const { return items_.end(); }

 private:
  std::deque<T> items_;
};

}  // namespace gmm
