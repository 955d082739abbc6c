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

TEST_F(Accept, AStarEndsAtASlash) {
  std::filesystem::create_directory(folder / "lab_runs");
  write_file(folder / "lab_runs/production.pcap", read_file(testdata("faults")));
  for (const auto& [pattern, status] : {std::pair{"lab*.pcap", 1},
                                        {"lab_runs?production.pcap", 1},
                                        {"lab*/*.pcap", 0},
                                        {"./lab*/prod*", 0}}) {
    write_file(folder / "known", pattern + std::string(" cipher_not_offered Known"));
    EXPECT_EQ(run({"gmm-check", "--accept", folder / "known", "--ignore",
                   "forbidden_value,deleted_identity_used", folder / "lab_runs//production.pcap"})
                  .status,
              status)
        << pattern;
  }
}

std::string table_of(const std::string& name) { return read_file(source_file("tests/cases/accept/" + name)); }

TEST_F(Accept, FindsEachCellUnderItsHeading) {
  for (const std::string& table :
       Words{table_of("comment.csv"), table_of("empty_first_cell.tsv"), table_of("filed_by.csv"),
             "Comment,Capture date,Capture file,Rule ID,Reason for it\nx,y,*,cipher_not_offered,lab",
             "#,capture,rule,reason\n1,*,cipher_not_offered,lab",
             "capture\t\trule\t\t\treason\tticket\n*\t\tcipher_not_offered\tlab",
             "capture\trule\treason\tticket\n*\t\tcipher_not_offered\t\tlab\tJIRA-1",
             "ticket  capture  rule                reason\n        *        cipher_not_offered  lab"}) {
    const Finished result = check(table);
    EXPECT_EQ(result.status, 0) << table << result.errors;
    EXPECT_THAT(result.out, HasSubstr("(accepted: lab)")) << table;
  }
  EXPECT_THAT(check(table_of("empty_cell.tsv")).out, HasSubstr("(accepted: lab has only GEA1)"));
}

TEST_F(Accept, TakesNoOtherCellForAMissingReason) {
  for (const std::string& table :
       Words{table_of("no_reason.tsv"), "capture\trule\treason\t\n*\tcipher_not_offered\t\tJIRA-1",
             "capture  rule                reason  ticket\n*        cipher_not_offered          JIRA-1"})
    EXPECT_THAT(check(table).errors, HasSubstr("line 2 gives no reason")) << table;
  EXPECT_THAT(check("Filed by,Rule,Reason\n*,cipher_not_offered,lab").errors,
              HasSubstr("under the headings"));
}

TEST_F(Accept, TellsOfAWholeRowThatAHashMakesAComment) {
  const Finished result = check(table_of("hash.csv"));
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.errors, HasSubstr("line 2: it starts with #"));
  EXPECT_EQ(check("capture,rule,reason\n#*,cipher_not_offered,lab\n# a \"note").errors, "");
}

TEST_F(Accept, RefusesTextThatIsNotValidOnlyWhereItIsRead) {
  const Finished in_reason = check(
      "\n*,cipher_not_offered,Pr\xfc"
      "fung");
  EXPECT_EQ(in_reason.status, 2);
  EXPECT_THAT(in_reason.errors, HasSubstr("line 2: it has a character that is not valid UTF-8"));
  const Finished beside = check("owner,capture,rule,reason\nM\xfcller,*,cipher_not_offered,voil\xc3\xa0");
  EXPECT_EQ(beside.status, 0);
  EXPECT_THAT(beside.out, HasSubstr("(accepted: voil\xc3\xa0)"));
  EXPECT_THAT(beside.errors, HasSubstr("line 2: it has a character"));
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
