#include <nlohmann/json.hpp>
#include <utility>

#include "json_input.h"

namespace gmm::cli {
namespace {

Json value_of(const Item& item) {
  if (item.form == Item::Form::presence_bit) return static_cast<std::uint64_t>(item.number);
  switch (item.field.type) {
    case FieldType::text: return item.text;
    case FieldType::octets:
    case FieldType::utra_rrc:
    case FieldType::eutra_rrc: return to_hex(item.octets);
    case FieldType::duration: return static_cast<double>(item.number) / 1000;
    case FieldType::timestamp: {
      Text text;
      item.write_value(text);
      return text.view();
    }
    default:
      // The encoder takes only unsigned numbers, also when it is handed this object directly.
      return item.number >= 0 ? Json(static_cast<std::uint64_t>(item.number)) : Json(item.number);
  }
}

/// An element, a list entry or the message itself.
struct Node {
  std::string name;
  bool is_derived = false;
  Json sent = Json::object();
  Json derived = Json::object();

  /// Nothing in it is for the encoder any more.
  void freeze() {
    sent.update(derived);
    derived = std::exchange(sent, Json::object());
  }
  [[nodiscard]] Json join(Json head, std::string_view summary = {}) const {
    if (!summary.empty()) head["summary"] = summary;
    head.update(sent);
    if (!derived.empty()) head["derived"] = derived;
    return head;
  }
};

class JsonBuilder final : public Observer {
 public:
  struct Piece {
    Node node;
    Span bits;
    std::string summary{};
  };

  Node top;
  std::vector<Piece> elements;
  Json findings = Json::array();

  [[nodiscard]] bool wants_summaries() const override { return true; }
  bool begin_element(const Element& element, Span bits) override {
    elements.push_back({{}, bits});
    open_.push_back({element.name});
    return true;
  }
  void end_element(std::string_view summary) override {
    elements.back().node = close();
    elements.back().summary = summary;
  }
  void begin_group(const Item& item) override {
    open_.push_back({std::string(item.name().view()), item.field.origin == Origin::derived});
  }
  void end_group(Span /*bits*/, std::string_view summary) override {
    const Node group = close();
    if (group.is_derived) {
      current().derived[group.name].push_back(group.derived);
    } else {
      current().sent[group.name].push_back(group.join(Json::object(), summary));
    }
  }
  void field(const Item& item) override {
    if (item.form == Item::Form::twin || item.field.type == FieldType::country ||
        item.field.type == FieldType::network)
      return;
    const bool for_encoder = item.field.origin == Origin::sent || item.field.origin == Origin::quirk;
    Json& slot = (for_encoder ? current().sent : current().derived)[std::string(item.name().view())];
    if (item.field.repeats) {
      slot.push_back(value_of(item));
    } else {
      slot = value_of(item);
    }
  }
  void finding(const Finding& finding) override {
    findings.push_back({{"rule", finding.name()},
                        {"kind", name_of(finding.kind())},
                        {"clause", finding.clause()},
                        {"side", finding.side() != Side::unknown ? Json(name_of(finding.side())) : Json()},
                        {"first_bit", finding.bits.start},
                        {"bits", finding.bits.size},
                        {"sentence", finding.sentence().view()}});
  }

 private:
  Node& current() { return open_.empty() ? top : open_.back(); }
  Node close() {
    Node node = std::move(open_.back());
    open_.pop_back();
    return node;
  }

  std::vector<Node> open_;
};

bool encodes_to(const Json& object, const MessageTable* table, Direction direction, Bytes octets) {
  OctetString again(octets.size());
  MessageWriter writer(again);
  try {
    encode_json_element(object, table, direction, writer);
  } catch (const InputError&) {
    return false;
  }
  const Encoded encoded = writer.finish();
  return encoded && encoded.size == octets.size() && std::ranges::equal(again, octets);
}

// The fields of an unknown or broken element do not give its octets back, so it stands as "raw".
Json element_json(JsonBuilder::Piece& piece, const MessageTable* table, Direction direction, Bytes all) {
  const Json head = {{"element", piece.node.name}};
  Json object = piece.node.join(head, piece.summary);
  const Bytes octets = all.subspan(piece.bits.start / 8, piece.bits.size / 8);
  if (piece.bits.size == 4 || encodes_to(object, table, direction, octets)) return object;
  piece.node.freeze();
  piece.node.sent["raw"] = to_hex(octets);
  return piece.node.join(head, piece.summary);
}

Json message_json(const Subject& subject, JsonBuilder& builder) {
  const auto decoded = decode_message(subject.octets, subject.context, &builder);
  const Message& message = decoded.value;
  Json object = Json::object();
  if (message.type) {
    object["type"] = static_cast<std::uint8_t>(*message.type);
    object["name"] = name_of(*message.type);
  }
  object["direction"] = name_of(message.direction);
  object["mode"] = name_of(subject.context.mode);
  if (!message.type) {
    object["raw"] = to_hex(subject.octets);
    return object;
  }
  object["skip_indicator"] = message.skip_indicator;
  const MessageTable* table = find_table(*message.type, message.direction);
  Json elements = Json::array();
  for (auto& piece : builder.elements)
    elements.push_back(element_json(piece, table, table->direction, subject.octets));
  object["elements"] = std::move(elements);
  if (builder.top.sent.contains("gmm.undecoded")) object["undecoded"] = builder.top.sent["gmm.undecoded"];
  if (builder.top.derived.contains("gmm.reaction"))
    object["derived"] = builder.top.derived["gmm.reaction"][0];
  return object;
}

}  // namespace

std::string describe_as_json(const Subject& subject) {
  JsonBuilder builder;
  Json object;
  if (subject.element == nullptr) {
    object = message_json(subject, builder);
  } else {
    Findings findings;
    decode_element(*subject.element, subject.octets, subject.context, findings, &builder);
    object = element_json(builder.elements.front(), nullptr, subject.context.direction, subject.octets);
    object["direction"] = name_of(subject.context.direction);
    object["mode"] = name_of(subject.context.mode);
  }
  object["findings"] = std::move(builder.findings);
  return object.dump() + '\n';
}

}  // namespace gmm::cli
