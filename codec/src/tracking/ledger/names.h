#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <unordered_map>

namespace gmm {

/// Keeps each text once. They are numbered from 1; 0 stands for the empty one.
class Names {
 public:
  std::uint32_t add(std::string_view name) {
    if (const std::uint32_t known = find(name); known != 0 || name.empty()) return known;
    const auto number = static_cast<std::uint32_t>(texts_.size() + 1);
    return numbers_[texts_.emplace_back(name)] = number;
  }
  [[nodiscard]] std::uint32_t find(std::string_view name) const {
    const auto found = numbers_.find(name);
    return found != numbers_.end() ? found->second : 0;
  }
  [[nodiscard]] std::string_view operator[](std::uint32_t number) const {
    return number != 0 ? texts_[number - 1] : std::string_view();
  }

 private:
  std::deque<std::string> texts_;
  std::unordered_map<std::string_view, std::uint32_t> numbers_;
};

}  // namespace gmm
