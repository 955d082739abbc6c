#include "gmm/anonymiser.h"

#include <gmock/gmock.h>

#include <random>

#include "gmm/hex.h"
#include "gmm/message_table.h"
#include "support/analysed.h"
#include "support/secrets.h"

namespace gmm::test::anonymising {
namespace {

struct Rewritten {
  OctetString octets;
  /// The sentences of its findings, and what its procedure names.
  std::string text;
};

/// Each message is on a TLLI of its own.
std::vector<Rewritten> rewritten(Direction direction, const std::vector<OctetString>& messages) {
  Analysis analysis({.keeps_octets = true});
  Results results;
  std::uint32_t tlli = random_tlli;
  for (const OctetString& message : messages) {
    const Packet start = cli::ns_unitdata(uplink, {.tlli = ++tlli}, bare(MessageType::attach_complete));
    const Packet own = cli::ns_unitdata(direction, {.tlli = tlli, .sequence = 1}, message);
    for (const Packet& pdu : {start, own}) analysis.add_frame({}, {LayerKind::ns, pdu}, results);
  }
  analysis.finish(results);
  Anonymiser().rewrite(results);
  std::vector<Rewritten> all(messages.size());
  for (std::size_t place = 0; place < results.entries.size(); ++place) {
    const Entry& entry = results.entries[place];
    if (entry.frame % 2 != 0) continue;
    Rewritten& own = all[entry.frame / 2 - 1];
    own.octets.assign(results.octets_of(entry).begin(), results.octets_of(entry).end());
    own.text = results.subscriber(entry.subscriber).imsi + ' ' + results.subscriber(entry.subscriber).imei;
    for (const Finding& finding : results.findings_of(place)) own.text += finding.sentence().c_str();
    if (const Procedure* procedure = results.started_by(entry)) own.text += procedure->apn;
  }
  return all;
}

TEST(Anonymiser, LetsNoSecretThroughWhicheverOctetIsWrong) {
  std::mt19937 random(1);
  for (const auto& [direction, sound] : messages_with_secrets()) {
    std::vector<OctetString> variants;
    for (std::size_t at = 0; at < sound.size(); ++at) {
      // Each type, identifier and short length, and a few of the rest
      for (unsigned value = 0; value <= UINT8_MAX; value += value < 0x70 ? 1 : 1 + random() % 16)
        variants.emplace_back(sound)[at] = static_cast<std::uint8_t>(value);
    }
    const std::vector<Rewritten> results = rewritten(direction, variants);
    for (std::size_t i = 0; i < variants.size(); ++i) {
      const auto& [octets, text] = results[i];
      EXPECT_EQ(secret_in(std::string(octets.begin(), octets.end()) + text), "")
          << to_hex(variants[i]) << ' ' << to_hex(octets) << text;
    }
  }
}

TEST(Anonymiser, KeepsAllOfASoundMessageButItsSecrets) {
  for (const auto& [direction, sound] : messages_with_secrets()) {
    ASSERT_NE(secret_in(std::string(sound.begin(), sound.end())), "");
    if (!holds_gmm(sound)) continue;
    const OctetString octets = rewritten(direction, {sound})[0].octets;
    ASSERT_EQ(octets.size(), sound.size()) << to_hex(sound);
    const auto before = decode_message(sound, {direction}), after = decode_message(octets, {direction});
    for (const Part& part : before.value.parts) {
      const auto value = [&](Bytes all) {
        return to_hex(all.subspan(part.bits.start / 8, (part.bits.size + 7) / 8));
      };
      EXPECT_EQ(value(sound) == value(octets), Anonymiser::is_harmless(*part.row->element)) << value(sound);
    }
    EXPECT_EQ(after.findings.size(), before.findings.size());
  }
}

TEST(Anonymiser, KeepsAFaultOfFramingVisible) {
  // The DRX parameter and the old RAI stay. The P-TMSI claims 9 octets of the 5 that are left.
  const auto octets =
      rewritten(uplink, {octets_of("0808 70 00f110000101 0b1953422b25966000000088 270800 1809f4d7b6e5f9")})[0]
          .octets;
  EXPECT_THAT(to_hex(octets), testing::StartsWith("08087000f1100001010b1953422b25966000000088"));
  EXPECT_TRUE(decode_message(octets).findings.has(Rule::optional_element_cut));
}

}  // namespace
}  // namespace gmm::test::anonymising
