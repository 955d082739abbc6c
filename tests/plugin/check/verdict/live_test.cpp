#include <fcntl.h>
#include <gmock/gmock.h>
#include <poll.h>
#include <sys/wait.h>

#include <csignal>
#include <nlohmann/json.hpp>
#include <thread>

#include "simulator/simulation.h"
#include "support/scenarios.h"
#include "support/tshark.h"
#include "verdict/live_check.h"

namespace gmm::test::live_check {
namespace {

using Json = nlohmann::json;
using testing::HasSubstr;

const Path silent_sgsn = source_file("tests/cases/captures/silent_sgsn.pcap");

/// gmm-check --live on a pipe that stays open.
class LiveRun {
 public:
  explicit LiveRun(const Words& options) {
    Words words = Words{bin_file("gmm-check"), "--live", "--format", "jsonl", "-"} + options;
    std::vector<char*> arguments;
    for (std::string& word : words) arguments.push_back(word.data());
    arguments.push_back(nullptr);
    int in[2], out[2];
    if (::pipe2(in, O_CLOEXEC) != 0 || ::pipe2(out, O_CLOEXEC) != 0) throw std::runtime_error("no pipe");
    process_ = ::fork();
    if (process_ == 0) {
      ::setpgid(0, 0);
      ::dup2(in[0], STDIN_FILENO);
      ::dup2(out[1], STDOUT_FILENO);
      ::execv(arguments[0], arguments.data());
      ::_exit(127);
    }
    ::close(in[0]);
    ::close(out[1]);
    input_ = in[1];
    output_ = out[0];
  }
  ~LiveRun() {
    if (process_ != 0) ::kill(process_, SIGKILL);
    ::close(input_);
    ::close(output_);
  }
  LiveRun(const LiveRun&) = delete;
  LiveRun& operator=(const LiveRun&) = delete;

  void send(const std::string& octets) const {
    ASSERT_EQ(::write(input_, octets.data(), octets.size()), static_cast<ssize_t>(octets.size()));
  }

  /// Throws if none comes.
  Json next(const std::string& event) {
    for (std::string line;;) {
      pollfd waiting{output_, POLLIN, 0};
      char letter = 0;
      if (::poll(&waiting, 1, 60'000) != 1 || ::read(output_, &letter, 1) != 1)
        throw std::runtime_error("no " + event);
      line += letter;
      if (letter != '\n') continue;
      if (Json object = Json::parse(std::exchange(line, {})); object["event"] == event) return object;
    }
  }

  /// To its whole group, as a terminal does.
  void interrupt(int signal) const { ::kill(-process_, signal); }
  void stop_reading() { ::close(std::exchange(output_, -1)); }

  int status() {
    int status = 0;
    ::waitpid(std::exchange(process_, 0), &status, 0);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  }

 private:
  pid_t process_ = 0;
  int input_ = -1, output_ = -1;
};

std::vector<Json> events_of(const Words& arguments) {
  std::vector<Json> events;
  for (const Words& line : rows_of(run(Words{"gmm-check", "--format", "jsonl"} + arguments).out))
    events.push_back(Json::parse(line[0]));
  return events;
}

bool comes_to_hold(const std::string& path, const std::string& text) {
  for (int tries = 0; tries < 600; ++tries, std::this_thread::sleep_for(100ms)) {
    if (std::filesystem::exists(path) && read_file(path).find(text) != std::string::npos) return true;
  }
  return false;
}

TEST(Live, TellsAllThatHasComeWhileThePipeIsOpenAndEndsInOrder) {
  for (const int signal : {SIGINT, SIGTERM}) {
    const ScratchFolder folder;
    LiveRun live(
        {"--trust-capture", "--metrics", folder / "gb\"1.prom", "--report", "json=" + folder / "report"});
    // The last frame is cut.
    const std::string capture = read_file(silent_sgsn);
    live.send(capture + capture.substr(cli::pcap_header().size(), 30));
    std::map<std::string, int> outcomes;
    for (int i = 0; i < 41; ++i) ++outcomes[live.next("procedure")["outcome"]];
    EXPECT_EQ(outcomes,
              (std::map<std::string, int>{{"accepted", 10}, {"no_answer_due", 1}, {"unanswered", 30}}));
    if (signal == SIGINT) {
      EXPECT_TRUE(comes_to_hold(folder / "gb\"1.prom",
                                R"({link="gb\"1",procedure="attach",outcome="unanswered",cause=""} 30)"));
    }
    live.interrupt(signal);
    EXPECT_EQ(live.next("summary")["totals"]["violation"], 30);
    EXPECT_EQ(live.status(), 1);
    EXPECT_EQ(Json::parse(read_file(folder / "report"))["procedures"].size(), 41U);
    const Finished lint = run({"promtool", "check", "metrics"}, read_file(folder / "gb\"1.prom"));
    EXPECT_EQ(lint.status, 0) << lint.errors;
  }
}

TEST(Live, RequestsAreCountedBeforeAnyOutcome) {
  const ScratchFolder folder;
  const std::string metrics = folder / "gb.prom";
  LiveRun live({"--metrics", metrics});
  const Event asking = up(random_tlli, attach_request(imsi()));
  live.send(record({asking, asking.after(15s)}, Mode::gb).contents());
  EXPECT_TRUE(comes_to_hold(metrics, R"(gmm_retransmissions_total{link="gb",procedure="attach"} 1)"));
  const std::string text = read_file(metrics);
  for (const char* sample :
       {R"(gmm_requests_total{link="gb",procedure="attach"} 1)", R"(gmm_open_procedures{link="gb"} 1)",
        R"(gmm_subscribers_remembered{link="gb"} 1)",
        R"(procedure="attach",outcome="unanswered",cause=""} 0)"})
    EXPECT_THAT(text, HasSubstr(sample));
  live.interrupt(SIGINT);
  EXPECT_EQ(live.next("procedure")["outcome"], "open");
  EXPECT_EQ(live.status(), 0);
}

TEST(Live, EndsWithoutAPassWhenItsReaderHasGone) {
  LiveRun live({});
  live.stop_reading();
  live.send(read_file(silent_sgsn));
  EXPECT_EQ(live.status(), 2);
}

TEST(Live, GivesTheEventsOfAFileWithOneTypeForEachKey) {
  std::map<std::string, std::string> types;
  for (const Path& capture : {core_case("life"), testdata("faults"), testdata("iu_rua"), silent_sgsn}) {
    std::multiset<std::string> told[2];
    for (const bool is_live : {false, true}) {
      for (const Json& event : events_of(is_live ? Words{"--live", capture} : Words{capture})) {
        for (const auto& [key, value] : event.items()) {
          const std::string type = value.is_number_float() ? "fraction" : value.type_name();
          if (!value.is_null()) {
            EXPECT_EQ(types.try_emplace(key, type).first->second, type) << key;
          }
        }
        EXPECT_THAT(event.at("@timestamp").get<std::string>(),
                    testing::MatchesRegex("[-0-9]{10}T[:0-9]{8}\\.[0-9]{3}Z"));
        if (event["event"] == "procedure")
          told[is_live ? 1 : 0].insert(
              Json{event["frame"], event["procedure"], event["cause"], event["lac"], event["explanation"]}
                  .dump());
        if (event.value("kind", "") == "violation") told[is_live ? 1 : 0].insert(event["sentence"]);
      }
    }
    EXPECT_EQ(told[1], told[0]) << capture;
  }
  EXPECT_EQ(types["lac"], "number");
  EXPECT_EQ(types["imsi"], "string");
}

TEST(Live, KeepsToThePolicy) {
  const ScratchFolder folder;
  const auto status = [&](const Words& options) {
    return run(Words{"gmm-check", "--live", "--trust-capture", silent_sgsn} + options).status;
  };
  write_file(folder / "known", "* answer_missing The SGSN is down\n");
  EXPECT_EQ(status({"--side", "network"}), 1);
  EXPECT_EQ(status({"--side", "ms"}), 0);
  EXPECT_EQ(status({"--accept", folder / "known"}), 0);
  EXPECT_EQ(status({"--ignore", "answer_missing"}), 0);
  EXPECT_EQ(status({"--ignore", "answer_missing", "--min-success", "attach=50"}), 1);
  EXPECT_THAT(run({"gmm-check", "--live", "--anonymise", silent_sgsn}).out, Not(HasSubstr("00101000")));
}

TEST(Live, OneSubscribersResultsWaitForItsImsi) {
  const Event faulty = up(foreign(first_ptmsi), attach_request(ptmsi(first_ptmsi), [](Message& message) {
                            message.drx_parameter->split_pg_cycle_code = 99;
                          }));
  const ScratchFolder folder;
  write_file(folder / "capture", record({faulty, up(random_tlli, attach_request(imsi(2))),
                                         down(faulty.tlli, identity_request(MobileIdentity::imsi)),
                                         up(faulty.tlli, identity_response(imsi(7)))},
                                        Mode::gb)
                                     .contents());
  std::vector<Json> events = events_of({"--live", "--subscriber", imsi_digits(7), folder / "capture"});
  events.pop_back();
  for (const Json& event : events) EXPECT_EQ(event["imsi"], imsi_digits(7));
  EXPECT_EQ(std::ranges::count_if(
                events, [](const Json& event) { return event.value("rule", "") == "forbidden_value"; }),
            1);
}

TEST(Live, RefusesWhatNeedsTheWholeCapture) {
  const ScratchFolder folder;
  for (const Words& options : std::vector<Words>{{"--baseline", folder / "baseline", "--update"},
                                                 {"--merge"},
                                                 {"--format", "html"},
                                                 {"--subscriber", "1", "--write", folder / "export"},
                                                 {"--", "-Y", "gmm"}}) {
    const Finished result = run(Words{"gmm-check", "--live", silent_sgsn} + options);
    EXPECT_EQ(result.status, 2);
    EXPECT_THAT(result.errors, HasSubstr("whole"));
  }
  write_file(folder / "other.prom", "node_up 1\n");
  EXPECT_EQ(run({"gmm-check", "--live", silent_sgsn, "--metrics", folder / "other.prom"}).status, 2);
  EXPECT_EQ(run({"gmm-check", "--live", silent_sgsn, "--remember", "0"}).status, 2);
}

TEST(Live, ANewTsharkChangesNoResult) {
  const ScratchFolder folder;
  write_file(folder / "capture", simulator::as_pcap(simulator::simulate({.frames = 6000})));
  const auto told = [&](std::uint64_t frames_of_one) {
    check::Policy policy{.tshark = {bin_file("gmm-tshark")}};
    policy.reading.analysis.live.emplace();
    check::Relay input(folder / "capture", frames_of_one);
    Words lines;
    check::check_live(policy, {"capture", {}}, input, [&](const check::CaptureResult& part) {
      EXPECT_EQ(part.error, "");
      for (const Procedure& procedure : part.results.procedures)
        lines.push_back(std::to_string(part.results.entries[procedure.entry].frame) + procedure.reason());
    });
    return lines;
  };
  const Words with_one = told(1'000'000);
  EXPECT_GT(with_one.size(), 1000U);
  EXPECT_EQ(told(1000), with_one);
}

}  // namespace
}  // namespace gmm::test::live_check
