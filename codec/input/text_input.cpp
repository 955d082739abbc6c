#include "text_input.h"

#include <fcntl.h>
#include <iconv.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>

#include "gmm/text.h"

namespace gmm::cli {
namespace {

constexpr std::string_view utf8_mark = "\xef\xbb\xbf";

bool is_separator(char letter) {
  return std::string_view(" \t\r\n:,").find(letter) != std::string_view::npos;
}

}  // namespace

ByteSource read_from(int descriptor) {
  return [descriptor](char* buffer, std::size_t size) {
    for (;;) {
      const ssize_t count = ::read(descriptor, buffer, size);
      if (count >= 0) return static_cast<std::size_t>(count);
      if (errno != EINTR) throw InputError(std::string("cannot read: ") + std::strerror(errno));
    }
  };
}

ByteSource read_from(std::string_view text) {
  return [text](char* buffer, std::size_t size) mutable {
    const std::size_t count = text.copy(buffer, size);
    text.remove_prefix(count);
    return count;
  };
}

ByteSource read_file(const std::string& path) {
  const int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) throw InputError(std::strerror(errno));
  const std::shared_ptr<void> closer(nullptr, [descriptor](void*) { ::close(descriptor); });
  return
      [closer, read = read_from(descriptor)](char* buffer, std::size_t size) { return read(buffer, size); };
}

std::string read_whole_file(const std::string& path, std::size_t longest) {
  const ByteSource source = read_file(path);
  std::string contents;
  std::error_code is_pipe;
  if (const std::size_t size = std::filesystem::file_size(path, is_pipe); !is_pipe) {
    check_size(size, longest);
    contents.reserve(size);
  }
  char buffer[1 << 16];
  while (const std::size_t count = source(buffer, sizeof buffer)) {
    check_size(contents.size() + count, longest);
    contents.append(buffer, count);
  }
  return contents;
}

void check_size(std::size_t size, std::size_t longest) {
  if (size > longest)
    throw InputError("it is longer than the limit of " + std::to_string(longest >> 20) + " MiB");
}

const char* text_fault(std::string_view text) {
  if (text.find('\0') != std::string_view::npos)
    return "it has a zero byte, so it is no text, or UTF-16 without a byte order mark. Save it as UTF-8";
  while (!text.empty()) {
    if (const std::size_t size = text.size();
        take_character(text) == replacement_character && size - text.size() == 1)
      return "it has a character that is not valid UTF-8 or UTF-16. Save it as UTF-8";
  }
  return nullptr;
}

std::optional<std::string> LineReader::next() {
  const auto line = next_view();
  return line ? std::optional(std::string(*line)) : std::nullopt;
}

std::optional<std::string_view> LineReader::next_view() {
  if (has_carriage_return_ || after_carriage_return_) return next_of_any_kind();
  const char* start = text_.data() + taken_;
  const auto* end =
      static_cast<const char*>(std::memchr(start, '\n', std::min(text_.size() - taken_, longest_)));
  return end != nullptr ? take_line(static_cast<std::size_t>(end - start)) : next_of_any_kind();
}

inline std::string_view LineReader::take_line(std::size_t size) {
  std::string_view line(text_.data() + taken_, size);
  taken_ += size;
  if (taken_ < text_.size()) after_carriage_return_ = text_[taken_++] == '\r';
  ++line_number_;
  // Files that were joined have a mark at the start of each.
  if (size != 0 && line[0] == utf8_mark[0] && line.starts_with(utf8_mark))
    line.remove_prefix(utf8_mark.size());
  return line;
}

std::optional<std::string_view> LineReader::next_of_any_kind() {
  for (std::size_t searched = 0;;) {
    if (after_carriage_return_ && taken_ < text_.size()) {
      if (text_[taken_] == '\n') ++taken_;
      after_carriage_return_ = false;
    }
    const std::string_view rest = std::string_view(text_).substr(taken_);
    // Each search is short where lines are, whichever of the two ends them.
    for (std::size_t step = 256; searched < rest.size() && rest[searched] != '\n' && rest[searched] != '\r';
         step *= 2) {
      std::string_view part = rest.substr(searched, step);
      part = part.substr(0, part.find('\n'));
      searched += std::min(part.find('\r'), part.size());
    }
    if (searched > longest_) {
      throw InputError("line " + std::to_string(line_number_ + 1) + " is longer than the limit of " +
                       std::to_string(longest_ >> 20) + " MiB");
    }
    if (searched == rest.size() && fill()) continue;
    if (taken_ == text_.size()) return {};
    return take_line(searched);
  }
}

bool LineReader::fill() {
  if (ended_) return false;
  text_.erase(0, taken_);
  taken_ = 0;
  char buffer[1 << 16];
  const std::size_t count = source_(buffer, sizeof buffer);
  ended_ = count == 0;
  const std::size_t known = text_.size();
  (unit_ == 1 ? text_ : raw_).append(buffer, count);
  if (unit_ == 0) read_mark();
  if (converter_) convert();
  has_carriage_return_ = text_.find('\r', known) != std::string::npos;
  return true;
}

void LineReader::read_mark() {
  using namespace std::string_view_literals;
  constexpr std::pair<std::string_view, const char*> marks[] = {{"\xff\xfe\0\0"sv, "UTF-32LE"},
                                                                {"\0\0\xfe\xff"sv, "UTF-32BE"},
                                                                {"\xff\xfe", "UTF-16LE"},
                                                                {"\xfe\xff", "UTF-16BE"}};
  for (const auto& [mark, encoding] : marks) {
    if (raw_.size() < mark.size() && mark.starts_with(raw_) && !ended_) return;
    if (!raw_.starts_with(mark)) continue;
    iconv_t converter = ::iconv_open("UTF-8", encoding);
    if (converter == reinterpret_cast<iconv_t>(-1))
      throw InputError(std::string("this system cannot read ") + encoding + ". Save it as UTF-8");
    converter_.reset(converter, ::iconv_close);
    unit_ = mark.size();
    return;
  }
  unit_ = 1;
  text_.swap(raw_);
}

void LineReader::convert() {
  char* from = raw_.data();
  for (std::size_t left = raw_.size(); left != 0;) {
    char converted[1 << 12];
    char* to = converted;
    std::size_t room = sizeof converted;
    const int error = ::iconv(converter_.get(), &from, &left, &to, &room) == SIZE_MAX ? errno : 0;
    text_.append(converted, to);
    if (error == EINVAL && !ended_) break;
    if (error == 0 || error == E2BIG) continue;
    // No UTF-8 has this octet, so the fault stays to be seen in its line.
    text_ += '\xff';
    from += std::min(unit_, left);
    left -= std::min(unit_, left);
  }
  raw_.erase(0, static_cast<std::size_t>(from - raw_.data()));
}

std::vector<std::uint8_t> parse_hex(std::string_view text) {
  if (text.starts_with(utf8_mark)) text.remove_prefix(utf8_mark.size());
  // All before a fault is ASCII, so the offset is the column.
  const auto fault = [](std::size_t at, const std::string& what) {
    return InputError("column " + std::to_string(at + 1) + ": " + what);
  };
  std::vector<std::uint8_t> octets;
  for (std::size_t at = 0; at < text.size();) {
    if (is_separator(text[at])) {
      ++at;
      continue;
    }
    const std::size_t run = at;
    const bool prefixed = text.substr(at).starts_with("0x") || text.substr(at).starts_with("0X");
    const std::size_t first = at += prefixed ? 2 : 0;
    while (at < text.size() && hex_value(text[at]) >= 0) ++at;
    if (at < text.size() && !is_separator(text[at])) {
      std::string_view rest = text.substr(at);
      throw fault(at, "'" + printable(to_utf8(take_character(rest)).view()) +
                          "' is not a hex digit, space, colon or comma");
    }
    const std::size_t digits = at - first;
    if (digits == 0) throw fault(run, "no digits follow 0x");
    if (prefixed && digits == 1) {
      octets.push_back(static_cast<std::uint8_t>(hex_value(text[first])));
      continue;
    }
    if (digits % 2 != 0)
      throw fault(at - 1,
                  "an odd number of hex digits (" + std::to_string(digits) + ") ends here; an octet has two");
    for (std::size_t i = first; i < at; i += 2)
      octets.push_back(static_cast<std::uint8_t>(16 * hex_value(text[i]) + hex_value(text[i + 1])));
  }
  return octets;
}

std::string printable(std::string_view text) {
  if (std::all_of(text.begin(), text.end(), [](char letter) { return letter >= ' ' && letter <= '~'; }))
    return std::string(text);
  std::string safe;
  while (!text.empty()) safe += Text().printable(take_character(text)).view();
  return safe;
}

}  // namespace gmm::cli
