#include <gmock/gmock.h>

#include "gmm/keys.h"
#include "subject.h"

namespace gmm::test::key_tables {
namespace {

const std::string k = "465b5ce8b199b49faa5f0a2ee238a6bc", kc = "dbee0642801c6fb5";

/// Like "001010000000001 dbee0642801c6fb5; ".
std::string entries_of(const std::string& contents) {
  const KeyTable table = parse_key_table(contents);
  EXPECT_EQ(table.error, "");
  EXPECT_THAT(table.bad_rows, testing::IsEmpty());
  std::string text;
  for (const KeyEntry& entry : table.entries)
    text += std::string(entry.imsi.view()) + ' ' + (entry.keys.kc ? to_hex(*entry.keys.kc) : "") + "; ";
  return text;
}

TEST(KeyTable, ReadsAsSpreadsheetsSaveIt) {
  const std::string plain = "imsi,kc\n001010000000001," + kc + '\n';
  std::string utf16 = "\xff\xfe";
  for (const char letter : plain) utf16 += {letter, '\0'};
  for (const std::string& form : std::vector<std::string>{
           plain, utf16, "\xef\xbb\xbfIMSI;Kc\r\n001010000000001;DBEE0642801C6FB5\r\n;\r\n",
           "sep=;\nLab SIMs\n\n Kc \t IMSI \tOwner\r0x" + kc + "\t'001010000000001\t5\" disk",
           "\"note\",\"imsi\",\"kc\"\n\"two,\n\"\"lines\"\"\",\"001010000000001\",\"" + kc + "\"\n",
           "imsi,kc,k\n=\"001010000000001\",db ee 06 42 80 1c 6f b5,NULL\n# spare\nimsi,kc,k\n"})
    EXPECT_EQ(entries_of(form), "001010000000001 " + kc + "; ") << form;
  EXPECT_EQ(entries_of("imsi,kc\n1010000000001.0," + kc), "1010000000001 " + kc + "; ");
}

TEST(KeyTable, DerivesOpcAndTakesKcWhereItCannotRunTheSim) {
  const KeyTable table =
      parse_key_table("sim,k,op,kc\n," + k + ",cdc202d5123e20f62b6d676ac72cb318\nCOMP128v1," + k + ",," + kc);
  ASSERT_EQ(table.entries.size(), 2U);
  EXPECT_EQ(to_hex(table.entries[0].sim->opc), "cd63cb71954a9f4e48a5994e37a02baf");
  EXPECT_TRUE(table.entries[1].keys.kc && !table.entries[1].sim && table.bad_rows.empty());
}

TEST(KeyTable, NamesTheLineOfABadRowButNoKey) {
  const KeyTable table =
      parse_key_table("imsi,sim,k,kc\n1,,," + kc.substr(1) + "\n\n2,comp128v3," + k + "\n3," + k + ',' + k +
                      "\n1.01E+12,,," + kc + "\n5,,,\n6,,,\"" + kc + "\n7,,,\"" + kc + '"');
  EXPECT_THAT(
      table.bad_rows,
      testing::ElementsAre("line 2: kc has 15 hex digits, not 16", testing::StartsWith("line 4: COMP128"),
                           "line 5: sim is none of milenage, xor3g and xor2g",
                           testing::StartsWith("line 6: a spreadsheet has rounded imsi"),
                           "line 7: it has no key", "line 8: kc has a character that is no hex digit"));
  EXPECT_EQ(table.entries.size(), 2U) << "lines 6 and 9 have a sound key";
}

TEST(KeyTable, TakesTheHeadingsAndNotATitleThatNamesAColumn) {
  for (const std::string start : {"# imsi,kc", "# kc\nimsi,kc", "Keys of the lab, Kc\nimsi,kc"})
    EXPECT_EQ(entries_of(start + "\n001010000000001," + kc), "001010000000001 " + kc + "; ") << start;
  EXPECT_EQ(entries_of("imsi\tk\tkc\n1\t\t" + kc + "\tspare"), "1 " + kc + "; ");
}

TEST(KeyTable, TellsOfAWholeRowBehindAHashUnlessThatIsInItsOwnColumn) {
  const KeyTable table = parse_key_table("slot,imsi,kc\n#1,1," + kc + "\n# spare\n\"#2\",2," + kc);
  EXPECT_THAT(table.bad_rows, testing::ElementsAre(testing::StartsWith("line 2: it starts with #")));
  ASSERT_EQ(table.entries.size(), 1U);
  EXPECT_EQ(table.entries[0].imsi.view(), "2");
  EXPECT_EQ(entries_of("imsi,kc\n#1," + kc), "");
}

TEST(KeyTable, KeepsTheKeysOfALineThatIsNotValidText) {
  const KeyTable table = parse_key_table("owner,kc\nM\xfcller," + kc + "\nvoil\xc3\xa0," + kc);
  EXPECT_EQ(table.entries.size(), 2U);
  EXPECT_THAT(table.bad_rows, testing::ElementsAre(testing::StartsWith("line 2: it has a character that")));
  EXPECT_THAT(parse_key_table(std::string("k\0c\0\n\0", 6)).error, testing::HasSubstr("byte order mark"));
}

TEST(KeyTable, WithoutAHeaderIsAnErrorThatQuotesNothing) {
  for (const std::string& contents : {std::string(), "001010000000001," + kc, std::string("PK\x03\x04")})
    EXPECT_THAT(parse_key_table(contents).error,
                testing::AllOf(testing::StartsWith("it "), testing::Not(testing::HasSubstr(kc))));
}

}  // namespace
}  // namespace gmm::test::key_tables
