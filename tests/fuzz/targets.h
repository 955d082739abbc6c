// Each aborts where a property fails.
#pragma once

#include "gmm/inline_vector.h"

namespace gmm::test {

/// The first octet chooses the context.
void fuzz_message(Bytes input);
void fuzz_round_trip(Bytes input);
void fuzz_ra_capability(Bytes input);
void fuzz_net_capability(Bytes input);
void fuzz_classmark3(Bytes input);
/// The first octet chooses the element.
void fuzz_element(Bytes input);
/// Records of flags, TLLI, delay, length, and that many octets.
void fuzz_tracker(Bytes input);
/// Layers, each with its kind, flags and length in front.
void fuzz_scanner(Bytes input);
void fuzz_hex(Bytes input);
/// The first octet chooses what the text is read as.
void fuzz_paste(Bytes input);
void fuzz_json(Bytes input);
void fuzz_baseline(Bytes input);
void fuzz_keys(Bytes input);

}  // namespace gmm::test
