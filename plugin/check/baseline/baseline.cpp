#include "baseline/baseline.h"

#include <charconv>
#include <cstring>
#include <nlohmann/json.hpp>

#include "baseline/snapshots.h"

namespace gmm::check {
namespace {

// Editors and git may add blank lines and change the white space at the ends.
std::optional<std::string_view> next_statement(cli::LineReader& lines) {
  while (auto line = lines.next_view()) {
    const auto is_blank = [](char letter) { return letter == ' ' || letter == '\t'; };
    while (!line->empty() && is_blank(line->front())) line->remove_prefix(1);
    while (!line->empty() && is_blank(line->back())) line->remove_suffix(1);
    if (!line->empty() && line->front() != '#') return line;
  }
  return {};
}

// From the end, since most values are short.
bool has_equals_sign(std::string_view line) {
  for (; line.size() >= equals_sign.size(); line.remove_suffix(1)) {
    if (std::memcmp(&line[line.size() - equals_sign.size()], equals_sign.data(), equals_sign.size()) == 0)
      return true;
  }
  return false;
}

bool is_of_gmm_message(std::string_view line) {
  static const std::set<std::string_view> names = [] {
    std::set<std::string_view> all = {Entry().name()};
    for (int type = 0; type <= UINT8_MAX; ++type) all.insert(name_of(static_cast<MessageType>(type)));
    return all;
  }();
  return line.starts_with("gmm.type = ") || (line.size() > 3 && names.contains(line.substr(3)));
}

// It stands among the known names, where earlier releases pass over it.
std::string name_of_edition(unsigned edition) { return "edition-" + std::to_string(edition); }

constexpr std::string_view version_prefix = "gmm-baseline ";
constexpr const char* foreign_line = "this is not a line of a baseline";

}  // namespace

std::optional<std::uint64_t> number_after(std::string_view line, std::string_view prefix) {
  if (!line.starts_with(prefix)) return {};
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(line.data() + prefix.size(), line.data() + line.size(), number);
  return error == std::errc() && end == line.data() + line.size() ? std::optional(number) : std::nullopt;
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

std::string baseline_header(BaselineFormat format, const Ignored& ignored) {
  std::string text = "gmm-baseline " + std::to_string(static_cast<int>(format)) + '\n';
  if (format == BaselineFormat::behaviour) {
    text += "# What each subscriber did. Values are in hex; the words after them are not compared.\n";
    for (const std::string& name : ignored.names()) text.append("ignore ").append(name) += '\n';
    return text;
  }
  text += "# A field or rule is compared only if it is listed here, or stored for that frame.\n";
  text.append("known ").append(name_of_edition(rules_edition)) += '\n';
  for (const std::string& name : stored_names()) text.append("known ").append(name) += '\n';
  return text;
}

std::string baseline_capture(const std::string& name) {
  return "\ncapture " + nlohmann::json(name).dump() + '\n';
}

std::string baseline_end(BaselineFormat format) {
  if (format == BaselineFormat::fields) return "end\n";
  std::set<std::string_view> names;
  for (const RuleInfo& rule : all_rules()) names.insert(rule.name);
  std::string text =
      "\n# A new finding counts only if its rule is listed here.\nrules " + name_of_edition(rules_edition);
  for (const std::string_view name : names) (text += ' ') += name;
  return text + "\nend\n";
}

std::optional<std::uint64_t> read_baseline_version(cli::LineReader& lines) {
  return number_after(next_statement(lines).value_or(""), version_prefix);
}

Baseline::Baseline(cli::ByteSource source) {
  cli::LineReader lines(std::move(source));
  const auto fault = [&](const std::string& what) {
    return cli::InputError("line " + std::to_string(lines.line_number()) + ": " + what);
  };
  const std::string_view first = next_statement(lines).value_or("");
  const auto version = number_after(first, version_prefix);
  if (const char* cause = cli::text_fault(first)) throw fault(cause);
  if (!version) throw cli::InputError("it does not start with 'gmm-baseline', so it is not a baseline");
  if (version != 1 && version != 2)
    throw cli::InputError("it has format version " + std::to_string(*version) +
                          ", which needs a later gmm-check");
  format_ = static_cast<BaselineFormat>(*version);
  const bool has_fields = format_ == BaselineFormat::fields;

  Part* part = nullptr;
  bool ended = false;
  while (const auto line = next_statement(lines)) {
    if (ended) throw fault("there is text after 'end'");
    if (has_fields && part == nullptr && line->starts_with("known ")) {
      known_.emplace(line->substr(6));
    } else if (!has_fields && part == nullptr && line->starts_with("ignore ")) {
      ignored_.emplace_back(line->substr(7));
    } else if (!has_fields && line->starts_with("rules ")) {
      add_names(line->substr(6), finding_prefix);
    } else if (line->starts_with("capture \"")) {
      const auto name = nlohmann::json::parse(line->substr(line->find('"')), nullptr, false);
      if (!name.is_string() || has(name)) throw fault("the capture's name is malformed, or stands twice");
      part = &parts_.try_emplace(name, Part{size_of_lines(), size_of_lines(), parts_.size()}).first->second;
      position_ = 0;
    } else if (*line == "end") {
      ended = true;
    } else {
      const char* wrong = part == nullptr ? foreign_line
                          : has_fields    ? add_line_of_fields(*line)
                                          : add_line_of_behaviour(*line);
      if (wrong != nullptr) throw fault(wrong);
      part->end = size_of_lines();
      part->has_gmm = part->has_gmm || is_of_gmm_message(*line);
      if (last_lines_.size() >= 1 << 16) store_last_lines();
    }
  }
  if (!ended) throw cli::InputError("it lacks its last line, 'end', so it is cut short");
  store_last_lines();
  for (unsigned edition = 2; edition <= rules_edition; ++edition) {
    if (knows(std::string(has_fields ? "" : finding_prefix) + name_of_edition(edition))) edition_ = edition;
  }
}

bool Baseline::excuses_field(std::string_view name, std::string_view stored, std::string_view found) const {
  // Before the third edition, a feature that was left out had no value.
  const auto without_zeros = [](std::string values) {
    std::erase_if(values, [](char letter) { return letter == '0' || letter == ',' || letter == ' '; });
    return values;
  };
  if (edition_ < 3 && name.starts_with("gmm.ra_cap.effective.") && !name.ends_with("_class") &&
      stored.size() < found.size() && without_zeros(std::string(stored)) == without_zeros(std::string(found)))
    return true;
  // More failures are explained now, and in more words.
  if (edition_ < 3 && name.starts_with("gmm.procedure.expla")) return true;
  if (edition_ > 1) return false;
  // SM and paging now have subscribers and procedures too, which shifts the numbers, and SM ends contexts.
  constexpr std::string_view renumbered[] = {"gmm.subscriber", "gmm.procedure.number",
                                             "gmm.pdp_status.deactivated_nsapi"};
  // These are now found in more places.
  constexpr std::string_view extended[] = {"gmm.subscriber.imsi", "gmm.carrier", "gmm.ps_ho.",
                                           "gmm.element.nas_container_for_ps_ho"};
  // `accepted` is now harder to earn, and an SM message can decide what was unseen. A reject stays one.
  const bool is_outcome = name == "procedure" || name == "gmm.procedure.outcome";
  return std::ranges::count(renumbered, name) != 0 ||
         (is_outcome && stored.find(name_of(Outcome::rejected)) == std::string_view::npos) ||
         (stored.empty() &&
          std::ranges::any_of(extended, [&](std::string_view start) { return name.starts_with(start); }));
}

bool Baseline::excuses(std::string_view rule, std::string_view stored, std::string_view found,
                       bool is_misframed) const {
  if (edition_ == rules_edition) return false;
  const RuleInfo* known = find_rule(rule);
  if (known == nullptr || edition_of(known->rule) > edition_) return true;
  // Each edition proves other things, and the first gave each consequence of a fault of framing a finding.
  return (!stored.empty() && !found.empty()) || (is_misframed && found.empty());
}

void Baseline::store_last_lines() {
  if (!last_lines_.empty()) lines_.write(last_lines_);
  last_lines_.clear();
}

void Baseline::add_names(std::string_view list, std::string_view prefix) {
  while (!list.empty()) {
    const std::string_view name = list.substr(0, list.find(' '));
    known_.insert(std::string(prefix).append(name));
    list.remove_prefix(std::min(name.size() + 1, list.size()));
  }
}

[[gnu::flatten]] const char* Baseline::add_line_of_fields(std::string_view line) {
  if (const auto frame = number_after(line, "frame ")) {
    if (*frame <= position_) return "the frames are not in rising order";
    position_ = *frame;
    (last_lines_ += "frame " + std::to_string(*frame)) += '\n';
    return nullptr;
  }
  if (position_ == 0 || !has_equals_sign(line)) return foreign_line;
  ((last_lines_ += "  ") += line) += '\n';
  return nullptr;
}

const char* Baseline::add_line_of_behaviour(std::string_view line) {
  const bool is_message = line.starts_with("ul ") || line.starts_with("dl ") || line.starts_with("-- ");
  const bool is_detail = !is_message && has_equals_sign(line);
  const bool is_subscriber = !is_message && !is_detail && line.starts_with("subscriber ");
  if (!is_subscriber && !(is_message && position_ >= 1) && !(is_detail && position_ == 2))
    return foreign_line;
  position_ = is_subscriber ? 1 : 2;
  ((last_lines_ += is_detail ? "  " : "") += cli::printable(line)) += '\n';
  return nullptr;
}

std::vector<std::string> Baseline::captures() const {
  std::vector<std::string> names(parts_.size());
  for (const auto& [name, part] : parts_) names[part.place] = name;
  return names;
}

bool Baseline::is_up_to_date() const {
  const auto is_known = [&](std::string_view name) { return knows(name); };
  const auto knows_rule = [&](const RuleInfo& rule) {
    return knows(std::string(finding_prefix) + rule.name);
  };
  return edition_ == rules_edition &&
         (format_ == BaselineFormat::fields ? std::ranges::all_of(stored_names(), is_known)
                                            : std::ranges::all_of(all_rules(), knows_rule));
}

cli::ByteSource Baseline::lines_of(const std::string& capture) const {
  const Part part = parts_.at(capture);
  return lines_.from(part.start, part.end);
}

}  // namespace gmm::check
