// Mobile identity (10.5.1.4), the request for one, and what goes with a P-TMSI.
#pragma once

#include "gmm/element.h"

namespace gmm {

struct MobileIdentity {
  static constexpr ElementType element_type{"Mobile identity", "10.5.1.4", 1, 9};
  enum Type : std::uint8_t { none, imsi, imei, imeisv, tmsi, tmgi };

  [[nodiscard]] static MobileIdentity from_digits(Type type, std::string_view digits);
  [[nodiscard]] static MobileIdentity from_tmsi(std::uint32_t value);
  [[nodiscard]] static MobileIdentity no_identity();

  Code type{};
  /// Of an IMSI, IMEI or IMEISV, without the filler. A digit above 9 stands as "a" to "f".
  InlineString<17> digits{};
  std::optional<std::uint32_t> temporary{};
  /// The first half octet of an identity without digits.
  Code prefix{};
  /// What follows the first octet, for the types that have neither digits nor a TMSI.
  Octets<8> other{};
  /// 1 where the odd/even flag was not what the digits call for.
  Code parity_inverted{};
};

/// The "MS identity" of an accept: its TMSI is that of the CS domain, not a P-TMSI.
struct CsIdentity : MobileIdentity {
  static constexpr ElementType element_type = MobileIdentity::element_type;
};

struct IdentityType2 {
  static constexpr ElementType element_type{"Identity type", "10.5.5.9"};
  Code type{}, spare{};
};

struct PtmsiSignature {
  static constexpr ElementType element_type{"P-TMSI signature", "10.5.5.8", 3, 3};
  std::optional<std::uint32_t> signature{};
};

struct TmsiStatus {
  static constexpr ElementType element_type{"TMSI status", "10.5.5.4"};
  Code valid{}, spare{};
};

struct PtmsiType {
  static constexpr ElementType element_type{"P-TMSI type", "10.5.5.29"};
  Code mapped{}, spare{};
};

struct NriContainer {
  static constexpr ElementType element_type{"TMSI based NRI container", "10.5.5.31", 2, 2};
  std::optional<std::uint16_t> container{};
  Code spare{};
};

void layout(Layout& walk, MobileIdentity& value);
void layout(Layout& walk, CsIdentity& value);
void layout(Layout& walk, IdentityType2& value);
void layout(Layout& walk, PtmsiSignature& value);
void layout(Layout& walk, TmsiStatus& value);
void layout(Layout& walk, PtmsiType& value);
void layout(Layout& walk, NriContainer& value);

}  // namespace gmm
