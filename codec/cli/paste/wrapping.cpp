#include "wrapping.h"

#include "gmm/message_table.h"
#include "peel.h"

namespace gmm::cli {
namespace {

// In digits. Nothing wraps at fewer than four octets, and few tools at fewer than 16.
constexpr std::size_t narrowest_wrap = 8, usual_wrap = 32;
constexpr std::size_t most_lines = 160;

bool breaks_framing(Rule rule) {
  constexpr Rule rules[] = {Rule::message_too_short,     Rule::not_gmm,
                            Rule::unknown_message_type,  Rule::mandatory_element_missing,
                            Rule::mandatory_element_cut, Rule::optional_element_cut,
                            Rule::comprehension_required};
  return std::find(std::begin(rules), std::end(rules), rule) != std::end(rules);
}

bool is_oddity(Rule rule) {
  return rule == Rule::unknown_element || rule == Rule::element_repeated ||
         rule == Rule::element_out_of_sequence;
}

bool has_even_width(std::span<const HexLine> lines) {
  const std::size_t width = lines[0].digits.size();
  return lines.back().digits.size() <= width &&
         std::all_of(lines.begin(), lines.end() - 1,
                     [&](const HexLine& line) { return line.digits.size() == width; });
}

// MM, EMM and SM, which stand beside GMM in the same logs.
bool starts_like_other_protocol(const HexLine& line) {
  return line.digits.starts_with("05") || line.digits.starts_with("07") ||
         line.digits.find_first_of("aA") == 1;
}

}  // namespace

OctetString octets_of(std::span<const HexLine> lines) {
  std::string digits;
  for (const HexLine& line : lines) digits += line.digits;
  digits.resize(digits.size() / 2 * 2);
  return from_hex(digits).value_or(OctetString());
}

Wrapping::Fit Wrapping::judge(std::span<const HexLine> lines) const {
  std::size_t digits = 0;
  for (const HexLine& line : lines) digits += line.digits.size();
  Subject subject{octets_of(lines), context_, element_};
  if (element_ != nullptr) {
    Findings findings;
    decode_element(*element_, subject.octets, context_, findings);
    return {false, digits % 2 == 0 && !findings.has(Kind::violation), findings.size()};
  }
  const Peeled peeled = peel(subject);
  if (!peeled.carriers.empty()) return {true, digits % 2 == 0 && peeled.is_whole};
  const auto decoded = decode_message(subject.octets, context_);
  const Findings& findings = decoded.findings;
  return {decoded.value.type && find_table(*decoded.value.type, Direction::unknown) != nullptr &&
              decoded.value.skip_indicator == 0,
          digits % 2 == 0 && std::none_of(findings.begin(), findings.end(),
                                          [](auto& finding) { return breaks_framing(finding.rule); }),
          static_cast<std::size_t>(std::count_if(findings.begin(), findings.end(),
                                                 [](auto& finding) { return is_oddity(finding.rule); }))};
}

bool Wrapping::may_continue(std::span<const HexLine> lines, const HexLine& next) const {
  if (next.starts_anew || lines.size() >= most_lines ||
      lines.back().digits.size() < (element_ != nullptr ? usual_wrap : narrowest_wrap))
    return false;
  const Fit own = judge({&next, 1});
  return !(own.has_start && own.is_whole && is_whole(lines));
}

std::size_t Wrapping::lines_in_first(std::span<const HexLine> lines) const {
  if (lines.size() == 1) return 1;
  const Fit alone = judge(lines.first(1));
  // A line that looks like a message is one, unless the layout of a wrap and a sound result say otherwise.
  std::size_t plain = 1;
  while (plain < lines.size() && !judge(lines.subspan(plain, 1)).has_start) ++plain;
  for (std::size_t count = lines.size(); count > 1; --count) {
    const auto part = lines.first(count);
    if ((count > plain || element_ != nullptr) &&
        (alone.is_whole || !has_even_width(part) || lines[0].digits.size() < usual_wrap))
      continue;
    const Fit joined = judge(part);
    if (joined.is_whole && (!alone.is_whole || joined.oddities <= alone.oddities)) return count;
  }
  // A faulty message may be wrapped too.
  std::size_t count = 1;
  while (alone.has_start && !alone.is_whole && lines[0].digits.size() >= usual_wrap && count < plain &&
         has_even_width(lines.first(count + 1)) && !starts_like_other_protocol(lines[count]))
    ++count;
  return count;
}

}  // namespace gmm::cli
