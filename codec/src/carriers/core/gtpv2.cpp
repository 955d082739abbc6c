// GTPv2 (TS 29.274): the keys and GMM's elements in an MM context.
#include "carriers/core/gtpv2.h"

#include "carriers/common/numbers.h"
#include "carriers/core/vectors.h"
#include "messages/roles.h"

namespace gmm {
namespace gtpv2 {
namespace {

// 8.1
enum Type : std::uint8_t {
  gsm_key_and_triplets = 103,
  umts_key_cipher_and_quintuplets = 104,
  gsm_key_and_quintuplets = 105,
  umts_key_and_quintuplets = 106,
  eps_context_and_quadruplets = 107,
  umts_key_and_quadruplets = 108,
};

/// Walks the value of an MM context (8.38). Past the octets, it gives empty parts.
class ContextReader {
 public:
  ContextReader(Scan& scan, Bytes value) : scan_(scan), value_(value) {}

  /// Returns the elements, with their bits counted from the start of the value.
  EmbeddedElements read(std::uint8_t type) {
    const Bytes flags = take(3);
    if (flags.size() < 3) return {};
    const bool is_eps = type == eps_context_and_quadruplets;
    const unsigned vectors = flags[1] >> 5;
    const unsigned quadruplets = type >= eps_context_and_quadruplets ? flags[1] >> 2 & 7 : 0;
    key_in_use(type);
    for (unsigned i = 0; i < quadruplets; ++i) quadruplet();
    for (unsigned i = 0; i < vectors; ++i) type == gsm_key_and_triplets ? triplet() : quintuplet();

    if ((flags[0] & 0x08) != 0) element(role::drx_parameter, 2);
    constexpr std::size_t next_hop = 33, bit_rates = 8;
    if (is_eps && (flags[0] & 0x10) != 0) take(next_hop);
    if (is_eps ? (flags[2] & 0x80) != 0 : (flags[1] & 1) != 0) take(bit_rates);  // Subscribed
    if ((flags[1] & 2) != 0) take(bit_rates);                                    // Used
    take(length());                                                              // UE network capability
    element(role::ms_network_capability, length());
    return found_;
  }
  /// The octets that the parts read so far need.
  [[nodiscard]] std::size_t size() const { return at_; }

 private:
  Bytes take(std::size_t size) {
    at_ += size;
    return Pdu{value_}.part(at_ - size, size).octets;
  }
  std::size_t length() { return number_at(take(1), 0, 1).value_or(0); }
  void keep(LayerKind part, std::size_t size) { scan_vector_part(scan_, part, take(size)); }
  void element(const Element& role, std::size_t size) {
    if (size != 0)
      found_.push_back({&role, {static_cast<std::uint32_t>(8 * at_), static_cast<std::uint32_t>(8 * size)}});
    take(size);
  }

  void key_in_use(std::uint8_t type) {
    constexpr std::size_t counts_and_kasme = 38;
    if (type == eps_context_and_quadruplets) {
      take(counts_and_kasme);
    } else if (type == gsm_key_and_triplets || type == gsm_key_and_quintuplets) {
      keep(LayerKind::vector_kc, 8);
    } else {
      keep(LayerKind::vector_ck, 16);
      keep(LayerKind::vector_ik, 16);
    }
  }
  void triplet() {
    keep(LayerKind::vector_rand, 16);
    take(4);  // SRES
    keep(LayerKind::vector_kc, 8);
  }
  void quintuplet() {
    keep(LayerKind::vector_rand, 16);
    take(length());  // XRES
    keep(LayerKind::vector_ck, 16);
    keep(LayerKind::vector_ik, 16);
    take(length());  // AUTN
  }
  void quadruplet() {
    take(16);        // RAND
    take(length());  // XRES
    take(length());  // AUTN
    take(32);        // KASME
  }

  Scan& scan_;
  Bytes value_;
  std::size_t at_ = 0;
  EmbeddedElements found_;
};

}  // namespace
}  // namespace gtpv2

// 5.1, 8.2.1
void scan_gtpv2(Scan& scan, Pdu message) {
  constexpr std::size_t before_length = 4, element_header = 4;
  const auto length = number_at(message.octets, 2, 2);
  if (!length || message.octets[0] >> 5 != 2) return;
  const std::size_t end = before_length + *length;
  const Bytes octets = message.part(0, end).octets;
  const bool has_teid = (octets[0] & 0x08) != 0;
  for (std::size_t at = has_teid ? 12 : 8; at + element_header <= octets.size();) {
    const std::uint8_t type = octets[at];
    const std::size_t start = at + element_header, size = *number_at(octets, at + 1, 2);
    at = start + size;
    if (type < gtpv2::gsm_key_and_triplets || type > gtpv2::umts_key_and_quadruplets) continue;
    const Bytes value = Pdu{octets}.part(start, size).octets;
    gtpv2::ContextReader reader(scan, value);
    for (EmbeddedElement element : reader.read(type)) {
      element.carrier_damaged = reader.size() > size || at > end || end > message.sent();
      if (element.bits.start < 8 * value.size()) scan.add_element(element, value, ElementCarrier::gtp);
    }
    finish_vector(scan);
  }
}

}  // namespace gmm
