// Pieces of pasted text.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "gmm/text.h"

namespace gmm::cli {

[[nodiscard]] inline bool is_hex_digit(char letter) { return hex_value(letter) >= 0; }

[[nodiscard]] inline bool is_hex(std::string_view word) {
  return !word.empty() && std::all_of(word.begin(), word.end(), is_hex_digit);
}

[[nodiscard]] inline bool is_among(char letter, std::string_view letters) {
  return letters.find(letter) != std::string_view::npos;
}

[[nodiscard]] inline bool is_word_letter(char letter) {
  return (letter >= '0' && letter <= '9') || (letter >= 'a' && letter <= 'z') ||
         (letter >= 'A' && letter <= 'Z') || letter == '_';
}

[[nodiscard]] inline std::string_view without_0x(std::string_view word) {
  return word.starts_with("0x") || word.starts_with("0X") ? word.substr(2) : word;
}

[[nodiscard]] inline std::string_view trimmed(std::string_view text, std::string_view blanks = " ") {
  text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
  return text.substr(0, text.find_last_not_of(blanks) + 1);
}

/// The views point into the text, so their distance from its start is their column.
[[nodiscard]] inline std::vector<std::string_view> words_of(std::string_view text,
                                                            std::string_view separators = " ") {
  std::vector<std::string_view> words;
  for (std::size_t at = text.find_first_not_of(separators); at != std::string_view::npos;
       at = text.find_first_not_of(separators, at)) {
    words.push_back(text.substr(at, text.find_first_of(separators, at) - at));
    at += words.back().size();
  }
  return words;
}

[[nodiscard]] inline std::size_t offset_in(std::string_view text, std::string_view part) {
  return static_cast<std::size_t>(part.data() - text.data());
}

}  // namespace gmm::cli
