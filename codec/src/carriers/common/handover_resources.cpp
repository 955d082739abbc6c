#include "carriers/common/handover_resources.h"

#include <bit>

#include "carriers/common/egprs_mode_2.h"

namespace gmm {
namespace handover {
namespace {

void target_cell(CsnReader& bits, std::uint32_t arfcn_width) {
  bits.skip_if_present(8);                   // Handover reference
  bits.skip(arfcn_width + 2 + 1 + 6);        // SI, NCI, BSIC
  bits.skip_each_present(2, 1);              // CCN_ACTIVE, 3G_CCN_ACTIVE
  if (bits.flag()) bits.skip(bits.take(7));  // CCN support
}

// 12.8
void frequency_parameters(CsnReader& bits, std::uint32_t maio_width = 6) {
  bits.skip(3);
  const std::uint32_t encoding = bits.take(2);
  bits.skip(encoding == 0 ? 10 : maio_width);
  if (encoding != 0) bits.skip_hopping(encoding);
}

// 12.8.2
void dual_carrier_frequencies(CsnReader& bits) {
  bits.skip(3);
  const std::uint32_t encoding = bits.take(2);
  if (encoding == 0) return bits.skip_if_present(20);
  bits.skip_each_present(2, 6);
  bits.skip_hopping(encoding);
}

// 12.12a, with its extension
void timing_advance(CsnReader& bits) {
  bits.skip_if_present(6);
  bits.skip_each_present(2, 7);
  bits.skip_if_present(2);
}

/// Takes a bitmap of timeslots, and counts them.
std::uint32_t count_of(CsnReader& bits, std::uint32_t width) {
  return width != 0 ? static_cast<std::uint32_t>(std::popcount(bits.take(width))) : 0;
}

/// Returns how many timeslots the MS gets.
std::uint32_t timeslot_description(CsnReader& bits) {
  if (!bits.flag()) return count_of(bits, 8);
  bits.skip(4);  // ALPHA, and then a GAMMA for each timeslot in use
  std::uint32_t timeslots = 0;
  for (int slot = 0; slot < 8; ++slot) {
    if (!bits.flag()) continue;
    bits.skip(5);
    ++timeslots;
  }
  return timeslots;
}

void uplink_assignments(CsnReader& bits) {
  if (!bits.flag()) return;
  const std::uint32_t timeslots = timeslot_description(bits);
  while (bits.flag()) {
    bits.skip_if_present(7);                                                  // PFI
    bits.skip(1 + 5);                                                         // RLC_MODE, TFI
    for (const std::uint32_t width : {2, 4, 5}) bits.skip_if_present(width);  // Coding commands, window size
    bits.skip(1);                                                             // USF_GRANULARITY
    const std::uint32_t own = bits.flag() ? count_of(bits, timeslots) : timeslots;
    const bool has_usf_for_each = bits.flag();
    bits.skip(3);
    if (has_usf_for_each && own != 0) bits.skip_each_present(own - 1, 3);
  }
}

void downlink_assignments(CsnReader& bits) {
  while (bits.flag()) {
    bits.skip(8);             // Timeslots
    bits.skip_if_present(7);  // PFI
    bits.skip(1 + 5 + 1);     // RLC_MODE, TFI, CONTROL_ACK
    bits.skip_if_present(5);  // Window size
  }
}

/// The TBFs in GPRS or EGPRS mode, with what they share.
void flows(CsnReader& bits) {
  bits.skip(2);             // EXTENDED_DYNAMIC_ALLOCATION, RLC_RESET
  bits.skip_if_present(5);  // P0, PR_MODE
  bits.skip_if_present(3);  // Uplink control timeslot
  if (!bits.flag()) {
    bits.skip_if_present(2);  // CHANNEL_CODING_COMMAND
    uplink_assignments(bits);
    return downlink_assignments(bits);
  }
  bits.skip_if_present(5);       // Window size
  bits.skip_each_present(2, 4);  // Coding command, BEP_PERIOD2
  uplink_assignments(bits);
  if (!bits.flag()) return;
  if (bits.flag()) {
    bits.skip_if_present(5);  // Window size
    bits.skip(2);             // Mode of measurement
    bits.skip_if_present(4);  // BEP_PERIOD2
  }
  downlink_assignments(bits);
}

void extension(CsnReader& bits, std::uint32_t length_width) {
  if (bits.flag()) bits.skip(bits.take(length_width) + 1);
}

// 12.42
void resources(CsnReader& bits) {
  target_cell(bits, 10);
  frequency_parameters(bits);
  bits.skip(2);  // NETWORK_CONTROL_ORDER
  if (bits.flag()) timing_advance(bits);
  flows(bits);
}

// 12.42a
void resources_2(CsnReader& bits) {
  target_cell(bits, 10);
  if (const std::uint32_t form = bits.take(2); form == 1) {
    frequency_parameters(bits);
    if (bits.flag()) frequency_parameters(bits);
  } else {
    form == 2 ? dual_carrier_frequencies(bits) : bits.give_up();
  }
  bits.skip(2);  // NETWORK_CONTROL_ORDER
  if (bits.flag()) timing_advance(bits);
  bits.skip(1);  // RLC_RESET
  skip_egprs_mode_2(bits);
  extension(bits, 6);
}

/// An entry of a list of carriers has contents with code 2. Code 3 is for later releases.
bool has_contents(CsnReader& bits) {
  const std::uint32_t code = bits.take(2);
  if (code == 3) bits.give_up();
  return code == 2;
}

void rlc_entity(CsnReader& bits) {
  bits.skip(5 + 1);         // TFI, RLC_MODE
  bits.skip_if_present(5);  // Window size
  bits.skip(7);             // PFI
}

void additional_pfcs(CsnReader& bits, bool with_etfi) {
  for (int list = bits.flag() ? 3 : 0; list > 0; --list) {
    while (bits.flag()) {
      bits.skip(5);             // TFI
      bits.skip_if_present(5);  // NPM transfer time
      bits.skip(7);             // PFI
      if (with_etfi) bits.skip_if_present(3);
    }
  }
}

void downlink_carrier(CsnReader& bits) {
  if (!has_contents(bits)) return;
  bits.skip_if_present(bits.flag() ? 12 : 8);  // PDCH pairs, or timeslots
  bits.skip_if_present(6);                     // MAIO
  bits.skip_if_present(5);                     // P0
  if (bits.flag()) {                           // TFI and eTFI
    bits.skip(5);
    bits.skip_if_present(3);
  }
  if (bits.flag()) {  // Power control
    bits.skip(4);
    bits.skip_each_present(8, 5);
  }
  if (bits.flag()) {
    rlc_entity(bits);
    bits.skip_if_present(3);
    if (bits.flag()) rlc_entity(bits);
    bits.skip_if_present(3);
  }
  additional_pfcs(bits, true);
  bits.skip(1);  // The two TSC sets
  bits.skip_if_present(4);
}

void uplink_carrier(CsnReader& bits) {
  if (!has_contents(bits)) return;
  bits.skip(1);  // PDCH pairs, or timeslots
  bits.skip_if_present(8);
  bits.skip(2);  // Dynamic allocation 3 (12.65)
  bits.skip_if_present(4);
  bits.skip_if_present(3);
  const bool has_second_usf = bits.flag();
  while (bits.flag()) {
    if (!bits.flag()) continue;
    bits.skip(8);
    if (has_second_usf && bits.flag()) bits.skip_if_present(3);
  }
  if (bits.flag()) {
    rlc_entity(bits);
    if (bits.flag()) rlc_entity(bits);
  }
  additional_pfcs(bits, false);
  bits.skip(1);  // TSC set
}

// 12.42b: downlink multi carrier
void resources_3(CsnReader& bits) {
  target_cell(bits, 0);
  bits.skip(2);  // RLC_MODE, CONTROL_ACK
  while (bits.flag()) {
    if (!has_contents(bits)) continue;
    if (bits.flag()) frequency_parameters(bits, 0);
    while (bits.flag()) downlink_carrier(bits);
  }
  bits.skip(1 + 2);  // Type and mode of measurement
  bits.skip_if_present(4);
  timing_advance(bits);
  bits.skip_if_present(4);                                                     // PTCCH carrier
  bits.skip(2);                                                                // PDAN coding, extended SNS
  for (const std::uint32_t width : {4, 7, 5, 1}) bits.skip_if_present(width);  // BEP_PERIOD2, PFI, NPM, FANR
  bits.skip(2 + 1 + 1 + 4 + 1);  // From the EGPRS level to RESEGMENT
  while (bits.flag()) uplink_carrier(bits);
  bits.skip_if_present(5);                                                  // Window size
  bits.skip(5);                                                             // TFI
  for (const std::uint32_t width : {7, 1, 5}) bits.skip_if_present(width);  // PFI, RLC_MODE, NPM
  if (bits.flag()) bits.skip_if_present(8 + 2);                             // FANR, time-based
  bits.skip(2);                                                             // EGPRS level
  if (bits.flag()) skip_pulse_format(bits);
  bits.skip_if_present(3);  // Uplink control timeslot
  bits.skip(2 + 1);         // NETWORK_CONTROL_ORDER, RLC_RESET
}

}  // namespace
}  // namespace handover

void skip_ps_handover_resources(CsnReader& bits) {
  switch (bits.take(2)) {
    case 0: return handover::resources(bits);
    case 1: return handover::resources_2(bits);
    case 2: return handover::resources_3(bits);
    default: return bits.give_up();
  }
}

// 12.46 to 12.48, 12.64
void skip_dtm_handover_resources(CsnReader& bits) {
  bits.skip(8 * bits.take(7));  // The HANDOVER COMMAND of the call
  const std::uint32_t form = bits.take(2);
  bits.skip(64 + 3 + 5);    // Cell identification, MAX_LAPDm, GPRS_MS_TXPWR_MAX_CCH
  bits.skip(17);            // GPRS cell options (12.24)
  bits.skip_if_present(9);  // Their PAN values
  handover::extension(bits, 6);
  bits.skip(19);  // GPRS power control parameters (12.9a)
  // Release 12 can add to the first form, but its grammar then leaves no room for a container.
  if (form == 0) return handover::flows(bits);
  bits.skip(1);  // RLC_RESET
  if (form == 3 || bits.take(2) != 0) return bits.give_up();
  skip_egprs_mode_2(bits);
  handover::extension(bits, form == 1 ? 6 : 8);
}

}  // namespace gmm
