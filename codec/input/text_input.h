// Text as people save it: UTF-8, or what a byte order mark names, with any line ending.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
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
/// Both throw InputError with the reason.
[[nodiscard]] ByteSource read_file(const std::string& path);
[[nodiscard]] std::string read_whole_file(const std::string& path, std::size_t longest);
/// Throws InputError if a file of this size is too long.
void check_size(std::size_t size, std::size_t longest);

/// Why a line or a part of one is not text, and the cure. Null if it is.
[[nodiscard]] const char* text_fault(std::string_view text);

class LineReader {
 public:
  explicit LineReader(ByteSource source, std::size_t longest = longest_line)
      : source_(std::move(source)), longest_(longest) {}

  /// The next line in UTF-8; what is not valid shows in text_fault(). Throws InputError as soon as a line is
  /// too long.
  std::optional<std::string> next();
  /// The same, without a copy. It lasts until the next call.
  std::optional<std::string_view> next_view();
  [[nodiscard]] std::size_t line_number() const { return line_number_; }

 private:
  std::optional<std::string_view> next_of_any_kind();
  std::string_view take_line(std::size_t size);
  bool fill();
  void read_mark();
  void convert();

  ByteSource source_;
  std::size_t longest_;
  /// Octets in a code unit; 0 until the mark is read.
  std::size_t unit_ = 0;
  /// Null for UTF-8.
  std::shared_ptr<void> converter_;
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
