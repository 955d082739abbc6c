#include "diff.h"

namespace gmm::cli {
namespace {

constexpr std::size_t most_labels = 6;

/// Keeps the order in which its keys came.
template <class Value>
struct Listing : std::vector<std::pair<std::string, Value>> {
  [[nodiscard]] const Value* find(const std::string& key) const {
    const auto found =
        std::find_if(this->begin(), this->end(), [&](auto& entry) { return entry.first == key; });
    return found != this->end() ? &found->second : nullptr;
  }
  Value& operator[](const std::string& key) {
    const Value* known = find(key);
    return known != nullptr ? const_cast<Value&>(*known) : this->emplace_back(key, Value()).second;
  }
  /// A key that is there already gets a number.
  Value& add(const std::string& key) {
    std::string own = key;
    for (int count = 2; find(own) != nullptr; ++count) own = key + ' ' + std::to_string(count);
    return (*this)[own];
  }
};

struct Shown {
  std::string label, value;
};
/// By the last part of the field's name, so that what is in effect takes the place of what was sent.
using Values = Listing<Shown>;

struct Contents {
  std::string summary;
  /// By band or entry of a list; "" for the element itself.
  Listing<Values> parts;
};

class Collector final : public Observer {
 public:
  Listing<Contents> elements;

  [[nodiscard]] bool wants_summaries() const override { return true; }
  bool begin_element(const Element& element, Span /*bits*/) override {
    element_ = &elements.add(element.label);
    open_.emplace_back();
    return true;
  }
  void end_element(std::string_view summary) override {
    element_->summary = summary;
    element_->parts.insert(element_->parts.begin(), {"", open_.back().values});
    open_.pop_back();
    element_ = nullptr;
  }
  void begin_group(const Item& item) override {
    open_.push_back({item.field.label, item.field.origin == Origin::derived});
  }
  void end_group(Span /*bits*/, std::string_view /*summary*/) override {
    Group group = std::move(open_.back());
    open_.pop_back();
    if (element_ == nullptr) return;
    if (!group.band.empty() && group.is_derived) {
      // An entry for further bands has nothing of its own but their power.
      Values& band = element_->parts.add(group.band);
      if (open_.back().band == group.band) band = open_.back().values;
      for (const auto& [name, shown] : group.values) band[name] = shown;
      open_.back().has_bands = true;
    } else if (!group.is_derived && !group.has_bands && (open_.size() == 1 || group.band.empty())) {
      element_->parts.add(group.band.empty() ? group.label : group.band) = group.values;
    }
  }
  void finding(const Finding& /*finding*/) override {}
  void field(const Item& item) override {
    const bool is_effective = !open_.empty() && open_.back().is_derived;
    if (item.form != Item::Form::plain || (item.field.origin != Origin::sent && !is_effective)) return;
    Text value;
    if (item.meaning() != nullptr) value << item.meaning() << " (";
    item.write_value(value);
    if (item.meaning() != nullptr) value << ')';
    if (open_.empty())
      return void(elements["Header"].parts[""][item.field.name] = {item.field.label, value.c_str()});
    const std::string_view name = item.field.name;
    if (name.starts_with("ra_cap.") && name.ends_with(".technology")) {
      open_.back().band = item.meaning() != nullptr ? item.meaning() : value.c_str();
      return;
    }
    Shown& shown =
        open_.back().values[std::string(name.starts_with("ra_cap.") ? name.substr(name.rfind('.')) : name)];
    shown = {item.field.label, shown.value + (shown.value.empty() ? "" : ", ") + value.c_str()};
  }

 private:
  struct Group {
    std::string label{};
    bool is_derived = false;
    std::string band{};
    Values values{};
    bool has_bands = false;
  };

  Contents* element_ = nullptr;
  std::vector<Group> open_;
};

Listing<Contents> contents_of(const Subject& subject) {
  Collector collector;
  Findings findings;
  if (subject.element != nullptr) {
    decode_element(*subject.element, subject.octets, subject.context, findings, &collector);
  } else {
    static_cast<void>(decode_message(subject.octets, subject.context, &collector));
  }
  return collector.elements;
}

std::string joined(const std::vector<std::string>& words, std::size_t most = SIZE_MAX) {
  std::string list;
  for (std::size_t i = 0; i < std::min(words.size(), most); ++i)
    list.append(i == 0 ? "" : ", ").append(words[i]);
  return words.size() > most ? list + " and " + std::to_string(words.size() - most) + " more" : list;
}

std::vector<std::string> changes(const Values& one, const Values& other) {
  std::vector<std::string> lines, only[2];
  for (const auto& [name, shown] : one) {
    const Shown* same = other.find(name);
    if (same == nullptr) only[0].push_back(shown.label + " = " + shown.value);
    if (same != nullptr && same->value != shown.value)
      lines.push_back(shown.label + ": " + shown.value + " -> " + same->value);
  }
  for (const auto& [name, shown] : other) {
    if (one.find(name) == nullptr) only[1].push_back(shown.label + " = " + shown.value);
  }
  for (const std::size_t side : {0, 1}) {
    if (!only[side].empty())
      lines.push_back((side == 0 ? "only in A: " : "only in B: ") + joined(only[side], most_labels));
  }
  return lines;
}

void add_changes(std::vector<std::string>& lines, const std::string& label, const Contents& one,
                 const Contents& other) {
  // Bands inherit from each other, so one change is told once for all that have it.
  Listing<std::vector<std::string>> parts_by_change;
  std::size_t shared = 0;
  for (const auto& [part, values] : one.parts) {
    const Values* same = other.parts.find(part);
    shared += same != nullptr && !part.empty() ? 1 : 0;
    for (const std::string& change :
         same != nullptr ? changes(values, *same) : std::vector<std::string>{"only in A"})
      parts_by_change[change].push_back(part);
  }
  for (const auto& [part, values] : other.parts) {
    if (one.parts.find(part) == nullptr) parts_by_change["only in B"].push_back(part);
  }
  // The summary of a timer or an identity says it better than its fields.
  const bool is_small = one.parts.size() == 1 && other.parts.size() == 1 &&
                        std::max(one.parts.front().second.size(), other.parts.front().second.size()) <= 3;
  if (is_small && one.summary != other.summary && !one.summary.empty() && !other.summary.empty())
    return lines.push_back(label + ": " + one.summary + " -> " + other.summary);
  for (const auto& [change, parts] : parts_by_change) {
    const bool is_everywhere =
        parts.size() == shared && shared > 1 && change != "only in A" && change != "only in B";
    lines.push_back(label +
                    (parts[0].empty() ? ""
                     : is_everywhere  ? ", each band"
                                      : ", " + joined(parts)) +
                    ": " + change);
  }
}

}  // namespace

std::vector<std::string> differences(const Subject& one, const Subject& other) {
  if (one.octets == other.octets) return {};
  const Listing<Contents> first = contents_of(one), second = contents_of(other);
  std::vector<std::string> lines;
  const auto add_lone = [&](const std::string& label, const Contents& contents, const char* side) {
    lines.push_back(label + ": only in " + side + (contents.summary.empty() ? "" : ": " + contents.summary));
  };
  for (const auto& [label, contents] : first) {
    const Contents* same = second.find(label);
    same != nullptr ? add_changes(lines, label, contents, *same) : add_lone(label, contents, "A");
  }
  for (const auto& [label, contents] : second) {
    if (first.find(label) == nullptr) add_lone(label, contents, "B");
  }
  if (lines.empty()) {
    const auto place =
        std::mismatch(one.octets.begin(), one.octets.end(), other.octets.begin(), other.octets.end()).first -
        one.octets.begin();
    lines.push_back("The values are the same, but their order or coding differs from octet " +
                    std::to_string(place + 1) + " on");
  }
  return lines;
}

}  // namespace gmm::cli
