#include <gmock/gmock.h>

#include "subject.h"
#include "support/carriers.h"
#include "support/ciphered.h"
#include "support/files.h"

namespace gmm::test::pasting {
namespace {

using testing::HasSubstr;

const std::string request = "080103e5e004010a0005f4fffa01f700f1104000100c0a53432b259ef989004000081705";

std::string pasted(const std::string& name) { return read_file(source_file("tests/cases/pasted/" + name)); }

Finished decode(const std::string& input, const Words& options = {}) {
  return run(Words{"gmm-codec", "decode"} + options, input);
}

/// The messages that were read, in hex, each with a space after it.
std::string messages_in(const std::string& input, const Words& options = {}) {
  const Finished decoded = decode(input, Words{"--json"} + options);
  EXPECT_EQ(decoded.status, 0) << input << decoded.errors;
  std::string hex = run({"gmm-codec", "encode"}, decoded.out).out;
  std::replace(hex.begin(), hex.end(), '\n', ' ');
  return hex;
}

std::string printed_by(const std::string& command, const std::string& hex) {
  const OctetString octets = octets_of(hex);
  return run({"sh", "-c", command}, {octets.begin(), octets.end()}).out;
}

void expect_error(const std::string& input, const std::string& words) {
  const Finished result = decode(input);
  EXPECT_EQ(result.status, 2) << input;
  EXPECT_EQ(result.out, "") << input;
  EXPECT_THAT(result.errors, HasSubstr(words));
}

TEST(Pasting, AZeroThatALoggerHasAddedIsPadding) {
  const std::string log = read_file(source_file("tests/cases/logs/zero_added_by_logger.txt"));
  EXPECT_THAT(decode(log).out,
              testing::AllOf(HasSubstr("trailing_padding"), testing::Not(HasSubstr("violation"))));
  EXPECT_EQ(messages_in(log), "08150100 080300 ");
  EXPECT_THAT(decode("08 03 00 01 02").out, HasSubstr("comprehension_required"));
}

TEST(Pasting, TheMacOfAnLlcFrameIsNoPartOfItsMessage) {
  EXPECT_EQ(messages_in(to_hex(with_fcs("01d001 0803 a1a2a3a4"))), "0803 ");
}

TEST(Pasting, EachSampleGivesItsMessage) {
  for (const char* name : {"bssgp", "c_array", "llc", "osmo_log", "py_bytes", "ws_hex_ascii_dump",
                           "ws_hex_dump", "xxd_p_wrapped"}) {
    const std::string text = pasted(name + std::string(".txt"));
    EXPECT_EQ(messages_in(text), request + ' ') << name;
    EXPECT_EQ(messages_in("", {text}), request + ' ') << name << " as an argument";
  }
  for (const char* name : {"comment.txt", "dashes.txt", "nbsp.txt", "ttcn3.txt"})
    EXPECT_EQ(messages_in(pasted(name)), "08040b ") << name;
  EXPECT_THAT(decode(pasted("sm.txt")).out, testing::StartsWith("Not a GMM message, but SM"));
  EXPECT_THAT(decode("0508").out, HasSubstr("discriminator is 5 (MM"));
  EXPECT_THAT(decode("2701020304").out, HasSubstr("but EMM"));
}

TEST(Pasting, TheDumpsOfRealToolsReadBack) {
  // Its text column reads "abcd 12 #", it has a row that repeats, and an odd length.
  const std::string information =
      "08214339" + std::string(24, '8') + std::string(64, '0') + "61626364203132202327222f2a";
  for (const char* tool : {"xxd", "xxd -g1 -u", "xxd -c 8 -g4", "xxd -p", "xxd -i", "hexdump -C", "hexdump",
                           "od", "od -b", "od -x", "od -Ax -tx1z", "od -Ad -tx1", "od -An -v -tx1",
                           "od -An -v -tx1 | tr -d ' \\n' | fold -w 41"}) {
    for (const std::string& hex : {request, information, std::string("08040b")})
      EXPECT_EQ(messages_in(printed_by(tool, hex)), hex + ' ') << tool;
  }
}

TEST(Pasting, SoDoLanguagesLogsAndMail) {
  for (const char* text : {"[8, 4, 11]",
                           "bytes([0x8, 0x4, 0xb])",
                           "[08 04 0B]",
                           "new byte[] {(byte) 0x08, 4, 11};",
                           "['0x8', '0x4', '0xb']",
                           "uint8_t m[3] =\n{\n0x08, 0x04, /* a]\n} */ 0x0b // c\n};",
                           R"(\x08\x04\x0b)",
                           R"("\010\x04" "\v")",
                           R"(bytearray(b"\x08\x04\x0b"))",
                           "bytes.fromhex('08 04 0b')",
                           "\"08040b\",",
                           "(08;04;0b)",
                           "“08040b”",
                           "const octetstring c := '08040B'O; // reject",
                           "```\n08040b\n```",
                           "> 08 04 0b",
                           "12:00:01.123 rx len 3: 08 04 0b",
                           "\x1b[1;33m<0002> cause #11 data=08040b\x1b[0;m",
                           "10:15 GMM PDU len 03 08040b",
                           "msg:08:04:0b",
                           "[DL] (08 04 0b)",
                           "Frame (3 bytes):\n0000  08 04 0b   ...",
                           "\t0x0000:  0804 0b"})
    EXPECT_EQ(messages_in(text), "08040b ") << text;
  EXPECT_EQ(messages_in("", {"[8,", "4,", "11]"}), "08040b ");
}

TEST(Pasting, LinesAreJoinedOnlyWhereTheyAreOneMessage) {
  // The second line looks like a message; the first is a sound one.
  EXPECT_EQ(messages_in(request.substr(0, 66) + "\n081705"), request + ' ');
  EXPECT_EQ(messages_in(request.substr(0, 68) + "\n1705\n0803"), request + " 0803 ");
  EXPECT_EQ(messages_in("Rx: " + request.substr(0, 20) + '\n' + request.substr(20)), request + ' ');
  for (const std::string& lines :
       {request + "\n0803\n" + request, request + "\n0a4624", request.substr(0, 60) + "\n0803",
        request.substr(0, 60) + "\n0a4624", std::string("0804\n0b")}) {
    std::string expected = lines + ' ';
    std::replace(expected.begin(), expected.end(), '\n', ' ');
    EXPECT_EQ(messages_in(lines), expected);
  }
  const std::string dump = pasted("ws_hex_dump.txt");
  EXPECT_EQ(messages_in(dump + dump), request + ' ' + request + ' ');
}

TEST(Pasting, ASlipIsAnErrorAndNeverAShorterMessage) {
  const std::string dump = pasted("ws_hex_dump.txt");
  expect_error("08 01 0g 03 e5 e0", "column 8: 'g'");
  expect_error("Rx GMM: 08 01 o3 e5 e0", "not a hex digit");
  expect_error(dump.substr(0, 55) + dump.substr(110), "a line or an octet is missing");
  expect_error(dump.substr(0, 14) + 'z' + dump.substr(15), "where an octet should be");
  expect_error("{ 0x08, 0x04,\n", "no closing bracket");
  expect_error("[8, 4, 256]", "does not fit an octet");
  expect_error("b'\\x08\\x04", "no closing quote");
  EXPECT_THAT(decode("[10, 70, 36]").errors, HasSubstr("read as decimal"));
}

TEST(Pasting, ALivePipeNeedsNoNextLine) {
  const ScratchFolder folder;
  const std::string script =
      R"(mkfifo "$1"; { echo "$2"; read -r line <"$1"; echo "$line" >&2; } | "$0" decode | head -n 1 >"$1")";
  EXPECT_THAT(
      run({"timeout", "20", "sh", "-c", script, bin_file("gmm-codec"), folder / "fifo", request}).errors,
      HasSubstr("Attach request"));
}

TEST(Peeling, TakesDirectionAndModeFromTheCarrierAndSaysSo) {
  const OctetString accept = octets_of("080600");
  const Packet ns = cli::ns_unitdata(downlink, {}, accept), ip = cli::udp(downlink, 23000, ns);
  for (const Packet& pdu : {ns, Packet().add(Bytes(ns).subspan(4)), ip,
                            Packet().add(octets_of("020000000001 020000000002 0800")).add(ip)}) {
    EXPECT_THAT(decode(to_hex(pdu)).errors, HasSubstr("BSSGP and LLC, direction dl, mode gb\n"));
    EXPECT_EQ(decode(to_hex(pdu)).out, decode("080600", {"--direction", "Downlink", "--mode", "A/Gb"}).out);
  }
  EXPECT_THAT(decode(to_hex(gsmtap_pdu(cli::GsmtapType::layer_3, uplink, octets_of("0803")))).errors,
              HasSubstr("GSMTAP, direction ul"));
  EXPECT_EQ(messages_in("01c001" + request), request + ' ') << "without its FCS";
  EXPECT_EQ(messages_in(to_hex(cli::llc(downlink, {.ciphered = true}, accept))), "080600 ")
      << "deciphered already";
  expect_error(to_hex(ciphered_llc(uplink, 0, accept)), "is ciphered");
  EXPECT_THAT(decode(to_hex(cli::llc(uplink, {}, octets_of("0a4624")))).out, HasSubstr("but SM"));
}

TEST(Peeling, AnElementWithItsHeaderIsPointedOut) {
  const std::string plain = decode("e5e034", {"--element", "net_cap"}).out;
  EXPECT_EQ(decode("e5e034", {"--element", "net_cap"}).errors, "");
  for (const char* hex : {"03e5e034", "3103e5e034"}) {
    EXPECT_THAT(decode(hex, {"--element", "net_cap"}).errors, HasSubstr("--strip-header"));
    EXPECT_EQ(decode(hex, {"--element", "net_cap", "--strip-header"}).out, plain);
  }
  EXPECT_THAT(decode("270a00", {"--element", "drx"}).errors, HasSubstr("its identifier (0x27)"));
  if (real_data().empty()) return;
  std::string values;
  for (const Words& row : read_table(real_data() / "ra_capabilities.tsv")) values += row[0] + '\n';
  EXPECT_EQ(decode(values, {"--element", "ra_cap"}).errors, "");
}

TEST(EncodingJson, KeepsTheOctetsOfAFaultyMessageAndNamesTheFault) {
  const Table cases = {
      {"mandatory_removed.json", request.substr(0, 14) + request.substr(18), "(drx_parameter) is mandatory"},
      {"optional_appended.json", request + "19000001", "element_out_of_sequence [8.6.2]"},
      {"timer_without_value.json", "0804072a0100", "T3302: Unit and 1 more field have no value"}};
  for (const Words& row : cases) {
    const Finished lenient = run({"gmm-codec", "encode"}, pasted(row[0])),
                   strict = run({"gmm-codec", "encode", "--strict"}, pasted(row[0]));
    EXPECT_EQ(std::tie(lenient.status, lenient.out), std::make_tuple(0, row[1] + '\n'));
    EXPECT_THAT(lenient.errors, HasSubstr(row[2]));
    EXPECT_EQ(std::tie(strict.status, strict.out), std::make_tuple(2, ""));
  }
  EXPECT_EQ(run({"gmm-codec", "encode", "--strict"}, pasted("ptmsi_hex.json")).out,
            request.substr(0, 22) + "c0000001" + request.substr(30) + '\n');
  std::string sound;
  for (const Sample& sample : full_messages()) sound += to_hex(sample.octets) + "\n\n";
  EXPECT_EQ(run({"gmm-codec", "encode", "--strict"}, decode(sound, {"--json"}).out).errors, "");
}

TEST(Diff, NamesEachChangeOnceWithItsBands) {
  const auto diff = [](const Edit& edit) {
    const auto three_bands = [](const Edit& more) {
      return to_hex(attach_request(imsi(), [&](Message& message) {
        message.ms_radio_access_capability = radio_capability(3);
        message.requested_ready_timer = GprsTimer{0, 5};
        more(message);
      }));
    };
    return run({"gmm-codec", "diff", three_bands([](Message& /*message*/) {}), three_bands(edit)});
  };
  EXPECT_EQ(diff([](Message& /*message*/) {}).status, 0);
  const Finished result = diff([](Message& message) {
    message.ms_network_capability->gea3 = 0;
    message.ms_radio_access_capability->entries[0].capabilities.a5->a5_3 = 0;
    message.requested_ready_timer->value = 22;
  });
  EXPECT_EQ(result.status, 1);
  EXPECT_EQ(result.out,
            "MS network capability: GEA/3: Supported (1) -> Not supported (0)\n"
            "MS radio access capability, each band: A5/3: Supported (1) -> Not supported (0)\n"
            "Requested READY timer: 10 s -> 44 s\n");
  EXPECT_THAT(diff([](Message& message) { message.ms_radio_access_capability->entries.resize(2); }).out,
              testing::MatchesRegex("MS radio access capability, GSM [^\n]*: only in A\n"));
}

TEST(Pasting, ALoggersHeaderThatEndsInTheLengthIsTakenOff) {
  EXPECT_EQ(messages_in(pasted("logger_header.txt")), "080b0a00 ");
  EXPECT_THAT(decode(pasted("logger_header.txt")).errors, HasSubstr("a header of 5 octets"));
  for (const char* header : {"24", "010024", "012400", "0100000024", "0124000000", "0801 24"}) {
    for (const char* padding : {"", "000000"})
      EXPECT_EQ(messages_in(header + request + padding), request + ' ') << header;
  }
  // The length does not fit, something else follows, or the octets are a message as they stand.
  for (const char* other : {"0105080b0a00", "0104080b0a0001", "0103080b0a00", "0821 4302 0803"})
    EXPECT_THAT(decode(other).errors, Not(HasSubstr("header"))) << other;
}

}  // namespace
}  // namespace gmm::test::pasting
