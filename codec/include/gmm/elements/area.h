// Networks and areas: PLMN, LAI and RAI (10.5.5.15).
#pragma once

#include "gmm/element.h"

namespace gmm {

/// The digits as sent: MNC "01" is not MNC "001". A digit above 9 stands as "a" to "f".
struct Plmn {
  InlineString<3> mcc{}, mnc{};

  [[nodiscard]] bool is_decimal() const;
  /// The three octets on the wire, as one number.
  [[nodiscard]] std::uint32_t packed() const;
  bool operator==(const Plmn&) const = default;
};

struct RoutingAreaId {
  static constexpr ElementType element_type{"Routing area identification", "10.5.5.15", 6, 6};
  Plmn plmn{};
  std::optional<std::uint16_t> lac{};
  Code rac{};

  /// In any of its spellings: LAC 0xfffe, LAC 0, or a digit that is not decimal.
  [[nodiscard]] bool is_deleted() const;
  bool operator==(const RoutingAreaId&) const = default;
};

struct LocationAreaId {
  static constexpr ElementType element_type{"Location area identification", "10.5.5.30", 5, 5};
  Plmn plmn{};
  std::optional<std::uint16_t> lac{};
};

struct PlmnList {
  static constexpr ElementType element_type{"PLMN list", "10.5.1.13", 3, 45};
  InlineVector<Plmn, 15> plmns{};
};

struct CnOperator {
  static constexpr ElementType element_type{"PLMN identity of the CN operator", "10.5.5.36", 3, 3};
  Plmn plmn{};
};

/// Like "001-01, LAC 1, RAC 1".
Text& operator<<(Text& text, const RoutingAreaId& rai);

void layout(Layout& walk, RoutingAreaId& value);
void layout(Layout& walk, LocationAreaId& value);
void layout(Layout& walk, PlmnList& value);
void layout(Layout& walk, CnOperator& value);

}  // namespace gmm
