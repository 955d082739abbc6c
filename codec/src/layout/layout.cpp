#include "layout/layout.h"

namespace gmm {

// Most fields are such flags. Their usual ways need no Field, and are written to need no stack frame.
template <Span (Layout::*General)(Code&, const char*, const char*, Meanings)>
Span Layout::plain_flag(Code& value, const char* name, const char* label) {
  if (writes() && !(value > 1)) return write_flag(value, label);
  if (shows_ || !reads()) return (this->*General)(value, name, label, Meanings(supported));
  const std::uint32_t start = cursor_.position();
  std::uint32_t bit = 0;
  if (!cursor_.take(1, bit)) return {};
  value = static_cast<std::uint8_t>(bit);
  return {start, 1};
}

Span Layout::flag(Code& value, const char* name, const char* label) {
  return plain_flag<&Layout::flag>(value, name, label);
}

Span Layout::listed_flag(Code& value, const char* name, const char* label) {
  return plain_flag<&Layout::listed_flag>(value, name, label);
}

[[gnu::noinline]] Span Layout::flag(Code& value, const char* name, const char* label, Meanings meanings) {
  return number(value, 1, {name, label, meanings});
}

[[gnu::noinline]] Span Layout::listed_flag(Code& value, const char* name, const char* label,
                                           Meanings meanings) {
  return number(value, 1, Field{name, label, meanings}.listed());
}

void Layout::spare(Code& value, std::uint32_t width, const char* name, Rule rule) {
  const Span bits = number(value, width, {name, spare_label});
  if (value > 0) report({.rule = rule, .bits = bits, .seen = *value});
}

}  // namespace gmm
