#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "support/tshark.h"

namespace gmm::test::accepting {
namespace {

using testing::HasSubstr;

class Accept : public testing::Test {
 protected:
  Finished check(const std::string& table, const Words& options = {}) {
    write_file(folder / "known", table);
    return run(Words{"gmm-check", "--accept", folder / "known", "--ignore",
                     "forbidden_value,deleted_identity_used", testdata("faults")} +
               options);
  }

  ScratchFolder folder;
};

TEST_F(Accept, PassesTheKnownFindingAndShowsItsReason) {
  const std::string table =
      "fault*.pcap cipher_not_offered The lab has GEA/1 <on purpose>\n*.pcap no_ciphering Long gone\n";
  const Finished result = check(table);
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.out, HasSubstr("(accepted: The lab has GEA/1 <on purpose>)"));
  EXPECT_THAT(result.out, HasSubstr("--accept line 2: *.pcap no_ciphering matches no finding."));
  const auto json = nlohmann::json::parse(check(table, {"--format", "json"}).out);
  EXPECT_EQ(json["totals"]["accepted"], 1);
  EXPECT_EQ(json["summary"]["unused_acceptances"].at(0)["line"], 2);
  EXPECT_THAT(check(table, {"--format", "junit"}).out, HasSubstr(R"(failures="0" errors="0" skipped="2")"));
  EXPECT_THAT(check(table, {"--format", "html"}).out, HasSubstr("matches no finding"));
}

TEST_F(Accept, HoldsOnlyForItsCapturesAndItsRule) {
  EXPECT_EQ(check("other.pcap cipher_not_offered Known").status, 1);
  EXPECT_EQ(check("faults.pcap weak_cipher_selected Known").status, 1);
  EXPECT_EQ(check("testdata/*.pcap cipher_not_offered Known").status, 0);
}

TEST_F(Accept, ReadsTheFileAsEditorsAndSpreadsheetsSaveIt) {
  const std::string with_mark =
      "\xef\xbb\xbf\"Capture\",\"Rule\",\"Reason\"\r\n\"*\",\"cipher_not_offered\",\"Old, known\"\r\n,,\r\n";
  std::string utf16 = "\xff\xfe";
  for (const char letter : std::string("capture\trule\treason\r\n*\tcipher_not_offered\tOld, known\r\n"))
    utf16 += {letter, '\0'};
  for (const std::string& table :
       Words{utf16, with_mark, "sep=;\nRule;Reason;Pattern;Owner\ncipher_not_offered;\"Old,\nknown\";*;us",
             "# Known\r\r  *   \t\t cipher_not_offered\t\tOld, known \r", "*, cipher_not_offered, Old, known",
             "Lab findings,,,\n,,,\nFile,Rule,Reason,Owner\n*,cipher_not_offered,\"Old, known\",us"}) {
    const Finished result = check(table);
    EXPECT_EQ(result.status, 0) << table << result.errors;
    EXPECT_THAT(result.out, HasSubstr("(accepted: Old, known)")) << table;
  }
}

TEST_F(Accept, RefusesARowWithoutARuleOrAReason) {
  EXPECT_THAT(check("\n* cipher_not_ofered Typo").errors, HasSubstr("line 2 names no rule"));
  const Finished result = check("*,cipher_not_offered,");
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.errors, HasSubstr("line 1 gives no reason"));
  EXPECT_EQ(run({"gmm-check", "--accept", folder / "missing", testdata("gb")}).status, 2);
}

}  // namespace
}  // namespace gmm::test::accepting
