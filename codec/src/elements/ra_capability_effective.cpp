// The capabilities that hold for each band of an MS radio access capability (table 10.5.146).
#include "elements/ra_capability_checks.h"
#include "elements/radio_classes.h"
#include "elements/shared_meanings.h"
#include "elements/value_names.h"

namespace gmm {
namespace {

template <class... Classes>
constexpr std::uint32_t any_of(Classes... classes) {
  return ((1U << classes) | ...);
}

struct HighMultislotRow {
  std::uint8_t capability;
  std::uint32_t coded_classes;
  std::uint8_t actual_class;
};

constexpr HighMultislotRow high_multislot_rows[] = {
    {0, any_of(8), 30},
    {0, any_of(10, 23, 28, 29), 39},
    {0, any_of(11, 20, 25), 32},
    {0, any_of(12, 21, 22, 26, 27), 33},
    {1, any_of(8), 35},
    {1, any_of(10, 19, 24), 36},
    {1, any_of(11, 23, 28, 29), 45},
    {1, any_of(12, 21, 22, 26, 27), 38},
    {2, any_of(8), 40},
    {2, any_of(10, 19, 24), 41},
    {2, any_of(11, 20, 25), 42},
    {2, any_of(12, 23, 28, 29), 44},
    {3, any_of(12, 21, 22, 26, 27), 43},
    {3, any_of(11, 20, 25), 37},
    {3, any_of(10, 19, 24), 31},
    {3, any_of(9, 23, 28, 29), 34},
};

Code actual_class(const Choice<PacketClass>& coded, Code high) {
  if (!coded || !coded->multislot_class) return {};
  for (const HighMultislotRow& row : high_multislot_rows) {
    if (high == row.capability && (row.coded_classes >> (*coded->multislot_class & 31U) & 1) != 0)
      return row.actual_class;
  }
  return coded->multislot_class;
}

Code actual_dtm_class(Code code, Code extension, Code high_code, Code packet_class) {
  if (!code) return {};
  if (!high_code) return dtm_class(*code, extension);
  if (*high_code >= 4) return 37 + *high_code;
  return (packet_class >= 35 && packet_class <= 39 ? 35 : 30) + std::max<int>(*high_code, 1);
}

void map_classes(EffectiveCapabilities& band) {
  const AccessCapabilities& own = *band.capabilities;
  band.gprs_multislot_class = actual_class(band.multislot->gprs, own.high_multislot);
  band.egprs_multislot_class = actual_class(band.multislot->egprs, own.high_multislot);
  const auto& dtm = band.multislot->dtm;
  if (!dtm) return;
  const auto extended = own.extended_dtm.value_or(ExtendedDtm{});
  // The DTM high classes are ignored without the high multislot capability.
  const auto high = own.high_multislot && own.dtm_high ? *own.dtm_high : DtmHighClasses{};
  band.dtm_gprs_multislot_class =
      actual_dtm_class(dtm->gprs_class, extended.gprs_class, high.gprs_class, band.gprs_multislot_class);
  band.dtm_egprs_multislot_class =
      actual_dtm_class(dtm->egprs_class, extended.egprs_class, high.egprs_class, band.egprs_multislot_class);
}

struct SlotNames {
  Field receive, transmit, sum;
};

constexpr SlotNames gprs_slots{derived_field("ra_cap.effective.gprs_rx_slots", "GPRS timeslots to receive"),
                               derived_field("ra_cap.effective.gprs_tx_slots", "GPRS timeslots to transmit"),
                               derived_field("ra_cap.effective.gprs_sum_slots", "GPRS timeslots in sum")};
constexpr SlotNames egprs_slots{
    derived_field("ra_cap.effective.egprs_rx_slots", "EGPRS timeslots to receive"),
    derived_field("ra_cap.effective.egprs_tx_slots", "EGPRS timeslots to transmit"),
    derived_field("ra_cap.effective.egprs_sum_slots", "EGPRS timeslots in sum")};

void show_slots(Layout& walk, const SlotNames& names, Code multislot_class, Span bits) {
  const Timeslots slots = timeslots_of(multislot_class).value_or(Timeslots{});
  const auto show = [&](const Field& field, std::uint8_t count) {
    walk.show(field, bits, count != 0 ? Code(count) : Code());
  };
  show(names.receive, slots.receive);
  show(names.transmit, slots.transmit);
  show(names.sum, slots.sum);
}

void add_class(Text& line, const char* name, Code multislot_class) {
  if (multislot_class) line.next() << name << " class " << *multislot_class;
  if (const auto slots = timeslots_of(multislot_class)) line << " (" << *slots << ')';
}

void add_classes(Text& line, const EffectiveCapabilities& band) {
  if (band.gprs_multislot_class == band.egprs_multislot_class)
    return add_class(line, "GPRS and EGPRS", band.gprs_multislot_class);
  add_class(line, "GPRS", band.gprs_multislot_class);
  add_class(line, "EGPRS", band.egprs_multislot_class);
}

void show_band(Layout& walk, const EffectiveCapabilities& band, Span bits) {
  const auto show = [&](const char* name, const char* label, Code value, Meanings meanings = {}) {
    walk.show(derived_field(name, label, FieldType::number, meanings), bits, value);
  };
  // Table 10.5.146: a feature that the struct leaves out does not exist. What the capture has cut is not
  // known.
  const auto show_feature = [&](const char* name, const char* label, Code value,
                                Meanings meanings = supported) {
    show(name, label, value || walk.cut() ? value : Code(0), meanings);
  };
  walk.show(
      derived_field("ra_cap.effective.technology", "Band", FieldType::number, access_technologies).heads(),
      bits, band.technology);
  walk.show(derived_field("ra_cap.effective.band_mhz", "Band in MHz"), bits, band.megahertz());
  show("ra_cap.effective.rf_power", "GMSK power class", band.rf_power);
  show("ra_cap.effective.rf_power_dbm", "GMSK power", band.rf_power_dbm(), power_meanings());
  show_feature("ra_cap.effective.psk8_power", "8PSK power class", band.psk8_power, psk8_power_classes);
  show("ra_cap.effective.psk8_power_dbm", "8PSK power",
       power_in_dbm(band.technology, Modulation::psk8, band.psk8_power), power_meanings());
  const Meanings classes = multislot_meanings(walk);
  show("ra_cap.effective.gprs_multislot_class", "GPRS multislot class", band.gprs_multislot_class, classes);
  show_slots(walk, gprs_slots, band.gprs_multislot_class, bits);
  show("ra_cap.effective.egprs_multislot_class", "EGPRS multislot class", band.egprs_multislot_class,
       classes);
  show_slots(walk, egprs_slots, band.egprs_multislot_class, bits);
  show("ra_cap.effective.dtm_gprs_multislot_class", "DTM GPRS multislot class", band.dtm_gprs_multislot_class,
       classes);
  show("ra_cap.effective.dtm_egprs_multislot_class", "DTM EGPRS multislot class",
       band.dtm_egprs_multislot_class, classes);

  static constexpr MultislotCapability no_multislot;
  const MultislotCapability& slots = band.multislot != nullptr ? *band.multislot : no_multislot;
  show_feature("ra_cap.effective.gprs_extended_dynamic_allocation", "GPRS extended dynamic allocation",
               slots.gprs ? slots.gprs->extended_dynamic_allocation : Code());
  show_feature("ra_cap.effective.egprs_extended_dynamic_allocation", "EGPRS extended dynamic allocation",
               slots.egprs ? slots.egprs->extended_dynamic_allocation : Code());
  show_feature("ra_cap.effective.single_slot_dtm", "Single slot DTM",
               slots.dtm ? slots.dtm->single_slot : Code());
  show("ra_cap.effective.hscsd_multislot_class", "HSCSD multislot class", slots.hscsd_class, classes);
  show("ra_cap.effective.ecsd_multislot_class", "ECSD multislot class", slots.ecsd_class, classes);
  show_feature("ra_cap.effective.a5_1", "A5/1", band.a5.a5_1);
  show_feature("ra_cap.effective.a5_2", "A5/2", band.a5.a5_2);
  show_feature("ra_cap.effective.a5_3", "A5/3", band.a5.a5_3);
  show_feature("ra_cap.effective.a5_4", "A5/4", band.a5.a5_4);
  show_feature("ra_cap.effective.a5_5", "A5/5", band.a5.a5_5);
  show_feature("ra_cap.effective.a5_6", "A5/6", band.a5.a5_6);
  show_feature("ra_cap.effective.a5_7", "A5/7", band.a5.a5_7);

  static constexpr AccessCapabilities no_capabilities;
  const AccessCapabilities& rest = band.capabilities != nullptr ? *band.capabilities : no_capabilities;
  show_feature("ra_cap.effective.umts_fdd", "UMTS FDD", rest.umts_fdd);
  show_feature("ra_cap.effective.ps_handover", "PS handover", rest.ps_handover);
  show_feature("ra_cap.effective.eutra_fdd", "E-UTRA FDD", rest.eutra_fdd);
  show_feature("ra_cap.effective.eutra_tdd", "E-UTRA TDD", rest.eutra_tdd);

  Text* summary = walk.summary();
  if (summary == nullptr) return;
  if (band.megahertz() == 900) summary->next() << "900 MHz";
  if (const Meaning* power = find_meaning(power_meanings(), band.rf_power_dbm().value_or(0)))
    summary->next() << power->text;
  add_classes(*summary, band);
  add_class(*summary, "DTM", band.dtm_gprs_multislot_class);
}

}  // namespace

std::uint8_t dtm_class(std::uint8_t code, Code extension) {
  if (code == 1) return extension == 1 ? 6 : 5;
  if (code == 2) return extension == 1 ? 10 : 9;
  return code == 3 ? 11 : 5;
}

InlineVector<EffectiveCapabilities, 12> MsRadioAccessCapability::bands_of(std::size_t entry) const {
  InlineVector<EffectiveCapabilities, 12> bands;
  if (entry >= entries.size()) return bands;
  EffectiveCapabilities band;
  for (std::size_t i = 0; i <= entry; ++i) {
    if (entries[i].technology == AccessTechnology::list_of_additional) continue;
    const AccessCapabilities& own = entries[i].capabilities;
    band.capabilities = &own;
    if (own.a5) band.a5 = *own.a5;
    if (own.multislot) band.multislot = &*own.multislot;
  }
  const AccessTechnology& last = entries[entry];
  // A struct that ends before its multislot capability does not inherit: the feature does not exist.
  if (band.capabilities != nullptr && !band.capabilities->vbs && !band.capabilities->multislot)
    band.multislot = nullptr;
  if (band.multislot != nullptr) map_classes(band);

  const auto add = [&](Code technology, Code rf_power, Code psk8_power) {
    band.technology = technology.value_or(0);
    band.rf_power = rf_power;
    band.psk8_power = psk8_power;
    // The receiver ignores a technology that it does not know.
    if (band.technology < 14) bands.push_back(band);
  };
  add(last.technology, last.capabilities.rf_power, last.capabilities.psk8_power);
  for (const AdditionalTechnology& other : last.additional)
    add(other.technology, other.rf_power, other.psk8_power);
  return bands;
}

const char* name_of(Radio radio) {
  constexpr const char* names[] = {"GSM", "UMTS", "LTE", "CDMA2000"};
  return names[static_cast<std::size_t>(radio)];
}

Radios MsRadioAccessCapability::radios() const {
  Radios found;
  for (const AccessTechnology& entry : entries) {
    if (entry.technology == AccessTechnology::list_of_additional) continue;
    const AccessCapabilities& own = entry.capabilities;
    // Table 10.5.146: an MS without GSM sends power class 0.
    found.add(Radio::gsm, own.rf_power > 0);
    found.add(Radio::umts, own.umts_fdd == 1 || own.umts_384_tdd == 1 || own.umts_128_tdd == 1);
    found.add(Radio::lte, own.eutra_fdd == 1 || own.eutra_tdd == 1);
    found.add(Radio::cdma2000, own.cdma2000 == 1);
  }
  return found;
}

void summarise(Text& line, const MsRadioAccessCapability& value, bool is_cut) {
  std::optional<EffectiveCapabilities> first;
  for (std::size_t entry = 0; entry < value.entries.size(); ++entry) {
    for (const EffectiveCapabilities& band : value.bands_of(entry)) {
      add_meaning(line, access_technologies, band.technology);
      if (band.megahertz() == 900) line << " (900 MHz)";
      if (!first) first = band;
    }
  }
  if (!first) return;
  add_classes(line, *first);
  const A5Bits& a5 = first->a5;
  int number = 0;
  for (const Code bit : {a5.a5_1, a5.a5_2, a5.a5_3, a5.a5_4, a5.a5_5, a5.a5_6, a5.a5_7}) {
    if (++number; bit == 1) line.next() << "A5/" << number;
  }
  for (const Radio radio : {Radio::umts, Radio::lte}) {
    if (value.radios().has(radio) || !is_cut)
      line.next() << (value.radios().has(radio) ? "" : "no ") << name_of(radio);
  }
}

void show_effective_bands(Layout& walk, const MsRadioAccessCapability& value, Span bits) {
  for (const EffectiveCapabilities& band : value.bands_of(value.entries.size() - 1)) {
    walk.group(derived_field("ra_cap.effective", "In effect", FieldType::group), bits,
               [&] { show_band(walk, band, bits); });
  }
}

}  // namespace gmm
