#pragma once

#include <charconv>
#include <cstdio>
#include <string>

#include "gmm/message.h"
#include "results_format.h"

namespace gmm::plugin {

/// Writes the records of results_format.h to standard output.
class ResultWriter {
 public:
  explicit ResultWriter(std::string mark) : mark_(std::move(mark)), buffer_(capacity + longest_cell, '\0') {}

  template <class Record>
  void write(Record record) {
    start(Record::letter);
    std::apply([&](const auto&... cells) { (cell(cells), ...); }, record.cells());
  }
  /// Ends the last line, so that other output of tshark cannot get into it.
  void flush() {
    buffer_[size_++] = '\n';
    write_out();
    std::fflush(stdout);
  }

 private:
  static constexpr std::size_t capacity = 1 << 16;
  static constexpr std::size_t longest_cell = 2 * longest_message + 64;

  void start(char letter) {
    if (size_ >= capacity / 2) flush();
    buffer_[size_++] = '\n';
    size_ += mark_.copy(&buffer_[size_], 32);
    buffer_[size_++] = letter;
  }
  char* open_cell() {
    if (size_ >= capacity) write_out();
    buffer_[size_++] = '\t';
    return &buffer_[size_];
  }
  void write_out() {
    std::fwrite(buffer_.data(), 1, size_, stdout);
    size_ = 0;
  }

  /// No text of the codec holds a tab or a line break.
  void cell(std::string_view text) {
    char* place = open_cell();
    size_ += text.copy(place, Text::capacity);
  }
  void cell(Bytes octets) {
    char* place = open_cell();
    for (const std::uint8_t octet : octets.first(std::min(octets.size(), longest_message))) {
      *place++ = hex_digits[octet >> 4];
      *place++ = hex_digits[octet & 0xf];
      size_ += 2;
    }
  }
  template <class Number>
  void cell(Number number) requires std::is_integral_v<Number> || std::is_enum_v<Number> {
    char* place = open_cell();
    size_ += static_cast<std::size_t>(
        std::to_chars(place, place + 20, static_cast<std::int64_t>(number)).ptr - place);
  }
  void cell(bool flag) {
    *open_cell() = flag ? '1' : '0';
    ++size_;
  }
  void cell(Time time) { cell(time.count()); }
  /// By name, which outlasts a change to the table of rules.
  void cell(Rule rule) { cell(std::string_view(info_of(rule).name)); }
  template <class Number>
  void cell(const std::optional<Number>& number) {
    number ? cell(*number) : cell(std::string_view());
  }

  std::string mark_;
  std::string buffer_;
  std::size_t size_ = 0;
};

}  // namespace gmm::plugin
