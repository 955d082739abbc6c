// The one loop that applies TS 24.007 11.2 and clause 8 to every message table.
#include "elements/value_names.h"
#include "gmm/message_table.h"
#include "layout/reader.h"
#include "messages/decode_only.h"
#include "messages/direction.h"
#include "messages/header.h"
#include "messages/message_rules.h"
#include "messages/reaction_fields.h"
#include "messages/roles.h"

namespace gmm {
namespace {

constexpr Excuse stale_memory{Doubt::octets,
                              "the log states no length, so this may be stale memory behind the message"};

Span octet_span(std::size_t first, std::size_t count) {
  return {static_cast<std::uint32_t>(8 * first), static_cast<std::uint32_t>(8 * count)};
}

class MessageDecoder {
 public:
  MessageDecoder(Bytes octets, const MessageTable& table, Reader& reader, Message& message,
                 const Element* only = nullptr)
      : octets_(octets), rows_(table.rows), reader_(reader), message_(message), only_(only) {}

  void run() {
    for (; next_row_ < rows_.size() && rows_[next_row_].place == Place::mandatory; ++next_row_) {
      if (!mandatory(rows_[next_row_])) return;
    }
    first_optional_ = next_row_;
    if (reader_.context().length_unstated) find_stale_memory();
    while (at_ < octets_.size() && !padding()) optional();
  }

 private:
  [[nodiscard]] bool cut_by_capture() const { return reader_.context().uncaptured != 0; }

  // A log may hold more of its buffer than the message. Random octets soon break the framing, but any
  // number of them may first pass as elements of one octet.
  void find_stale_memory() {
    const std::size_t start = at_;
    const bool was_cut = message_.cut;
    std::size_t sure_end = at_;
    for (std::size_t next = next_row_; at_ < octets_.size() && !is_padding();) {
      const std::size_t index = find_row(octets_[at_]);
      const bool in_sequence = index >= next && index < rows_.size();
      const Frame frame = in_sequence ? delimit(rows_[index]) : Frame();
      if (!in_sequence || frame.fault || !has_defined_length(frame)) {
        stale_from_ = octet_span(sure_end, 0).start;
        reader_.doubt_from(stale_from_, stale_memory);
        if (!message_.inexact) message_.inexact = stale_memory;
        break;
      }
      if (frame.whole.size > 8) sure_end = at_;
      next = index + 1;
    }
    at_ = start;
    message_.cut = was_cut;
  }

  static bool has_defined_length(const Frame& frame) {
    const ElementType& type = frame.element->type;
    return frame.cut || (frame.value.size / 8 >= type.min_length && frame.value.size / 8 <= type.max_length);
  }

  bool mandatory(const Row& row) {
    if (at_ == octets_.size()) {
      message_.cut = true;
      if (!cut_by_capture()) {
        reader_.report({.rule = Rule::mandatory_element_missing,
                        .bits = octet_span(0, at_),
                        .element = row.element->label,
                        .place = row.place});
      }
      return false;
    }
    const Frame frame = delimit(row);
    store(row, frame);
    return !frame.cut;
  }

  void optional() {
    const std::uint8_t iei = octets_[at_];
    const std::size_t start = at_;
    const std::size_t index = find_row(iei);
    if (index == rows_.size()) return unknown(iei);
    const Row& row = rows_[index];
    Frame frame = delimit(row);
    if (row.element->find_in(message_) != nullptr) {
      if (!frame.fault) frame.fault = Finding{.rule = Rule::element_repeated, .bits = frame.whole};
      return skip(frame, start);
    }
    const bool late = index < next_row_;
    if (late && !frame.fault) {
      const Row& earlier = rows_[next_row_ - 1];
      frame.fault = Finding{
          .rule = Rule::element_out_of_sequence, .bits = frame.whole, .field = earlier.element->label};
    }
    if (!late) next_row_ = index + 1;
    if (!frame.fault && frame.whole.size > 8 && has_defined_length(frame)) reader_.regain_framing();
    store(row, frame);
  }

  // 24.007 11.2.4: with bit 8 set the element is that one octet; else a length follows.
  void unknown(std::uint8_t iei) {
    const std::size_t start = at_;
    Frame frame = delimit({&role::unknown, iei >= 0x80 ? Format::t : Format::tlv, iei, Place::optional});
    if (iei <= 0x0f) {
      frame.fault = Finding{
          .rule = Rule::comprehension_required, .bits = frame.whole, .seen = iei, .place = Place::mandatory};
    } else if (!frame.fault) {
      frame.fault = Finding{.rule = Rule::unknown_element, .bits = frame.whole, .seen = iei};
    }
    skip(frame, start);
  }

  // Modem logs may round a message up with zeros, or keep the radio's filler.
  [[nodiscard]] bool is_padding() const {
    const Bytes rest = octets_.subspan(at_);
    const std::uint8_t first = rest.front();
    return reader_.context().logged && (first == 0x00 || first == 0x2b) &&
           std::all_of(rest.begin(), rest.end(), [&](std::uint8_t octet) { return octet == first; });
  }

  bool padding() {
    if (!is_padding()) return false;
    const Bytes rest = octets_.subspan(at_);
    const Span bits = octet_span(at_, rest.size());
    reader_.show_octets(header::undecoded, bits, rest);
    reader_.report({.rule = Rule::trailing_padding, .bits = bits, .seen = bits.size / 8});
    keep_verbatim(rest, bits);
    return true;
  }

  [[nodiscard]] std::size_t find_row(std::uint8_t iei) const {
    for (std::size_t index = first_optional_; index < rows_.size(); ++index) {
      if (rows_[index].iei == (rows_[index].format == Format::half_tv ? iei & 0xf0 : iei)) return index;
    }
    return rows_.size();
  }

  /// Finds the bounds of the element at `at_`, of which at least one octet is there, and moves past it.
  Frame delimit(const Row& row) {
    Frame frame{.element = row.element, .place = row.place, .whole = octet_span(at_, 1)};
    const std::uint32_t start = frame.whole.start;
    if (row.format == Format::half_v) {
      frame.whole = frame.value = {start + (high_half_next_ ? 0 : 4), 4};
      if (high_half_next_) ++at_;
      high_half_next_ = !high_half_next_;
      return frame;
    }
    if (row.format == Format::half_tv) {
      frame.identifier = {start, 4};
      frame.value = {start + 4, 4};
      ++at_;
      return frame;
    }
    if (row.place != Place::mandatory) frame.identifier = octet_span(at_++, 1);
    std::size_t declared = row.format == Format::t ? 0 : row.element->type.min_length;
    if (row.format == Format::lv || row.format == Format::tlv) {
      const bool has_length = at_ < octets_.size();
      declared = has_length ? octets_[at_] : declared + 1;
      if (has_length) frame.length = octet_span(at_++, 1);
    }
    const std::size_t present = std::min(declared, octets_.size() - at_);
    frame.value = octet_span(at_, present);
    at_ += present;
    frame.whole.size = frame.value.end() - start;
    frame.cut = present < declared;
    message_.cut |= frame.cut;
    if (frame.cut && !cut_by_capture()) {
      const std::uint32_t there = frame.whole.size / 8;
      frame.fault = Finding{
          .rule = row.place == Place::mandatory ? Rule::mandatory_element_cut : Rule::optional_element_cut,
          .bits = frame.whole,
          .seen = there,
          .wanted = static_cast<std::uint32_t>(there + declared - present)};
    }
    return frame;
  }

  void store(const Row& row, const Frame& frame) {
    if (only_ != nullptr && row.element != only_) return;
    const Bytes excess = reader_.read(frame, row.element->create_in(message_));
    const bool usable = !frame.cut && !frame.fault && !reader_.malformed() && frame.whole.start < stale_from_;
    message_.parts.push_back({&row, frame.whole, frame.value, excess, usable});
  }

  // Shown like any other, but kept only as octets.
  void skip(const Frame& frame, std::size_t start) {
    with_empty_value(*frame.element, [&](void* value) { reader_.read(frame, value); });
    keep_verbatim(octets_.subspan(start, at_ - start), frame.whole);
  }

  // Neighbours merge, so a message has at most two parts for each row.
  void keep_verbatim(Bytes octets, Span bits) {
    if (message_.parts.empty() || message_.parts.back().row != nullptr) {
      message_.parts.push_back({.bits = bits, .octets = octets});
      return;
    }
    Part& last = message_.parts.back();
    last.octets = {last.octets.data(), last.octets.size() + octets.size()};
    last.bits.size += bits.size;
  }

  Bytes octets_;
  std::span<const Row> rows_;
  Reader& reader_;
  Message& message_;
  /// Null if all elements are wanted.
  const Element* only_;
  std::size_t at_ = header_octets;
  std::size_t next_row_ = 0;
  std::size_t first_optional_ = 0;
  std::uint32_t stale_from_ = UINT32_MAX;
  bool high_half_next_ = false;
};

void show_context(const Message& message, Mode mode, Observer& observer) {
  observer.field({.field = header::direction, .text = name_of(message.direction)});
  observer.field({.field = header::mode, .text = name_of(mode)});
}

/// Returns whether a GMM message type follows.
bool read_header(Reader& reader, Bytes octets, Message& message) {
  // The usual header has nothing to report.
  if (!reader.shows() && octets.size() >= header_octets && octets[0] == protocol_discriminator) {
    message.type = MessageType{octets[1]};
    return true;
  }
  const Span whole = octet_span(0, octets.size());
  Code skip;
  Code discriminator;
  Code type;
  const Span skip_bits = reader.number(skip, 4, header::skip_indicator);
  const Span discriminator_bits = reader.number(discriminator, 4, header::discriminator);
  message.skip_indicator = skip.value_or(0);
  if (discriminator && discriminator != protocol_discriminator) {
    reader.report(named_by(header::discriminator.meanings,
                           {.rule = Rule::not_gmm, .bits = discriminator_bits, .seen = *discriminator}));
    reader.show_octets(header::undecoded, {8, whole.size - 8}, octets.subspan(1));
    return false;
  }
  reader.number(type, 8, header::type);
  if (type) {
    message.type = MessageType{*type};
    if (skip != 0)
      reader.report({.rule = Rule::skip_indicator_set, .bits = skip_bits, .seen = message.skip_indicator});
  } else {
    message.cut = true;
    if (reader.context().uncaptured == 0) reader.report({.rule = Rule::message_too_short, .bits = whole});
  }
  return type.has_value();
}

void read_body(Reader& reader, Bytes octets, const MessageTable* table, Message& message) {
  const Span type_bits = octet_span(1, 1);
  if (table == nullptr) {
    const Bytes body = octets.subspan(header_octets);
    const Span bits = octet_span(header_octets, body.size());
    reader.report({.rule = Rule::unknown_message_type, .bits = type_bits, .seen = octets[1]});
    reader.show_octets(header::undecoded, bits, body);
    message.parts.push_back({.bits = bits, .octets = body});
    return;
  }
  if (table->direction != Direction::unknown && table->direction == opposite(message.direction)) {
    reader.report({.rule = Rule::wrong_direction,
                   .bits = type_bits,
                   .element = name_of(table->type),
                   .direction = message.direction});
  }
  MessageDecoder(octets, *table, reader, message).run();
  check_message(reader, message, reader.report_misframed_rest());
}

}  // namespace

void show_header(const Message& message, Mode mode, Observer& observer) {
  show_context(message, mode, observer);
  if (!message.type) return;
  observer.field({.field = header::skip_indicator, .bits = {0, 4}, .number = message.skip_indicator});
  observer.field({.field = header::discriminator, .bits = {4, 4}, .number = protocol_discriminator});
  show_type(message, observer);
}

void show_type(const Message& message, Observer& observer) {
  if (message.type)
    observer.field(
        {.field = header::type, .bits = {8, 8}, .number = static_cast<std::uint8_t>(*message.type)});
}

Decoded<Message> decode_only(const Element& wanted, Bytes octets, const Context& context) {
  Decoded<Message> result;
  if (octets.size() < header_octets || octets.size() > longest_message) return result;
  if (const MessageTable* table = find_table(MessageType{octets[1]}, direction_of(octets, context))) {
    Reader reader(octets, context, result.findings, nullptr, false);
    MessageDecoder(octets, *table, reader, result.value, &wanted).run();
  }
  return result;
}

Decoded<Message> decode_message(Bytes octets, const Context& context, Observer* observer) {
  static_assert(std::is_trivially_destructible_v<Decoded<Message>> &&
                std::is_trivially_destructible_v<Reader>);
  Decoded<Message> result;
  Message& message = result.value;
  const std::size_t sent = octets.size() + (context.carrier_damaged ? 0 : context.uncaptured);
  const bool too_long = sent > longest_message;
  if (too_long) octets = octets.first(std::min<std::size_t>(octets.size(), header_octets));
  message.direction = direction_of(octets, context);
  message.cut = context.uncaptured != 0 || too_long;
  message.inexact = doubt_of_carrier(context);

  const MessageTable* table =
      octets.size() >= header_octets ? find_table(MessageType{octets[1]}, message.direction) : nullptr;
  Context of_elements = context;
  of_elements.direction = message.direction;
  if (table != nullptr && table->direction == opposite(message.direction))
    of_elements.direction = table->direction;
  const bool is_request = table != nullptr && (table->type == MessageType::attach_request ||
                                               table->type == MessageType::update_request ||
                                               table->type == MessageType::service_request);
  Reader reader(octets, of_elements, result.findings, observer, is_request);

  const Span whole = octet_span(0, octets.size());
  if (observer != nullptr) show_context(message, context.mode, *observer);
  if (read_header(reader, octets, message) && !too_long) {
    read_body(reader, octets, table, message);
    message.is_discarded = std::ranges::any_of(result.findings, &Finding::discards_message);
    if (reader.shows() && !context.omits_reaction) show_reaction(reader, message, whole);
  }
  if (too_long) {
    reader.report({.rule = Rule::message_too_long,
                   .bits = whole,
                   .seen = static_cast<std::uint32_t>(sent),
                   .wanted = longest_message});
  } else if (context.uncaptured != 0) {
    reader.report({.rule = rule_of_cut(context.carrier_damaged),
                   .bits = whole,
                   .seen = static_cast<std::uint32_t>(context.uncaptured)});
  }
  message.has_container = reader.saw_container();
  return result;
}

}  // namespace gmm
