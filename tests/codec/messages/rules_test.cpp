#include <gtest/gtest.h>

#include <set>

#include "support/ciphered.h"
#include "support/rule_cases.h"
#include "support/scenarios.h"
#include "support/shown.h"

namespace gmm::test {
namespace {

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
        EXPECT_TRUE(finding.kind() != Kind::violation || rule->rule == Rule::misframed_rest)
            << "also " << finding.name();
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

// An element lacks its identifier, so its length reads as one, and all after it is shifted.
TEST(Rules, WhatFollowsFromAFaultOfFramingIsOneNote) {
  std::string found;
  for (const Finding& finding : findings_of("ul", "080501 0501c1 0002 0103aabbcc", true))
    found.append(name_of(finding.kind())).append(" ").append(finding.name()) += ' ';
  EXPECT_EQ(found, "violation comprehension_required note misframed_rest ");
}

TEST(Rules, EachHasACaseOrAScenario) {
  std::set<std::string> tested;
  for (const auto& row : rule_cases()) tested.insert(row[0]);
  for (const Scenario& scenario : scenarios()) tested.insert(info_of(scenario.rule).name);
  for (const CipherCase& one : cipher_cases()) tested.insert(info_of(one.rule).name);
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

TEST(Rules, NameTheirValuesAndWhatTheReceiverReads) {
  const auto sentence = [](const char* context, const char* hex) {
    return std::string(findings_of(context, hex, true).at(0).sentence().view());
  };
  EXPECT_TRUE(sentence("dl", "080501250b").starts_with("Cause 11 (PLMN not allowed) is sent"));
  EXPECT_TRUE(sentence("dl", "081505").ends_with("The receiver reads it as IMSI."));
}

TEST(Rules, GiveAFindingOnceForEachMessage) {
  const OctetString request = attach_request(imsi(), [](Message& message) {
    message.ms_radio_access_capability = radio_capability(3);
    for (AccessTechnology& entry : message.ms_radio_access_capability->entries)
      entry.capabilities.a5 = A5Bits{.a5_2 = 1};
  });
  const std::vector<Finding> findings = Shown(request, {}).findings;
  ASSERT_EQ(findings.size(), 1U);
  EXPECT_EQ(findings[0].rule, Rule::a5_2_offered);
  // Two faults of one kind are two findings.
  EXPECT_EQ(findings_of("dl", "0821 7e0100 7d0100", true).size(), 2U);
}

TEST(Rules, OfTheRadioCapabilityBindFromTheReleaseThatHasThem) {
  const auto doubt = [](bool reaches_release_6) {
    MsRadioAccessCapability capability = radio_capability();
    AccessCapabilities& first = capability.entries[0].capabilities;
    first.multislot->gprs = PacketClass{12, 0};
    if (!reaches_release_6) first.eutra_fdd = first.priority_reselection = Code();
    const OctetString request =
        attach_request(imsi(), [&](Message& message) { message.ms_radio_access_capability = capability; });
    return Shown(request, {}).findings.at(0).excuse.doubt;
  };
  EXPECT_EQ(doubt(true), Doubt::none);
  EXPECT_EQ(doubt(false), Doubt::release);
}

TEST(Rules, OnlyAFaultInAMandatoryPartDiscardsTheMessage) {
  EXPECT_TRUE(findings_of("dl", "0809204900f110000101", true).at(0).discards_message());
  EXPECT_FALSE(findings_of("dl", "0821490103", true).at(0).discards_message());
  EXPECT_FALSE(findings_of("dl", "080610", true).at(0).discards_message());
}

TEST(Rules, OfAModeNeedTheMode) {
  for (const char* hex : {"081511", "080d32020000", "08120000", "0802014944 00f110000101"})
    EXPECT_TRUE(findings_of("dl", hex, true).empty()) << hex;
}

TEST(Rules, OfOrderHoldForTheNewestElementsToo) {
  EXPECT_EQ(findings_of("dl", "0802014944 00f110000101 630300f110 65021234", true).at(0).kind(),
            Kind::violation);
}

}  // namespace
}  // namespace gmm::test
