// Values in words, for the Info column. Each adds an entry to a comma-separated line.
#pragma once

#include "gmm/elements/identity.h"
#include "gmm/elements/procedure_types.h"

namespace gmm {

inline void add_meaning(Text& line, Meanings meanings, Code code) {
  if (const Meaning* meaning = code ? find_meaning(meanings, *code) : nullptr) line.next() << meaning->text;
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
