// The fields that a message has besides its elements (10.2 to 10.4).
#pragma once

#include "gmm/field.h"

namespace gmm {

inline constexpr std::uint32_t header_octets = 2;

}  // namespace gmm

namespace gmm::header {

inline constexpr Meaning type_names[] = {{0x01, "Attach request"},
                                         {0x02, "Attach accept"},
                                         {0x03, "Attach complete"},
                                         {0x04, "Attach reject"},
                                         {0x05, "Detach request"},
                                         {0x06, "Detach accept"},
                                         {0x08, "Routing area update request"},
                                         {0x09, "Routing area update accept"},
                                         {0x0a, "Routing area update complete"},
                                         {0x0b, "Routing area update reject"},
                                         {0x0c, "Service request"},
                                         {0x0d, "Service accept"},
                                         {0x0e, "Service reject"},
                                         {0x10, "P-TMSI reallocation command"},
                                         {0x11, "P-TMSI reallocation complete"},
                                         {0x12, "Authentication and ciphering request"},
                                         {0x13, "Authentication and ciphering response"},
                                         {0x14, "Authentication and ciphering reject"},
                                         {0x15, "Identity request"},
                                         {0x16, "Identity response"},
                                         {0x1c, "Authentication and ciphering failure"},
                                         {0x20, "GMM status"},
                                         {0x21, "GMM information"},
                                         {0, 255, "Unknown message"}};
// TS 24.007 11.2.3.1.1
inline constexpr Meaning discriminators[] = {{0, "Group call control"},
                                             {1, "Broadcast call control"},
                                             {2, "ESM, EPS session management"},
                                             {3, "CC, call control"},
                                             {4, "GTTP"},
                                             {5, "MM, mobility management"},
                                             {6, "RR, radio resource management"},
                                             {7, "EMM, EPS mobility management"},
                                             {8, "GMM"},
                                             {9, "SMS"},
                                             {10, "SM, session management"},
                                             {11, "SS, supplementary services"},
                                             {12, "LCS, location services"},
                                             {14, "5GMM or 5GSM"},
                                             {15, "Test procedures"}};

inline constexpr Field direction = derived_field("direction", "Direction", FieldType::text);
inline constexpr Field mode = derived_field("mode", "Mode", FieldType::text);
inline constexpr Field skip_indicator = {"skip_indicator", "Skip indicator"};
inline constexpr Field discriminator = {"protocol_discriminator", "Protocol discriminator", discriminators};
inline constexpr Field type = {"type", "Message type", type_names, FieldType::hex};
inline constexpr Field undecoded = {"undecoded", "Octets not decoded", {}, FieldType::octets};

}  // namespace gmm::header
