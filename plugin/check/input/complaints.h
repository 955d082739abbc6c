#pragma once

#include <bitset>
#include <cstdint>
#include <deque>
#include <string>

namespace gmm::check {

/// What tshark has written to standard error, however much that is.
class Complaints {
 public:
  enum class Topic : std::uint8_t { cut_short, damaged, no_capture, unknown_tap, plugin_file };

  /// The capture's name is no complaint, whatever words it has.
  explicit Complaints(std::string capture = {}) : capture_(std::move(capture)) {}

  void add(std::string_view line);
  [[nodiscard]] bool has(Topic topic) const { return topics_[static_cast<std::size_t>(topic)]; }
  /// Printable and on one line: the first line on each topic, and the last lines, which tell why it stopped.
  [[nodiscard]] std::string text() const;

 private:
  struct Line {
    std::string text;
    bool opens_topic;
  };

  std::string capture_;
  std::bitset<5> topics_;
  std::deque<Line> kept_;
};

}  // namespace gmm::check
