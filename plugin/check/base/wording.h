// Small pieces of the sentences in reports.
#pragma once

#include <cstdio>
#include <ctime>
#include <string>

#include "gmm/tracker.h"

namespace gmm::check {

[[nodiscard]] inline std::string counted(std::uint64_t count, const std::string& one,
                                         const char* many = nullptr) {
  return std::to_string(count) + ' ' + (count == 1 ? one : many != nullptr ? many : one + 's');
}

inline void append_to_list(std::string& list, std::string_view item) {
  list.append(list.empty() ? "" : ", ").append(item);
}

[[nodiscard]] inline std::string decimal(double value, int digits) {
  char text[48];
  std::snprintf(text, sizeof text, "%.*f", digits, value);
  return text;
}

[[nodiscard]] inline double in_seconds(Time time) { return std::chrono::duration<double>(time).count(); }

/// Like "0.250 s", or with more digits for less than a millisecond.
[[nodiscard]] inline std::string seconds_text(Time time) {
  return decimal(in_seconds(time), time > Time{} && time < std::chrono::milliseconds(1) ? 6 : 3) + " s";
}

/// In UTC, by a format of strftime. "%f" stands for the milliseconds, and only at the end.
[[nodiscard]] inline std::string clock_text(Time time, std::string format = "%Y-%m-%d %H:%M:%S") {
  if (format.ends_with("%f"))
    format.replace(format.size() - 2, 2,
                   std::to_string(1000 + time / std::chrono::milliseconds(1) % 1000).substr(1));
  const std::time_t seconds = time / std::chrono::seconds(1);
  std::tm parts{};
  char text[48];
  return {text, std::strftime(text, sizeof text, format.c_str(), ::gmtime_r(&seconds, &parts))};
}

/// Rounds down, so that a rate with any failure is below 100%.
[[nodiscard]] inline std::string percent_text(std::uint64_t part, std::uint64_t whole) {
  const std::uint64_t thousandths = 1000 * part / whole;
  return std::to_string(thousandths / 10) + '.' + std::to_string(thousandths % 10) + '%';
}

}  // namespace gmm::check
