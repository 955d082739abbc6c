// Plays a BSS with a few phones against Debian's osmo-sgsn and osmo-hlr on the loopback address.
#include <arpa/inet.h>
#include <gmock/gmock.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include <csignal>
#include <thread>

#include "support/tshark.h"

namespace gmm::test {
namespace {

constexpr std::uint16_t bvci = 2;

class Socket {
 public:
  explicit Socket(int type = SOCK_DGRAM) : descriptor(::socket(AF_INET, type | SOCK_CLOEXEC, 0)) {
    const timeval patience{0, 200'000};
    ::setsockopt(descriptor, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    sockaddr_in own = loopback(0);
    socklen_t size = sizeof own;
    if (::bind(descriptor, generic(own), size) != 0 || ::getsockname(descriptor, generic(own), &size) != 0)
      throw std::runtime_error("cannot bind");
    port = ntohs(own.sin_port);
  }
  ~Socket() { ::close(descriptor); }
  Socket(const Socket&) = delete;
  Socket& operator=(const Socket&) = delete;

  void send(std::uint16_t to, Bytes octets) const {
    sockaddr_in peer = loopback(to);
    ::sendto(descriptor, octets.data(), octets.size(), 0, generic(peer), sizeof peer);
  }
  [[nodiscard]] bool connect(std::uint16_t to) const {
    sockaddr_in peer = loopback(to);
    return ::connect(descriptor, generic(peer), sizeof peer) == 0;
  }
  /// Empty after a short wait.
  [[nodiscard]] OctetString receive() const {
    OctetString octets(2048);
    octets.resize(
        static_cast<std::size_t>(std::max<ssize_t>(0, ::recv(descriptor, octets.data(), octets.size(), 0))));
    return octets;
  }

  int descriptor;
  std::uint16_t port = 0;

 private:
  static sockaddr_in loopback(std::uint16_t number) {
    return {AF_INET, htons(number), {htonl(INADDR_LOOPBACK)}, {}};
  }
  static sockaddr* generic(sockaddr_in& address) { return reinterpret_cast<sockaddr*>(&address); }
};

/// A program of Osmocom, for as long as this lasts.
class Daemon {
 public:
  Daemon(const char* program, const std::string& configuration) {
    write_file(folder_ / "cfg", "line vty\n bind 127.0.0.1\nctrl\n bind 127.0.0.1\n" + configuration);
    process_ = ::fork();
    if (process_ != 0) return;
    ::prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (::chdir((folder_ / "").c_str()) == 0 && std::freopen("log", "w", stderr) != nullptr)
      ::execlp(program, program, "-c", "cfg", nullptr);
    ::_exit(127);
  }
  Daemon(const Daemon&) = delete;
  Daemon& operator=(const Daemon&) = delete;
  ~Daemon() {
    ::kill(process_, SIGKILL);
    ::waitpid(process_, nullptr, 0);
    if (testing::Test::HasFailure()) std::cerr << read_file(folder_ / "log");
  }

 private:
  ScratchFolder folder_;
  pid_t process_ = 0;
};

/// Stands between the SGSN and an HLR without subscribers, so that GSUP is recorded without privileges.
class RelayedHlr {
 public:
  RelayedHlr() {
    ::listen(listener_.descriptor, 1);
    for (int attempt = 0; attempt < 100 && !to_hlr_->connect(4222); ++attempt) {
      to_hlr_.emplace(SOCK_STREAM);
      std::this_thread::sleep_for(100ms);
    }
  }
  RelayedHlr(const RelayedHlr&) = delete;
  RelayedHlr& operator=(const RelayedHlr&) = delete;
  ~RelayedHlr() { ::close(to_sgsn_); }

  [[nodiscard]] std::uint16_t port() const { return listener_.port; }

  /// Passes on what has come from either side.
  void relay(Recording& recording) {
    if (to_sgsn_ < 0) to_sgsn_ = ::accept(listener_.descriptor, nullptr, nullptr);
    while (to_sgsn_ >= 0 && (pass(to_sgsn_, to_hlr_->descriptor, downlink, recording) ||
                             pass(to_hlr_->descriptor, to_sgsn_, uplink, recording))) {
    }
  }

 private:
  /// One message of IPA: a length of two octets, a protocol, and the contents.
  static bool pass(int from, int to, Direction direction, Recording& recording) {
    pollfd waiting{from, POLLIN, 0};
    OctetString ipa(3);
    if (::poll(&waiting, 1, 20) <= 0 || ::recv(from, ipa.data(), 3, MSG_WAITALL) != 3) return false;
    ipa.resize(3 + 256U * ipa[0] + ipa[1]);
    ::recv(from, &ipa.at(3), ipa.size() - 3, MSG_WAITALL);
    if (ipa[2] == 0xee) recording.gsup(direction, Bytes(ipa).subspan(4));
    return ::send(to, ipa.data(), ipa.size(), MSG_NOSIGNAL) > 0;
  }

  Daemon hlr_{"osmo-hlr", "hlr\n gsup\n  bind ip 127.0.0.1\n"};
  Socket listener_{SOCK_STREAM};
  std::optional<Socket> to_hlr_{SOCK_STREAM};
  int to_sgsn_ = -1;
};

/// One run of the program, and its recording.
class RealSgsn {
 public:
  /// `settings` are lines for the node "sgsn".
  explicit RealSgsn(const std::string& settings)
      : sgsn_("osmo-sgsn", "ns\n bind udp local\n  listen 127.0.0.1 " + std::to_string(sgsn_port_) +
                               "\n  accept-ipaccess\nsgsn\n gtp local-ip 127.0.0.1\n ggsn 0 remote-ip "
                               "127.0.0.1\n ggsn 0 gtp-version 1\n" +
                               settings) {}

  void send(Bytes ns) {
    socket_.send(sgsn_port_, ns);
    recording.frame(cli::udp(uplink, 2157, ns));
  }

  /// The next NS PDU that `wanted` accepts. Keep-alives are answered on the way.
  OctetString await(const std::function<bool(const OctetString&)>& wanted, int tries = 50) {
    while (tries-- > 0) {
      if (hlr != nullptr) hlr->relay(recording);
      OctetString ns = socket_.receive();
      if (ns.empty()) continue;
      recording.frame(cli::udp(Direction::downlink, 2157, ns));
      if (ns[0] == 0x0a) send(octets_of("0b"));
      if (wanted(ns)) return ns;
    }
    return {};
  }

  bool exchange(const char* request, std::size_t at, std::uint8_t answer, int tries = 50) {
    send(octets_of(request));
    return !await([=](const OctetString& ns) { return ns.size() > at && ns[at] == answer; }, tries).empty();
  }

  // TS 48.016 and 48.018: reset and unblock the NS-VC, then reset the signalling BVC and the cell's.
  bool bring_up_gb() {
    bool reset = false;
    for (int attempt = 0; attempt < 50 && !reset; ++attempt)
      reset = exchange("02 008101 01820001 04820001", 0, 0x03, 1);
    return reset && exchange("06", 0, 0x07) && exchange("00000000 22 04820000 078108", 4, 0x23) &&
           exchange("00000000 22 04820002 078108 0888 00f110000101 0001", 4, 0x23);
  }

  void say(const OctetString& message) {
    send(cli::ns_unitdata(uplink, link, message));
    ++link.sequence;
  }

  /// The LLC frame is the last element of a DL-UNITDATA.
  Message hear() {
    heard_ = await(
        [](const OctetString& ns) { return ns.size() > 12 && ns[0] == 0 && ns[3] == bvci && ns[4] == 0; });
    std::size_t at = 12;
    while (at + 2 < heard_.size() && heard_[at] != 0x0e) at += 2 + (heard_[at + 1] & 0x7fU);
    if (at + 8 > heard_.size()) return {};
    return decode_message(Bytes(heard_).subspan(at + 5, heard_.size() - at - 8)).value;
  }

  Recording recording;
  RelayedHlr* hlr = nullptr;
  cli::GbLink link{.bvci = bvci};

 private:
  Socket socket_;
  std::uint16_t sgsn_port_ = Socket().port;
  Daemon sgsn_;
  OctetString heard_;
};

// The closed SGSN turns phone 7 away, since it is from another network.
MobileIdentity imsi_of(std::uint32_t phone) {
  return phone != 7 ? imsi(phone) : MobileIdentity::from_digits(MobileIdentity::imsi, "999990000000007");
}

/// Attaches and detaches each phone in turn. Returns the capture.
std::string record(const std::vector<std::uint32_t>& phones, const std::string& settings,
                   std::uint32_t first_ptmsi = 0xc1000000, RelayedHlr* hlr = nullptr) {
  RealSgsn sgsn(settings);
  sgsn.hlr = hlr;
  if (!sgsn.bring_up_gb()) throw std::runtime_error("osmo-sgsn did not answer");
  for (const std::uint32_t phone : phones) {
    sgsn.link = {.tlli = (first_ptmsi + phone) & 0xbfffffff, .bvci = bvci};
    sgsn.say(attach_request(ptmsi(first_ptmsi + phone)));
    Message answer = sgsn.hear();
    for (int requests = 0; requests < 4 && answer.identity_type; ++requests, answer = sgsn.hear())
      sgsn.say(
          identity_response(answer.identity_type->type == MobileIdentity::imsi ? imsi_of(phone) : imei()));
    if (answer.type != MessageType::attach_accept) continue;
    sgsn.link.tlli = answer.allocated_ptmsi.value().temporary.value();
    sgsn.say(bare(MessageType::attach_complete));
    sgsn.say(ms_detach());
    EXPECT_EQ(sgsn.hear().type, MessageType::detach_accept);
  }
  return sgsn.recording.contents();
}

// The program has fixed ports for its console, so one test makes all runs, one after another.
void expect_runs_to_compare() {
  const ScratchFolder folder;
  const std::string closed =
      " auth-policy closed\n imsi-acl add " + imsi_digits(5) + "\n imsi-acl add " + imsi_digits(6) + '\n';
  const auto check = [&](const std::string& capture, const Words& more = {}) {
    write_file(folder / "run", capture);
    return run(Words{"gmm-check", "--baseline", folder / "baseline", folder / "run"} + more);
  };
  ASSERT_EQ(check(record({5, 6, 7}, closed), {"--update", "--behaviour"}).status, 0);
  const Finished again = check(record({7, 5, 6}, closed, 0xc2345600));
  EXPECT_EQ(again.status, 0) << again.out;
  const Finished changed = check(record({5, 6, 7}, closed + " timer t3312 1200\n"));
  EXPECT_EQ(changed.status, 1);
  EXPECT_THAT(changed.out, testing::ContainsRegex("IMSI 001010000000006: differs from the baseline: t3312 in "
                                                  "dl Attach accept was 10 min, is 20 min"));
  EXPECT_THAT(changed.out, testing::HasSubstr("2 differences"));
}

void expect_the_hlr_to_explain_a_reject() {
  RelayedHlr hlr;
  const std::string settings = " auth-policy remote\n gsup remote-ip 127.0.0.1\n gsup remote-port " +
                               std::to_string(hlr.port()) + '\n';
  const Finished result = run({"gmm-check", "-"}, record({5}, settings, 0xc1000000, &hlr));
  EXPECT_THAT(result.out,
              testing::ContainsRegex(
                  "attach +rejected: .*\n +The HLR refused SendAuthInfo: IMSI unknown in HLR \\(2\\)"));
  EXPECT_THAT(result.out, testing::Not(testing::HasSubstr("identities_then_reject")));
}

TEST(OsmoSgsn, AcceptsOurMessagesAndItsRunsPassAgainstEachOther) {
  expect_runs_to_compare();
  expect_the_hlr_to_explain_a_reject();
  const ScratchFolder folder;
  write_file(folder / "capture", record({5}, " auth-policy accept-all\n"));
  const Table table = fields(folder / "capture", "gmm.type gmm.subscriber.imsi", {"-2", "-Y", "gmm.type"});
  EXPECT_EQ(column(table), "0x01 0x15 0x16 0x15 0x16 0x02 0x03 0x05 0x06");
  for (const Words& row : table) EXPECT_EQ(row[1], imsi_digits(5));
  const Statistics counts(folder / "capture");
  EXPECT_EQ(counts["Procedures/attach/accepted"], 1);
  EXPECT_EQ(counts["Procedures/identification/accepted"], 2);
  EXPECT_EQ(counts["Procedures/detach/accepted"], 1);
  EXPECT_EQ(counts["Findings/violation"], 0);
}

}  // namespace
}  // namespace gmm::test
