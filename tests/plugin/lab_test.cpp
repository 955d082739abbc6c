// Recordings of real programs, each with a table of its plain messages.
#include <gmock/gmock.h>

#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "support/tshark.h"

namespace gmm::test::lab {
namespace {

using Row = std::map<std::string, std::string>;

Path lab_file(const std::string& name) { return source_file("tests/cases/lab/" + name); }

/// The rows of GMM messages.
std::vector<Row> table_of(const std::string& stem) {
  const Table table = rows_of(read_file(stem + ".expected.tsv"));
  std::vector<Row> rows;
  for (std::size_t line = 1; line < table.size(); ++line) {
    Row row;
    for (std::size_t i = 0; i < table[line].size(); ++i) row[table[0].at(i)] = table[line][i];
    if (row["plain"].starts_with("08")) rows.push_back(row);
  }
  return rows;
}

Words keys_of(const std::string& stem) {
  return std::filesystem::exists(stem + ".keys.tsv") ? Words{"-o", "gmm.key_file:" + stem + ".keys.tsv"}
                                                     : Words{};
}

/// Frame and octets of each message that is no copy, and each subscriber against its IMSI in the table.
void expect_messages(const Path& capture, const std::vector<Row>& rows, const Words& options,
                     bool same_frames = true) {
  std::multiset<std::string> expected, found;
  std::map<std::string, std::string> imsi_of;
  for (const Row& row : rows) {
    const std::string message = (same_frames ? row.at("frame") : "") + ' ' + row.at("plain");
    expected.insert(message);
    imsi_of[message] = row.at("imsi");
  }
  const auto list = [](const nlohmann::json& value) {
    return value.is_array() && !value[0].is_string() ? value : nlohmann::json::array({value});
  };
  std::map<std::string, std::set<std::string>> subscribers, imsis;
  for (const auto& packet :
       nlohmann::json::parse(tshark(Words{"-r", capture, "-T", "json", "-x", "--no-duplicate-keys", "-J",
                                          "frame gmm", "-Y", "gmm.type && !gmm.duplicate_of"} +
                                    options))) {
    const auto& layers = packet["_source"]["layers"];
    const auto trees = list(layers["gmm"]), raws = list(layers["gmm_raw"]);
    for (std::size_t i = 0; i < trees.size(); ++i) {
      if (!trees[i].contains("gmm.type")) continue;
      const std::string message = (same_frames ? layers["frame"]["frame.number"].get<std::string>() : "") +
                                  ' ' + raws[i][0].get<std::string>();
      found.insert(message);
      EXPECT_THAT(trees[i].dump(), testing::Not(testing::HasSubstr("\"violation\""))) << message;
      const std::string tree = trees[i].flatten().dump(), marker = "/gmm.subscriber\":\"";
      const std::size_t at = tree.find(marker) + marker.size();
      const std::string subscriber = tree.substr(at, tree.find('"', at) - at);
      if (same_frames) imsis[subscriber].insert(imsi_of[message]);
      subscribers[same_frames ? imsi_of[message] : subscriber].insert(subscriber);
    }
  }
  EXPECT_EQ(found, expected);
  for (const auto& [subscriber, own] : imsis) EXPECT_EQ(own.size(), 1U) << "subscriber " << subscriber;
  if (std::count(options.begin(), options.end(), "-2") == 0) return;
  for (const auto& [imsi, own] : subscribers) EXPECT_EQ(own.size(), 1U) << imsi;
}

void check_folder(const Path& folder, const std::function<bool(const std::string&)>& is_wanted) {
  int checked = 0;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    const std::string name = entry.path().filename();
    if (!name.ends_with(".pcap") || !is_wanted(name)) continue;
    SCOPED_TRACE(name);
    ++checked;
    const std::string stem = folder / name.substr(0, name.find('.'));
    const std::vector<Row> rows = table_of(stem);
    const bool same_frames = name.find("with_gb") == std::string::npos;
    const bool has_gsup = !column(fields(entry.path(), "gsup.rand")).empty();
    const Words keys = has_gsup ? Words{} : keys_of(stem);
    expect_messages(entry.path(), rows, keys, same_frames);
    expect_messages(entry.path(), rows, keys + Words{"-2"}, same_frames);
    if (has_gsup)
      expect_messages(entry.path(), rows, keys_of(stem) + Words{"--disable-protocol", "gsup"}, same_frames);
  }
  EXPECT_GT(checked, 0);
}

TEST(Lab, EachRecordingGivesTheMessagesOfItsTable) {
  check_folder(lab_file(""), [](const std::string& /*name*/) { return true; });
}

TEST(Lab, SoDoTheRecordingsThatAreNotInTheRepository) {
  const char* folder = std::getenv("GMM_LAB_DATA");
  if (folder == nullptr) GTEST_SKIP() << "GMM_LAB_DATA is not set";
  check_folder(folder, [](const std::string& name) { return !std::filesystem::exists(lab_file(name)); });
}

TEST(Lab, SharkdShowsThemWithTheirBytesAndLinks) {
  const std::string stem = lab_file("um_cs2_gea3");
  const Row last = table_of(stem).back();
  std::string requests;
  const auto call = [&](const char* method, const nlohmann::json& parameters) {
    requests +=
        nlohmann::json{{"jsonrpc", "2.0"}, {"id", 1}, {"method", method}, {"params", parameters}}.dump() +
        '\n';
  };
  call("setconf", {{"name", "gmm.key_file"}, {"value", stem + ".keys.tsv"}});
  call("load", {{"file", stem + ".pcap"}});
  call("frames", {{"filter", "gmm.type"}});
  call("frame", {{"frame", std::stoi(last.at("frame"))}, {"proto", true}, {"bytes", true}});
  call("frames", {{"filter", "gmm.llc.reassembled_in == 9"}});
  const Words answers =
      split(run({"env", "GMM_PROGRAM=sharkd", bin_file("gmm-tshark"), "-"}, requests).out, '\n');
  ASSERT_GE(answers.size(), 5U);
  EXPECT_EQ(nlohmann::json::parse(answers[2])["result"].size(), table_of(stem).size());
  EXPECT_THAT(answers[3], testing::AllOf(testing::HasSubstr("Deciphered LLC"),
                                         testing::HasSubstr("gmm.deciphered == 3")));
  EXPECT_EQ(nlohmann::json::parse(answers[4])["result"].at(0)["num"], 3);
}

TEST(Lab, AMessageLinksToItsBlocksAndAnExportKeepsWhatItTakes) {
  const std::string stem = lab_file("um_cs2_gea3");
  const Table links = fields(stem + ".pcap", "gmm.llc.block", keys_of(stem));
  for (const Row& row : table_of(stem)) {
    const Words found = split(links.at(std::stoul(row.at("frame")) - 1)[0], ','),
                expected = split(row.at("blocks"), ',');
    EXPECT_THAT(found, testing::UnorderedElementsAreArray(expected));
  }
  const ScratchFolder folder;
  const std::string filter = "gmm.type == 0x09";
  static_cast<void>(
      tshark(Words{"-r", stem + ".pcap", "-2", "-Y", filter, "-w", folder / "part"} + keys_of(stem)));
  EXPECT_EQ(fields(folder / "part", "gmm.deciphered", keys_of(stem) + Words{"-Y", filter}),
            (Table{{"3"}, {"3"}}));
  // The blocks that a read filter drops are not linked to.
  for (const Words& row : fields(stem + ".pcap", "frame.number gmm.llc.block", {"-2", "-R", "gmm.type"}))
    EXPECT_EQ(row[0], row[1]);
}

TEST(Lab, TheFaultsOfOsmoSgsnAreNoted) {
  const auto frames = [](const char* rule) {
    return column(fields(lab_file("xid.pcap"), "frame.number",
                         {"-Y", std::string("frame.number < 78 && gmm.expert.") + rule}));
  };
  EXPECT_EQ(frames("iov_ui_reversed"), "65 69 75");
  EXPECT_EQ(frames("iov_ui_kept_over_new_key"), "65 69 75");
}

TEST(Lab, NoKeyIsInAFieldAReportOrABaseline) {
  const std::string stem = lab_file("mixed");
  const ScratchFolder folder;
  const Finished report = run({"gmm-check", "--keys", stem + ".keys.tsv", "--format", "json", "--baseline",
                               folder / "b", "--update", stem + ".pcap"});
  EXPECT_EQ(nlohmann::json::parse(report.out)["totals"]["messages"], table_of(stem).size());
  std::string all = report.out + report.errors + read_file(folder / "b") +
                    tshark(Words{"-r", stem + ".pcap", "-Y", "gmm", "-T", "pdml"} + keys_of(stem));
  std::erase(all, ':');
  const Table keys = rows_of(read_file(stem + ".keys.tsv"));
  for (std::size_t line = 1; line < keys.size(); ++line) {
    for (std::size_t i = 0; i < keys[line].size(); ++i) {
      const bool is_key = std::set<std::string>{"k", "opc", "kc", "ck", "ik", "kc128"}.contains(keys[0][i]);
      EXPECT_TRUE(!is_key || keys[line][i].empty() || all.find(keys[line][i]) == std::string::npos)
          << keys[0][i];
    }
  }
}

}  // namespace
}  // namespace gmm::test::lab
