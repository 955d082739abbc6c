#include "support/ciphered.h"

#include "gmm/keys.h"
#include "subject.h"

namespace gmm::test {
namespace {

void inform(CipheredGb& gb, std::uint16_t sequence, const Ciphering& how) {
  if (gb.read(downlink, ciphered_llc(downlink, sequence, octets_of("0821"), how)) != "0821")
    throw std::runtime_error("a frame of a cipher case stays closed");
}

constexpr CipherCase all_cipher_cases[] = {
    {Rule::overflow_counter_unexpected,
     [](CipheredGb& gb, bool faulty) {
       gb.clear(downlink, 509, challenge(1));
       inform(gb, 510, {});
       inform(gb, 511, {.overflow = faulty ? 512U : 0U});
       inform(gb, 0, {.overflow = 512});
     }},
    {Rule::iov_ui_reversed,
     [](CipheredGb& gb, bool faulty) {
       gb.clear(downlink, 0, challenge(1));
       gb.read(downlink, xid_reset(0x12345678));
       inform(gb, 0, {.iov = faulty ? 0x78563412U : 0x12345678U});
     }},
    {Rule::iov_ui_kept_over_new_key,
     [](CipheredGb& gb, bool faulty) {
       gb.clear(downlink, 0, challenge(1));
       gb.read(downlink, xid_reset(0x12345678));
       inform(gb, 0, {.iov = 0x12345678});
       gb.clear(downlink, 1, challenge(2));
       inform(gb, 2, {.kc = kc(2), .iov = faulty ? 0x12345678U : 0U});
     }},
    {Rule::ciphered_with_old_key,
     [](CipheredGb& gb, bool faulty) {
       gb.clear(downlink, 0, challenge(1));
       inform(gb, 1, {});
       gb.clear(downlink, 2, challenge(2));
       gb.clear(uplink, 0, authentication_response(2));
       // It may have been on its way.
       if (!faulty) inform(gb, 3, {});
       gb.read(downlink,
               ciphered_llc(downlink, faulty ? 3 : 4, attach_accept(0xc0000001), {.kc = kc(faulty ? 1 : 2)}));
     }},
    {Rule::iov_ui_not_used, [](CipheredGb& gb, bool faulty) {
       gb.clear(downlink, 0, challenge(1));
       gb.read(downlink, xid_reset(0x12345678));
       inform(gb, 0, {.iov = faulty ? 0U : 0x12345678U});
     }}};

}  // namespace

Key64 kc(std::uint8_t number) { return {0x6b, 0x63, 0x5e, 0xc2, 0x37, 0x91, 0xa4, number}; }

Key128 rand_value(std::uint8_t number) { return {0x72, 0x61, 0x6e, 0x64, number}; }

OctetString challenge(std::uint8_t number, std::uint8_t algorithm) {
  return authentication_request(number % 16, algorithm,
                                [&](Message& message) { message.rand->octets.assign(rand_value(number)); });
}

Packet ciphered_llc(Direction direction, std::uint16_t sequence, Bytes information, const Ciphering& how) {
  OctetString frame =
      cli::llc(direction, {.sequence = sequence, .sapi = how.sapi, .ciphered = true}, information).octets();
  Key128 key{};
  for (std::size_t i = 0; i < key.size(); ++i) key[i] = how.kc[i % 8];
  const std::uint32_t input = (how.iov ^ (0x80000000U + how.sapi * 0x08000000U)) + sequence + how.overflow;
  standard_ciphers().apply_keystream(key, input, direction, std::span(frame).subspan(3));
  return Packet().add(frame);
}

Packet xid_reset(std::uint32_t iov) { return with_fcs("41fb 30 8410" + to_hex(Packet().u32(iov))); }

CipheredGb::CipheredGb(std::vector<KeyEntry> table) {
  scanner.decipher_with(standard_ciphers(), std::move(table));
}

std::string CipheredGb::read(Direction direction, Bytes llc_frame) {
  const Packet pdu = ns_around(direction, llc_frame, link);
  std::string result;
  for (const Carried& carried : scanner.scan({.frame = ++frame_}, {LayerKind::ns, pdu})) {
    result += carried.what == Carried::What::ciphered ? name_of(carried.closed) : to_hex(carried.octets);
    if (carried.recovered != nullptr)
      findings.insert(findings.end(), carried.recovered->findings.begin(), carried.recovered->findings.end());
  }
  return result;
}

std::vector<Finding> CipherCase::findings(bool faulty) const {
  CipheredGb gb;
  play(gb, faulty);
  return gb.findings;
}

std::span<const CipherCase> cipher_cases() { return all_cipher_cases; }

}  // namespace gmm::test
