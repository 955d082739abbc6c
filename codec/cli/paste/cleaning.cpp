#include "cleaning.h"

#include "words.h"

namespace gmm::cli {
namespace {

char32_t plain_form(char32_t letter) {
  if (letter == '\t' || letter == '\f' || letter == 0xa0 || (letter >= 0x2000 && letter <= 0x200a) ||
      letter == 0x202f || letter == 0x3000)
    return ' ';
  if (letter >= 0x2010 && letter <= 0x2015) return '-';
  if (letter == 0x2018 || letter == 0x2019) return '\'';
  return letter == 0x201c || letter == 0x201d ? '"' : letter;
}

bool is_invisible(char32_t letter) {
  return letter == 0xad || (letter >= 0x200b && letter <= 0x200f) || letter == 0x2060 || letter == 0xfeff;
}

}  // namespace

std::string in_plain_letters(std::string_view line) {
  std::string plain;
  while (!line.empty()) {
    // The colours of a terminal, as in Osmocom's logs
    if (const std::size_t end =
            line.starts_with("\x1b[") ? line.find_first_not_of("0123456789;", 2) : line.npos;
        end != line.npos && line[end] == 'm') {
      line.remove_prefix(end + 1);
      continue;
    }
    // A no-break space in Latin-1
    const bool is_legacy_space = line[0] == '\xa0';
    const char32_t letter = take_character(line);
    if (!is_invisible(letter)) plain += to_utf8(is_legacy_space ? ' ' : plain_form(letter)).view();
  }
  return plain;
}

std::size_t end_of_quote(std::string_view text, std::size_t start) {
  for (std::size_t at = start + 1; at < text.size(); at += text[at] == '\\' ? 2 : 1) {
    if (text[at] == text[start]) return at;
  }
  return std::string_view::npos;
}

std::string without_comments(std::string_view line, bool& in_comment) {
  std::string kept(line.size(), ' ');
  bool quotes_are_paired = true;
  for (std::size_t at = 0; at < line.size(); ++at) {
    const std::string_view rest = line.substr(at);
    // In a log, "#" also numbers things, as in "cause #11".
    const bool is_number_sign = rest[0] == '#' && rest.size() > 1 && rest[1] >= '0' && rest[1] <= '9' &&
                                rest.find_first_of(":=") != rest.npos &&
                                kept.find_first_not_of(" 0123456789abcdefABCDEFx:,-") != kept.npos;
    if (in_comment || rest.starts_with("/*")) {
      const bool ends = in_comment && rest.starts_with("*/");
      at += ends || !in_comment ? 1 : 0;
      in_comment = !ends;
    } else if ((rest[0] == '#' && !is_number_sign) ||
               (rest.starts_with("//") && (at == 0 || line[at - 1] != ':')) ||
               (at == 0 && rest.starts_with("-- "))) {
      break;
    } else {
      const std::size_t end = quotes_are_paired && is_among(rest[0], "'\"") ? end_of_quote(line, at) : at;
      quotes_are_paired &= end != line.npos;
      for (; end != line.npos && at < end; ++at) kept[at] = line[at];
      kept[at] = line[at];
    }
  }
  return kept;
}

}  // namespace gmm::cli
