// The expected values are read from 4.7.3 to 4.7.5, 4.7.7.5 and 4.7.13.
#include <gtest/gtest.h>

#include "support/messages.h"
#include "support/shown.h"

namespace gmm::test {
namespace {

/// Clause, five flags (delete GPRS, delete CS, no GPRS, no CS, IMSI attach), list, status and next step.
std::string reaction(const std::string& hex, Combined combined = Combined::unknown,
                     Mode mode = Mode::unknown) {
  const Shown shown(octets_of(hex), {.direction = Direction::downlink, .mode = mode, .combined = combined});
  std::string flags, line = shown["reaction.clause"];
  for (const char* flag : {"deletes_gprs_identities", "deletes_cs_identities", "sim_invalid_for_gprs",
                           "sim_invalid_for_cs", "needs_imsi_attach"})
    flags += shown[std::string("reaction.") + flag];
  for (const std::string& part : {flags, shown["reaction.forbidden_list"], shown["reaction.update_status"],
                                  shown["reaction.next_step"]})
    line += part.empty() ? "" : ' ' + part;
  return line;
}

TEST(Reaction, ToAnAttachReject) {
  EXPECT_EQ(reaction("080403"), "4.7.3.2.4 11110 roaming_not_allowed none");
  EXPECT_EQ(reaction("080407", Combined::no), "4.7.3.1.4 10100 roaming_not_allowed none");
  EXPECT_EQ(reaction("080407", Combined::yes), "4.7.3.2.4 10100 roaming_not_allowed continue_with_mm");
  EXPECT_EQ(reaction("08040d"), "4.7.3.2.4 11000 areas_for_roaming roaming_not_allowed select_plmn");
  EXPECT_EQ(reaction("08040e", Combined::no),
            "4.7.3.1.4 10000 plmns_for_gprs roaming_not_allowed select_plmn");
  EXPECT_EQ(reaction("08040e", Combined::yes),
            "4.7.3.2.4 10000 plmns_for_gprs roaming_not_allowed continue_with_mm");
  EXPECT_EQ(reaction("0804163a0125", Combined::no), "4.7.3.1.4 00000 not_updated wait_for_t3346");
  EXPECT_EQ(reaction("0804163a0100", Combined::no), "4.7.3.1.5 00000 retry_after_t3311");
  EXPECT_EQ(reaction("080419", Combined::no, Mode::iu), "4.7.3.1.4 00000 roaming_not_allowed select_cell");
  EXPECT_EQ(reaction("080419", Combined::no, Mode::gb), "4.7.3.1.5 00000 retry_after_t3311");
  EXPECT_EQ(reaction("080409", Combined::no), "4.7.3.1.5 00000 retry_after_t3311");
  EXPECT_EQ(reaction("080405"), "4.7.3.1.4a 00000 none");
}

TEST(Reaction, ToAnUpdateReject) {
  EXPECT_EQ(reaction("080b0900"), "4.7.5.1.4 10000 not_updated may_attach");
  EXPECT_EQ(reaction("080b0a00"), "4.7.5.1.4 00000 attach");
  EXPECT_EQ(reaction("080b0c00"),
            "4.7.5.1.4 11000 areas_for_regional_service roaming_not_allowed select_cell");
  EXPECT_EQ(reaction("080b0d00"), "4.7.5.1.4 00000 areas_for_roaming roaming_not_allowed select_plmn");
  EXPECT_EQ(reaction("080b0f00", Combined::yes),
            "4.7.5.2.4 00001 areas_for_roaming roaming_not_allowed select_other_area");
  EXPECT_EQ(reaction("080b1100"), "4.7.5.1.5 00000 retry_after_t3311");
  EXPECT_EQ(reaction("080b1900"), "4.7.5.1.4 00000 roaming_not_allowed select_cell");
  EXPECT_EQ(reaction("080b6000"), "4.7.5.1.5 00000 retry_after_t3302");
  EXPECT_EQ(reaction("080b0400"), reaction("080b6f00"));
}

TEST(Reaction, ToAServiceReject) {
  EXPECT_EQ(reaction("080e0e"), "4.7.13.5 00000 none");
  EXPECT_EQ(reaction("080e163a0125"), "4.7.13.4 00000 wait_for_t3346");
  EXPECT_EQ(reaction("080e19"), "4.7.13.4 00000 roaming_not_allowed select_cell");
  EXPECT_EQ(reaction("080e28"), "4.7.13.4 00000 deactivate_contexts");
}

TEST(Reaction, ToADetachAndToAnAuthenticationReject) {
  EXPECT_EQ(reaction("080502"), "4.7.4.2.2 10000 not_updated retry_after_t3302");
  EXPECT_EQ(reaction("0805022502"), "4.7.4.2.2 01010 none");
  EXPECT_EQ(reaction("080502250b"), "4.7.4.2.2 11000 plmns roaming_not_allowed select_plmn");
  EXPECT_EQ(reaction("0805022511"), "4.7.4.2.2 00000 none");
  EXPECT_EQ(reaction("0805022519"), "4.7.4.2.2 00000 roaming_not_allowed select_cell");
  EXPECT_EQ(reaction("080501250b"), "4.7.4.2.2 00000 attach");
  EXPECT_EQ(reaction("0814"), "4.7.7.5 11110 roaming_not_allowed none");
  EXPECT_EQ(reaction("081501"), "");
}

TEST(Reaction, ToAnAcceptForGprsOnly) {
  const std::string accept = "080201494400f110000101";
  EXPECT_EQ(reaction(accept + "2502"), "4.7.3.2.3.2 01010 updated none");
  EXPECT_EQ(reaction(accept + "2510"), "4.7.3.2.3.2 00001 updated retry_after_t3311");
  EXPECT_EQ(reaction(accept + "2516"), "4.7.3.2.3.2 00001 updated retry_after_t3302");
  EXPECT_EQ(reaction(accept + "251c"), "4.7.3.2.3.2 01000 updated none");
  EXPECT_EQ(reaction("0809004900f1100001012511"), "4.7.5.2.3.2 00001 updated retry_after_t3311");
  EXPECT_EQ(reaction(accept, Combined::yes), "4.7.3.2.5 00001 updated retry_after_t3311");
  EXPECT_EQ(reaction(accept), "");
  EXPECT_EQ(reaction(accept + "2502", Combined::no), "");
}

}  // namespace
}  // namespace gmm::test
