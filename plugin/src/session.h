// What the first pass leaves for later ones. Wireshark primes the fields that find a message only once.
#pragma once

#include <deque>
#include <memory>
#include <vector>

#include "gmm/carriers.h"
#include "gmm/tracker.h"
#include "wireshark.h"

namespace gmm::plugin {

/// A message, an element outside one, or a ciphered frame.
struct Placement {
  enum class What : std::uint8_t { message, element, ciphered };
  enum class Carrier : std::uint8_t { bssgp, gtp, rlcmac, named_dissector };

  std::uint32_t frame = 0;
  /// Within its data source.
  std::uint32_t offset = 0;
  /// Where the source is not the frame itself: 1 + the place of a copy of the octets.
  std::uint32_t copy = 0;
  MessageId tracked = 0;
  std::uint16_t length = 0;
  std::uint16_t uncaptured = 0;
  What what = What::message;

  // Of a message
  Direction direction : 2 = Direction::unknown;
  Direction likely_direction : 2 = Direction::unknown;
  Mode mode : 2 = Mode::unknown;
  bool logged : 1 = false;
  /// The built-in decoder did not see it.
  bool replaced : 1 = false;

  // Of an element
  /// Its place in main_elements().
  std::uint8_t element : 3 = 0;
  std::uint8_t first_bit : 3 = 0;
  Carrier carrier : 2 = Carrier::bssgp;
  /// It is shown in the tree of the placement before it.
  bool joins_previous = false;

  [[nodiscard]] Context context() const {
    return {.direction = direction,
            .mode = mode,
            .likely_direction = likely_direction,
            .logged = logged,
            .uncaptured = uncaptured};
  }
};

[[nodiscard]] inline std::uint8_t main_index(const Element& element) {
  const auto main = main_elements();
  return static_cast<std::uint8_t>(
      std::find_if(main.begin(), main.end(), [&](auto& one) { return one.element == &element; }) -
      main.begin());
}

struct Located {
  tvbuff_t* tvb;
  int offset;
};

/// The state of one capture file, or of one stretch of `tshark -M`.
class Session {
 public:
  using Placements = std::deque<Placement>;

  explicit Session(bool track_procedures)
      : tracker(track_procedures ? std::make_unique<Tracker>() : nullptr) {}

  /// A read filter gives the number of a dropped frame to the next one.
  void begin_first_pass(std::uint32_t frame);
  /// `octets` are those of the placement, in `source`.
  const Placement& add(Placement placement, Bytes octets, bool in_frame);
  [[nodiscard]] std::pair<Placements::const_iterator, Placements::const_iterator> placements_of(
      std::uint32_t frame) const;
  [[nodiscard]] Located locate(const Placement& placement, tvbuff_t* frame, packet_info* pinfo) const;

  /// Null where tracking is off.
  std::unique_ptr<Tracker> tracker;
  IuRoles iu_roles;
  /// A GSMTAP log has left the uplink flag clear on an uplink message, so a clear flag says nothing.
  bool logger_omits_uplink = false;

 private:
  Placements placements_;
  std::vector<std::uint8_t> copies_;
};

/// Null while no capture is open.
inline std::unique_ptr<Session> session;

}  // namespace gmm::plugin
