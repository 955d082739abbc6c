#include "paste_reader.h"

#include <utility>

#include "cleaning.h"
#include "literals.h"
#include "text_input.h"
#include "words.h"

namespace gmm::cli {

void PasteReader::add_line(std::string_view line) {
  ++line_number_;
  try {
    read(in_plain_letters(line));
  } catch (const InputError& error) {
    finish_hex();
    dump_is_broken_ = dump_.has_value();
    dump_.reset();
    list_.reset();
    const char* fault = text_fault(line);
    sink_({.line = line_number_, .error = fault != nullptr ? fault : error.what()});
  }
}

void PasteReader::read(std::string_view line) {
  // A quoted mail
  while (line.starts_with("> ")) line.remove_prefix(2);
  // The text column of a dump may hold any character, so comments come second.
  if (!in_comment_ && !list_ && read_as_dump(line)) return;
  const bool is_blank = trimmed(line).empty();
  const std::string text = without_comments(line, in_comment_);
  if (list_) return read_as_list(text);
  if (is_blank && !is_one_) finish_hex();
  if (trimmed(text).empty()) return;
  if (const auto octets = read_escaped(text)) {
    const std::size_t quote = text.find_first_of("'\"\\");
    return add_hex({.digits = to_hex(*octets),
                    .starts_anew = trimmed(std::string_view(text).substr(0, quote)).size() > 1});
  }
  if (const std::size_t start = start_of_list(text); start != text.npos) {
    finish_hex();
    list_.emplace();
    first_line_ = line_number_;
    return read_as_list(std::string_view(text).substr(start + 1));
  }
  add_hex(read_hex_line(text));
}

bool PasteReader::read_as_dump(std::string_view line) {
  if (dump_ && dump_->add(line)) return true;
  finish_dump();
  if (dump_is_broken_ && Dump::is_later_line(line)) return true;
  dump_is_broken_ = false;
  if (!Dump::starts_with(line)) return false;
  finish_hex();
  first_line_ = line_number_;
  return dump_.emplace().add(line);
}

void PasteReader::read_as_list(std::string_view items) {
  const std::size_t end = items.find_first_of("}]");
  list_->append(" ").append(items.substr(0, end));
  // A bracket in other text must not swallow the lines after it.
  const NumberList numbers = read_list(end == items.npos ? items : *list_);
  if (list_->size() > longest_line) throw InputError("the list is longer than the limit of 1 MiB");
  if (end == items.npos) return;
  list_.reset();
  if (!numbers.octets.empty())
    sink_({first_line_, numbers.octets,
           numbers.is_decimal_by_guess ? "the numbers are read as decimal; write 0x for hex" : ""});
}

void PasteReader::add_hex(HexLine line) {
  line.number = line_number_;
  if (line.digits.empty()) return;
  if (!hex_.empty() && !is_one_ && !wrapping_.may_continue(hex_, line)) finish_hex();
  hex_.push_back(std::move(line));
}

void PasteReader::finish_hex() {
  const std::vector<HexLine> all = std::exchange(hex_, {});
  for (std::span<const HexLine> rest = all; !rest.empty();) {
    const auto lines = rest.first(is_one_ ? rest.size() : wrapping_.lines_in_first(rest));
    rest = rest.subspan(lines.size());
    const auto is_odd = [](const HexLine& line) { return !line.odd_fault.empty(); };
    if (std::count_if(lines.begin(), lines.end(), is_odd) % 2 != 0) {
      const HexLine& odd = *std::find_if(lines.rbegin(), lines.rend(), is_odd);
      sink_({.line = odd.number, .error = odd.odd_fault});
      continue;
    }
    std::string remark = lines[0].remark;
    if (lines.size() > 1 && !is_one_)
      remark += (remark.empty() ? "" : "; ") + std::to_string(lines.size()) +
                " lines are read as one; an empty line would part them";
    sink_({lines[0].number, octets_of(lines), remark});
  }
}

void PasteReader::finish_dump() {
  if (const std::optional<Dump> dump = std::exchange(dump_, {}))
    sink_({first_line_, dump->octets(), dump->remark()});
}

void PasteReader::pause() {
  if (!hex_.empty() && (wrapping_.is_whole(hex_) || !wrapping_.may_continue(hex_, {}))) finish_hex();
  const HexLine of_dump{.digits = dump_ ? to_hex(dump_->octets()) : ""};
  if (dump_ && wrapping_.is_whole({&of_dump, 1})) finish_dump();
}

void PasteReader::finish() {
  finish_hex();
  finish_dump();
  if (std::exchange(list_, {}))
    sink_(
        {.line = first_line_, .error = "the list that starts here has no closing bracket, so it may be cut"});
  if (in_comment_) sink_({.line = line_number_, .error = "the input ends within a comment"});
}

}  // namespace gmm::cli
