// The scan of one frame, which each carrier adds to.
#pragma once

#include <vector>

#include "carriers/common/carrier_states.h"
#include "carriers/common/frame_marks.h"
#include "carriers/common/pdu.h"
#include "gmm/scanner.h"

namespace gmm {

/// Numbers for the sender and the receiver.
struct Nodes {
  std::uint64_t from = 0;
  std::uint64_t to = 0;

  [[nodiscard]] Nodes reversed() const { return {to, from}; }
};

/// What lasts from one scan to the next.
struct ScanMemory {
  bool trusts_capture = false;
  std::uint64_t scans = 0;
  CarrierStates states{};
  FrameMarks marks{};
  Census census{};
  /// Of the frame that was scanned last.
  std::vector<std::unique_ptr<Recovered>> recovered{};
};

[[nodiscard]] std::uint64_t host_of(Bytes address);

class Scan {
 public:
  Scan(const Envelope& of, ScanMemory& memory, std::vector<Carried>& results);

  const Envelope& envelope;
  std::vector<Carried>& found;
  std::size_t layer = 0;
  /// What the capture has cut off that layer. A length that claims more is damage.
  std::size_t uncaptured = 0;
  /// By address alone.
  Nodes hosts{host_of(envelope.from.address), host_of(envelope.to.address)};

  bool started = false;
  /// What the innermost carrier so far vouches for.
  Context context{};
  Sighting sighting{};
  Quotation quoted_in = Quotation::none;

  /// What later layers can still add. Another decoder goes over what a carrier has read here.
  enum class Rest : std::uint8_t { anything, other_carriers, nothing } rest = Rest::anything;
  bool in_icmp_error = false;
  bool on_circuit_channel = false;
  bool has_cut_signalling = false;
  /// Set by a carrier that waits for the layer within it. It is called if something else comes first.
  void (*waiting)(Scan&) = nullptr;
  /// Set while an LLC frame is scanned that the capture does not hold as such.
  Recovered* recovered = nullptr;

  /// What a carrier keeps for the whole capture.
  template <class State>
  [[nodiscard]] State& state() const {
    return memory_.states.of<State>();
  }
  /// What it keeps from one layer of this frame to the next.
  template <class State>
  [[nodiscard]] State& state_of_frame() const {
    struct Dated {
      std::uint64_t scan = 0;
      State value{};
    };
    auto& dated = state<Dated>();
    if (dated.scan != memory_.scans) dated = {memory_.scans};
    return dated.value;
  }

  [[nodiscard]] Census& census() const { return memory_.census; }
  /// For what the capture has cut before any message in it.
  void count_cut_signalling() { has_cut_signalling |= quoted_in == Quotation::none; }

  [[nodiscard]] bool trusts_capture() const { return memory_.trusts_capture; }
  [[nodiscard]] Direction direction() const {
    return context.direction != Direction::unknown ? context.direction : context.likely_direction;
  }
  [[nodiscard]] Nodes ends(std::uint32_t from_port, std::uint32_t to_port) const {
    return {mix(hosts.from, from_port), mix(hosts.to, to_port)};
  }
  [[nodiscard]] Nodes ends() const { return ends(envelope.from.port, envelope.to.port); }
  [[nodiscard]] FrameMark mark() const { return memory_.marks.of(envelope.frame); }
  /// Sets `recovered`, unless it is set.
  Recovered& recover();

  /// Begins a carrier that has nothing to do with the one before.
  void start(Sighting::Link link, const Context& vouched);
  void end_waiting();
  /// For a carrier with nothing to tell its phones apart: each file and interface has another.
  void keep_to_source();
  /// On Gb and Iu: which end of the frame is the core network, if its direction says so.
  void name_core_node(Direction direction);
  /// Of a quotation, only messages are kept, and that a frame came back.
  void add(Carried::What what, Bytes octets = {}, const Related& related = {});
  void add_related(const Related& related) { add(Carried::What::related, {}, related); }
  void add_core(CoreMessage message);
  /// Of what is not GMM, it keeps SM and SMS as related.
  void add_message(Pdu message);
  void add_element(const EmbeddedElement& element, Bytes carrier, ElementCarrier kind);
  /// Reads a part of the PDU as a quotation. One within another is left alone.
  void quote(Quotation holder, void (*read)(Scan&, Pdu), Pdu quoted);

 private:
  ScanMemory& memory_;
};

[[nodiscard]] inline std::uint64_t either_way(std::uint64_t one, std::uint64_t other) {
  return mix(std::min(one, other), std::max(one, other));
}

/// What a message of layer 3 is, if it is one of SM or SMS.
[[nodiscard]] Related related_in(Bytes message);

/// Adds the frame unless it is hidden or there already.
void add_frame(std::vector<std::uint32_t>& frames, const FrameMark& frame);

}  // namespace gmm
