#include <gmock/gmock.h>
#include <unistd.h>

#include <nlohmann/json.hpp>
#include <pugixml.hpp>

#include "support/tshark.h"

namespace gmm::test::reports {
namespace {

using testing::HasSubstr;
using testing::Not;

/// Phone n is answered after n tenths of a second. Each fourth is in cell 2, which rejects it.
Recording attaches(std::uint32_t phones) {
  Recording recording;
  recording.step = 0ms;
  for (std::uint32_t phone = 1; phone <= phones; ++phone) {
    const std::uint16_t cell = phone % 4 == 0 ? 2 : 1;
    const cli::GbLink link{
        .tlli = 0x78000000 + phone, .bvci = static_cast<std::uint16_t>(10 + cell), .cell = cell};
    recording.gb(uplink, attach_request(imsi(phone)), link)
        .gb(downlink, identity_request(MobileIdentity::imei), link);
    recording.gb(uplink, identity_response(imei()), link).wait(phone * 100ms);
    recording.gb(downlink,
                 cell == 2 ? reject(MessageType::attach_reject, 11) : attach_accept(0xc0000000 + phone),
                 link);
    if (cell == 1)
      recording.gb(uplink, bare(MessageType::attach_complete), {.tlli = 0xc0000000 + phone, .bvci = 11});
  }
  return recording;
}

class Reports : public testing::Test {
 protected:
  void SetUp() override { attaches(8).save(capture); }
  Finished check(const Words& options) { return run(Words{"gmm-check", capture} + options); }

  ScratchFolder folder;
  std::string capture = folder / "capture";
};

TEST_F(Reports, TextEndsWithASummary) {
  const std::string summary = check({"--summary"}).out;
  EXPECT_THAT(check({}).out, testing::AllOf(HasSubstr(": frame "), testing::EndsWith(summary)));
  EXPECT_THAT(summary, Not(HasSubstr(": frame ")));
  EXPECT_THAT(summary, testing::ContainsRegex("identities_then_reject +4.7.8 +2 +network +frame 19, 38\n"));
  EXPECT_THAT(summary, testing::ContainsRegex("attach +8 +6 +2 +0 +75.0% +0.400 s +0.800 s +0.800 s\n"));
  EXPECT_THAT(summary, HasSubstr("rejected: PLMN not allowed (11)  2      frame 16 (IMSI 001010000000004), "
                                 "35 (IMSI 001010000000008)\n"));
}

TEST_F(Reports, JsonHasSubscribersProceduresAndTheSummary) {
  const auto json = nlohmann::json::parse(check({"--format", "json"}).out);
  ASSERT_EQ(json["subscribers"].size(), 8U);
  EXPECT_EQ(json["subscribers"][0]["tac"], imei().digits.view().substr(0, 8));
  EXPECT_EQ(json["subscribers"][0]["ciphers"], nlohmann::json({"GEA/2", "GEA/3"}));
  const auto& fourth = json["procedures"].at(6);
  EXPECT_EQ(fourth["imsi"], imsi_digits(4));
  EXPECT_EQ(fourth["cell"], "001-01, LAC 1, RAC 1, CI 2");
  EXPECT_EQ(fourth["cause"], 11);
  EXPECT_EQ(json["summary"]["procedures"][0]["success_percent"], 75.0);
  EXPECT_EQ(nlohmann::json::parse(check({"--format", "json", "--summary"}).out)["summary"], json["summary"]);
}

TEST_F(Reports, TheStatisticsCountByCellAndTac) {
  const Statistics counts(capture);
  EXPECT_EQ(counts["Procedures by cell/001-01, LAC 1, RAC 1, CI 2/attach/rejected"], 2);
  EXPECT_EQ(counts["Subscribers by TAC/" + std::string(imei().digits.view().substr(0, 8))], 8);
  EXPECT_EQ(fields(capture, "gmm.cell", {"-Y", "frame.number == 19"}),
            (Table{{"001-01, LAC 1, RAC 1, CI 2"}}));
}

TEST_F(Reports, LimitsFailTheRunAndAreCasesInJunit) {
  EXPECT_EQ(
      check({"--min-success", "attach=75,identification=100", "--max-response-time", "attach=0.8"}).status,
      0);
  for (const Words& limit : {Words{"--min-success", "attach=75.1"},
                             {"--max-response-time", "attach=799ms"},
                             {"--min-success", "detach=0"}})
    EXPECT_EQ(check(limit).status, 1) << limit[1];
  for (const char* bad : {"atach=9", "attach", "attach=101", "attach=nan"})
    EXPECT_EQ(check({"--min-success", bad}).status, 2) << bad;
  pugi::xml_document xml;
  ASSERT_TRUE(xml.load_string(
      check({"--format", "junit", "--min-success", "attach=99", "--max-response-time", "attach=2"})
          .out.c_str()));
  EXPECT_EQ(xml.child("testsuites").attribute("failures").as_int(), 1);
  EXPECT_TRUE(xml.select_node("//testcase[@name='min-success attach=99']/failure"));
  EXPECT_TRUE(xml.select_node("//testcase[@name='max-response-time attach=2']/system-out"));
}

TEST_F(Reports, ALimitOnAPercentileLetsTheSlowestPass) {
  EXPECT_EQ(check({"--max-response-time", "attach:p75=0.6"}).status, 0);
  EXPECT_EQ(check({"--max-response-time", "attach:p75.1=0.6"}).status, 1);
  for (const char* bad : {"attach:=1", "attach:p101=1", "attach:px=1"})
    EXPECT_EQ(check({"--max-response-time", bad}).status, 2) << bad;
}

TEST_F(Reports, ATraitOfTheNetworkCountsOnceAndAHandfulOfProceduresGetNoChart) {
  Recording recording;
  for (std::uint32_t phone = 1; phone <= 3; ++phone) {
    recording.gb(uplink, attach_request(imsi(phone)), {.tlli = 0x78000000 + phone})
        .gb(downlink, authentication_request(phone, 0), {.tlli = 0x78000000 + phone});
  }
  recording.save(capture);
  EXPECT_THAT(check({}).out, testing::ContainsRegex(
                                 "no_ciphering +10.5.5.3 +1 +network +frame 2; the same for 3 subscribers"));
  const std::string page = check({"--format", "html"}).out;
  EXPECT_THAT(page, HasSubstr("<td>none</td>\n<td>3</td>"));
  EXPECT_THAT(page, Not(HasSubstr("ver time")));
}

TEST(Models, EachHasTheRequestsOfItsOwnPhones) {
  const Path capture = source_file("tests/cases/captures/six_models.pcap");
  std::map<std::string, int> requests;
  for (const Words& row : fields(capture, "gmm.subscriber.imei", {"-2", "-Y", "gmm.type == 1"}))
    ++requests[row[0].substr(0, 8)];
  ASSERT_EQ(requests.size(), 6U);
  const std::string page = run({"gmm-check", "--format", "html", capture}).out;
  for (const auto& [tac, count] : requests)
    EXPECT_THAT(page, testing::ContainsRegex("<td>" + tac + "</td>\n(<td>[0-9]+</td>\n){2}<td>" +
                                             std::to_string(count) + "</td>"));
}

Finished browse(const std::string& page) {
  // As root, as in a container, Chromium does not start with its sandbox.
  return run(Words{"chromium", "--headless", "--disable-gpu", "--user-data-dir=" + page + ".profile",
                   "--disable-background-networking", "--allow-file-access-from-files", "--dump-dom"} +
             (::geteuid() == 0 ? Words{"--no-sandbox"} : Words{}) + Words{"file://" + page});
}

TEST_F(Reports, ThePageLeadsToEachSubscriberAndFitsANarrowAndAWideBrowser) {
  Recording recording;
  for (std::uint32_t phone = 1; phone <= 1050; ++phone) {
    const cli::GbLink link{.tlli = 0x78000000 + phone};
    recording.gb(uplink, attach_request(imsi(phone)), link)
        .gb(downlink, identity_request(MobileIdentity::imei), link)
        .gb(uplink,
            identity_response(MobileIdentity::from_digits(
                MobileIdentity::imei, "350000" + std::to_string(10'000'000 + phone) + '0')),
            link)
        .gb(downlink, reject(MessageType::attach_reject, phone == 1050 ? 17 : 11), link);
  }
  const Path long_name = folder / (std::string(150, 'm') + ".pcap");
  recording.save(long_name);
  const std::string page = run({"gmm-check", "--format", "html", long_name, core_case("life.pcap"),
                                core_case("ggsn_restart.pcap")})
                               .out;
  for (std::uint32_t phone = 1; phone <= 1050; ++phone)
    ASSERT_NE(page.find(imsi_digits(phone) + "</td>\n<td>350000" + std::to_string(10'000'000 + phone)),
              page.npos)
        << phone;
  write_file(folder / "page.html", page);
  const std::string script = R"html(<script>
function look(page) {
  const all = selector => [...page.querySelectorAll(selector)], width = page.documentElement.clientWidth;
  const target = link => page.getElementById(link.getAttribute('href').slice(1));
  const leadsToLadder = row => [...target(row.querySelector('a')).querySelectorAll('a')].some(link => target(link).querySelector('.ladder'));
  const tables = all('table').filter(table => table.rows[0].textContent.includes('Who'));
  const rows = [...all('li'), ...tables.flatMap(table => [...table.rows].slice(1))];
  all('details').forEach(box => box.open = true);
  document.title = [tables.length + ' tables', rows.filter(row => !leadsToLadder(row)).length + ' rows without a ladder',
    all('a').filter(link => !target(link)).length + ' dead links', page.documentElement.scrollWidth - width + ' too wide',
    all('svg, svg rect').filter(part => part.getBoundingClientRect().right > width).length + ' cut off'].join(', ');
}</script>)html";
  for (const std::string width : {"400", "1200"}) {
    write_file(folder / "window.html",
               script + "<iframe src=page.html height=800 onload=look(contentDocument) width=" + width +
                   "></iframe>");
    EXPECT_THAT(browse(folder / "window.html").out,
                HasSubstr("<title>3 tables, 0 rows without a ladder, 0 dead links, 0 too wide, 0 cut off<"))
        << width;
  }
}

TEST_F(Reports, ThePageOpensInABrowserKeepsTextAsTextAndSaysWhatItLeftOut) {
  const std::string markup = "<img src=x onerror=alert(1)>", hostile = folder / (markup + "&amp;");
  Recording recording = attaches(804);
  recording.gb(downlink,
               bare(MessageType::information,
                    [&](Message& message) {
                      message.full_name.emplace().coding = NetworkName::ucs2;
                      message.full_name->set_text("</text>" + markup);
                    }),
               {.tlli = 0x78000004});
  recording.gb(downlink, octets_of("0807"), {.tlli = 0x78000004}).save(hostile);
  write_file(folder / "page.html", run({"gmm-check", "--format", "html", hostile}).out);
  const Finished browser = browse(folder / "page.html");
  ASSERT_EQ(browser.status, 0) << browser.errors;
  for (const char* part :
       {">FAILED</h1>", "attach: 75.0% of 804", "CI 2</td>\n<td>201</td>\n<td>0</td>\n<td>0.0%",
        "GEA/2, GEA/3", "identities_then_reject [4.7.8]", "&lt;/text&gt;&lt;img", "alert(1)&gt;&amp;amp;",
        "The worst 200 have a ladder"})
    EXPECT_THAT(browser.out, HasSubstr(part));
  for (const char* part : {"<img", "<script", "http:", "https:"})
    EXPECT_THAT(browser.out, Not(HasSubstr(part)));
}

}  // namespace
}  // namespace gmm::test::reports
