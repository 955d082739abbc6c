#include "gmm/print.h"

#include <vector>

#include "layout/layout.h"
#include "messages/header.h"

namespace gmm {
namespace {

class TreePrinter final : public Observer {
 public:
  TreePrinter(std::size_t depth, Length length) : depth_(depth), is_brief_(length == Length::brief) {}

  [[nodiscard]] std::string text() const {
    return tree_ + (findings_.empty() ? "No findings\n" : "Findings\n" + findings_);
  }

  [[nodiscard]] bool wants_summaries() const override { return true; }
  bool begin_element(const Element& element, Span /*bits*/) override {
    open(element.label);
    return true;
  }
  void end_element(std::string_view summary) override {
    const auto [start, label] = headings_.back();
    headings_.pop_back();
    if (is_brief_ && !headings_.empty()) return;
    tree_.replace(start, label.size(), heading(label, summary.empty() ? values_.view() : summary).view());
    values_ = {};
  }
  void begin_group(const Item& item) override { open(item.field.label); }
  void end_group(Span /*bits*/, std::string_view summary) override { end_element(summary); }

  void field(const Item& item) override {
    // Only Wireshark has the names of countries and operators.
    if (item.form == Item::Form::twin || item.field.type == FieldType::country ||
        item.field.type == FieldType::network)
      return;
    const bool derived = item.field.origin == Origin::derived || item.field.origin == Origin::quirk;
    if (is_brief_) return add_value(item);
    Text label;
    item.write_label(label << (derived ? "[" : ""));
    add_line((label << (derived ? "]" : "")).view());
  }

  void finding(const Finding& finding) override {
    Text line;
    line << "    " << name_of(finding.kind()) << ' ' << finding.name() << " [" << finding.clause()
         << "] at octet " << finding.bits.start / 8 + 1 << ": " << finding.sentence().view() << '\n';
    findings_ += line.view();
  }

 private:
  void add_line(std::string_view line) {
    tree_.append(4 * (depth_ + headings_.size()), ' ').append(line) += '\n';
  }
  // For an element whose layout gives it no heading.
  void add_value(const Item& item) {
    const bool is_flag = item.field.meanings.size() == 2 && item.bits.size == 1;
    if (headings_.empty() || item.field.origin != Origin::sent ||
        item.field.label == std::string_view(spare_label) || (is_flag && item.number == 0))
      return;
    values_.next() << item.field.label;
    if (is_flag) return;
    item.meaning() != nullptr ? void(values_ << ' ' << item.meaning()) : item.write_value(values_ << ' ');
  }
  void open(std::string_view label) {
    if (!is_brief_ || headings_.empty()) add_line(label);
    headings_.emplace_back(tree_.size() - 1 - label.size(), label);
  }

  std::size_t depth_;
  bool is_brief_;
  Text values_;
  std::string tree_;
  std::string findings_;
  /// The open ones: where each starts, and its label.
  std::vector<std::pair<std::size_t, std::string_view>> headings_;
};

}  // namespace

std::string to_text(const Element& element, Bytes value, const Context& context, Length length) {
  TreePrinter printer(0, length);
  Findings findings;
  decode_element(element, value, context, findings, &printer);
  return printer.text();
}

std::string to_text(Bytes message, const Context& context, Length length) {
  TreePrinter printer(1, length);
  const auto decoded = decode_message(message, context, &printer);
  std::string title = decoded.value.type ? name_of(*decoded.value.type) : "Not a GMM message";
  const Meaning* protocol = decoded.findings.has(Rule::not_gmm)
                                ? find_meaning(header::discriminator.meanings, message[0] & 0xf)
                                : nullptr;
  if (protocol != nullptr) title.append(", but ").append(protocol->text);
  if (const Text details = headline(decoded.value); !details.empty())
    title.append(": ").append(details.view());
  return title + '\n' + printer.text();
}

std::string to_text(const Message& message) {
  const EncodedVector encoded = encode_to_vector(message);
  return encoded ? to_text(encoded.octets, {.likely_direction = message.direction})
                 : std::string("Cannot be encoded: ") + encoded.error->sentence().c_str() + '\n';
}

}  // namespace gmm
