// Status bitmaps (10.5.7.1, 10.5.7.6, 10.5.7.7) and the N-PDU numbers of PDP contexts (10.5.5.11).
#pragma once

#include "gmm/element.h"

namespace gmm {

struct NsapiBitmap {
  Code nsapi_0_to_7{}, nsapi_8_to_15{};

  /// Bit n stands for NSAPI n. The spare NSAPIs 0 to 4 are left out.
  [[nodiscard]] std::uint16_t mask() const;
  [[nodiscard]] bool has(unsigned nsapi) const { return nsapi < 16 && (mask() >> nsapi & 1) != 0; }
  /// Returns false for an NSAPI outside 5 to 15.
  bool add(unsigned nsapi);
};

/// Has the NSAPIs that are not inactive.
struct PdpContextStatus : NsapiBitmap {
  static constexpr ElementType element_type{"PDP context status", "10.5.7.1", 2, 2};
};

/// Has the NSAPIs with uplink data waiting.
struct UplinkDataStatus : NsapiBitmap {
  static constexpr ElementType element_type{"Uplink data status", "10.5.7.7", 2, 2};
};

struct MbmsContextStatus {
  static constexpr ElementType element_type{"MBMS context status", "10.5.7.6", 0, 16};
  /// The lowest bit of the first octet is NSAPI 128.
  Octets<16> bitmap{};
};

struct ReceiveNpduNumbers {
  static constexpr ElementType element_type{"Receive N-PDU numbers", "10.5.5.11", 2, 17};
  struct Entry {
    Code nsapi{}, number{};
  };
  InlineVector<Entry, 11> entries{};
  Code padding{};
};

void layout(Layout& walk, PdpContextStatus& value);
void layout(Layout& walk, UplinkDataStatus& value);
void layout(Layout& walk, MbmsContextStatus& value);
void layout(Layout& walk, ReceiveNpduNumbers& value);

}  // namespace gmm
