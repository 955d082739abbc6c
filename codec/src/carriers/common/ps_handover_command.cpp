// The container stands behind the radio resources, and nothing gives their length. So we walk them all.
#include "carriers/common/ps_handover_command.h"

#include <bit>

#include "carriers/common/csn_reader.h"
#include "carriers/common/gb_elements.h"
#include "messages/roles.h"

namespace gmm {
namespace {

class HandoverCommandReader : CsnReader {
 public:
  using CsnReader::CsnReader;

  std::optional<Span> container() {
    constexpr std::uint32_t message_type = 0x15, to_gb_mode = 0;
    if (take(6) != message_type) return {};
    skip(2);  // PAGE_MODE
    if (flag()) return {};
    skip(6 + 2);  // Global TFI, CONTAINER_ID
    if (take(2) != to_gb_mode) return {};
    const std::uint32_t form = take(2);
    form == 0 ? resources() : form == 1 ? resources_2() : form == 2 ? resources_3() : give_up();
    const std::uint32_t size = flag() ? 8 * take(7) : 0;
    // With any other length we have more likely lost our place.
    if (is_lost_ || size != 8 * NasContainerForPsHo::element_type.max_length || !bits_.has(size)) return {};
    return Span{bits_.position(), size};
  }

 private:
  void give_up() { is_lost_ = true; }
  void skip_each_present(std::uint32_t count, std::uint32_t width) {
    for (; count > 0; --count) skip_if_present(width);
  }

  void target_cell(std::uint32_t arfcn_width) {
    skip_if_present(8);             // Handover reference
    skip(arfcn_width + 2 + 1 + 6);  // SI, NCI, BSIC
    skip_each_present(2, 1);        // CCN_ACTIVE, 3G_CCN_ACTIVE
    if (flag()) skip(take(7));      // CCN support
  }

  // 12.8
  void frequency_parameters(std::uint32_t maio_width = 6) {
    skip(3);
    const std::uint32_t encoding = take(2);
    skip(encoding == 0 ? 10 : maio_width);
    if (encoding != 0) skip_hopping(encoding);
  }

  // 12.12a, with its extension
  void timing_advance() {
    skip_if_present(6);
    skip_each_present(2, 7);
    skip_if_present(2);
  }

  // 12.42
  void resources() {
    target_cell(10);
    frequency_parameters();
    skip(2);  // NETWORK_CONTROL_ORDER
    if (flag()) timing_advance();
    skip(2);             // EXTENDED_DYNAMIC_ALLOCATION, RLC_RESET
    skip_if_present(5);  // P0, PR_MODE
    skip_if_present(3);  // Uplink control timeslot
    if (!flag()) {
      skip_if_present(2);  // CHANNEL_CODING_COMMAND
      uplink_assignments();
      return downlink_assignments();
    }
    skip_if_present(5);       // Window size
    skip_each_present(2, 4);  // Coding command, BEP_PERIOD2
    uplink_assignments();
    if (!flag()) return;
    if (flag()) {
      skip_if_present(5);
      skip(2);
      skip_if_present(4);
    }
    downlink_assignments();
  }

  void uplink_assignments() {
    if (!flag()) return;
    std::uint32_t timeslots = 0;
    if (!flag()) {
      timeslots = static_cast<std::uint32_t>(std::popcount(take(8)));
    } else {
      skip(4);  // ALPHA, and then a GAMMA for each timeslot in use
      for (int slot = 0; slot < 8; ++slot) {
        if (!flag()) continue;
        skip(5);
        ++timeslots;
      }
    }
    while (flag()) {
      skip_if_present(7);                                                  // PFI
      skip(1 + 5);                                                         // RLC_MODE, TFI
      for (const std::uint32_t width : {2, 4, 5}) skip_if_present(width);  // Coding commands, window size
      skip(1);                                                             // USF_GRANULARITY
      const std::uint32_t own =
          flag() && timeslots != 0 ? static_cast<std::uint32_t>(std::popcount(take(timeslots))) : timeslots;
      const bool has_usf_for_each = flag();
      skip(3);
      if (has_usf_for_each && own != 0) skip_each_present(own - 1, 3);
    }
  }

  void downlink_assignments() {
    while (flag()) {
      skip(8);             // Timeslots
      skip_if_present(7);  // PFI
      skip(1 + 5 + 1);     // RLC_MODE, TFI, CONTROL_ACK
      skip_if_present(5);  // Window size
    }
  }

  // 12.42a, with one TBF in each direction
  void resources_2() {
    target_cell(10);
    if (const std::uint32_t form = take(2); form == 1) {
      frequency_parameters();
      if (flag()) frequency_parameters();
    } else {
      form == 2 ? dual_carrier_frequencies() : give_up();
    }
    skip(2);  // NETWORK_CONTROL_ORDER
    if (flag()) timing_advance();
    skip(1);             // RLC_RESET
    skip_if_present(4);  // BEP_PERIOD2
    const bool has_several_tbfs = flag();
    if (flag()) has_several_tbfs ? give_up() : single_downlink();
    if (flag()) has_several_tbfs ? give_up() : single_uplink();
    if (flag()) skip(take(6) + 1);  // Extension
  }

  // 12.8.2
  void dual_carrier_frequencies() {
    skip(3);
    const std::uint32_t encoding = take(2);
    if (encoding == 0) return skip_if_present(20);
    skip_each_present(2, 6);
    skip_hopping(encoding);
  }

  // 12.5.5
  void pdch_pairs() {
    const std::uint32_t carriers = flag() ? 2 : 1;
    if (take(2) == 2) skip(16 * carriers);
    skip(4 * carriers);
  }

  void single_downlink() {
    skip_if_present(5);  // Window size
    skip(2 + 2);         // Mode of measurement, EGPRS level
    skip_if_present(1);  // FANR
    if (flag()) {
      pdch_pairs();
    } else {
      skip(8);
      skip_if_present(8);
    }
    skip_if_present(7);  // PFI
    skip(1 + 5 + 1);     // RLC_MODE, TFI, CONTROL_ACK
    skip_if_present(5);  // NPM transfer time
  }

  void single_uplink() {
    skip(4 + 1);               // Coding command, RESEGMENT
    skip_if_present(5);        // Window size
    skip(2);                   // EGPRS level
    if (take_nested_flag()) {  // FANR, time-based
      skip(8);
      skip_if_present(8);
      skip(2);
    }
    if (flag()) {  // RTTI
      skip(1);
      if (flag()) pdch_pairs();
    }
    dynamic_allocation_2();
    skip_if_present(7);  // PFI
    skip(1);             // RLC_MODE
    skip_if_present(5);  // NPM transfer time
    if (flag()) pulse_format();
  }

  bool take_nested_flag() { return flag() ? flag() : false; }

  void dynamic_allocation_2() {
    skip(1);
    if (flag()) {  // P0 of each carrier
      skip(5);
      skip_if_present(5);
    }
    skip(1);             // USF_GRANULARITY
    skip_if_present(5);  // TFI
    if (!flag()) return skip_each_present(take(4) + 1, 3);
    skip(4);  // ALPHA of each carrier
    skip_if_present(4);
    if (!flag()) return skip_each_present(take(4) + 1, 8);
    std::uint32_t pairs = take(3) + 1;
    skip_each_present(pairs, 8);
    for (pairs = flag() ? pairs : 0; pairs > 0; --pairs) {
      if (!flag()) continue;
      skip(3);
      skip_if_present(5);
    }
  }

  // 12.8.3
  void pulse_format() { skip(!flag() ? 3 : !flag() ? take(7) + 1 : 2); }

  /// An entry of a list of carriers has contents with code 2. Code 3 is for later releases.
  bool has_contents() {
    const std::uint32_t code = take(2);
    if (code == 3) give_up();
    return code == 2;
  }

  void rlc_entity() {
    skip(5 + 1);
    skip_if_present(5);
    skip(7);
  }

  void additional_pfcs(bool with_etfi) {
    for (int list = flag() ? 3 : 0; list > 0; --list) {
      while (flag()) {
        skip(5);
        skip_if_present(5);
        skip(7);
        if (with_etfi) skip_if_present(3);
      }
    }
  }

  // 12.42b: downlink multi carrier
  void resources_3() {
    target_cell(0);
    skip(2);  // RLC_MODE, CONTROL_ACK
    while (flag()) {
      if (!has_contents()) continue;
      if (flag()) frequency_parameters(0);
      while (flag()) downlink_carrier();
    }
    skip(1 + 2);  // Type and mode of measurement
    skip_if_present(4);
    timing_advance();
    skip_if_present(4);                                                     // PTCCH carrier
    skip(2);                                                                // PDAN coding, extended SNS
    for (const std::uint32_t width : {4, 7, 5, 1}) skip_if_present(width);  // BEP_PERIOD2, PFI, NPM, FANR
    skip(2 + 1 + 1 + 4 + 1);  // From the EGPRS level to RESEGMENT
    while (flag()) uplink_carrier();
    skip_if_present(5);                                                  // Window size
    skip(5);                                                             // TFI
    for (const std::uint32_t width : {7, 1, 5}) skip_if_present(width);  // PFI, RLC_MODE, NPM
    if (take_nested_flag()) skip(8 + 2);                                 // FANR, time-based
    skip(2);                                                             // EGPRS level
    if (flag()) pulse_format();
    skip_if_present(3);  // Uplink control timeslot
    skip(2 + 1);         // NETWORK_CONTROL_ORDER, RLC_RESET
  }

  void downlink_carrier() {
    if (!has_contents()) return;
    skip_if_present(flag() ? 12 : 8);  // PDCH pairs, or timeslots
    skip_if_present(6);                // MAIO
    skip_if_present(5);                // P0
    if (flag()) {                      // TFI and eTFI
      skip(5);
      skip_if_present(3);
    }
    if (flag()) {  // Power control
      skip(4);
      skip_each_present(8, 5);
    }
    if (flag()) {
      rlc_entity();
      skip_if_present(3);
      if (flag()) rlc_entity();
      skip_if_present(3);
    }
    additional_pfcs(true);
    skip(1);  // The two TSC sets
    skip_if_present(4);
  }

  void uplink_carrier() {
    if (!has_contents()) return;
    skip(1);  // PDCH pairs, or timeslots
    skip_if_present(8);
    skip(2);  // Dynamic allocation 3
    skip_if_present(4);
    skip_if_present(3);
    const bool has_second_usf = flag();
    while (flag()) {
      if (!flag()) continue;
      skip(8);
      if (has_second_usf && flag()) skip_if_present(3);
    }
    if (flag()) {
      rlc_entity();
      if (flag()) rlc_entity();
    }
    additional_pfcs(false);
    skip(1);  // TSC set
  }

  bool is_lost_ = false;
};

}  // namespace

bool scan_ps_handover_command(Scan& scan, Bytes message) {
  const std::optional<Span> bits = HandoverCommandReader(message).container();
  if (bits) scan.add_element({&role::nas_container_for_ps_ho, *bits}, message, ElementCarrier::rlcmac);
  return bits.has_value();
}

void scan_bss_container(Scan& scan, Bytes elements) {
  constexpr std::uint8_t command_iei = 0x74;
  for (auto element = gb_element_at(elements, 0); element;
       element = gb_element_at(elements, element->end())) {
    if (element->iei == command_iei)
      scan_ps_handover_command(scan, Pdu{elements}.part(element->start, element->length).octets);
  }
}

}  // namespace gmm
