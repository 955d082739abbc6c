#pragma once

#include <map>
#include <utility>

#include "results_format.h"
#include "text_input.h"

namespace gmm::check {

[[noreturn]] inline void refuse_results() {
  throw cli::InputError(
      "the plugin's results cannot be read. Install the plugin and gmm-check from one build");
}

/// Reads the cells of one line, each by its type. Throws InputError for a value that the type cannot have.
class CellReader {
 public:
  /// A cell of octets will point into `room`.
  CellReader(std::string_view cells, std::vector<std::uint8_t>& room) : rest_(cells), room_(room) {}

  void read(std::string_view& text) {
    if (rest_.empty()) refuse_results();
    text = rest_.substr(1, rest_.find('\t', 1) - 1);
    rest_.remove_prefix(1 + text.size());
  }
  void read(Bytes& octets) {
    std::string_view hex;
    read(hex);
    room_.resize(std::min(hex.size() / 2, longest_message));
    for (std::size_t i = 0; i < room_.size(); ++i)
      room_[i] = static_cast<std::uint8_t>(16 * hex_value(hex[2 * i]) + hex_value(hex[2 * i + 1]));
    octets = room_;
  }
  template <std::integral Number>
  void read(Number& number) {
    const std::int64_t value = read_number();
    if (!std::in_range<Number>(value)) refuse_results();
    number = static_cast<Number>(value);
  }
  template <class Value>
  void read(std::optional<Value>& value) {
    if (rest_ == "\t" || rest_.starts_with("\t\t")) return rest_.remove_prefix(1);
    read(value.emplace());
  }
  void read(Time& time) {
    std::int64_t count = 0;
    read(count);
    time = Time(std::clamp<std::int64_t>(count, 0, INT64_MAX / 2));
  }
  void read(Rule& rule) {
    static const auto by_name = [] {
      std::map<std::string_view, Rule> rules;
      for (const RuleInfo& info : all_rules()) rules.emplace(info.name, info.rule);
      return rules;
    }();
    std::string_view name;
    read(name);
    const auto found = by_name.find(name);
    if (found == by_name.end()) refuse_results();
    rule = found->second;
  }
  void read(bool& flag) {
    flag = rest_.starts_with("\t1");
    if (!flag && !rest_.starts_with("\t0")) refuse_results();
    rest_.remove_prefix(2);
    if (!rest_.empty() && rest_[0] != '\t') refuse_results();
  }
  void read(MessageType& type) { read_up_to(type, MessageType{UINT8_MAX}); }
  void read(Direction& direction) { read_up_to(direction, Direction::downlink); }
  void read(Mode& mode) { read_up_to(mode, Mode::iu); }
  void read(Kind& kind) { read_up_to(kind, Kind::note); }
  void read(Side& side) { read_up_to(side, Side::network); }
  void read(ProcedureKind& kind) { read_up_to(kind, last_procedure_kind); }
  void read(Matter& matter) { read_up_to(matter, Matter::relocation); }
  void read(Phase& phase) { read_up_to(phase, Phase::refusal); }
  void read(CauseList& list) { read_up_to(list, CauseList::cancellation); }
  void read(Variant& variant) { read_up_to(variant, Variant::by_network); }
  void read(Outcome& outcome) { read_up_to(outcome, Outcome::incomplete); }

 private:
  // Any number is written as one of 64 bits with a sign. std::from_chars costs a whole run 0.4% more.
  std::int64_t read_number() {
    constexpr std::size_t most_digits = 19;
    const bool is_negative = rest_.starts_with("\t-");
    const std::size_t start = is_negative ? 2 : 1;
    std::size_t end = start;
    std::uint64_t value = 0;
    for (; end < rest_.size() && rest_[end] != '\t'; ++end) {
      const unsigned digit = static_cast<unsigned char>(rest_[end]) - unsigned{'0'};
      if (digit > 9) refuse_results();
      value = 10 * value + digit;
    }
    const std::uint64_t largest = std::uint64_t{INT64_MAX} + (is_negative ? 1 : 0);
    if (end == start || end - start > most_digits || value > largest) refuse_results();
    rest_.remove_prefix(end);
    return static_cast<std::int64_t>(is_negative ? 0 - value : value);
  }

  template <class Value>
  void read_up_to(Value& value, Value last) {
    unsigned number = 0;
    read(number);
    if (number > static_cast<unsigned>(last)) refuse_results();
    value = static_cast<Value>(number);
  }

  std::string_view rest_;
  std::vector<std::uint8_t>& room_;
};

}  // namespace gmm::check
