// Values in words, for sentences and for the Info column. Each summary adds an entry to a comma-separated
// line.
#pragma once

#include "gmm/elements/identity.h"
#include "gmm/elements/procedure_types.h"

namespace gmm {

inline void add_meaning(Text& line, Meanings meanings, Code code) {
  if (const Meaning* meaning = code ? find_meaning(meanings, *code) : nullptr) line.next() << meaning->text;
}

[[nodiscard]] Meanings cause_meanings();
[[nodiscard]] Meanings update_type_meanings();
[[nodiscard]] Meanings identity_type_meanings();

/// Lets the finding's sentence name its numbers.
[[nodiscard]] inline Finding named_by(Meanings meanings, Finding finding) {
  finding.meanings = meanings.data();
  finding.meaning_count = static_cast<std::uint8_t>(meanings.size());
  return finding;
}

void summarise(Text& line, const AttachType& value);
void summarise(Text& line, const AttachResult& value);
void summarise(Text& line, const UpdateType& value);
void summarise(Text& line, const UpdateResult& value);
void summarise(Text& line, const DetachType& value, Direction direction);
void summarise(Text& line, const ServiceType& value);
void summarise(Text& line, const GmmCause& value);
void summarise(Text& line, const IdentityType2& value);
void summarise(Text& line, const MobileIdentity& value, const char* temporary = "P-TMSI");

}  // namespace gmm
