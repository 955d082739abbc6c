// What the first pass leaves for later ones. Wireshark primes the fields that find a message only once.
#pragma once

#include <deque>
#include <memory>
#include <vector>

#include "landmarks.h"
#include "recoveries.h"

namespace gmm::plugin {

/// A message, an element outside one, a ciphered frame, a recovered frame of another protocol, or
/// whatever else concerns a subscriber.
struct Placement {
  enum class What : std::uint8_t { message, element, ciphered, other_protocol, related };

  std::uint32_t frame = 0;
  /// Within its data source.
  std::uint32_t offset = 0;
  /// Where the source is not the frame itself: 1 + the place of a copy of the octets, or the number of
  /// the recovered frame.
  std::uint32_t copy = 0;
  MessageId tracked = 0;
  std::uint16_t length = 0;
  std::uint16_t uncaptured = 0;
  What what : 3 = What::message;

  // Of a message
  Direction direction : 2 = Direction::unknown;
  Direction likely_direction : 2 = Direction::unknown;
  Mode mode : 2 = Mode::unknown;
  bool logged : 1 = false;
  bool length_unstated : 1 = false;
  bool checksum_wrong : 1 = false;
  bool carrier_damaged : 1 = false;
  Quotation quoted_in : 3 = Quotation::none;
  bool redirected : 1 = false;
  /// The built-in decoder did not see it.
  bool replaced : 1 = false;
  bool is_recovered : 1 = false;
  Closed closed : 3 = Closed::no_key;

  // Of an element
  /// Its place in main_elements().
  std::uint8_t element : 3 = 0;
  std::uint8_t first_bit : 3 = 0;
  ElementCarrier carrier : 3 = ElementCarrier::bssgp;
  /// It was given to a named dissector.
  bool alone : 1 = false;

  void keep(const Context& context) {
    direction = context.direction;
    mode = context.mode;
    likely_direction = context.likely_direction;
    logged = context.logged;
    uncaptured = static_cast<std::uint16_t>(std::min<std::size_t>(context.uncaptured, UINT16_MAX));
    length_unstated = context.length_unstated;
    checksum_wrong = context.checksum_wrong;
    carrier_damaged = context.carrier_damaged;
  }
  [[nodiscard]] Span element_bits() const {
    return {first_bit, 8U * (length + uncaptured - (first_bit != 0 ? 1U : 0U))};
  }
  [[nodiscard]] EmbeddedElement embedded() const {
    return {main_elements()[element].element, element_bits(), carrier_damaged};
  }
  [[nodiscard]] Context context() const {
    return {.direction = direction,
            .mode = mode,
            .likely_direction = likely_direction,
            .logged = logged,
            .uncaptured = uncaptured,
            .length_unstated = length_unstated,
            .checksum_wrong = checksum_wrong,
            .carrier_damaged = carrier_damaged};
  }
};

[[nodiscard]] inline std::string_view name_of_carrier(const Placement& element) {
  return element.alone ? "a named dissector" : name_of(element.carrier);
}

[[nodiscard]] inline std::uint8_t main_index(const Element& element) {
  const auto main = main_elements();
  return static_cast<std::uint8_t>(
      std::find_if(main.begin(), main.end(), [&](auto& one) { return one.element == &element; }) -
      main.begin());
}

struct Located {
  tvbuff_t* tvb;
  int offset;
  RecoveredView recovered{};
};

/// The state of one capture file, or of one stretch of `tshark -M`.
class Session {
 public:
  using Placements = std::deque<Placement>;

  Session(bool track_procedures, bool trust_capture)
      : tracker(track_procedures ? std::make_unique<Tracker>(trust_capture) : nullptr),
        scanner(trust_capture) {}

  /// A read filter gives the number of a dropped frame to the next one.
  void begin_first_pass(std::uint32_t frame, std::optional<Time> time);
  /// The last frame may have been dropped too, with no next one to show it.
  void begin_later_pass(packet_info* pinfo);
  Placement& add_related(std::uint32_t frame, MessageId id) {
    return placements_.emplace_back(
        Placement{.frame = frame, .tracked = id, .what = Placement::What::related});
  }
  /// `octets` are those of the placement, in its data source.
  Placement& add(Placement placement, Bytes octets, bool in_frame);
  [[nodiscard]] std::pair<Placements::const_iterator, Placements::const_iterator> placements_of(
      std::uint32_t frame) const;
  [[nodiscard]] Located locate(const Placement& placement, tvbuff_t* frame, packet_info* pinfo) const;

  /// Null where tracking is off.
  std::unique_ptr<Tracker> tracker;
  Scanner scanner;
  /// Kept here because nothing on the stack may need a destructor.
  FrameLayers frame_layers;
  Recoveries recoveries;
  bool last_time_was_zero = false;

 private:
  void drop_frames_from(std::uint32_t frame);

  std::uint32_t last_scanned_ = 0;
  bool last_may_be_dropped_ = false;
  Placements placements_;
  std::vector<std::uint8_t> copies_;
};

/// Null while no capture is open.
inline std::unique_ptr<Session> session;

}  // namespace gmm::plugin
