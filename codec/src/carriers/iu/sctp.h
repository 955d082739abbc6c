#pragma once

#include <deque>
#include <unordered_map>

#include "carriers/common/scan.h"

namespace gmm {

struct SctpPacket {
  /// By address and port.
  Nodes path;
  std::uint16_t source_port;
  std::uint16_t destination_port;
  std::uint32_t verification_tag;
};

/// Names the two ends of an SCTP association alike on all its paths (RFC 9260 6.4). The verification tag
/// joins the paths of one direction. A shared path joins the two directions, or else an answer does.
class Associations {
 public:
  struct Sighted {
    Nodes nodes;
    Sighting::Losses losses;
  };
  [[nodiscard]] Sighted hear(const SctpPacket& packet, const IuSignal& signal);
  /// Call it for the DATA chunks of every packet, with or without Iu.
  void count_chunk(const SctpPacket& packet, std::uint32_t tsn, bool is_cut);
  /// Each reconnect leaves its ports and tags behind. Those in use are soon learnt again.
  void keep_about(std::size_t entries) {
    if (by_path_.size() + by_tag_.size() > entries) *this = {};
  }

 private:
  /// One direction.
  struct Half {
    bool has_traffic = false;
    /// The radio network opens the connections, so this is the uplink.
    bool has_called = false;
    /// Chunks that its transmission sequence numbers have skipped.
    std::uint16_t lost = 0;
    std::uint32_t tag = 0;
    std::optional<std::uint32_t> last_tsn{};
  };
  /// A connection request on an association of which only that direction has been seen.
  struct Request {
    std::uint64_t answer_key;
    Nodes nodes;
  };

  struct Path {
    /// The ends keep the names that they had on the first path seen.
    Nodes nodes{};
    /// Into `halves_`: the direction of this path, and the other.
    Half* own = nullptr;
    Half* other = nullptr;
    /// The last that `by_tag_` was told of.
    std::optional<std::uint32_t> tag{};
  };

  Half& half_of(Nodes nodes);
  Path& find(const SctpPacket& packet);
  Path& name(const SctpPacket& packet, Nodes nodes);
  void pair_by_answer(const SctpPacket& packet, const IuSignal& signal, const Path& path);

  std::unordered_map<std::uint64_t, Path> by_path_;
  std::unordered_map<std::uint64_t, Nodes> by_tag_;
  std::unordered_map<std::uint64_t, Half> halves_;
  std::deque<Request> requests_;
};

void scan_sctp(Scan& scan, Pdu packet);
/// That of this frame, once it has been scanned.
[[nodiscard]] inline std::optional<SctpPacket>& sctp_packet_of(const Scan& scan) {
  return scan.state_of_frame<std::optional<SctpPacket>>();
}

}  // namespace gmm
