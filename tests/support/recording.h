// Captures in the making, and the frames of carriers other than Gb and Iu.
#pragma once

#include <filesystem>

#include "support/iu_frames.h"
#include "support/llc_numbers.h"
#include "support/messages.h"

namespace gmm::test {

using namespace std::chrono_literals;

class Recording {
 public:
  explicit Recording(cli::LinkType link_type = cli::LinkType::raw_ip) : file_(cli::pcap_header(link_type)) {}

  /// Each frame comes `step` after the one before.
  std::chrono::microseconds step = 100ms;
  LlcNumbers llc_numbers;
  /// While set, frames are sent but not captured.
  bool is_blind = false;

  Recording& wait(std::chrono::microseconds time);
  Recording& frame(Bytes octets, std::size_t uncaptured = 0);
  Recording& gb(Direction direction, Bytes message, cli::GbLink link = {});
  Recording& iu(Direction direction, const std::vector<Chunk>& chunks) {
    return frame(association_.packet(direction, chunks));
  }
  /// The request with its Initial UE Message and, except for RUA, the confirm.
  Recording& iu_connect(const IuConnection& connection, Bytes message, const RoutingAreaId& rai = area());
  Recording& iu_transfer(const IuConnection& connection, Direction direction, Bytes message);

  /// In IPA over TCP. Downlink is from the SGSN.
  Recording& gsup(Direction direction, Bytes message);

  [[nodiscard]] const std::string& contents() const { return file_; }
  [[nodiscard]] std::size_t frames() const { return frames_; }
  void save(const std::filesystem::path& path) const;

 private:
  std::string file_;
  std::size_t frames_ = 0;
  /// 2024-01-01
  std::chrono::microseconds time_ = 1'704'067'200s;
  SctpAssociation association_;
  /// From the SGSN, and to it.
  std::uint32_t tcp_numbers_[2] = {1, 1};
};

[[nodiscard]] Packet exported_pdu(std::string_view dissector, Bytes payload);
[[nodiscard]] Packet ps_handover_request(std::uint32_t tlli, Bytes nas_container);
/// An RLC/MAC block in GSMTAP.
[[nodiscard]] Packet ps_handover_command(Bytes nas_container);
/// SGSN Context Response and Context Response, each with a GSM MM context.
[[nodiscard]] Packet gtp_context(Bytes drx, Bytes network_capability);
[[nodiscard]] Packet gtpv2_context(Bytes drx, Bytes network_capability);

}  // namespace gmm::test
