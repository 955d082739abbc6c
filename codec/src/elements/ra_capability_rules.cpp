// The rules between the fields and the entries of an MS radio access capability (10.5.5.12a).
#include "elements/ra_capability_checks.h"
#include "elements/shared_meanings.h"

namespace gmm {
namespace {

// A rule binds an MS only if it shows a release that has the rule. A 0 may be a spare bit, so that takes a 1.
bool shows_release(const Layout& walk, Span first_field, const EntrySpans& spans) {
  return first_field.size != 0 &&
         walk.has_one_among({first_field.start, spans.entry.end() - first_field.start});
}

Excuse unless_release_6(const Layout& walk, const EntrySpans& spans) {
  if (shows_release(walk, spans.release_6, spans)) return {};
  return {Doubt::release, "the MS offers nothing of Release 6, the oldest known to demand this"};
}

struct BandCounts {
  unsigned gsm900_types = 0;
  bool gsm1800 = false;
  bool gsm1900 = false;

  void add(const AccessTechnology& entry) {
    add(entry.technology);
    for (const AdditionalTechnology& band : entry.additional) add(band.technology);
  }
  void add(Code technology) {
    if (technology && *technology <= 2) gsm900_types |= 1U << *technology;
    gsm1800 |= technology == 3;
    gsm1900 |= technology == 4;
  }
  [[nodiscard]] bool several_gsm900() const { return (gsm900_types & (gsm900_types - 1)) != 0; }
};

void check_bands(Layout& walk, const MsRadioAccessCapability& value, Span bits) {
  BandCounts before;
  for (std::size_t i = 0; i + 1 < value.entries.size(); ++i) before.add(value.entries[i]);
  BandCounts now = before;
  now.add(value.entries.back());
  if (now.several_gsm900() && !before.several_gsm900())
    walk.report({.rule = Rule::ra_cap_gsm900_repeated, .bits = bits});
  if (now.gsm1800 && now.gsm1900 && !(before.gsm1800 && before.gsm1900))
    walk.report({.rule = Rule::ra_cap_1800_with_1900, .bits = bits});
}

// The type 1 classes that can be assigned three or more uplink timeslots (TS 45.002 annex B).
// Classes 19 to 29 are left out: they also serve as codes for the high classes.
bool has_three_uplink_slots(Code multislot_class) {
  constexpr std::uint8_t classes[] = {7, 11, 12, 32, 33, 34, 37, 38, 39, 42, 43, 44, 45};
  return std::find(std::begin(classes), std::end(classes), multislot_class) != std::end(classes);
}

void check_allocation(Layout& walk, const EntrySpans& spans, const Choice<PacketClass>& coded, Code actual,
                      const char* label, Span bits) {
  if (!coded || coded->extended_dynamic_allocation != 0 || !has_three_uplink_slots(actual)) return;
  walk.report(
      Finding{.rule = Rule::ra_cap_extended_allocation_missing, .bits = bits, .field = label, .seen = *actual}
          .unless(unless_release_6(walk, spans)));
}

void check_dtm_high_class(Layout& walk, Code high, Code code, Code extension, const char* label,
                          const char* extension_label, Span bits) {
  if (!high || !code) return;
  const bool two_uplink_slots = *high <= 1 || *high == 4;
  const auto require = [&](const char* field, std::uint32_t seen, std::uint32_t wanted) {
    if (seen != wanted)
      walk.report({.rule = Rule::ra_cap_dtm_class_mismatch,
                   .bits = bits,
                   .field = field,
                   .seen = seen,
                   .wanted = wanted});
    return seen == wanted;
  };
  if (require(label, dtm_class(*code), two_uplink_slots ? 9 : 11) && extension) {
    require(extension_label, dtm_class(*code, extension), two_uplink_slots ? 10 : 11);
  }
}

void check_dtm(Layout& walk, const AccessCapabilities& own, const MultislotCapability* multislot,
               const EntrySpans& spans) {
  const auto ignored = [&](const char* field, Span bits) {
    walk.report({.rule = Rule::ra_cap_field_ignored, .bits = bits, .field = field});
  };
  const bool has_dtm = multislot != nullptr && multislot->dtm;
  const auto extended = own.extended_dtm.value_or(ExtendedDtm{});
  if (own.dtm_high && (!own.high_multislot || !has_dtm))
    ignored("The DTM high multislot class", spans.dtm_high);
  if (own.efta && own.efta->alternative_class > 0 && !own.high_multislot)
    ignored("The alternative EFTA class", spans.efta);
  if (!has_dtm) {
    if (extended.gprs_class) ignored("The extended DTM multislot class", spans.extended_dtm);
    return;
  }
  const DtmCapability& dtm = *multislot->dtm;
  if (dtm.egprs_class && !multislot->egprs)
    walk.report({.rule = Rule::ra_cap_dtm_without_egprs, .bits = spans.multislot});
  if (extended.gprs_class && dtm.single_slot == 0)
    walk.report(Finding{.rule = Rule::ra_cap_single_slot_dtm_missing, .bits = spans.extended_dtm}.unless(
        unless_release_6(walk, spans)));
  if (extended.gprs_class == 1 &&
      dtm_class(dtm.gprs_class.value_or(0), 1) == dtm_class(dtm.gprs_class.value_or(0))) {
    ignored("The extension of DTM class 11 or of an unused class", spans.extended_dtm);
  }
  if (!own.dtm_high) return;
  check_dtm_high_class(walk, own.dtm_high->gprs_class, dtm.gprs_class, extended.gprs_class,
                       "The DTM GPRS multislot class", "The extended DTM GPRS multislot class",
                       spans.dtm_high);
  check_dtm_high_class(walk, own.dtm_high->egprs_class, dtm.egprs_class, extended.egprs_class,
                       "The DTM EGPRS multislot class", "The extended DTM EGPRS multislot class",
                       spans.dtm_high);
}

void check_content(Layout& walk, const EffectiveCapabilities& band, bool first, const EntrySpans& spans) {
  const AccessCapabilities& own = *band.capabilities;
  // An MS without any GSM band says so with type 0000 and power class 0, and has no multislot class.
  const bool has_gsm = band.technology != 0 || own.rf_power != 0;
  if (has_gsm && first && spans.a5.size != 0 && !own.a5)
    walk.report({.rule = Rule::ra_cap_a5_omitted, .bits = spans.a5});
  if (has_gsm && spans.multislot.size != 0 && band.multislot == nullptr) {
    walk.report({.rule = Rule::ra_cap_nothing_to_inherit, .bits = spans.multislot});
  }
  if (own.multislot) {
    check_allocation(walk, spans, own.multislot->gprs, band.gprs_multislot_class, "GPRS multislot class",
                     spans.gprs_class);
    check_allocation(walk, spans, own.multislot->egprs, band.egprs_multislot_class, "EGPRS multislot class",
                     spans.egprs_class);
  }
  check_dtm(walk, own, band.multislot, spans);
  if (own.geran_to_eutra > 0 && own.eutra_fdd == 0 && own.eutra_tdd == 0) {
    walk.report(
        {.rule = Rule::ra_cap_eutra_interworking, .bits = spans.geran_to_eutra, .seen = *own.geran_to_eutra});
  }
  if (own.geran_network_sharing == 1 && own.extended_earfcn != 1) {
    const Excuse older{Doubt::release,
                       "that bit came late to Release 11, and the MS offers nothing of a later release"};
    walk.report(Finding{.rule = Rule::ra_cap_sharing_without_earfcn, .bits = spans.network_sharing}.unless(
        shows_release(walk, spans.release_13, spans) ? Excuse() : older));
  }
}

}  // namespace

void check_entry(Layout& walk, const MsRadioAccessCapability& value, const EntrySpans& spans) {
  const AccessTechnology& entry = value.entries.back();
  const bool first = value.entries.size() == 1;
  const bool is_list = entry.technology == AccessTechnology::list_of_additional;
  if (is_list && first) walk.report({.rule = Rule::ra_cap_starts_with_list, .bits = {spans.entry.start, 4}});
  check_bands(walk, value, spans.entry);
  if (!is_list) {
    for (const EffectiveCapabilities& band : value.bands_of(value.entries.size() - 1))
      check_content(walk, band, first, spans);
  }
  const bool is_whole =
      is_list ? entry.additional_unterminated != 1 : entry.capabilities.ec_paging_indication.has_value();
  if (is_whole) {
    note_unknown_bits(walk, entry.rest.view(), spans.rest);
  } else if ((is_list || !entry.rest.empty()) && !walk.cut()) {
    walk.report({.rule = Rule::ra_cap_short_struct, .bits = is_list ? spans.entry : spans.rest});
  }
}

}  // namespace gmm
