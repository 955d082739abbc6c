#pragma once

#include <array>
#include <memory>
#include <ostream>

#include "baseline.h"

namespace gmm::check {

struct Totals {
  std::uint64_t files = 0;
  std::uint64_t unchecked_files = 0;
  std::uint64_t frames = 0;
  std::uint64_t messages = 0;
  std::uint64_t ciphered_frames = 0;
  std::uint64_t cut_frames = 0;
  /// By Kind.
  std::array<std::uint64_t, 4> findings{};
  std::uint64_t ignored = 0;
  std::uint64_t failing = 0;
  std::uint64_t differences = 0;

  Totals& operator+=(const Totals& other);
  [[nodiscard]] int exit_status() const {
    return unchecked_files != 0 ? 2 : failing + differences != 0 ? 1 : 0;
  }
};

struct CaptureResult {
  Totals totals{.files = 1};
  /// Why it could not be checked, and the cure; empty if it could.
  std::string error{};
};

/// Takes what is found in a capture, in order.
class Listener {
 public:
  virtual ~Listener() = default;
  virtual void finding(const std::string& file, const FrameFinding& finding, bool fails) = 0;
  virtual void difference(const std::string& file, const Difference& difference) = 0;
};

/// All text that it is given must be printable already.
class Report : public Listener {
 public:
  virtual void end_capture(const std::string& file, const CaptureResult& result) = 0;
  virtual void end(const Totals& totals) = 0;
};

/// "text", "json" or "junit".
[[nodiscard]] std::unique_ptr<Report> make_report(std::string_view format, std::ostream& out);

}  // namespace gmm::check
