// Authentication vectors, from GSUP, MAP or the MM contexts of GTP.
#include "carriers/core/vectors.h"
#include "carriers/ciphering/key_store.h"

namespace gmm {
namespace {

// Each vector starts with its RAND. A key that the vector has already belongs to the next one.
template <class Value>
void take(Scan& scan, Bytes octets, std::optional<Value>& part, bool starts_vector = false) {
  if (octets.size() != std::tuple_size_v<Value> || scan.quoted_in != Quotation::none) return;
  if (part || starts_vector) finish_vector(scan);
  std::copy(octets.begin(), octets.end(), part.emplace().begin());
}

}  // namespace

void scan_vector_part(Scan& scan, LayerKind kind, Bytes octets) {
  auto& vector = scan.state<Vector>();
  if (kind == LayerKind::vector_rand) take(scan, octets, vector.rand, true);
  if (kind == LayerKind::vector_kc) take(scan, octets, vector.keys.kc);
  if (kind == LayerKind::vector_ck) take(scan, octets, vector.keys.ck);
  if (kind == LayerKind::vector_ik) take(scan, octets, vector.keys.ik);
}

void add_vector(Scan& scan, CoreMessage& message, const VectorParts& parts) {
  finish_vector(scan);
  for (const auto& [kind, octets] : {std::pair{LayerKind::vector_rand, parts.rand},
                                     {LayerKind::vector_kc, parts.kc},
                                     {LayerKind::vector_ck, parts.ck},
                                     {LayerKind::vector_ik, parts.ik}})
    scan_vector_part(scan, kind, octets);
  finish_vector(scan);
  if (!parts.rand.empty()) message.vectors.push_back({parts.rand, parts.sres, parts.xres});
}

void finish_vector(Scan& scan) {
  auto& vector = scan.state<Vector>();
  if (vector.keys.is_usable()) scan.state<KeyStore>().add(vector, scan.mark());
  vector = {};
}

}  // namespace gmm
