// The format of an LLC frame (TS 44.064, clauses 5 and 6).
#pragma once

#include <optional>

#include "carriers/common/pdu.h"

namespace gmm {

inline constexpr std::size_t llc_ui_header = 3;
/// The longest header and N201 (8.9.5), and the FCS.
inline constexpr std::size_t longest_llc_frame = 1560;

struct LlcFrame {
  /// A UI frame on the SAPI of GMM and SM, or on that of SMS.
  bool is_signalling = false;
  bool is_sms = false;
  bool is_any_xid = false;
  /// The parameters of an XID frame that count here.
  bool resets = false;
  std::optional<std::uint32_t> iov_ui{};
  std::uint8_t sapi = 0;
  /// A UI frame is a command, for which this bit is 1 from the SGSN (6.2.2). Not all SGSNs set it.
  bool command_bit = false;
  bool ciphered = false;
  /// Whether the FCS covers all of the information, and not just its start.
  bool protects_all = true;
  /// N(U)
  std::uint16_t sequence = 0;
  Pdu information{};

  [[nodiscard]] bool is_xid() const { return resets || iov_ui; }
  [[nodiscard]] bool matters() const { return is_signalling || is_sms || is_xid(); }
};

[[nodiscard]] LlcFrame read_llc(Pdu frame);
[[nodiscard]] bool holds_user_data(Bytes frame);
/// For a whole frame in clear that matters.
[[nodiscard]] bool has_right_fcs(Bytes frame, const LlcFrame& read);

}  // namespace gmm
