// Whose a message of GTP-C is. Most name only a tunnel, and an answer only its request.
#pragma once

#include "carriers/common/scan.h"

namespace gmm {

struct GtpMessage {
  CoreMessage core{};
  std::uint8_t version = 0;
  /// All of it. A retransmission has the same.
  Bytes octets{};
  std::uint32_t sequence = 0;
  /// The receiver's end of the tunnel, from the header; 0 for none.
  std::uint32_t teid = 0;
  /// The sender's own, if the message gives it, with any addresses for it.
  std::uint32_t own_teid = 0;
  InlineVector<Bytes, 2> own_addresses{};
  /// How many GSN addresses it has had so far.
  unsigned addresses = 0;
  /// The sender's ends of tunnels for user data.
  struct DataEnd {
    std::uint32_t teid = 0;
    Bytes address{};
  };
  InlineVector<DataEnd, 4> data_ends{};
  /// A request of a type that only a gateway sends.
  bool is_of_gateway = false;
  /// It deletes all bearers of its tunnel.
  bool tears_down = false;
};

/// Completes the message from earlier ones, and adds it.
void add_gtp_message(Scan& scan, GtpMessage message);
/// For an Error Indication, which names the end that its sender does not know.
void add_gtp_error_indication(Scan& scan, const GtpMessage::DataEnd& unknown);
/// For the restart counter in any message of GTP-C.
void note_gtp_restart_counter(Scan& scan, std::uint8_t counter);
/// For a Version Not Supported. `version` is the latest that its sender has.
void add_gtp_version_refusal(Scan& scan, std::uint8_t version);

}  // namespace gmm
