// The capabilities that hold for each band of an MS radio access capability (table 10.5.146).
#include "elements/ra_capability_checks.h"
#include "elements/shared_meanings.h"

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

void show_band(Layout& walk, const EffectiveCapabilities& band, Span bits) {
  const auto show = [&](const char* name, const char* label, Code value, Meanings meanings = {}) {
    walk.show(derived_field(name, label, FieldType::number, meanings), bits, value);
  };
  walk.show(
      derived_field("ra_cap.effective.technology", "Band", FieldType::number, access_technologies).heads(),
      bits, band.technology);
  show("ra_cap.effective.rf_power", "GMSK power class", band.rf_power);
  show("ra_cap.effective.psk8_power", "8PSK power class", band.psk8_power, psk8_power_classes);
  show("ra_cap.effective.gprs_multislot_class", "GPRS multislot class", band.gprs_multislot_class);
  show("ra_cap.effective.egprs_multislot_class", "EGPRS multislot class", band.egprs_multislot_class);
  show("ra_cap.effective.dtm_gprs_multislot_class", "DTM GPRS multislot class",
       band.dtm_gprs_multislot_class);
  show("ra_cap.effective.dtm_egprs_multislot_class", "DTM EGPRS multislot class",
       band.dtm_egprs_multislot_class);

  static constexpr MultislotCapability no_multislot;
  const MultislotCapability& slots = band.multislot != nullptr ? *band.multislot : no_multislot;
  show("ra_cap.effective.gprs_extended_dynamic_allocation", "GPRS extended dynamic allocation",
       slots.gprs ? slots.gprs->extended_dynamic_allocation : Code(), supported);
  show("ra_cap.effective.egprs_extended_dynamic_allocation", "EGPRS extended dynamic allocation",
       slots.egprs ? slots.egprs->extended_dynamic_allocation : Code(), supported);
  show("ra_cap.effective.single_slot_dtm", "Single slot DTM", slots.dtm ? slots.dtm->single_slot : Code(),
       supported);
  show("ra_cap.effective.hscsd_multislot_class", "HSCSD multislot class", slots.hscsd_class);
  show("ra_cap.effective.ecsd_multislot_class", "ECSD multislot class", slots.ecsd_class);

  show("ra_cap.effective.a5_1", "A5/1", band.a5.a5_1, supported);
  show("ra_cap.effective.a5_2", "A5/2", band.a5.a5_2, supported);
  show("ra_cap.effective.a5_3", "A5/3", band.a5.a5_3, supported);
  show("ra_cap.effective.a5_4", "A5/4", band.a5.a5_4, supported);
  show("ra_cap.effective.a5_5", "A5/5", band.a5.a5_5, supported);
  show("ra_cap.effective.a5_6", "A5/6", band.a5.a5_6, supported);
  show("ra_cap.effective.a5_7", "A5/7", band.a5.a5_7, supported);

  static constexpr AccessCapabilities no_capabilities;
  const AccessCapabilities& rest = band.capabilities != nullptr ? *band.capabilities : no_capabilities;
  show("ra_cap.effective.umts_fdd", "UMTS FDD", rest.umts_fdd, supported);
  show("ra_cap.effective.ps_handover", "PS handover", rest.ps_handover, supported);
  show("ra_cap.effective.eutra_fdd", "E-UTRA FDD", rest.eutra_fdd, supported);
  show("ra_cap.effective.eutra_tdd", "E-UTRA TDD", rest.eutra_tdd, supported);

  if (Text* summary = walk.summary()) {
    if (band.gprs_multislot_class) summary->next() << "GPRS class " << *band.gprs_multislot_class;
    if (band.egprs_multislot_class) summary->next() << "EGPRS class " << *band.egprs_multislot_class;
    if (band.dtm_gprs_multislot_class) summary->next() << "DTM class " << *band.dtm_gprs_multislot_class;
  }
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

void show_effective_bands(Layout& walk, const MsRadioAccessCapability& value, Span bits) {
  for (const EffectiveCapabilities& band : value.bands_of(value.entries.size() - 1)) {
    walk.group(derived_field("ra_cap.effective", "In effect", FieldType::group), bits,
               [&] { show_band(walk, band, bits); });
  }
}

}  // namespace gmm
