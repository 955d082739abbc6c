#include <gtest/gtest.h>

#include <set>

#include "support/files.h"
#include "support/scenarios.h"
#include "support/shown.h"

namespace gmm::test {
namespace {

Table rule_cases() { return read_table(source_file("tests/cases/message_rules.tsv")); }

/// The context is a list of words. "cut" and "long" make the fault themselves; the near miss goes without
/// them.
std::vector<Finding> findings_of(const std::string& words, const std::string& hex, bool faulty) {
  OctetString octets = octets_of(hex);
  Context context;
  std::string element;
  for (const std::string& word : split(words, ' ')) {
    if (word == "ul" || word == "dl") {
      context.direction = word == "ul" ? Direction::uplink : Direction::downlink;
    } else if (word == "gb" || word == "iu") {
      context.mode = word == "gb" ? Mode::gb : Mode::iu;
    } else if (word == "logged") {
      context.logged = true;
    } else if (word == "cut") {
      context.uncaptured = faulty ? 2 : 0;
    } else if (word == "long") {
      octets.resize(longest_message + (faulty ? 1 : 0), 0xf1);
    } else {
      element = word;
    }
  }
  return Shown(octets, context, element).findings;
}

TEST(Rules, EachFiresWithItsClauseAndNotOnItsNearMiss) {
  for (const auto& row : rule_cases()) {
    const auto& [name, clause, context, fires, near_miss] =
        std::tie(row.at(0), row.at(1), row.at(2), row.at(3), row.at(4));
    SCOPED_TRACE(name + ' ' + fires);
    const RuleInfo* rule = find_rule(name);
    ASSERT_NE(rule, nullptr);
    int fired = 0;
    for (const Finding& finding : findings_of(context, fires, true)) {
      if (finding.rule != rule->rule) {
        EXPECT_NE(finding.kind(), Kind::violation) << "also " << finding.name();
        continue;
      }
      ++fired;
      EXPECT_EQ(finding.clause(), clause);
      EXPECT_EQ(finding.kind(), rule->kind);
      EXPECT_GT(finding.bits.size, 0U);
    }
    EXPECT_EQ(fired, 1);
    for (const Finding& finding : findings_of(context, near_miss, false)) {
      EXPECT_TRUE(finding.rule != rule->rule && finding.kind() != Kind::violation)
          << "the near miss has " << finding.name();
    }
  }
}

TEST(Rules, EachHasACaseOrAScenario) {
  std::set<std::string> tested;
  for (const auto& row : rule_cases()) tested.insert(row[0]);
  for (const Scenario& scenario : scenarios()) tested.insert(info_of(scenario.rule).name);
  for (const RuleInfo& rule : all_rules()) EXPECT_TRUE(tested.contains(rule.name)) << rule.name;
}

TEST(Rules, SayWhatWasSeenWhatIsAllowedAndWhatTheReceiverDoes) {
  const auto sentence = [](const char* context, const char* hex) {
    return std::string(findings_of(context, hex, true).at(0).sentence().view());
  };
  EXPECT_EQ(sentence("dl", "0809204900f110000101"),
            "Update result is 2, a reserved value; allowed are 0, 1, 4, 5. The MS discards the message and "
            "answers GMM status with cause 96.");
  EXPECT_TRUE(sentence("ul", "080c5005f4c1000002")
                  .ends_with("allowed are 0 to 4. The network may discard the message, and should then "
                             "answer a reject with cause 96."));
  EXPECT_TRUE(sentence("dl", "0807").ends_with("cause 97."));
  EXPECT_TRUE(sentence("dl", "0812030081").ends_with("cause 100."));
  EXPECT_TRUE(sentence("dl", "0821490103").ends_with("treats the element as absent, without a status."));
}

TEST(Rules, OnlyAFaultInAMandatoryPartDiscardsTheMessage) {
  EXPECT_TRUE(findings_of("dl", "0809204900f110000101", true).at(0).discards_message());
  EXPECT_FALSE(findings_of("dl", "0821490103", true).at(0).discards_message());
  EXPECT_FALSE(findings_of("dl", "080610", true).at(0).discards_message());
}

TEST(Rules, OfAModeNeedTheMode) {
  for (const char* hex : {"081511", "080d", "08120000", "0802014944 00f110000101"})
    EXPECT_TRUE(findings_of("dl", hex, true).empty()) << hex;
}

TEST(Rules, OfOrderHoldForTheNewestElementsToo) {
  EXPECT_EQ(findings_of("dl", "0802014944 00f110000101 630300f110 65021234", true).at(0).kind(),
            Kind::violation);
}

}  // namespace
}  // namespace gmm::test
