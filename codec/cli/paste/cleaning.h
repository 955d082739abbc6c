#pragma once

#include <string>

namespace gmm::cli {

/// Turns the spaces, quotes and dashes of word processors and web pages into those of ASCII.
[[nodiscard]] std::string in_plain_letters(std::string_view line);

/// Blanks out comments, and keeps the columns of the rest. `in_comment` carries a /* over to the next line.
[[nodiscard]] std::string without_comments(std::string_view line, bool& in_comment);

/// The place of the quote that ends the one at `start`, or npos.
[[nodiscard]] std::size_t end_of_quote(std::string_view text, std::size_t start);

}  // namespace gmm::cli
