// Authentication, ciphering and integrity.
#pragma once

#include "gmm/element.h"

namespace gmm {

struct KeySequenceNumber {
  static constexpr ElementType element_type{"Ciphering key sequence number", "10.5.1.2"};
  static constexpr std::uint8_t no_key = 7;
  Code number{}, spare{};
};

struct CipheringAlgorithm {
  static constexpr ElementType element_type{"Ciphering algorithm", "10.5.5.3"};
  Code algorithm{}, spare{};
};

struct IntegrityAlgorithm {
  static constexpr ElementType element_type{"Integrity algorithm", "10.5.5.3a"};
  Code algorithm{}, spare{};
};

struct ImeisvRequest {
  static constexpr ElementType element_type{"IMEISV request", "10.5.5.10"};
  Code value{}, spare{};
};

struct AcReference {
  static constexpr ElementType element_type{"A&C reference number", "10.5.5.19"};
  Code number{};
};

struct Rand {
  static constexpr ElementType element_type{"RAND", "10.5.3.1", 16, 16};
  Octets<16> octets{};
};

struct Autn {
  static constexpr ElementType element_type{"AUTN", "10.5.3.1.1", 16, 16};
  Octets<6> sqn_xor_ak{};
  Octets<2> amf{};
  Octets<8> mac{};
};

struct AuthenticationResponse {
  static constexpr ElementType element_type{"Authentication response", "10.5.3.2", 4, 4};
  Octets<4> octets{};
};

struct AuthenticationResponseExtension {
  static constexpr ElementType element_type{"Authentication response extension", "10.5.3.2.1", 1, 12};
  Octets<12> octets{};
};

struct Auts {
  static constexpr ElementType element_type{"AUTS", "10.5.3.2.2", 14, 14};
  Octets<6> sqn_xor_ak{};
  Octets<8> mac{};
};

struct MessageAuthenticationCode {
  static constexpr ElementType element_type{"Message authentication code", "10.5.5.33", 4, 4};
  std::optional<std::uint32_t> code{};
};

struct UserPlaneIntegrity {
  static constexpr ElementType element_type{"User plane integrity indicator", "10.5.5.34"};
  Code enabled{}, spare{};
};

void layout(Layout& walk, KeySequenceNumber& value);
void layout(Layout& walk, CipheringAlgorithm& value);
void layout(Layout& walk, IntegrityAlgorithm& value);
void layout(Layout& walk, ImeisvRequest& value);
void layout(Layout& walk, AcReference& value);
void layout(Layout& walk, Rand& value);
void layout(Layout& walk, Autn& value);
void layout(Layout& walk, AuthenticationResponse& value);
void layout(Layout& walk, AuthenticationResponseExtension& value);
void layout(Layout& walk, Auts& value);
void layout(Layout& walk, MessageAuthenticationCode& value);
void layout(Layout& walk, UserPlaneIntegrity& value);

}  // namespace gmm
