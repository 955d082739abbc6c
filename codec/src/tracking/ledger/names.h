#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>

namespace gmm {

/// Keeps each text once. They are numbered from 1; 0 stands for the empty one.
class Names {
 public:
  std::uint32_t add(std::string_view name) {
    if (const std::uint32_t known = find(name); known != 0 || name.empty()) return known;
    ++last_;
    return numbers_[texts_[last_] = name] = last_;
  }
  [[nodiscard]] std::uint32_t find(std::string_view name) const {
    const auto found = numbers_.find(name);
    return found != numbers_.end() ? found->second : 0;
  }
  [[nodiscard]] std::string_view operator[](std::uint32_t number) const {
    const auto found = number != 0 ? texts_.find(number) : texts_.end();
    return found != texts_.end() ? found->second : std::string_view();
  }
  /// Forgets the texts whose numbers the container lacks.
  template <class Numbers>
  void keep_only(const Numbers& kept) {
    std::erase_if(numbers_, [&](const auto& name) { return !kept.contains(name.second); });
    std::erase_if(texts_, [&](const auto& text) { return !kept.contains(text.first); });
  }

 private:
  std::unordered_map<std::uint32_t, std::string> texts_;
  std::unordered_map<std::string_view, std::uint32_t> numbers_;
  std::uint32_t last_ = 0;
};

}  // namespace gmm
