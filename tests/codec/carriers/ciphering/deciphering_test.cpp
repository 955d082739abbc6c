#include <gtest/gtest.h>

#include "gmm/keys.h"
#include "subject.h"
#include "support/ciphered.h"

namespace gmm::test::deciphering {
namespace {

const OctetString status = octets_of("08206f");

std::string keystream(const char* key, std::uint32_t input, Direction direction) {
  OctetString zeros(8);
  standard_ciphers().apply_keystream(key_of<Key128>(key), input, direction, zeros);
  return to_hex(zeros);
}

TEST(Ciphers, GiveTheTestVectorsOf3gpp) {
  EXPECT_EQ(keystream("2BD6459F82C5BC002BD6459F82C5BC00", 0x8E9421A3, uplink), "5f359709de950d01");
  EXPECT_EQ(keystream("A4496A64DF4F399F3B4506814A3E07A1", 0xEB04ADE2, downlink), "2aeb5970fb06b718");
  // TS 35.207, test set 1
  const auto k = key_of<Key128>("465b5ce8b199b49faa5f0a2ee238a6bc");
  const Key128 opc = derive_opc(k, key_of<Key128>("cdc202d5123e20f62b6d676ac72cb318"));
  EXPECT_EQ(to_hex(opc), "cd63cb71954a9f4e48a5994e37a02baf");
  const SessionKeys keys = standard_ciphers().answer({Sim::Algorithm::milenage, k, opc},
                                                     key_of<Key128>("23553cbe9637a89d218ae64dae47bf35"));
  EXPECT_EQ(to_hex(*keys.ck), "b40ba9a3c58b2a05bbf0d987b21bf8cb");
  EXPECT_EQ(to_hex(*keys.ik), "f769bcd751044604127672711c6d3441");
}

TEST(Ciphers, TheXorOf2gTakesKcFromOctets4To11) {
  const Sim sim{Sim::Algorithm::xor2g, key_of<Key128>("000102030405060708090a0b0c0d0e0f")};
  EXPECT_EQ(to_hex(*standard_ciphers().answer(sim, key_of<Key128>("00000000f0")).kc), "f405060708090a0b");
}

TEST(Deciphering, ReadsAFrameOfARealSgsnWithAKeyAlone) {
  CipheredGb gb({{.keys = {key_of<Key64>("dbee0642801c6fb5")}}});
  EXPECT_EQ(gb.read(downlink, octets_of("01c00b94f6bc76a997d4b7dcd24ca2ea54b36100566cefed74d6")),
            "0802012a4400f11000010117161805f4e0352505");
}

class CountedCiphers final : public Ciphers {
 public:
  mutable std::size_t answers = 0;

  void apply_keystream(const Key128& key, std::uint32_t input, Direction direction,
                       std::span<std::uint8_t> octets) const override {
    standard_ciphers().apply_keystream(key, input, direction, octets);
  }
  [[nodiscard]] Key128 derive_kc128(const Key128& ck, const Key128& ik) const override {
    return standard_ciphers().derive_kc128(ck, ik);
  }
  [[nodiscard]] SessionKeys answer(const Sim& sim, const Key128& rand) const override {
    ++answers;
    return standard_ciphers().answer(sim, rand);
  }
};

TEST(Deciphering, TheWorkForAChallengeDoesNotGrowWithTheRowsOfItsImsi) {
  const auto answers_with = [](std::size_t rows) {
    const Sim sim{Sim::Algorithm::xor2g, rand_value(7)};
    std::vector<KeyEntry> table(rows, {.imsi = imsi().digits, .sim = sim});
    table.push_back({.imsi = imsi().digits, .rand = rand_value(1), .keys = {kc(1)}});
    const CountedCiphers ciphers;
    CipheredGb gb;
    gb.scanner.decipher_with(ciphers, table);
    gb.clear(uplink, 0, attach_request(imsi()));
    gb.clear(downlink, 0, challenge(1));
    EXPECT_EQ(gb.read(downlink, ciphered_llc(downlink, 1, status)), to_hex(status));
    return ciphers.answers;
  };
  EXPECT_EQ(answers_with(4000), answers_with(400));
}

TEST(Deciphering, NotesEachDepartureAndNotItsNearMiss) {
  for (const CipherCase& one : cipher_cases()) {
    const std::vector<Finding> found = one.findings(true);
    ASSERT_EQ(found.size(), 1U) << info_of(one.rule).name;
    EXPECT_EQ(found[0].rule, one.rule);
    EXPECT_TRUE(one.findings(false).empty()) << info_of(one.rule).name;
  }
}

TEST(Deciphering, AClosedFrameSaysWhy) {
  const auto reason = [](std::uint8_t rand, std::uint8_t algorithm) {
    CipheredGb gb;
    gb.clear(downlink, 0, challenge(rand, algorithm));
    std::string first =
        gb.read(downlink, ciphered_llc(downlink, 1, attach_accept(0xc0000009), {.kc = kc(9)}));
    // Nothing names the TLLI of the complete.
    gb.link.tlli = 0xc0000009;
    EXPECT_EQ(gb.read(uplink, ciphered_llc(uplink, 2, octets_of("0803"), {.kc = kc(9)})), first);
    return first;
  };
  EXPECT_EQ(reason(3, 3), "no_key");
  EXPECT_EQ(reason(1, 3), "wrong_key");
  EXPECT_EQ(reason(1, 4), "no_key") << "Kc is no key for GEA4";
  EXPECT_EQ(reason(1, 1), "gea1");
  EXPECT_EQ(reason(1, 2), "gea2");
  EXPECT_EQ(reason(1, 5), "other_algorithm");
}

TEST(Deciphering, ACaptureMayStartLateAndLoseHundredsOfFrames) {
  CipheredGb gb({{.keys = {kc(7)}}, {.imsi = "1010000000001", .keys = {kc(1)}}});
  for (const std::uint32_t number : {20000U, 20001U, 20300U, 21500U, 3U})
    EXPECT_EQ(gb.read(uplink, ciphered_llc(uplink, number % 512, status, {.overflow = number / 512 * 512})),
              "08206f")
        << number;
  EXPECT_TRUE(gb.findings.empty());
}

TEST(Deciphering, GoesOnUnderATlliWhoseAcceptIsLost) {
  const Sim sim{Sim::Algorithm::xor2g, {0, 0, 0, 0, 1, 2, 3, 4, 5, 6, 7, 8}};
  CipheredGb gb({{.imsi = "1010000000001", .sim = sim}});
  gb.clear(uplink, 0, attach_request(imsi(1)));
  gb.clear(downlink, 0, challenge(0));
  gb.read(downlink, xid_reset(77));
  gb.link.tlli = 0xc0000009;
  EXPECT_EQ(gb.read(uplink, ciphered_llc(uplink, 0, octets_of("0803"), {{1, 2, 3, 4, 5, 6, 7, 8}, 77})),
            "0803");
}

TEST(Deciphering, TheOldKeyHoldsUntilTheChallengeIsAnswered) {
  CipheredGb gb;
  gb.clear(downlink, 0, challenge(1));
  gb.clear(downlink, 1, challenge(2));
  EXPECT_EQ(gb.read(uplink, ciphered_llc(uplink, 1, status)), "08206f");
  EXPECT_EQ(gb.read(uplink, ciphered_llc(uplink, 2, status, {.kc = kc(2)})), "08206f");
}

TEST(Deciphering, ManyPhonesWithoutKeysDoNotStopThoseWithOne) {
  CipheredGb gb;
  for (gb.link.tlli = 0xc0000000; gb.link.tlli < 0xc0000040; ++gb.link.tlli)
    ASSERT_NE(gb.read(uplink, ciphered_llc(uplink, 5, status, {.kc = kc(9)})), "08206f");
  gb.clear(downlink, 0, challenge(2));
  EXPECT_EQ(gb.read(downlink, ciphered_llc(downlink, 1, status, {.kc = kc(2)})), "08206f");
}

TEST(Deciphering, FindsTheDirectionThatALogLeavesOpen) {
  CipheredGb gb({{.keys = {kc(1)}}});
  const Packet pdu = gsmtap_pdu(cli::GsmtapType::llc, downlink, ciphered_llc(uplink, 1, status));
  EXPECT_EQ(gb.scanner.scan({}, {LayerKind::gsmtap, pdu})[0].context.direction, uplink);
}

}  // namespace
}  // namespace gmm::test::deciphering
