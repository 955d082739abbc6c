#include <gmock/gmock.h>

#include "gmm/message_table.h"
#include "gmm/print.h"
#include "support/messages.h"

namespace gmm::test::radio_classes {
namespace {

using testing::HasSubstr;

std::string text_of(const std::function<void(AccessTechnology&)>& edit, Length length = Length::full) {
  const OctetString request =
      attach_request(imsi(), [&](Message& message) { edit(message.ms_radio_access_capability->entries[0]); });
  return to_text(request, {}, length);
}

std::string text_of_class(unsigned number) {
  // Table 10.5.146: the high multislot capability and the coded class, for classes 30 to 45
  constexpr std::uint8_t coded[][2] = {{0, 8},  {3, 10}, {0, 11}, {0, 12}, {3, 9}, {1, 8},
                                       {1, 10}, {3, 11}, {1, 12}, {0, 10}, {2, 8}, {2, 10},
                                       {2, 11}, {3, 12}, {2, 12}, {1, 11}};
  return text_of([&](AccessTechnology& entry) {
    AccessCapabilities& own = entry.capabilities;
    own.multislot->gprs->multislot_class = own.multislot->egprs->multislot_class =
        number < 30 ? number : coded[number - 30][1];
    if (number >= 30) own.high_multislot = coded[number - 30][0];
  });
}

// TS 45.002 table B.1, column by column. A dot is "not applicable".
TEST(RadioClasses, EachMultislotClassHasItsTimeslots) {
  constexpr std::string_view receive =
      "122323343444"
      "345678"
      "66666888888"
      "5555555555"
      "666666";
  constexpr std::string_view transmit =
      "112122312234"
      "345678"
      "23446234468"
      "1234512345"
      "123456";
  constexpr std::string_view sum =
      "233444455555"
      "......"
      "..........."
      "6666666666"
      "777777";
  for (unsigned number = 1; number <= 45; ++number) {
    const std::string text = text_of_class(number);
    for (const std::string service : {"[GPRS", "[EGPRS"}) {
      EXPECT_THAT(text, HasSubstr(service + " timeslots to receive: " + receive[number - 1] + ']')) << number;
      EXPECT_THAT(text, HasSubstr(service + " timeslots to transmit: " + transmit[number - 1] + ']'))
          << number;
      const std::size_t place = text.find(service + " timeslots in sum: ");
      EXPECT_EQ(place != text.npos ? text[text.find(']', place) - 1] : '.', sum[number - 1]) << number;
    }
  }
  EXPECT_THAT(
      text_of_class(12),
      HasSubstr(
          "= GPRS multislot class: Class 12: 4 Rx, 4 Tx, 5 in sum; type 1, Tta 2, Ttb 1, Tra 2, Trb 1 (12)"));
}

// TS 45.005 4.1.1
TEST(RadioClasses, EachPowerClassHasItsPowerInEachBand) {
  const auto dbm_in = [](const std::string& text, const std::string& label) {
    const std::size_t start = text.find('[' + label + " power: ");
    return start != text.npos ? text.substr(text.find(']', start) - 3, 2) + ' ' : "-- ";
  };
  for (std::uint8_t band = 0; band < 14; ++band) {
    std::string gmsk, psk8;
    for (std::uint8_t power_class = 1; power_class <= 7; ++power_class) {
      const std::string text = text_of([&](AccessTechnology& entry) {
        entry.technology = band;
        entry.capabilities.rf_power = power_class;
        entry.capabilities.psk8_power = std::min<std::uint8_t>(power_class, 3);
      });
      gmsk += dbm_in(text, "GMSK");
      if (power_class <= 3) psk8 += dbm_in(text, "8PSK");
    }
    EXPECT_EQ(gmsk, band == 3   ? "30 24 36 -- -- -- -- "
                    : band == 4 ? "30 24 33 -- -- -- -- "
                                : "-- 39 37 33 29 -- -- ")
        << int{band};
    EXPECT_EQ(psk8, band == 3 || band == 4 ? "30 26 22 " : "33 27 23 ") << int{band};
  }
  EXPECT_THAT(text_of([](AccessTechnology& entry) { entry.capabilities.rf_power = 4; }),
              HasSubstr("GMSK power class: Class 4, 2 W (33 dBm) (4)"));
}

TEST(RadioClasses, AFeatureThatIsLeftOutIsNotSupportedUnlessTheCaptureHasCutIt) {
  // A struct of Release 97
  const OctetString request = octets_of("080102e5e0710a0008091010000000001000f110000101 05 13 43 00 00 00");
  EXPECT_THAT(to_text(request), HasSubstr("[E-UTRA FDD: Not supported (0)]"));
  EXPECT_THAT(to_text(request), Not(HasSubstr("= E-UTRA FDD")));
  EXPECT_THAT(to_text(Bytes(request).first(request.size() - 2), {.uncaptured = 2}), Not(HasSubstr("E-UTRA")));
}

TEST(RadioClasses, ABriefTextHasOneLineForEachElement) {
  const std::string text =
      text_of([](AccessTechnology& entry) { entry.capabilities.eutra_tdd = 1; }, Length::brief);
  EXPECT_THAT(text, testing::ContainsRegex("\n    MS radio access capability: GSM E \\(900 MHz\\), "
                                           "[^\n]*class 12 \\(4 Rx, 4 Tx, 5 in sum\\), A5/1[^\n]*, LTE\n"));
  for (const Sample& sample : full_messages()) {
    const std::string brief = to_text(sample.octets, {sample.direction}, Length::brief);
    const std::string tree = brief.substr(
        0, std::min({brief.find("Findings\n"), brief.find("No findings\n"), brief.find("The MS must")}));
    EXPECT_EQ(std::ranges::count(tree, '\n'),
              1 + decode_message(sample.octets, {sample.direction}).value.parts.size())
        << brief;
  }
}

// TS 45.002 6.5.6
TEST(RadioClasses, TheDrxParameterIsACycle) {
  const auto heading_of = [](std::string_view hex) {
    return to_text(*find_element("drx"), octets_of(hex), {}, Length::brief);
  };
  EXPECT_THAT(heading_of("0100"), HasSubstr("cycle 15.36 s"));
  EXPECT_THAT(heading_of("2080"), HasSubstr("cycle 0.48 s (split 32), on Iu 2.56 s"));
  EXPECT_THAT(heading_of("0000"), HasSubstr(": no DRX"));
}

}  // namespace
}  // namespace gmm::test::radio_classes
