// What a procedure asks for and how it ends: types, results and the GMM cause.
#pragma once

#include "gmm/element.h"

namespace gmm {

struct AttachType {
  static constexpr ElementType element_type{"Attach type", "10.5.5.2"};
  enum Type : std::uint8_t { gprs = 1, while_imsi_attached, combined, emergency };
  Code type{}, follow_on_request{};

  [[nodiscard]] bool is_combined() const { return type == combined || type == while_imsi_attached; }
};

struct AttachResult {
  static constexpr ElementType element_type{"Attach result", "10.5.5.1"};
  Code result{}, no_follow_on_proceed{};

  [[nodiscard]] bool is_combined() const { return result == 3; }
};

struct UpdateType {
  static constexpr ElementType element_type{"Update type", "10.5.5.18"};
  enum Type : std::uint8_t { normal, combined, combined_with_imsi_attach, periodic };
  Code type{}, follow_on_request{};

  [[nodiscard]] bool is_combined() const { return type == combined || type == combined_with_imsi_attach; }
};

struct UpdateResult {
  static constexpr ElementType element_type{"Update result", "10.5.5.17"};
  Code result{}, no_follow_on_proceed{};

  [[nodiscard]] bool is_combined() const { return result == 1 || result == 5; }
};

struct AdditionalUpdateType {
  static constexpr ElementType element_type{"Additional update type", "24.301 9.9.3.0B"};
  Code preferred_ciot{}, signalling_active{}, sms_only{};
};

struct DetachType {
  static constexpr ElementType element_type{"Detach type", "10.5.5.5"};
  enum FromMs : std::uint8_t { gprs = 1, imsi, combined };
  enum FromNetwork : std::uint8_t { reattach_required = 1, reattach_not_required, imsi_after_vlr_failure };
  /// From the network, `power_off` is a spare bit.
  Code type{}, power_off{};
};

struct ServiceType {
  static constexpr ElementType element_type{"Service type", "10.5.5.20"};
  Code type{}, spare{};
};

struct GmmCause {
  static constexpr ElementType element_type{"GMM cause", "10.5.5.14", 1, 1};
  Code cause{};
};

[[nodiscard]] const char* cause_name(std::uint8_t cause);
/// A receiver reads an undefined cause as 111.
[[nodiscard]] std::uint8_t cause_as_read(std::uint8_t cause);

struct ForceToStandby {
  static constexpr ElementType element_type{"Force to standby", "10.5.5.7"};
  Code value{}, spare{};
};

struct SpareHalfOctet {
  static constexpr ElementType element_type{"Spare half octet", "10.5.1.8"};
  Code spare{};
};

void layout(Layout& walk, AttachType& value);
void layout(Layout& walk, AttachResult& value);
void layout(Layout& walk, UpdateType& value);
void layout(Layout& walk, UpdateResult& value);
void layout(Layout& walk, AdditionalUpdateType& value);
void layout(Layout& walk, DetachType& value);
void layout(Layout& walk, ServiceType& value);
void layout(Layout& walk, GmmCause& value);
void layout(Layout& walk, ForceToStandby& value);
void layout(Layout& walk, SpareHalfOctet& value);

}  // namespace gmm
