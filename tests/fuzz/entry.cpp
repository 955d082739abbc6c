#include "targets.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  gmm::test::GMM_FUZZ_TARGET({data, size});
  return 0;
}
