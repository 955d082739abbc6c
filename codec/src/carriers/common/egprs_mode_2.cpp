#include "carriers/common/egprs_mode_2.h"

namespace gmm {
namespace egprs_mode_2 {
namespace {

// 12.5.5. Returns the number of carriers.
std::uint32_t pdch_pairs(CsnReader& bits) {
  constexpr std::uint32_t explicit_pairs = 2, reserved = 3;
  const std::uint32_t carriers = bits.flag() ? 2 : 1, form = bits.take(2);
  if (form == explicit_pairs) bits.skip(16 * carriers);
  if (form == reserved) bits.give_up();
  return carriers;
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
    bits.skip(4 * pdch_pairs(bits));  // RTTI: the pairs that the TBF uses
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

/// The TBFs that share some timeslots or pairs, from their uplink control timeslots on.
void downlink_flows(CsnReader& bits, std::uint32_t carriers) {
  bits.skip_each_present(carriers, 3);
  while (bits.flag()) {
    bits.skip_if_present(7);       // PFI
    bits.skip(1);                  // RLC_MODE
    bits.skip_each_present(2, 3);  // Uplink control timeslots
    bits.skip(5 + 1);              // TFI, CONTROL_ACK
    bits.skip_if_present(5);       // NPM transfer time
    bits.skip(1);                  // EVENT_BASED_FANR
    bits.skip_if_present(5);       // Window size
  }
}

// 12.48a.5
void multiple_downlink(CsnReader& bits) {
  bits.skip_if_present(5);  // Window size
  bits.skip(2 + 2);         // Mode of measurement, EGPRS level
  if (bits.flag()) {        // BTTI
    bits.skip(1);           // FANR
    while (bits.flag()) {
      for_each_carrier(bits, 8);  // Timeslots
      downlink_flows(bits, 2);
    }
  }
  if (!bits.flag()) return;
  const std::uint32_t carriers = pdch_pairs(bits);
  while (bits.flag()) {
    bits.skip(4 * carriers);  // RTTI: the pairs that these TBFs use
    downlink_flows(bits, carriers);
  }
}

/// What an uplink TBF starts with, in either TTI.
void uplink_flow(CsnReader& bits) {
  bits.skip_if_present(7);                     // PFI
  bits.skip(1 + 5);                            // RLC_MODE, TFI
  bits.skip_if_present(4);                     // Coding command
  bits.skip_each_present(2, 5);                // Window size, NPM transfer time
  if (bits.flag()) for_each_carrier(bits, 8);  // Reported timeslots
  bits.skip(1);                                // USF_GRANULARITY
}

/// The first USF, and those that differ from the one before.
void list_of_usfs(CsnReader& bits, std::uint32_t further) {
  bits.skip(3);
  bits.skip_each_present(further, 3);
}

void btti_uplink_flows(CsnReader& bits) {
  if (bits.flag()) {
    bits.skip(4);  // ALPHA and the GAMMAs of each carrier
    bits.skip_each_present(8, 5);
    bits.skip_if_present(4);
    bits.skip_each_present(8, 5);
  } else {
    for_each_carrier(bits, 8);  // Timeslots
  }
  while (bits.flag()) {
    uplink_flow(bits);
    const std::uint32_t timeslots = bits.take(4) + 1;
    bits.skip_if_present(timeslots);
    // The grammar has one USF more than there are timeslots.
    bits.flag() ? list_of_usfs(bits, timeslots) : for_each_carrier(bits, 3);
  }
}

void rtti_uplink_flows(CsnReader& bits) {
  if (bits.flag()) pdch_pairs(bits);
  const std::uint32_t pairs = bits.take(3) + 1;
  if (bits.flag()) {
    for_each_carrier(bits, 4);  // ALPHA, and then one or two GAMMAs for each pair
    bits.skip_each_present(pairs, 5);
    if (bits.flag()) bits.skip_each_present(pairs, 5);
  }
  while (bits.flag()) {
    bits.skip(1);  // RTTI_USF_MODE
    uplink_flow(bits);
    bits.skip_if_present(pairs);
    if (bits.flag()) {
      list_of_usfs(bits, pairs - 1);
      if (bits.flag()) list_of_usfs(bits, pairs - 1);
    } else {
      for_each_carrier(bits, 3);  // USF
    }
  }
}

// 12.48a.6
void multiple_uplink(CsnReader& bits) {
  bits.skip_if_present(4);                     // Coding command
  bits.skip(1);                                // RESEGMENT
  bits.skip_if_present(5);                     // Window size
  bits.skip(1);                                // EXTENDED_DYNAMIC_ALLOCATION
  if (bits.flag()) for_each_carrier(bits, 5);  // P0, PR_MODE
  if (bits.flag()) bits.skip_if_present(2);    // FANR, TSH
  if (bits.flag()) btti_uplink_flows(bits);
  if (bits.flag()) rtti_uplink_flows(bits);
  bits.skip(2);  // EGPRS level
  if (bits.flag()) skip_pulse_format(bits);
}

}  // namespace
}  // namespace egprs_mode_2

// 12.48a.1
void skip_egprs_mode_2(CsnReader& bits) {
  using namespace egprs_mode_2;
  bits.skip_if_present(4);  // BEP_PERIOD2
  const bool has_several_tbfs = bits.flag();
  if (bits.flag()) has_several_tbfs ? multiple_downlink(bits) : single_downlink(bits);
  if (bits.flag()) has_several_tbfs ? multiple_uplink(bits) : single_uplink(bits);
}

void skip_pulse_format(CsnReader& bits) {
  if (!bits.flag()) return bits.skip(3);
  if (!bits.flag()) return bits.skip(bits.take(7) + 1);
  // Without hopping it is 1, 01 or 00.
  if (!bits.flag()) bits.skip(1);
}

}  // namespace gmm
