// A seeded network that keeps to TS 24.008, seen through imperfect probes, with the truth about each frame.
// It shares no code with the tracker.
#pragma once

#include <chrono>
#include <optional>

#include "gmm/finding.h"
#include "support/iu_frames.h"

namespace gmm::test::simulator {

using Clock = std::chrono::microseconds;

struct Options {
  std::uint32_t seed = 1;
  std::size_t frames = 10'000;
  std::uint32_t phones = 300;
  /// Of each frame, at each probe and on the air.
  double probe_loss = 0.05;
  double air_loss = 0.03;
  /// Added to the stamp of each uplink frame. Without it, only one area has a clock of its own.
  std::optional<Clock> uplink_skew{};
  /// Every cell is seen, in clear and in order; no phone visits LTE or loses power. Messages cross, but one
  /// is lost only where the radio network says so.
  bool test_bench = false;
  /// Whether P-TMSIs come from a small pool, and so are soon given again.
  bool reuses_ptmsis = true;
  /// Now and then a sender breaks this rule.
  std::optional<Rule> fault{};
  /// Values of the MS radio access capability, which the phones take in turn. Else all have the same.
  std::vector<cli::OctetString> radio_capabilities{};
};

struct Truth {
  std::uint32_t phone = 0;
  /// Set on the request of a procedure: 1 + its place in Capture::succeeded.
  std::uint32_t procedure = 0;
  bool has_fault = false;
};

struct Frame {
  enum class Carrier : std::uint8_t { gb, sccp, rua, log };

  Clock time{};
  Carrier carrier{};
  std::uint32_t from = 0, to = 0;
  /// What UDP or SCTP carries.
  cli::OctetString payload{};
  // Of Iu
  cli::OctetString ranap{};
  std::uint32_t tsn = 0;
  Truth truth{};
};

struct Capture {
  std::vector<Frame> frames;
  std::vector<bool> succeeded;
};

[[nodiscard]] Capture simulate(const Options& options);
/// The rules that Options::fault can name.
[[nodiscard]] std::span<const Rule> plantable_faults();

[[nodiscard]] Packet sctp_packet(const Frame& frame);
[[nodiscard]] std::string as_pcap(const Capture& capture);

}  // namespace gmm::test::simulator
