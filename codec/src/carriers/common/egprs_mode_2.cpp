#include "carriers/common/egprs_mode_2.h"

namespace gmm {
namespace egprs_mode_2 {
namespace {

// 12.5.5
void pdch_pairs(CsnReader& bits) {
  const std::uint32_t carriers = bits.flag() ? 2 : 1;
  if (bits.take(2) == 2) bits.skip(16 * carriers);
  bits.skip(4 * carriers);
}

/// A value for the first carrier, and maybe one for the second.
void for_each_carrier(CsnReader& bits, std::uint32_t width) {
  bits.skip(width);
  bits.skip_if_present(width);
}

// 12.48a.2
void single_downlink(CsnReader& bits) {
  bits.skip_if_present(5);  // Window size
  bits.skip(2 + 2);         // Mode of measurement, EGPRS level
  bits.skip_if_present(1);  // FANR
  if (bits.flag()) {
    pdch_pairs(bits);
  } else {
    for_each_carrier(bits, 8);  // Timeslots
  }
  bits.skip_if_present(7);  // PFI
  bits.skip(1 + 5 + 1);     // RLC_MODE, TFI, CONTROL_ACK
  bits.skip_if_present(5);  // NPM transfer time
}

// 12.48a.4
void dynamic_allocation(CsnReader& bits) {
  bits.skip(1);                                                              // EXTENDED_DYNAMIC_ALLOCATION
  if (bits.flag()) for_each_carrier(bits, 5);                                // P0, PR_MODE
  bits.skip(1);                                                              // USF_GRANULARITY
  bits.skip_if_present(5);                                                   // TFI
  if (!bits.flag()) return bits.skip_each_present(bits.take(4) + 1, 3);      // USF
  for_each_carrier(bits, 4);                                                 // ALPHA
  if (!bits.flag()) return bits.skip_each_present(bits.take(4) + 1, 3 + 5);  // BTTI: USF, GAMMA
  const std::uint32_t pairs = bits.take(3) + 1;
  bits.skip_each_present(pairs, 3 + 5);
  for (std::uint32_t left = bits.flag() ? pairs : 0; left > 0; --left) {
    if (!bits.flag()) continue;
    bits.skip(3);  // The second USF, and its GAMMA
    bits.skip_if_present(5);
  }
}

// 12.48a.3
void single_uplink(CsnReader& bits) {
  bits.skip(4 + 1);         // Coding command, RESEGMENT
  bits.skip_if_present(5);  // Window size
  bits.skip(2);             // EGPRS level
  if (const bool has_fanr = bits.flag(); has_fanr && bits.flag()) {
    for_each_carrier(bits, 8);  // Reported timeslots
    bits.skip(2);               // TSH
  }
  if (bits.flag()) {
    bits.skip(1);  // RTTI_USF_MODE
    if (bits.flag()) pdch_pairs(bits);
  }
  dynamic_allocation(bits);
  bits.skip_if_present(7);  // PFI
  bits.skip(1);             // RLC_MODE
  bits.skip_if_present(5);  // NPM transfer time
  if (bits.flag()) skip_pulse_format(bits);
}

}  // namespace
}  // namespace egprs_mode_2

// 12.48a.1
void skip_egprs_mode_2(CsnReader& bits) {
  bits.skip_if_present(4);  // BEP_PERIOD2
  const bool has_several_tbfs = bits.flag();
  if (bits.flag()) has_several_tbfs ? bits.give_up() : egprs_mode_2::single_downlink(bits);
  if (bits.flag()) has_several_tbfs ? bits.give_up() : egprs_mode_2::single_uplink(bits);
}

void skip_pulse_format(CsnReader& bits) { bits.skip(!bits.flag() ? 3 : !bits.flag() ? bits.take(7) + 1 : 2); }

}  // namespace gmm
