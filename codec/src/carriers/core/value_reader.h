#pragma once

#include "carriers/common/numbers.h"
#include "carriers/core/vectors.h"

namespace gmm {

/// Takes the parts of an element's value in turn. Past the octets, it gives empty ones.
class ValueReader {
 public:
  explicit ValueReader(Bytes value) : value_(value) {}

  /// Empty unless all of it is there.
  Bytes take(std::size_t size) {
    at_ += size;
    return at_ <= value_.size() ? value_.subspan(at_ - size, size) : Bytes();
  }
  std::size_t number(std::size_t size = 1) { return number_at(take(size), 0, size).value_or(0); }
  /// The octets that the parts taken so far need.
  [[nodiscard]] std::size_t size() const { return at_; }

  void element(const Element& role, std::size_t size) {
    if (size != 0)
      elements_.push_back(
          {&role, {static_cast<std::uint32_t>(8 * at_), static_cast<std::uint32_t>(8 * size)}});
    take(size);
  }
  /// `is_damaged` says that the lengths around the value disagree.
  void add_elements(Scan& scan, std::size_t stated_size, bool is_damaged) const {
    for (EmbeddedElement found : elements_) {
      found.carrier_damaged = is_damaged || at_ > stated_size;
      if (found.bits.start < 8 * value_.size()) scan.add_element(found, value_, ElementCarrier::gtp);
    }
  }

  // Both versions of GTP have these alike.
  VectorParts gsm_key() { return {.kc = take(8)}; }
  VectorParts umts_key() { return {.ck = take(16), .ik = take(16)}; }
  VectorParts triplet() { return {.rand = take(16), .sres = take(4), .kc = take(8)}; }
  VectorParts quintuplet() {
    const VectorParts parts{.rand = take(16), .xres = take(number()), .ck = take(16), .ik = take(16)};
    take(number());  // AUTN
    return parts;
  }

 private:
  Bytes value_;
  std::size_t at_ = 0;
  EmbeddedElements elements_;
};

}  // namespace gmm
