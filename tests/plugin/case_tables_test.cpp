// Runs each row of the tables of captures; docs/testing.md explains their `expect` column.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <set>

#include "support/tshark.h"

namespace gmm::test {
namespace {

struct Case {
  Path capture;
  std::string expect;
  std::string why;
};

void PrintTo(const Case& row, std::ostream* out) { *out << row.capture.filename().string(); }

std::vector<Case> cases_in(const Path& folder) {
  std::set<Path> tables;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (entry.path().extension() == ".tsv") tables.insert(entry);
  }
  std::vector<Case> cases;
  for (const Path& table : tables) {
    for (const Words& row : read_table(table)) cases.push_back({folder / row.at(0), row.at(2), row.at(3)});
  }
  if (cases.empty()) throw std::runtime_error("no cases in " + folder.string());
  return cases;
}

bool has_any(const Words& values, const std::string& alternatives) {
  const Words wanted = split(alternatives, '|');
  return std::find_first_of(values.begin(), values.end(), wanted.begin(), wanted.end()) != values.end();
}

class CaseChecker {
 public:
  explicit CaseChecker(Path capture) : capture_(std::move(capture)) {}

  void check(const std::string& expect) {
    for (const std::string& part : split(expect, ';')) {
      SCOPED_TRACE(part);
      Words words = split(part, ' ');
      std::erase(words, "");
      if (words.at(0) == "if") {
        trusted_ = trusting;
        words.erase(words.begin(), words.begin() + 2);
      }
      std::isdigit(words.at(0)[0]) != 0 ? check_frame(words) : check_capture(words);
    }
  }

 private:
  [[nodiscard]] Finished gate(const Words& options) const {
    return run(Words{"gmm-check", capture_} + options +
               (trusted_.empty() ? Words{} : Words{"--trust-capture"}));
  }
  [[nodiscard]] nlohmann::json report() const {
    return nlohmann::json::parse(gate({"--format", "json"}).out);
  }

  void check_procedure(const Words& words) const {
    const nlohmann::json procedures = report()["procedures"];
    const auto found = std::find_if(
        procedures.begin(), procedures.end(),
        [&](const nlohmann::json& procedure) { return procedure["frame"] == std::stoi(words.at(1)); });
    ASSERT_NE(found, procedures.end());
    const nlohmann::json& value = found->at(words.at(2));
    ASSERT_THAT(words.at(3), testing::AnyOf("=", "!="));
    EXPECT_EQ(has_any({value.is_string() ? value.get<std::string>() : value.dump()}, words.at(4)),
              words[3] == "=")
        << value;
  }

  void check_capture(const Words& words) const {
    if (words[0] == "sound") {
      for (const Words& passes : {Words{}, Words{"-2"}, replacing})
        EXPECT_THAT(column(fields(capture_, "gmm.finding.kind", passes + trusted_)),
                    testing::Not(testing::HasSubstr("violation")));
      EXPECT_EQ(gate({"--allow-empty"}).status, 0);
    } else if (words[0] == "gate") {
      EXPECT_EQ(gate({words.begin() + 2, words.end()}).status, std::stoi(words.at(1)));
    } else if (words[0] == "blames" || words[0] == "spares") {
      const nlohmann::json findings = report()["findings"];
      const bool blames = std::any_of(findings.begin(), findings.end(), [&](const nlohmann::json& finding) {
        return finding["kind"] == "violation" && finding["side"] == words.at(1);
      });
      EXPECT_EQ(blames, words[0] == "blames") << findings;
    } else if (words[0] == "procedure") {
      check_procedure(words);
    } else if (words[0] == "messages") {
      EXPECT_EQ(report()["totals"]["messages"], std::stoi(words.at(1)));
    } else {
      ASSERT_THAT(words[0], testing::AnyOf("subscribers", "procedures"));
      const Statistics counts(capture_, trusted_);
      EXPECT_EQ(counts[words[0] == "subscribers" ? "Subscribers" : "Procedures"], std::stol(words.at(1)));
    }
  }

  [[nodiscard]] Table values_of(const std::string& frame, const std::string& names) const {
    Table values;
    const Table table = fields(capture_, names, trusted_ + Words{"-2"});
    for (const std::string& cell : table.at(std::stoul(frame) - 1)) values.push_back(split(cell, ','));
    return values;
  }

  void check_frame(const Words& words) const {
    if (words.at(1) == "has") {
      const Table found = values_of(words[0], "gmm.finding.kind gmm.finding.clause");
      bool matches = false;
      for (std::size_t i = 0; i < found[0].size(); ++i)
        matches |=
            has_any({found[0][i]}, words.at(2)) && (words.size() == 3 || found[1][i].starts_with(words[3]));
      EXPECT_TRUE(matches) << testing::PrintToString(found);
    } else if (words[1] == "shows") {
      EXPECT_THAT(tshark(Words{"-r", capture_, "-V", "-Y", "frame.number == " + words[0]} + trusted_),
                  testing::HasSubstr("\nGPRS Mobility Management"));
    } else if (words[1] == "lacks") {
      EXPECT_THAT(values_of(words[0], "gmm.finding.rule")[0], testing::Not(testing::Contains(words.at(2))));
    } else if (const Words values = values_of(words[0], words[1])[0]; words.at(2) == "absent") {
      EXPECT_THAT(values, testing::IsEmpty());
    } else {
      ASSERT_THAT(words[2], testing::AnyOf("=", "!="));
      EXPECT_EQ(has_any(values, words.at(3)), words[2] == "=") << testing::PrintToString(values);
    }
  }

  Path capture_;
  Words trusted_;
};

class CaseTable : public testing::TestWithParam<Case> {};
INSTANTIATE_TEST_SUITE_P(Cases, CaseTable, testing::ValuesIn(cases_in(source_file("tests/cases/captures"))),
                         [](const auto& row) { return row.param.capture.stem().string(); });

INSTANTIATE_TEST_SUITE_P(Core, CaseTable, testing::ValuesIn(cases_in(source_file("tests/cases/core"))),
                         [](const auto& row) {
                           return row.param.capture.stem().string() + std::to_string(row.index);
                         });

TEST_P(CaseTable, IsReadAsItsRowSays) {
  SCOPED_TRACE(GetParam().why);
  CaseChecker(GetParam().capture).check(GetParam().expect);
}

TEST(ReportedCaptures, AreReadAsTheirRowsSay) {
  if (real_data().empty()) GTEST_SKIP() << "GMM_REAL_DATA is not set";
  for (const Case& row : cases_in(real_data() / "reported")) {
    SCOPED_TRACE(row.capture.string());
    CaseChecker(row.capture).check(row.expect);
  }
}

}  // namespace
}  // namespace gmm::test
