#pragma once

#include <algorithm>
#include <cstring>
#include <string_view>
#include <vector>

namespace gmm::check {

/// For millions of short pieces, each of which would cost a std::string a call into its library.
class TextBuffer {
 public:
  TextBuffer& operator+=(std::string_view piece) {
    if (!piece.empty()) std::memcpy(extend(piece.size()), piece.data(), piece.size());
    return *this;
  }
  TextBuffer& operator+=(char letter) {
    *extend(1) = letter;
    return *this;
  }
  void keep_first(std::size_t size) { size_ = std::min(size_, size); }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::string_view view() const { return {room_.data(), size_}; }

 private:
  char* extend(std::size_t count) {
    if (size_ + count > room_.size()) [[unlikely]]
      room_.resize(2 * (size_ + count));
    size_ += count;
    return room_.data() + size_ - count;
  }

  std::vector<char> room_;
  std::size_t size_ = 0;
};

}  // namespace gmm::check
