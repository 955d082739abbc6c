#include "tshark/results_reader.h"

#include <charconv>
#include <utility>

#include "results_format.h"
#include "text_input.h"

namespace gmm::check {
namespace {

[[noreturn]] void refuse_line() {
  throw cli::InputError(
      "the plugin's results cannot be read. Install the plugin and gmm-check from one build");
}

template <class Enum>
constexpr std::int64_t value_of(Enum last) {
  return static_cast<std::int64_t>(last);
}

}  // namespace

std::string_view ResultsReader::text() {
  if (rest_.empty()) refuse_line();
  const std::string_view cell = rest_.substr(1, rest_.find('\t', 1) - 1);
  rest_.remove_prefix(1 + cell.size());
  return cell;
}

std::optional<std::int64_t> ResultsReader::maybe_number() {
  if (rest_.empty()) refuse_line();
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(rest_.data() + 1, rest_.data() + rest_.size(), value);
  rest_.remove_prefix(static_cast<std::size_t>(end - rest_.data()));
  if (!rest_.empty() && rest_[0] != '\t') refuse_line();
  return error == std::errc() ? std::optional(value) : std::nullopt;
}

template <class Number>
Number ResultsReader::number(std::int64_t most) {
  const std::int64_t value = maybe_number().value_or(-1);
  if (value < 0 || value > most) refuse_line();
  return static_cast<Number>(value);
}

std::size_t ResultsReader::entry_number() { return number<std::size_t>(std::ssize(results_.entries) - 1); }

Entry& ResultsReader::add_entry(Entry::What what) {
  const auto frame = number<std::uint64_t>();
  const Time time(std::clamp<std::int64_t>(maybe_number().value_or(0), 0, INT64_MAX / 2));
  return results_.entries.emplace_back(Entry{.frame = frame, .time = time, .what = what});
}

void ResultsReader::add_octets(Entry& entry) {
  const std::string_view hex = text().substr(0, 2 * longest_message);
  entry.octets_at = results_.octets.size();
  entry.size = static_cast<std::uint16_t>(hex.size() / 2);
  for (std::size_t i = 0; i + 1 < hex.size(); i += 2)
    results_.octets.push_back(static_cast<std::uint8_t>(16 * hex_value(hex[i]) + hex_value(hex[i + 1])));
}

void ResultsReader::read_message() {
  Entry& entry = add_entry(Entry::What::message);
  if (const auto type = maybe_number()) entry.type = static_cast<MessageType>(*type & 0xff);
  entry.direction = number<Direction>(value_of(Direction::downlink));
  entry.is_copy = number<bool>();
  entry.is_quoted = number<bool>();
  results_.messages += entry.is_quoted ? 0 : 1;
  if (rest_.empty()) return;
  entry.packed_context = number<std::uint16_t>();
  entry.other_size = number<std::uint16_t>();
  entry.is_redirected = number<bool>();
  add_octets(entry);
}

void ResultsReader::read_element() {
  Entry& entry = add_entry(Entry::What::element);
  entry.element = number<std::uint8_t>(std::ssize(main_elements()) - 1);
  entry.first_bit = number<std::uint8_t>(7);
  entry.other_size = number<std::uint16_t>();
  if (!rest_.empty()) add_octets(entry);
}

void ResultsReader::read_finding() {
  if (rules_.empty()) {
    for (const RuleInfo& rule : all_rules()) rules_.emplace(rule.name, rule.rule);
  }
  const std::size_t entry = entry_number();
  const auto rule = rules_.find(text());
  if (rule == rules_.end()) refuse_line();
  results_.findings.push_back({entry, rule->second, number<Kind>(value_of(Kind::note)), results_.keep(text()),
                               results_.keep(text())});
}

void ResultsReader::read_subscriber() {
  // Each subscriber began with a frame. A filter may have hidden most of those.
  const auto own = number<std::size_t>(1 << 28);
  results_.subscribers.resize(std::max(results_.subscribers.size(), own + 1));
  results_.subscribers[own] = {cli::printable(text()), cli::printable(text())};
}

void ResultsReader::read_procedure() {
  Procedure procedure{entry_number(), number<ProcedureKind>(value_of(ProcedureKind::ptmsi_reallocation)),
                      number<Variant>(value_of(Variant::by_network)),
                      number<Outcome>(value_of(Outcome::incomplete))};
  if (const auto cause = maybe_number()) procedure.cause = static_cast<std::uint8_t>(*cause);
  if (const auto time = maybe_number()) procedure.response_time = Time(std::max<std::int64_t>(*time, 0));
  procedure.area = results_.keep(text());
  procedure.cell = results_.keep(text());
  results_.procedures.push_back(procedure);
  results_.entries[procedure.entry].procedure = static_cast<std::uint32_t>(results_.procedures.size());
}

void ResultsReader::read(std::string_view line) {
  using results::Line;
  if (line.empty()) refuse_line();
  const auto kind = static_cast<Line>(line[0]);
  rest_ = line.substr(1);
  if (kind != Line::start && version_ != results::version) return;
  switch (kind) {
    case Line::start: version_ = cli::printable(text()); return;
    case Line::message: read_message(); return listener_.entry(results_);
    case Line::element: read_element(); return listener_.entry(results_);
    case Line::other_frame: {
      const std::uint64_t frame = add_entry(Entry::What::other_frame).frame;
      if (const std::string_view reason = text();
          !reason.empty() && std::exchange(last_closed_frame_, frame) != frame)
        ++results_.closed_frames[cli::printable(reason)];
      return listener_.entry(results_);
    }
    case Line::field: {
      const std::string_view name = text();
      const std::int64_t value = maybe_number().value_or(0);
      return listener_.field(name, value, text());
    }
    case Line::finding: return read_finding();
    case Line::early_warning: {
      const std::string frame(text()), rule(text()), clause(text()), sentence(text());
      return listener_.early_warning(
          rule, cli::printable("frame " + frame + ": violation " + rule + " [" + clause + "]: " + sentence));
    }
    case Line::progress:
      results_.frames = number<std::uint64_t>();
      return listener_.progress(results_.frames, number<std::uint64_t>());
    case Line::subscriber: return read_subscriber();
    case Line::owner: {
      Entry& entry = results_.entries[entry_number()];
      entry.subscriber = number<std::uint32_t>(std::ssize(results_.subscribers) - 1);
      entry.is_retransmission = number<bool>();
      return;
    }
    case Line::procedure: return read_procedure();
    case Line::protocol: {
      const std::string name = cli::printable(text());
      results_.protocols[name] = number<std::uint64_t>();
      return;
    }
    case Line::end:
      results_.frames = number<std::uint64_t>();
      results_.cut_frames = number<std::uint64_t>();
      results_.has_elements = number<bool>();
      has_ended_ = true;
      return;
  }
  refuse_line();
}

void ResultsReader::finish() {
  std::stable_sort(
      results_.findings.begin(), results_.findings.end(),
      [](const EntryFinding& one, const EntryFinding& other) { return one.entry < other.entry; });
  if (!has_ended_ && !results_.entries.empty())
    results_.frames = std::max(results_.frames, results_.entries.back().frame);
}

}  // namespace gmm::check
