#include "layout/reader.h"

#include <utility>

namespace gmm {
namespace {

bool shifts_the_rest(Rule rule) {
  return rule == Rule::element_too_short || rule == Rule::comprehension_required;
}

bool is_about_framing(Rule rule) {
  constexpr Rule others[] = {Rule::mandatory_element_cut, Rule::optional_element_cut, Rule::unknown_element,
                             Rule::element_out_of_sequence, Rule::element_repeated};
  return shifts_the_rest(rule) || std::ranges::count(others, rule) != 0;
}

}  // namespace

Reader::Reader(Bytes octets, const Context& context, Findings& findings, Observer* observer, bool in_request)
    : Layout(Pass::read, context),
      octets_(octets.data()),
      findings_(findings),
      observer_(observer),
      in_request_(in_request) {
  shows_ = observer != nullptr;
  cursor_ = BitCursor(octets_, {0, static_cast<std::uint32_t>(8 * octets.size())});
  if (const Excuse excuse = doubt_of_carrier(context)) doubt_from(0, excuse);
}

Bytes Reader::read(const Frame& frame, void* value) {
  element_ = frame.element;
  place_ = frame.place;
  cut_ = frame.cut;
  element_end_ = frame.whole.end();
  malformed_ = entry_cut_ = false;
  const Bytes excess = observer_ == nullptr ? read_value(frame, value) : read_and_show(frame, value);
  element_ = nullptr;
  place_ = Place::alone;
  return excess;
}

// Out of line, since its summary takes a large stack frame.
[[gnu::noinline]] Bytes Reader::read_and_show(const Frame& frame, void* value) {
  Text summary;
  shows_ = observer_->begin_element(*element_, frame.whole);
  summary_ = shows_ && observer_->wants_summaries() ? &summary : nullptr;
  for (const auto& [field, bits] :
       {std::pair{&framing::identifier, frame.identifier}, {&framing::length, frame.length}}) {
    if (bits.size != 0) show(*field, bits, cursor_.peek(bits.start, bits.size));
  }
  const Bytes excess = read_value(frame, value);
  if (frame.cut && summary_ != nullptr) summary.next() << "cut short";
  observer_->end_element(summary.view());
  shows_ = true;
  summary_ = nullptr;
  return excess;
}

[[gnu::always_inline]] inline Bytes Reader::read_value(const Frame& frame, void* value) {
  if (frame.fault) report(*frame.fault);
  cursor_ = BitCursor(octets_, frame.value);
  element_->walk(*this, value);

  const ElementType& type = element_->type;
  const std::uint32_t length = frame.value.size / 8;
  const Bytes excess(cursor_.octet_at(cursor_.position() + 7), cursor_.remaining() / 8);
  const auto excess_size = static_cast<std::uint32_t>(excess.size());
  const Span excess_bits{frame.value.end() - 8 * excess_size, 8 * excess_size};
  if (shows_ && excess_bits.start % 8 == 0) show_octets(framing::excess, excess_bits, excess);
  if (cut_) return excess;
  if (length < type.min_length) {
    const char* clause = place_ == Place::alone ? type.clause : place_ == Place::mandatory ? "8.5" : "8.7.1";
    report({.rule = Rule::element_too_short,
            .bits = frame.whole,
            .own_clause = clause,
            .seen = length,
            .wanted = type.min_length});
  } else if (length > type.max_length || (!excess.empty() && !cursor_.exhausted() && !entry_cut_)) {
    report({.rule = Rule::element_too_long,
            .bits = excess.empty() ? frame.value : excess_bits,
            .seen = length,
            .wanted = std::min<std::uint32_t>(type.max_length, length - excess_size)});
  }
  return excess;
}

template <class T>
[[gnu::always_inline]] inline Span Reader::read_number(std::optional<T>& value, std::uint32_t width,
                                                       const Field& field) {
  const Span bits{cursor_.position(), width};
  std::uint32_t code = 0;
  if (!cursor_.take(width, code)) return {};
  value = static_cast<T>(code);
  if (shows_) return show_number(field, bits, code);
  return check_code(field, bits, code);
}

inline Span Reader::check_code(const Field& field, Span bits, std::uint32_t code) {
  // Most tables start with a row for each code.
  const Meanings rows = field.meanings;
  const bool has_own_row = code < rows.size() && rows[code].first == code && rows[code].last == code;
  const Meaning* meaning = has_own_row ? &rows[code] : find_meaning(rows, code);
  return meaning != nullptr && meaning->rule ? report_code(field, bits, code, *meaning->rule) : bits;
}

// These two are kept out of line and called last, so that reading a field needs no stack frame.
[[gnu::noinline]] Span Reader::show_number(const Field& field, Span bits, std::uint32_t code) {
  emit({.field = field, .bits = bits, .number = code});
  return check_code(field, bits, code);
}

[[gnu::noinline]] Span Reader::report_code(const Field& field, Span bits, std::uint32_t code, Rule rule) {
  report({.rule = rule,
          .bits = bits,
          .field = field.label,
          .seen = code,
          .meanings = field.meanings.data(),
          .meaning_count = static_cast<std::uint8_t>(field.meanings.size())});
  return bits;
}

Span Reader::number(Code& value, std::uint32_t width, const Field& field) {
  return read_number(value, width, field);
}

Span Reader::number(std::optional<std::uint32_t>& value, std::uint32_t width, const Field& field) {
  return read_number(value, width, field);
}

Span Reader::octets(Buffer<std::uint8_t> value, const Field& field) {
  if (cursor_.exhausted() || cursor_.remaining() < 8) return {};
  value.resize(std::min<std::size_t>(cursor_.remaining() / 8, value.capacity));
  const Span bits{cursor_.position(), static_cast<std::uint32_t>(8 * value.size)};
  std::copy_n(cursor_.octet_at(bits.start), value.size, value.data);
  cursor_.move_to(bits.end());
  saw_container_ |= holds_rrc(field.type);
  show_octets(field.type == FieldType::number ? field.as(FieldType::octets) : field, bits,
              {value.data, value.size});
  return bits;
}

Span Reader::digits(Buffer<char> value, const DigitOrder& order, const Field& field) {
  if (cursor_.exhausted()) return {};
  std::uint32_t count = 0;
  std::uint32_t start = cursor_.end();
  std::uint32_t end = 0;
  value.resize(order.most);
  for (; count < order.most && order.bit_of(count) + 4 <= cursor_.end(); ++count) {
    const std::uint32_t bit = order.bit_of(count);
    value.data[count] = order.alphabet[cursor_.peek(bit, 4)];
    start = std::min(start, bit);
    end = std::max(end, bit + 4);
  }
  if (count < order.least) {
    value.resize(0);
    cursor_.has(UINT32_MAX);
    return {};
  }
  const bool filled = order.fills && count != 0 && value.data[count - 1] == 'f';
  value.resize(count - (filled ? 1 : 0));
  if (count == 0) return {};
  cursor_.move_to((end + 7) / 8 * 8);
  const Span bits{start, end - start};
  show_chars(field, bits, value);
  return bits;
}

Span Reader::rest(Buffer<char> bits, const Field& field) {
  std::uint32_t size = cursor_.remaining();
  while (size > bits.capacity) size -= 8;
  const Span span{cursor_.position(), size};
  cursor_.move_to(span.end());
  // The writer pads the last octet by itself.
  const bool is_padding = depth_ == 0 && size < 8 && (size == 0 || cursor_.peek(span.start, size) == 0);
  if (size == 0 || is_padding) return {};
  bits.resize(size);
  for (std::uint32_t i = 0; i < size; ++i) bits.data[i] = cursor_.peek(span.start + i, 1) != 0 ? '1' : '0';
  show_chars(field, span, bits);
  return span;
}

void Reader::quirk(Code& value, const Field& field) {
  show(field.from(Origin::quirk), {cursor_.position(), 0}, value);
}

bool Reader::presence(PresenceBit& bit, bool /*has_value*/, const Field& field) {
  const Span bits{cursor_.position(), 1};
  std::uint32_t code = 0;
  if (cursor_.take(1, code)) {
    bit = PresenceBit::sent;
    if (shows_)
      observer_->field({.field = field, .form = Item::Form::presence_bit, .bits = bits, .number = code});
  }
  return last_presence_set_ = code != 0;
}

void Reader::sized(const LengthPrefix& length, FunctionRef<void()> body) {
  Code declared;
  const Span bits = number(declared, length.width, length.field.from(Origin::computed));
  if (!declared) return;
  const std::uint32_t size = *declared * length.unit;
  const bool overruns = size > cursor_.remaining();
  if (overruns && !cut_) {
    report({.rule = length.overrun, .bits = bits, .seen = cursor_.remaining(), .wanted = size});
  }
  const BitCursor inner = cursor_.child(size);
  const BitCursor outer = std::exchange(cursor_, inner);
  const bool was_cut = std::exchange(cut_, overruns);
  ++depth_;
  body();
  --depth_;
  cut_ = was_cut;
  cursor_ = outer;
  if (overruns) cursor_.has(1);
}

bool Reader::another_entry(const Repeat& repeat, bool first, bool full) {
  if (cursor_.exhausted()) return false;
  const std::uint32_t left = cursor_.remaining();
  if (repeat.until == Repeat::Until::end) return !full && left >= repeat.least_bits;
  if (repeat.until == Repeat::Until::zero_bit_after_first && first) return left >= repeat.least_bits;
  const bool more = left != 0 && cursor_.peek(cursor_.position(), 1) != 0;
  if (left == 0 || (more && (full || left <= repeat.least_bits))) {
    *repeat.unterminated = 1;
    return false;
  }
  cursor_.move_to(cursor_.position() + 1);
  return more;
}

void Reader::each(const Repeat& repeat, const Field& field, std::size_t /*size*/, std::size_t capacity,
                  FunctionRef<void(std::size_t)> entry) {
  for (std::size_t index = 0; another_entry(repeat, index == 0, index == capacity); ++index) {
    if (shows_) {
      subtree(field, {cursor_.position(), 0}, [&] { entry(index); });
    } else {
      entry(index);
    }
  }
}

void Reader::group(const Field& field, Span bits, FunctionRef<void()> body) {
  if (shows_) subtree(field, bits, body);
}

void Reader::subtree(const Field& field, Span bits, FunctionRef<void()> body) {
  Text summary;
  Text* outer = std::exchange(summary_, observer_->wants_summaries() ? &summary : nullptr);
  observer_->begin_group({.field = field, .bits = bits});
  body();
  if (field.origin != Origin::derived) bits.size = cursor_.position() - bits.start;
  observer_->end_group(bits, summary.view());
  summary_ = outer;
  if (outer != nullptr && field.headline == Headline::value) outer->next() << summary.view();
}

void Reader::doubt_from(std::uint32_t bit, const Excuse& excuse) {
  if (bit >= doubted_from_) return;
  doubted_from_ = bit;
  excuse_ = excuse;
}

void Reader::add_finding(const Finding& finding) {
  Finding complete = finding.bits.start >= doubted_from_ ? finding.unless(excuse_) : finding;
  entry_cut_ |= finding.rule == Rule::list_entry_cut;
  malformed_ |= info_of(finding.rule).effect == Effect::syntax;
  if (element_ != nullptr) {
    const std::string_view clause = info_of(finding.rule).clause;
    const bool varies = clause == "element" || clause.find(',') != std::string_view::npos;
    if (varies && finding.own_clause == nullptr) complete.own_clause = element_->type.clause;
    complete.element = element_->label;
  }
  if (finding.place == Place::alone) complete.place = place_;
  if (finding.direction == Direction::unknown) complete.direction = context_.direction;
  complete.in_request = in_request_;
  complete.blamed = blamed_;
  if (element_ != nullptr && follows_from_framing(complete)) return;
  if (std::any_of(findings_.begin(), findings_.end(),
                  [&](const Finding& known) { return known.says_the_same_as(complete); }))
    return;
  findings_.add(complete);
  if (observer_ != nullptr) observer_->finding(complete);
}

bool Reader::follows_from_framing(const Finding& finding) {
  const bool follows =
      element_end_ > framing_lost_at_ || (has_framing_fault_ && is_about_framing(finding.rule));
  if (shifts_the_rest(finding.rule) && finding.kind() == Kind::violation) {
    has_framing_fault_ = true;
    framing_lost_at_ = std::min(framing_lost_at_, element_end_);
  }
  if (!follows) return false;
  const std::uint32_t start = misframed_.value_or(finding.bits).start;
  misframed_ = {start, element_end_ - start};
  misframed_discards_ |= finding.discards_message();
  return true;
}

bool Reader::report_misframed_rest() {
  if (!misframed_) return false;
  add_finding({.rule = Rule::misframed_rest,
               .bits = *misframed_,
               .place = misframed_discards_ ? Place::mandatory : Place::optional});
  return true;
}

void Reader::show(const Field& field, Span bits, std::optional<std::int64_t> value) {
  if (shows_ && value) emit({.field = field, .bits = bits, .number = *value});
}

void Reader::show_text(const Field& field, Span bits, const Text& value) {
  if (shows_) emit({.field = field, .bits = bits, .text = value.view()});
}

void Reader::show_octets(const Field& field, Span bits, Bytes octets) {
  if (shows_ && !octets.empty()) emit({.field = field, .bits = bits, .octets = octets});
}

void Reader::show_chars(const Field& field, Span bits, const Buffer<char>& value) {
  if (!shows_) return;
  Text text;
  show_text(field.as(FieldType::text), bits, text << std::string_view(value.data, value.size));
}

void Reader::emit(Item item) {
  item.scope = element_ != nullptr ? element_->scope : nullptr;
  observer_->field(item);
  if (summary_ != nullptr && item.field.headline == Headline::label_if_set && item.number != 0) {
    summary_->next() << item.field.label;
  } else if (summary_ != nullptr && item.field.headline == Headline::value) {
    const char* meaning = item.meaning();
    if (meaning != nullptr) {
      summary_->next() << meaning;
    } else {
      item.write_value(summary_->next());
    }
  }
  if (item.field.scoped_twin != nullptr && item.scope != nullptr) {
    item.form = Item::Form::twin;
    observer_->field(item);
  }
}

void decode_element(const Element& element, Bytes octets, const Context& context, Findings& findings,
                    Observer* observer, void* value) {
  constexpr std::size_t longest_value = 4096;
  const auto size = static_cast<std::uint32_t>(std::min(octets.size(), longest_value));
  Frame frame{
      .element = &element, .whole = {0, 8 * size}, .value = {0, 8 * size}, .cut = context.uncaptured != 0};
  if (frame.cut) {
    frame.fault = Finding{.rule = rule_of_cut(context.carrier_damaged),
                          .bits = frame.whole,
                          .seen = static_cast<std::uint32_t>(context.uncaptured)};
  }
  if (element.type.max_length == 0 && size != 0) frame.value = {4, 8 * size - 4};
  Reader reader(octets.first(size), context, findings, observer);
  if (value != nullptr) {
    reader.read(frame, value);
  } else {
    with_empty_value(element, [&](void* empty) { reader.read(frame, empty); });
  }
}

}  // namespace gmm
