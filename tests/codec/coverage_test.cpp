// Keeps docs/coverage.md in step with the rule table.
#include <gtest/gtest.h>

#include <map>
#include <set>

#include "gmm/finding.h"
#include "support/files.h"

namespace gmm::test {
namespace {

struct CoverageRow {
  std::set<std::string> rules;
  bool has_reason = false;
};

std::map<std::string, CoverageRow> coverage() {
  std::map<std::string, CoverageRow> rows;
  for (const std::string& line : split(read_file(source_file("docs/coverage.md")), '\n')) {
    const Words cells = split(line, '|');
    if (cells.size() < 5 || cells[1].find_first_of("0123456789") != 1) continue;
    CoverageRow& row = rows[cells[1].substr(1, cells[1].size() - 2)];
    const Words pieces = split(cells[3], '`');
    for (std::size_t i = 1; i < pieces.size(); i += 2) row.rules.insert(pieces[i]);
    row.has_reason = cells[4].size() > 2;
  }
  return rows;
}

TEST(Coverage, EachRowHasRulesThatExistOrElseAReason) {
  const auto rows = coverage();
  EXPECT_GT(rows.size(), 100U);
  for (const auto& [clause, row] : rows) {
    EXPECT_TRUE(row.has_reason || !row.rules.empty()) << clause;
    for (const std::string& rule : row.rules) EXPECT_NE(find_rule(rule), nullptr) << clause << ' ' << rule;
  }
}

TEST(Coverage, EachRuleOfClause4StandsInTheRowsOfItsClauses) {
  auto rows = coverage();
  for (const RuleInfo& rule : all_rules()) {
    for (std::string clause : split(rule.clause, ',')) {
      std::erase(clause, ' ');
      EXPECT_TRUE(!clause.starts_with("4.") || rows[clause].rules.contains(rule.name))
          << clause << ' ' << rule.name;
    }
  }
}

}  // namespace
}  // namespace gmm::test
