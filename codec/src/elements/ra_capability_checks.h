// What the grammar of 10.5.5.12a calls on once an entry is read.
#pragma once

#include "gmm/elements/ms_radio_access_capability.h"
#include "layout/layout.h"

namespace gmm {

/// The bits of the fields that the rules between fields blame.
struct EntrySpans {
  /// The band of the entry, by which its power classes differ.
  Code technology{};
  Span entry, a5, multislot, gprs_class, egprs_class, extended_dtm, dtm_high, efta, geran_to_eutra,
      network_sharing, rest;
  /// The first field of Release 6, and the first behind the extended EARFCN range. Empty if the struct ends
  /// before.
  Span release_6, release_13;
};

/// Both are about the last entry of `value`.
void check_entry(Layout& walk, const MsRadioAccessCapability& value, const EntrySpans& spans);
/// The bands, the classes, the ciphers and the other radios.
void summarise(Text& line, const MsRadioAccessCapability& value, bool is_cut);
void show_effective_bands(Layout& walk, const MsRadioAccessCapability& value, Span bits);

/// The class that a DTM multislot class field stands for, with its extension if there is one.
[[nodiscard]] std::uint8_t dtm_class(std::uint8_t code, Code extension = {});

}  // namespace gmm
