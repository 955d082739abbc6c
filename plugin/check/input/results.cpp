#include "input/results.h"

#include "results_format.h"
#include "text_input.h"

namespace gmm::check {

Context Entry::context() const { return results::unpack(packed_context, other_size); }

std::string EntryFinding::text() const {
  constexpr std::size_t room_for_names = 128;
  std::string line;
  line.reserve(sentence.size() + room_for_names);
  line.append(name_of(kind))
      .append(" ")
      .append(info_of(rule).name)
      .append(" [")
      .append(clause)
      .append("]: ")
      .append(sentence);
  if (side != Side::unknown) line.append(" (side: ").append(name_of(side)) += ')';
  if (subscribers > 1) line += " (the same for " + std::to_string(subscribers) + " subscribers)";
  if (!accepted.empty()) line.append(" (accepted: ").append(accepted) += ')';
  return line;
}

std::string Procedure::reason() const {
  if (cause && outcome == Outcome::rejected)
    return "rejected: " + std::string(name_of_cause(cause_list_of(kind), *cause).view());
  switch (outcome) {
    case Outcome::rejected: return "rejected: with no cause, as by an Authentication and ciphering reject";
    case Outcome::aborted: return "aborted: another procedure took its place";
    case Outcome::unanswered: return "unanswered: no answer came";
    case Outcome::incomplete: return "incomplete: no complete followed the accept";
    default: return name_of(outcome);
  }
}

std::string Procedure::explained_reason() const {
  return explanation.empty() ? reason() : reason().append(". ").append(explanation);
}

const Subscriber& Results::subscriber(std::uint32_t number) const {
  static const Subscriber nobody;
  return number < subscribers.size() && subscribers[number] ? *subscribers[number] : nobody;
}

std::string Results::name_of_subscriber(std::uint32_t number) const {
  if (number == 0) return {};
  const std::string& imsi = subscriber(number).imsi;
  return "subscriber " + std::to_string(number) + (imsi.empty() ? "" : " (IMSI " + imsi + ')');
}

std::span<const EntryFinding> Results::findings_of(std::size_t entry) const {
  const auto [first, last] = std::equal_range(findings.begin(), findings.end(), EntryFinding{entry},
                                              [](auto& one, auto& other) { return one.entry < other.entry; });
  return {first, last};
}

std::uint64_t Results::ciphered_frames() const {
  std::uint64_t sum = 0;
  for (const auto& [reason, count] : closed_frames) sum += count;
  return sum;
}

std::string_view Results::keep(std::string_view text) {
  const auto known = known_texts_.find(text);
  return known != known_texts_.end() ? *known
                                     : *known_texts_.insert(texts_.emplace_back(cli::printable(text))).first;
}

}  // namespace gmm::check
