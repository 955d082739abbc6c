// The modes and derivations of 3GPP around KASUMI, AES and HMAC, which the libraries supply.
#include <gcrypt.h>
#include <tomcrypt.h>

#include <memory>
#include <stdexcept>

#include "gmm/keys.h"

namespace gmm {
namespace {

void require_gcrypt(gcry_error_t error) {
  if (error != 0) throw std::runtime_error(std::string("libgcrypt: ") + gcry_strerror(error));
}

// A program that uses libgcrypt itself, as Wireshark does, has set it up already.
void start_gcrypt() {
  static const bool is_started =
      gcry_control(GCRYCTL_ANY_INITIALIZATION_P) != 0 || gcry_check_version(nullptr) != nullptr;
  if (!is_started) throw std::runtime_error("libgcrypt does not start");
}

class Aes {
 public:
  explicit Aes(const Key128& key) {
    start_gcrypt();
    gcry_cipher_hd_t opened = nullptr;
    require_gcrypt(gcry_cipher_open(&opened, GCRY_CIPHER_AES128, GCRY_CIPHER_MODE_ECB, 0));
    handle_.reset(opened);
    require_gcrypt(gcry_cipher_setkey(opened, key.data(), key.size()));
  }
  Key128 operator()(Key128 block) const {
    require_gcrypt(gcry_cipher_encrypt(handle_.get(), block.data(), block.size(), nullptr, 0));
    return block;
  }

 private:
  std::unique_ptr<gcry_cipher_handle, void (*)(gcry_cipher_hd_t)> handle_{nullptr, gcry_cipher_close};
};

class Kasumi {
 public:
  explicit Kasumi(const Key128& key) {
    if (kasumi_setup(key.data(), static_cast<int>(key.size()), 0, &schedule_) != CRYPT_OK)
      throw std::runtime_error("libtomcrypt refuses a KASUMI key");
  }
  std::uint64_t operator()(std::uint64_t number) {
    Key64 block{};
    for (std::size_t i = 0; i < block.size(); ++i)
      block[i] = static_cast<std::uint8_t>(number >> (56 - 8 * i));
    kasumi_ecb_encrypt(block.data(), block.data(), &schedule_);
    for (const std::uint8_t octet : block) number = number << 8 | octet;
    return number;
  }

 private:
  /// Has room for every cipher of the library, so it is not cleared.
  symmetric_key schedule_;
};

Key128 operator^(Key128 one, const Key128& other) {
  for (std::size_t i = 0; i < one.size(); ++i) one[i] ^= other[i];
  return one;
}

Key128 rotated_left(Key128 value, std::ptrdiff_t octets) {
  std::rotate(value.begin(), value.begin() + octets, value.end());
  return value;
}

// TS 35.206 4.1: f3 and f4
SessionKeys milenage(const Sim& sim, const Key128& rand) {
  const Aes encrypt(sim.k);
  const Key128 seed = encrypt(rand ^ sim.opc) ^ sim.opc;
  const auto output = [&](std::ptrdiff_t rotation, std::uint8_t constant) {
    Key128 block = rotated_left(seed, rotation);
    block.back() ^= constant;
    return encrypt(block) ^ sim.opc;
  };
  return {.ck = output(4, 2), .ik = output(8, 4)};
}

class StandardCiphers final : public Ciphers {
 public:
  // TS 55.216 and TS 55.226: KGCORE
  void apply_keystream(const Key128& key, std::uint32_t input, Direction direction,
                       std::span<std::uint8_t> octets) const override {
    Key128 modifier{};
    modifier.fill(0x55);
    const std::uint64_t is_downlink = direction == Direction::downlink ? 1 : 0;
    const std::uint64_t start =
        Kasumi(key ^ modifier)(std::uint64_t{input} << 32 | is_downlink << 26 | 0xff0000U);
    Kasumi encrypt(key);
    std::uint64_t block = 0;
    for (std::size_t i = 0; i < octets.size(); ++i) {
      if (i % 8 == 0) block = encrypt(start ^ i / 8 ^ block);
      octets[i] ^= static_cast<std::uint8_t>(block >> (56 - 8 * (i % 8)));
    }
  }

  // TS 33.102 B.5
  [[nodiscard]] Key128 derive_kc128(const Key128& ck, const Key128& ik) const override {
    start_gcrypt();
    std::array<std::uint8_t, 32> key{}, hash{};
    std::copy(ik.begin(), ik.end(), std::copy(ck.begin(), ck.end(), key.begin()));
    std::uint8_t function_code = 0x32;
    const gcry_buffer_t parts[] = {{0, 0, key.size(), key.data()}, {0, 0, 1, &function_code}};
    require_gcrypt(gcry_md_hash_buffers(GCRY_MD_SHA256, GCRY_MD_FLAG_HMAC, hash.data(), parts, 2));
    Key128 kc128{};
    std::copy_n(hash.begin(), kc128.size(), kc128.begin());
    return kc128;
  }

  // The test algorithms are those of TS 34.108 8.1.2 and TS 51.010-1 annex 4.
  [[nodiscard]] SessionKeys answer(const Sim& sim, const Key128& rand) const override {
    if (sim.algorithm == Sim::Algorithm::milenage) return milenage(sim, rand);
    const Key128 sum = sim.k ^ rand;
    if (sim.algorithm == Sim::Algorithm::xor3g)
      return {.ck = rotated_left(sum, 1), .ik = rotated_left(sum, 2)};
    Key64 kc{};
    std::copy_n(sum.begin() + 4, kc.size(), kc.begin());
    return {.kc = kc};
  }
};

}  // namespace

const Ciphers& standard_ciphers() {
  static const StandardCiphers ciphers;
  return ciphers;
}

Key128 derive_opc(const Key128& k, const Key128& op) { return Aes(k)(op) ^ op; }

}  // namespace gmm
