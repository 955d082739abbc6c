#include "baseline.h"

#include <charconv>
#include <nlohmann/json.hpp>

#include "gmm/finding.h"

namespace gmm::check {
namespace {

constexpr std::uint64_t format_version = 1;
constexpr std::string_view equals = " = ";

std::optional<std::string_view> after(std::string_view line, std::string_view prefix) {
  return line.starts_with(prefix) ? std::optional(line.substr(prefix.size())) : std::nullopt;
}

std::optional<std::uint64_t> number_after(std::string_view line, std::string_view prefix) {
  const std::string_view digits = after(line, prefix).value_or("x");
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), number);
  return error == std::errc() && end == digits.data() + digits.size() ? std::optional(number) : std::nullopt;
}

// Editors and git may add blank lines and change the white space at the ends.
std::optional<std::string> next_statement(cli::LineReader& lines) {
  while (auto line = lines.next()) {
    const auto first = line->find_first_not_of(" \t");
    if (first != std::string::npos && (*line)[first] != '#')
      return line->substr(first, line->find_last_not_of(" \t") + 1 - first);
  }
  return {};
}

// Both are lists like "legacy 10.5.5.12a, legacy 10.5.1.6". The first of the findings that say the same is
// kept.
bool differs_by_repeats(const std::string& stored, const std::string& found) {
  const auto kinds = [](const std::string& list) {
    std::set<std::string> all;
    for (std::size_t at = 0; at < list.size(); at = std::min(list.find(", ", at), list.size()) + 2)
      all.insert(list.substr(at, list.find(' ', at) - at));
    return all;
  };
  return found.size() < stored.size() && stored.starts_with(found.substr(0, found.find(", ")) + ", ") &&
         kinds(stored) == kinds(found);
}

}  // namespace

std::string baseline_header(const std::vector<std::string>& fields) {
  std::string text = "gmm-baseline " + std::to_string(format_version) +
                     "\n# Fields and rules that are not listed here are not compared.\n";
  std::set<std::string> known(fields.begin(), fields.end());
  for (const RuleInfo& rule : all_rules()) known.insert(std::string(finding_prefix) + rule.name);
  for (const std::string& name : known) text.append("known ").append(name) += '\n';
  return text;
}

std::string baseline_capture(const std::string& name) {
  return "\ncapture " + nlohmann::json(name).dump() + '\n';
}

std::string baseline_frame(const Snapshot& snapshot) {
  if (snapshot.entries.empty()) return {};
  std::string text = "frame " + std::to_string(snapshot.frame) + '\n';
  for (const auto& [name, value] : snapshot.entries)
    text.append("  ").append(name).append(equals).append(value) += '\n';
  return text;
}

Baseline::Baseline(cli::ByteSource source) {
  cli::LineReader lines(std::move(source));
  const auto fault = [&](const std::string& what) {
    return cli::InputError("line " + std::to_string(lines.line_number()) + ": " + what);
  };
  const auto version = number_after(next_statement(lines).value_or(""), "gmm-baseline ");
  if (!version) throw cli::InputError("it does not start with 'gmm-baseline', so it is not a baseline");
  if (version != format_version)
    throw cli::InputError("it has format version " + std::to_string(*version) +
                          ", which needs a later gmm-check");

  std::uint64_t frame = 0;
  bool ended = false;
  while (const auto line = next_statement(lines)) {
    if (ended) throw fault("there is text after 'end'");
    lines_.write(*line + '\n');
    if (const auto name = after(*line, "known "); name && offsets_.empty()) {
      known_.emplace(*name);
    } else if (const auto quoted = after(*line, "capture \"")) {
      const auto capture = nlohmann::json::parse(line->substr(line->find('"')), nullptr, false);
      if (!capture.is_string() || !offsets_.emplace(capture, lines_.size()).second)
        throw fault("the capture's name is malformed, or stands twice");
      frame = 0;
    } else if (const auto number = number_after(*line, "frame "); number && !offsets_.empty()) {
      if (*number <= frame) throw fault("the frames are not in rising order");
      frame = *number;
    } else if (*line == "end") {
      ended = true;
    } else if (frame == 0 || line->find(equals) == std::string::npos) {
      throw fault("this is not a line of a baseline");
    }
  }
  if (!ended) throw cli::InputError("it lacks its last line, 'end', so it is cut short");
}

// This rule came with the first release that gives a finding once for each message.
bool Baseline::has_each_finding_once() const {
  return known_.contains(std::string(finding_prefix) + info_of(Rule::rand_reused).name);
}

std::vector<std::string> Baseline::captures() const {
  std::vector<std::string> names;
  names.reserve(offsets_.size());
  for (const auto& [name, offset] : offsets_) names.push_back(name);
  return names;
}

Comparison::Comparison(const Baseline& baseline, const std::string& capture, Sink sink)
    : baseline_(baseline),
      sink_(std::move(sink)),
      lines_(baseline.lines_.from(baseline.offsets_.at(capture)), 4 * cli::longest_line),
      line_(lines_.next()) {
  read_next();
}

void Comparison::read_next() {
  expected_.reset();
  const auto frame = number_after(line_.value_or(""), "frame ");
  if (!frame) return;
  expected_ = Snapshot{*frame};
  while ((line_ = lines_.next()) && !line_->starts_with("capture \"") &&
         line_->find(equals) != std::string::npos) {
    const std::size_t at = line_->find(equals);
    expected_->entries[line_->substr(0, at)] = line_->substr(at + equals.size());
  }
}

void Comparison::compare(const Snapshot& actual) {
  for (; expected_ && expected_->frame < actual.frame; read_next()) report(*expected_, {expected_->frame});
  if (!expected_ || expected_->frame != actual.frame) return report({actual.frame}, actual);
  report(*expected_, actual);
  read_next();
}

void Comparison::finish() {
  for (; expected_; read_next()) report(*expected_, {expected_->frame});
}

void Comparison::report(const Snapshot& expected, const Snapshot& actual) const {
  // A message that came or went is one difference, not one for each of its fields.
  const auto type_of = [](const Snapshot& snapshot) {
    const auto type = snapshot.entries.find("gmm.type");
    return type != snapshot.entries.end() ? type->second : std::string();
  };
  if ((expected.entries.empty() || actual.entries.empty()) && type_of(expected) != type_of(actual)) {
    return sink_({actual.frame, "gmm.type", cli::printable(type_of(expected)), type_of(actual)});
  }
  std::map<std::string, Difference> both;
  for (const auto& [name, value] : expected.entries) both[name].expected = value;
  for (const auto& [name, value] : actual.entries) {
    if (baseline_.known_.contains(name) || both.contains(name)) both[name].actual = value;
  }
  for (const auto& [name, sides] : both) {
    const bool had_repeats = !baseline_.has_each_finding_once() && name.starts_with(finding_prefix) &&
                             differs_by_repeats(sides.expected, sides.actual);
    if (sides.expected != sides.actual && !had_repeats)
      sink_({actual.frame, cli::printable(name), cli::printable(sides.expected), sides.actual});
  }
}

}  // namespace gmm::check
