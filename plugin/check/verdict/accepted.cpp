#include "verdict/accepted.h"

#include <fnmatch.h>

#include <algorithm>
#include <filesystem>
#include <iostream>

#include "table.h"

namespace gmm::check {
namespace {

enum AcceptanceColumn : std::uint8_t { pattern_column, rule_column, reason_column };

const RuleInfo* rule_named(std::string_view cell) {
  std::string name(cell);
  for (char& letter : name)
    letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  return find_rule(name);
}

// "Capture file" outranks "Capture date", and "Reason for it" outranks "Comment". "Filed by" is no file.
int fit_of_heading(std::size_t column, std::string_view heading) {
  struct Word {
    AcceptanceColumn column;
    std::string_view text;
    int fit;
  };
  constexpr Word words[] = {{pattern_column, "capture", 4},    {pattern_column, "pattern", 4},
                            {pattern_column, "file", 4},       {pattern_column, "pcap", 2},
                            {pattern_column, "path", 2},       {rule_column, "rule", 4},
                            {rule_column, "finding", 2},       {reason_column, "reason", 4},
                            {reason_column, "why", 4},         {reason_column, "comment", 2},
                            {reason_column, "note", 2},        {reason_column, "remark", 2},
                            {reason_column, "description", 2}, {reason_column, "justification", 2},
                            {reason_column, "explanation", 2}};
  constexpr std::string_view endings[] = {"", "name", "file", "filename", "path", "pattern", "id", "ing"};
  const auto singular = [](std::string name) {
    return name.ends_with('s') ? name.erase(name.size() - 1) : name;
  };
  const std::string whole = singular(cli::plain_name(heading));
  const std::string first = singular(cli::plain_name(heading.substr(0, heading.find_first_of(" _-/("))));
  for (const Word& word : words) {
    if (word.column != column || !whole.starts_with(word.text)) continue;
    if (std::ranges::count(endings, std::string_view(whole).substr(word.text.size())) != 0) return word.fit;
    if (first == word.text) return word.fit - 1;
  }
  return 0;
}

constexpr cli::TableForm acceptance_form{
    3, fit_of_heading, [](const cli::ColumnPlaces& places) { return places[0] && places[1] && places[2]; },
    [](std::string_view cell) { return rule_named(cell) != nullptr; }, rule_column};

std::string reason_in(const cli::TableRow& row, bool is_last) {
  std::string reason = row.cells[reason_column];
  // In the last column it may have the separator in it.
  for (const std::string& part : is_last ? std::span(row.surplus) : std::span<const std::string>()) {
    if (!reason.empty() && (row.separator == ',' || row.separator == ';')) reason += row.separator;
    reason.append(reason.empty() ? "" : " ").append(part);
  }
  std::ranges::replace(reason, '\n', ' ');
  return reason;
}

std::string normal_path(const std::string& path) { return std::filesystem::path(path).lexically_normal(); }

}  // namespace

bool Acceptance::covers(const std::string& path) const {
  const std::string whole = normal_path(path), wanted = normal_path(pattern);
  for (std::size_t start = 0;; start = whole.find('/', start) + 1) {
    const char* tail = whole.c_str() + start;
    if (wanted == tail || ::fnmatch(wanted.c_str(), tail, FNM_PATHNAME | FNM_PERIOD) == 0) return true;
    if (whole.find('/', start) == std::string::npos) return false;
  }
}

std::string Acceptance::name() const {
  return "line " + std::to_string(line) + ": " + cli::printable(pattern) + ' ' + info_of(rule).name;
}

Acceptances parse_acceptances(std::string_view contents) {
  Acceptances found;
  cli::TableReader reader(contents, acceptance_form);
  while (const std::optional<cli::TableRow> row = reader.next()) {
    const std::string line = "line " + std::to_string(row->line);
    if (row->hash != cli::TableRow::Hash::none) {
      found.remarks.push_back(line + ": " + cli::hash_remark);
      continue;
    }
    const RuleInfo* rule = rule_named(row->cells[rule_column]);
    const std::string &pattern = row->cells[pattern_column],
                      reason = reason_in(*row, reader.is_last(reason_column));
    if (row->text_fault != nullptr) {
      found.remarks.push_back(line + ": " + row->text_fault);
      if (rule == nullptr || cli::text_fault(pattern + reason) != nullptr)
        throw cli::InputError(found.remarks.back());
    }
    if (rule == nullptr)
      throw cli::InputError(
          line +
          " names no rule. A row has a pattern for the capture, a rule and a reason, in that "
          "order or under the headings capture, rule and reason");
    if (pattern.empty()) throw cli::InputError(line + " gives no pattern for the capture. Write * for all");
    if (reason.empty()) throw cli::InputError(line + " gives no reason. Say why this finding is accepted");
    found.rows.push_back({row->line, pattern, rule->rule, cli::printable(reason)});
  }
  return found;
}

std::vector<Acceptance> read_acceptances(const std::string& path) try {
  Acceptances found = parse_acceptances(cli::read_whole_file(path, cli::longest_table));
  for (const std::string& remark : found.remarks)
    std::cerr << "gmm-check: --accept " << cli::printable(path) << ": " << remark << ".\n";
  return std::move(found.rows);
} catch (const cli::InputError& error) {
  throw cli::InputError("--accept " + path + ": " + error.what());
}

}  // namespace gmm::check
