// Text as people save it: UTF-8 or UTF-16, with or without a byte-order mark, with any line ending.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace gmm::cli {

/// A fault in what the user gave. Its text says where and why.
struct InputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

inline constexpr std::size_t longest_line = 1 << 20;

/// Fills the buffer with what is at hand and returns the size; 0 at the end.
using ByteSource = std::function<std::size_t(char* buffer, std::size_t size)>;
[[nodiscard]] ByteSource read_from(int descriptor);
[[nodiscard]] ByteSource read_from(std::string_view text);

class LineReader {
 public:
  explicit LineReader(ByteSource source, std::size_t longest = longest_line)
      : source_(std::move(source)), longest_(longest) {}

  /// The next line in UTF-8. Throws InputError as soon as a line is too long.
  std::optional<std::string> next();
  /// The same, without a copy. It lasts until the next call.
  std::optional<std::string_view> next_view();
  [[nodiscard]] std::size_t line_number() const { return line_number_; }

 private:
  enum class Encoding : std::uint8_t { undecided, utf8, utf16_little, utf16_big };

  std::optional<std::string_view> next_of_any_kind();
  std::string_view take_line(std::size_t size);
  bool fill();
  void decide_encoding();
  void convert();

  ByteSource source_;
  std::size_t longest_;
  Encoding encoding_ = Encoding::undecided;
  std::string raw_;
  std::string text_;
  std::size_t taken_ = 0;
  std::size_t line_number_ = 0;
  bool ended_ = false;
  /// In `text_`.
  bool has_carriage_return_ = false;
  bool after_carriage_return_ = false;
};

/// Octets between spaces, colons or commas, each run with or without "0x". Throws InputError with the column.
[[nodiscard]] std::vector<std::uint8_t> parse_hex(std::string_view text);

/// Valid UTF-8 on one line, with nothing that a terminal would obey.
[[nodiscard]] std::string printable(std::string_view text);

}  // namespace gmm::cli
