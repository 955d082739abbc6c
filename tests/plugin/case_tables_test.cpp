// Runs each row of the tables of captures; docs/testing.md explains their `expect` column.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <set>

#include "support/tshark.h"

namespace gmm::test {
namespace {

struct Case {
  Path capture;
  std::string topic, expect;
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
    for (const Words& row : read_table(table))
      cases.push_back({folder / row.at(0), row.at(1), row.at(2), row.at(3)});
  }
  if (cases.empty()) throw std::runtime_error("no cases in " + folder.string());
  return cases;
}

bool has_any(const Words& values, const std::string& alternatives) {
  const Words wanted = split(alternatives, '|');
  return std::find_first_of(values.begin(), values.end(), wanted.begin(), wanted.end()) != values.end();
}

std::string text_of(const nlohmann::json& value) {
  return value.is_null() ? "None" : value.is_string() ? value.get<std::string>() : value.dump();
}

std::string rest_of(const Words& words, std::size_t first) {
  std::string rest;
  for (const std::string& word : std::span(words).subspan(first))
    rest.append(rest.empty() ? "" : " ").append(word);
  return rest;
}

std::string in_lower_case(std::string text) {
  std::ranges::transform(text, text.begin(), [](unsigned char letter) { return std::tolower(letter); });
  return text;
}

/// Most of a row's time goes into starting tshark, so the parts share their runs.
class CaseChecker {
 public:
  explicit CaseChecker(Path capture) : capture_(std::move(capture)) {}

  void check(const std::string& expect) {
    for (const std::string& word : split(expect, ' ')) {
      if (word.starts_with("gmm.") && std::ranges::count(names_, word) == 0) names_.push_back(word);
    }
    for (const std::string& part : split(expect, ';')) {
      SCOPED_TRACE(part);
      Words words = split(part, ' ');
      std::erase(words, "");
      const bool is_trusted = words.at(0) == "if";
      if (is_trusted == trusted_.empty()) {
        trusted_ = is_trusted ? trusting : Words();
        frames_.clear();
        reports_.clear();
      }
      if (is_trusted) {
        words.erase(words.begin(), words.begin() + 2);
      }
      std::isdigit(words.at(0)[0]) != 0 ? check_frame(words) : check_capture(words);
    }
  }

 private:
  [[nodiscard]] Words gate(const Words& options) const {
    return Words{capture_} + options + (trusted_.empty() ? Words{} : Words{"--trust-capture"});
  }
  const nlohmann::json& report(const Words& options = {}) {
    if (!reports_.contains(options)) reports_[options] = json_report(gate(options));
    return reports_[options];
  }
  const Table& frames() {
    if (frames_.empty()) frames_ = fields(capture_, rest_of(names_, 0), trusted_ + Words{"-2"});
    return frames_;
  }
  Words values_of(const std::string& frame, const std::string& name) {
    return split(frames().at(std::stoul(frame) - 1).at(std::ranges::find(names_, name) - names_.begin()),
                 ',');
  }

  static void check_value(const nlohmann::json& object, const Words& words) {
    if (words.at(2) == "omits") {
      EXPECT_THAT(text_of(object["explanation"]), testing::Not(testing::HasSubstr(rest_of(words, 3))));
      return;
    }
    ASSERT_THAT(words.at(3), testing::AnyOf("=", "!="));
    EXPECT_EQ(has_any({text_of(object.at(words[2]))}, rest_of(words, 4)), words[3] == "=") << object;
  }

  void check_soundness() {
    for (const Words& passes : {Words{}, replacing})
      EXPECT_THAT(column(fields(capture_, "gmm.finding.kind", passes + trusted_)),
                  testing::Not(testing::HasSubstr("violation")));
    EXPECT_THAT(column(frames()), testing::Not(testing::HasSubstr("violation")));
    EXPECT_EQ((report()["exit_status"] == 0 ? report() : report({"--allow-empty"}))["exit_status"], 0);
  }

  void check_capture(const Words& words) {
    const std::string& verb = words[0];
    const auto has = [&](const char* list, const auto& fits) {
      return std::ranges::any_of(report()[list], fits);
    };
    if (verb == "sound") {
      check_soundness();
    } else if (verb == "gate") {
      EXPECT_EQ(report({words.begin() + 2, words.end()})["exit_status"], std::stoi(words.at(1)));
    } else if (verb == "blames" || verb == "spares") {
      EXPECT_EQ(has("findings",
                    [&](auto& one) { return one["kind"] == "violation" && one["side"] == words.at(1); }),
                verb == "blames")
          << report()["findings"];
    } else if (verb == "no") {
      EXPECT_THAT(split(column(frames(), 2), ' '),
                  testing::Each(testing::Not(testing::HasSubstr(words.at(1)))));
    } else if (verb == "none") {
      EXPECT_FALSE(
          has("procedures", [&](auto& one) { return has_any({text_of(one["outcome"])}, words.at(1)); }));
    } else if (verb == "troubled" || verb == "untroubled") {
      EXPECT_EQ(report()["summary"]["troubles"].empty(), verb == "untroubled") << report()["summary"];
    } else if (verb == "trouble") {
      Words values;
      for (const auto& trouble : report()["summary"]["troubles"])
        values.push_back(text_of(trouble.at(words.at(1))));
      EXPECT_THAT(values, testing::Contains(rest_of(words, 3)));
    } else if (verb == "procedure" || verb == "loss") {
      const nlohmann::json& all = report()[verb == "loss" ? "losses" : "procedures"];
      const auto found =
          std::ranges::find_if(all, [&](auto& one) { return one["frame"] == std::stoi(words.at(1)); });
      ASSERT_NE(found, all.end());
      check_value(*found, words);
    } else if (verb == "says") {
      EXPECT_THAT(in_lower_case(run(Words{"gmm-check"} + gate({"--summary"})).out),
                  testing::HasSubstr(in_lower_case(rest_of(words, 1))));
    } else if (verb == "messages") {
      EXPECT_EQ(report()["totals"]["messages"], std::stoi(words.at(1)));
    } else {
      ASSERT_THAT(verb, testing::AnyOf("subscribers", "procedures"));
      const Statistics counts(capture_, trusted_);
      EXPECT_EQ(counts[verb == "subscribers" ? "Subscribers" : "Procedures"], std::stol(words.at(1)));
    }
  }

  void check_frame(const Words& words) {
    const std::string& frame = words[0];
    if (words.at(1) == "has") {
      const Words kinds = values_of(frame, "gmm.finding.kind"),
                  clauses = values_of(frame, "gmm.finding.clause");
      bool matches = false;
      for (std::size_t i = 0; i < kinds.size(); ++i)
        matches |=
            has_any({kinds[i]}, words.at(2)) && (words.size() == 3 || clauses[i].starts_with(words[3]));
      EXPECT_TRUE(matches) << testing::PrintToString(kinds) << testing::PrintToString(clauses);
    } else if (words[1] == "shows") {
      EXPECT_THAT(tshark(Words{"-r", capture_, "-V", "-Y", "frame.number == " + frame} + trusted_),
                  testing::HasSubstr("\nGPRS Mobility Management"));
    } else if (words[1] == "lacks") {
      EXPECT_THAT(values_of(frame, "gmm.finding.rule"), testing::Not(testing::Contains(words.at(2))));
    } else if (const Words values = values_of(frame, words[1]); words.at(2) == "absent") {
      EXPECT_THAT(values, testing::IsEmpty());
    } else {
      ASSERT_THAT(words[2], testing::AnyOf("=", "!="));
      EXPECT_EQ(has_any(values, words.at(3)), words[2] == "=") << testing::PrintToString(values);
    }
  }

  Path capture_;
  Words trusted_;
  Words names_ = {"gmm.finding.kind", "gmm.finding.clause", "gmm.finding.rule"};
  Table frames_;
  std::map<Words, nlohmann::json> reports_;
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

TEST(SuiteCaptures, AreReadAsTheirRowsSay) {
  if (real_data().empty()) GTEST_SKIP() << "GMM_REAL_DATA is not set";
  for (const Case& row : cases_in(real_data() / "suite")) {
    SCOPED_TRACE(row.capture.string());
    CaseChecker(row.capture).check(row.expect);
  }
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
