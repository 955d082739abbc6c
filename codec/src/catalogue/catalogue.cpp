#include <unordered_map>

#include "gmm/catalogue.h"
#include "layout/reader.h"
#include "messages/header.h"
#include "messages/reaction_fields.h"
#include "tracking/tracker_fields.h"

namespace gmm {
namespace {

// Walks a layout over an empty value, takes every branch once, and lists the fields.
class Describer final : public Layout {
 public:
  Describer() : Layout(Pass::describe, {}) {}

  CatalogueEntry::Topic topic = CatalogueEntry::Topic::message;

  void describe(const Element& element) {
    element_ = &element;
    add(heading_name(element), element.label, Field{"", ""}.as(FieldType::group), 0, false);
    for (const Field& field : {framing::identifier, framing::length, framing::excess})
      declare(field, field.type == FieldType::octets ? 0 : 8);
    with_empty_value(element, [&](void* value) { element.walk(*this, value); });
    element_ = nullptr;
  }
  void declare(const Field& field, std::uint32_t width = 0) {
    const char* scope = element_ != nullptr ? element_->scope : nullptr;
    const std::string label = field.name[0] == '.' ? scoped_label(field) : field.label;
    add(std::string(Item{.field = field, .scope = scope}.name().view()), label, field, width, false);
    if (field.scoped_twin != nullptr && scope != nullptr) {
      add(std::string(Item{.field = field, .scope = scope, .form = Item::Form::twin}.name().view()),
          scoped_label(field), field, width, true);
    }
  }
  void declare_hidden(const Field& field) { add(Item{field}.name().c_str(), field.label, field, 0, true); }
  std::vector<CatalogueEntry> take() { return std::move(entries_); }

  Span number(Code& /*value*/, std::uint32_t width, const Field& field) override {
    return declared(field, width);
  }
  Span number(std::optional<std::uint32_t>& /*value*/, std::uint32_t width, const Field& field) override {
    return declared(field, width);
  }
  Span octets(Buffer<std::uint8_t> /*value*/, const Field& field) override {
    return declared(field.type == FieldType::number ? field.as(FieldType::octets) : field);
  }
  Span digits(Buffer<char> value, const DigitOrder& /*order*/, const Field& field) override {
    return rest(value, field);
  }
  Span rest(Buffer<char> /*bits*/, const Field& field) override {
    return declared(field.as(FieldType::text));
  }
  void quirk(Code& /*value*/, const Field& field) override { declare(field.from(Origin::quirk)); }
  void sized(const LengthPrefix& length, FunctionRef<void()> body) override {
    declare(length.field.from(Origin::computed), length.width);
    body();
  }
  void group(const Field& field, Span /*bits*/, FunctionRef<void()> body) override {
    declare(field);
    body();
  }
  void show(const Field& field, Span /*bits*/, std::optional<std::int64_t> /*value*/) override {
    declare(field);
  }
  void show_text(const Field& field, Span /*bits*/, const Text& /*value*/) override { declare(field); }

 private:
  bool presence(PresenceBit& /*bit*/, bool /*has_value*/, const Field& field) override {
    add(std::string(Item{.field = field, .form = Item::Form::presence_bit}.name().view()),
        std::string(field.label) + " present", {"", "", yes_no}, 1, false);
    return true;
  }
  void each(const Repeat& /*repeat*/, const Field& field, std::size_t /*size*/, std::size_t /*capacity*/,
            FunctionRef<void(std::size_t)> entry) override {
    declare(field);
    entry(0);
  }

  Span declared(const Field& field, std::uint32_t width = 0) {
    declare(field, width);
    return {};
  }
  [[nodiscard]] std::string scoped_label(const Field& field) const {
    return element_ != nullptr ? std::string(element_->label) + ": " + field.label : field.label;
  }

  void add(const std::string& name, const std::string& label, const Field& field, std::uint32_t width,
           bool hidden) {
    const auto [place, is_new] = indexes_.try_emplace(name, entries_.size());
    if (is_new)
      entries_.push_back({topic, name, label, field.type, field.origin, field.meanings, width, hidden, {}});
    std::vector<const Element*>& elements = entries_[place->second].elements;
    if (element_ != nullptr && (elements.empty() || elements.back() != element_))
      elements.push_back(element_);
  }

  const Element* element_ = nullptr;
  std::vector<CatalogueEntry> entries_;
  std::unordered_map<std::string, std::size_t> indexes_;
};

std::vector<CatalogueEntry> describe_all() {
  Describer describer;
  describer.declare(header::type, 8);
  describer.declare(header::skip_indicator, 4);
  describer.declare(header::discriminator, 4);
  for (const Field& field : {header::direction, header::mode, header::undecoded, carrier_field, quoted_field,
                             redirected_field, ciphered_field, closed_field, recovered_field::deciphered,
                             recovered_field::blocks, recovered_field::block, recovered_field::block_count,
                             recovered_field::length, recovered_field::reassembled_in})
    describer.declare(field);
  describer.declare_hidden(summary_field);
  describer.topic = CatalogueEntry::Topic::finding;
  for (const Field& field : {finding_field::group, finding_field::rule, finding_field::kind,
                             finding_field::clause, finding_field::side, finding_field::sentence,
                             finding_field::doubt, finding_field::repeated, finding_field::subscriber}) {
    describer.declare(field);
  }
  describer.topic = CatalogueEntry::Topic::reaction;
  show_reaction(describer, Message(), {});
  describer.topic = CatalogueEntry::Topic::tracking;
  for (const Field& field : tracker_fields()) describer.declare(field);
  describer.topic = CatalogueEntry::Topic::element;
  for (const Element* element : all_elements()) describer.describe(*element);
  return describer.take();
}

}  // namespace

std::string heading_name(const Element& element) { return std::string("gmm.element.") + element.name; }

const std::vector<CatalogueEntry>& catalogue() {
  static const std::vector<CatalogueEntry> entries = describe_all();
  return entries;
}

}  // namespace gmm
