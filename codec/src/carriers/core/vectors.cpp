// Authentication vectors, from GSUP, MAP or the MM contexts of GTP.
#include "carriers/core/vectors.h"
#include "carriers/ciphering/key_store.h"

namespace gmm {
namespace {

template <class Value>
void take(Bytes octets, std::optional<Value>& part) {
  if (octets.size() == std::tuple_size_v<Value>) std::ranges::copy(octets, part.emplace().begin());
}

}  // namespace

void add_vector(Scan& scan, CoreMessage& message, const VectorParts& parts) {
  Vector vector;
  take(parts.rand, vector.rand);
  take(parts.kc, vector.keys.kc);
  take(parts.ck, vector.keys.ck);
  take(parts.ik, vector.keys.ik);
  if (vector.keys.is_usable() && scan.quoted_in == Quotation::none)
    scan.state<KeyStore>().add(vector, scan.mark());
  if (!parts.rand.empty()) message.vectors.push_back({parts.rand, parts.sres, parts.xres});
}

}  // namespace gmm
