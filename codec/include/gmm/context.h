#pragma once

#include <cstddef>
#include <cstdint>

namespace gmm {

enum class Direction : std::uint8_t { unknown, uplink, downlink };
enum class Mode : std::uint8_t { unknown, gb, iu };

/// Whether the procedure that a reject ends was also for non-GPRS services.
enum class Combined : std::uint8_t { unknown, no, yes };

class CapabilityCache;

/// What the caller knows about the octets. Everything may be left out.
struct Context {
  /// Certain: a message of the other direction is a violation.
  Direction direction = Direction::unknown;
  Mode mode = Mode::unknown;
  /// Weak: used only where the type and the shape of the message leave the direction open.
  Direction likely_direction = Direction::unknown;
  Combined combined = Combined::unknown;
  /// The octets come from a modem log, which may pad them.
  bool logged = false;
  /// Octets that were sent after the given ones, but not captured.
  std::size_t uncaptured = 0;
  /// The carrier does not say where the message ends, so stale memory may follow it.
  bool length_unstated = false;
  /// The carrier's checksum is wrong, so any octet may differ from what was sent.
  bool checksum_wrong = false;
  /// An observer is not shown what the MS must do; see show_reaction().
  bool omits_reaction = false;
  /// Saves time where the same radio access capabilities come again.
  CapabilityCache* capability_cache = nullptr;
  /// The carrier's lengths disagree or a segment of it is missing, so the octets may not belong together.
  bool carrier_damaged = false;
};

/// A run of bits, counted from the most significant bit of the first octet.
struct Span {
  std::uint32_t start = 0;
  std::uint32_t size = 0;

  [[nodiscard]] constexpr std::uint32_t end() const { return start + size; }
};

[[nodiscard]] constexpr const char* name_of(Direction direction) {
  if (direction == Direction::unknown) return "unknown";
  return direction == Direction::uplink ? "ul" : "dl";
}

[[nodiscard]] constexpr const char* name_of(Mode mode) {
  if (mode == Mode::unknown) return "unknown";
  return mode == Mode::gb ? "gb" : "iu";
}

[[nodiscard]] constexpr Direction opposite(Direction direction) {
  if (direction == Direction::unknown) return direction;
  return direction == Direction::uplink ? Direction::downlink : Direction::uplink;
}

}  // namespace gmm
