#include "json_input.h"

#include <array>
#include <charconv>
#include <nlohmann/json.hpp>
#include <set>

#include "gmm/catalogue.h"

namespace gmm::cli {
namespace {

// Far above what a message needs, and low enough for the parser's recursion.
constexpr int deepest_nesting = 32;

/// An object whose keys must all be used: a misspelt one would otherwise be dropped in silence.
class Keys {
 public:
  explicit Keys(const Json& object) : object_(&object) {
    if (!object.is_object())
      throw InputError(std::string("expected an object, but found ") + object.type_name());
  }

  const Json* find(std::string_view name) {
    const auto found = object_->find(name);
    if (found == object_->end()) return nullptr;
    used_.emplace(name);
    return found->is_null() ? nullptr : &*found;
  }
  std::optional<std::uint64_t> number(std::string_view name) {
    const Json* value = find(name);
    if (value == nullptr) return {};
    if (value->is_boolean()) return value->get<bool>() ? 1 : 0;
    if (value->is_string()) return number_in(name, value->get_ref<const std::string&>());
    if (!value->is_number_unsigned()) throw wrong(name, "a whole number, 0 or more");
    return value->get<std::uint64_t>();
  }
  std::optional<std::uint8_t> small_number(std::string_view name, unsigned most) {
    const auto value = number(name);
    if (value > most) throw wrong(name, "at most " + std::to_string(most));
    return value ? std::optional(static_cast<std::uint8_t>(*value)) : std::nullopt;
  }
  std::optional<std::string_view> text(std::string_view name) {
    const Json* value = find(name);
    if (value != nullptr && !value->is_string()) throw wrong(name, "a string");
    return value != nullptr ? std::optional<std::string_view>(value->get_ref<const std::string&>())
                            : std::nullopt;
  }
  const Json* array(std::string_view name) {
    const Json* value = find(name);
    if (value != nullptr && !value->is_array()) throw wrong(name, "an array");
    return value;
  }
  OctetString octets(std::string_view name) {
    const std::string_view hex = text(name).value_or("");
    try {
      return parse_hex(hex);
    } catch (const InputError& error) {
      throw InputError("\"" + std::string(name) + "\", " + error.what());
    }
  }
  template <class Enum>
  Enum choice(std::string_view name, std::initializer_list<Enum> values) {
    const std::string_view word = text(name).value_or("unknown");
    std::string allowed;
    for (const Enum value : values) {
      if (word == name_of(value)) return value;
      allowed.append(allowed.empty() ? "one of " : ", ").append(name_of(value));
    }
    throw wrong(name, allowed);
  }
  /// What only describes is passed over.
  void finish() {
    for (const char* name : {"name", "summary", "derived", "findings", "direction", "mode"}) find(name);
    for (const auto& [name, value] : object_->items()) {
      if (!used_.contains(name)) {
        throw InputError("\"" + printable(name.substr(0, 80)) +
                         "\" has no place here: it is misspelt, or a type or presence bit rules it out");
      }
    }
  }

 private:
  // Identities are known in hex. For other fields, bare digits could be either.
  static std::uint64_t number_in(std::string_view name, std::string_view text) {
    const bool has_prefix = text.starts_with("0x") || text.starts_with("0X");
    const auto entry =
        std::find_if(catalogue().begin(), catalogue().end(), [&](auto& one) { return one.name == name; });
    const bool is_whole_hex =
        entry != catalogue().end() && entry->type == FieldType::hex && 4 * text.size() == entry->width;
    text.remove_prefix(has_prefix ? 2 : 0);
    std::uint64_t number = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number, 16);
    if ((!has_prefix && !is_whole_hex) || error != std::errc() || end != text.data() + text.size())
      throw wrong(name, R"(a whole number, 0 or more, or a string like "0x1f")");
    return number;
  }

  static InputError wrong(std::string_view name, const std::string& wanted) {
    return InputError{"\"" + std::string(name) + "\" must be " + wanted};
  }

  const Json* object_;
  std::set<std::string> used_;
};

class JsonSource final : public FieldSource {
 public:
  explicit JsonSource(Keys keys) { open_.push_back(std::move(keys)); }

  std::optional<std::uint64_t> number(std::string_view name) override { return open_.back().number(name); }
  std::optional<std::string_view> text(std::string_view name) override { return open_.back().text(name); }
  std::size_t count(std::string_view group) override {
    const Json* entries = open_.back().array(group);
    return entries != nullptr ? entries->size() : 0;
  }
  void enter(std::string_view group, std::size_t index) override {
    open_.emplace_back(open_.back().array(group)->at(index));
  }
  void leave() override {
    open_.back().finish();
    open_.pop_back();
  }

 private:
  std::vector<Keys> open_;
};

Encoded checked(const Encoded& encoded) {
  if (encoded.error) throw InputError(encoded.error->sentence().c_str());
  return encoded;
}

const Element& element_named(Keys& keys) {
  const std::string_view name = keys.text("element").value_or("");
  const Element* element = find_element(name);
  if (element == nullptr) throw InputError("there is no element \"" + printable(name.substr(0, 80)) + "\"");
  return *element;
}

/// Without its identifier, a mandatory element that is missing or misplaced is misread as another.
void check_mandatory_elements(const MessageTable& table, const Json* elements,
                              std::vector<std::string>& faults) {
  std::vector<const Element*> given;
  for (const Json& object : elements != nullptr ? *elements : Json::array()) {
    const auto name = object.find("element");
    given.push_back(name != object.end() && name->is_string() ? find_element(name->get<std::string>())
                                                              : nullptr);
  }
  std::size_t place = 0;
  for (const Row& row : table.rows) {
    if (row.place != Place::mandatory) break;
    const bool is_there = std::count(given.begin(), given.end(), row.element) != 0;
    if (!is_there || given[place] != row.element) {
      faults.push_back(std::string(row.element->label) + " (" + row.element->name + ") is mandatory in " +
                       name_of(table.type) + " [" + table.clause + "], but " +
                       (is_there ? "stands in the wrong place" : "is missing") +
                       "; the receiver misreads all after it");
      if (is_there) return;
    }
    place += is_there ? 1 : 0;
  }
}

void add_violations(EncodedJson& encoded) {
  Findings findings;
  if (encoded.element != nullptr) {
    decode_element(*encoded.element, encoded.octets, encoded.context, findings);
  } else {
    findings = decode_message(encoded.octets, encoded.context).findings;
  }
  for (const Finding& finding : findings) {
    if (finding.kind() == Kind::violation)
      encoded.faults.push_back(std::string("violation ") + finding.name() + " [" + finding.clause() +
                               "]: " + finding.sentence().c_str());
  }
}

/// Returns whether its mandatory elements stand where a receiver looks for them.
bool encode_message(Keys& keys, Direction direction, MessageWriter& writer,
                    std::vector<std::string>& faults) {
  const auto type = keys.small_number("type", UINT8_MAX);
  if (!type)
    throw InputError(
        R"(the object has neither "type" nor "element"; give it the output of "gmm-codec decode --json")");
  const auto first = static_cast<std::uint8_t>(keys.small_number("skip_indicator", 15).value_or(0) << 4 |
                                               protocol_discriminator);
  writer.add_verbatim(std::array{first, *type});
  const MessageTable* table = find_table(MessageType{*type}, direction);
  const Json* elements = keys.array("elements");
  for (std::size_t index = 0; elements != nullptr && index < elements->size(); ++index) {
    try {
      if (table == nullptr) throw InputError("a message of an unknown type has no elements");
      if (const UnsetValues unset = encode_json_element(elements->at(index), table, table->direction, writer))
        faults.push_back("elements[" + std::to_string(index) + "]: " + unset.sentence().c_str());
    } catch (const InputError& error) {
      throw InputError("elements[" + std::to_string(index) + "]: " + error.what());
    }
  }
  const OctetString undecoded = keys.octets("undecoded");
  writer.add_verbatim(undecoded);
  keys.finish();
  const std::size_t before = faults.size();
  if (table != nullptr && undecoded.empty()) check_mandatory_elements(*table, elements, faults);
  return faults.size() == before;
}

EncodedJson encode_object(const Json& object) {
  Keys keys(object);
  EncodedJson subject{{OctetString(longest_message)}};
  bool is_framed = true;
  subject.context.direction =
      keys.choice("direction", {Direction::uplink, Direction::downlink, Direction::unknown});
  subject.context.mode = keys.choice("mode", {Mode::gb, Mode::iu, Mode::unknown});
  MessageWriter writer(subject.octets);
  if (object.contains("element")) subject.element = &element_named(keys);
  if (subject.element != nullptr || object.contains("raw")) {
    if (const UnsetValues unset = encode_json_element(object, nullptr, subject.context.direction, writer))
      subject.faults.emplace_back(unset.sentence().view());
  } else {
    is_framed = encode_message(keys, subject.context.direction, writer, subject.faults);
  }
  subject.octets.resize(checked(writer.finish()).size);
  if (is_framed) add_violations(subject);
  return subject;
}

}  // namespace

UnsetValues encode_json_element(const Json& object, const MessageTable* table, Direction direction,
                                MessageWriter& writer) {
  Keys keys(object);
  if (object.contains("raw")) {
    writer.add_verbatim(keys.octets("raw"));
    keys.find("element");
    keys.finish();
    return {};
  }
  const Element& element = element_named(keys);
  const OctetString excess = keys.octets("gmm.element.excess");
  JsonSource source(std::move(keys));
  std::array<std::uint8_t, 255> buffer{};
  const Encoded encoded = checked(encode_element(element, source, buffer, direction));
  const Bytes value(buffer.data(), encoded.size);
  source.leave();
  if (table == nullptr) {
    writer.add_verbatim(value);
    writer.add_verbatim(excess);
    return encoded.unset;
  }
  const auto row = std::find_if(table->rows.begin(), table->rows.end(),
                                [&](const Row& one) { return one.element == &element; });
  if (row == table->rows.end())
    throw InputError(EncodeError{EncodeFault::element_not_in_message, element.label, name_of(table->type)}
                         .sentence()
                         .c_str());
  writer.add(*row, value, excess);
  return encoded.unset;
}

std::vector<EncodedJson> encode_json(const std::string& text) {
  Json value;
  try {
    value = Json::parse(text);
  } catch (const Json::exception& error) {
    const std::string_view what = error.what();
    throw InputError("not valid JSON: " + printable(what.substr(what.find(' ') + 1, 200)));
  }
  if (!value.is_array()) return {encode_object(value)};
  std::vector<EncodedJson> subjects;
  for (const Json& object : value) subjects.push_back(encode_object(object));
  return subjects;
}

std::optional<std::string> JsonSplitter::next() {
  const auto fault = [&](const std::string& what) {
    return InputError("line " + std::to_string(first_line_) + ": " + what);
  };
  std::string value;
  int depth = 0;
  for (;;) {
    bool in_string = false;
    for (std::size_t at = 0; at < rest_.size(); ++at) {
      const char letter = rest_[at];
      if (depth == 0 && (letter == ' ' || letter == '\t')) continue;
      if (depth == 0) first_line_ = lines_.line_number();
      if (depth == 0 && letter != '{' && letter != '[')
        throw fault("expected JSON from \"gmm-codec decode --json\", which starts with '{'");
      value += letter;
      if (in_string && letter == '\\' && at + 1 < rest_.size()) {
        value += rest_[++at];
      } else if (letter == '"') {
        in_string = !in_string;
      } else if (!in_string && (letter == '{' || letter == '[')) {
        if (++depth > deepest_nesting) throw fault("the JSON is nested too deeply");
      } else if (!in_string && (letter == '}' || letter == ']') && --depth == 0) {
        rest_.erase(0, at + 1);
        return value;
      }
    }
    if (value.size() > longest_line) throw fault("the JSON value is longer than the limit of 1 MiB");
    const auto line = lines_.next();
    if (!line && depth != 0) throw fault("the input ends inside the JSON value that starts here");
    if (!line) return {};
    if (const char* cause = text_fault(*line))
      throw InputError("line " + std::to_string(lines_.line_number()) + ": " + cause);
    if (depth != 0) value += '\n';
    rest_ = *line;
  }
}

}  // namespace gmm::cli
