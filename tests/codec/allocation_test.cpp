#include <gtest/gtest.h>

#include <cstdlib>
#include <new>

#include "gmm/elements/capability_cache.h"
#include "support/traffic.h"

namespace {
std::size_t allocations = 0;
}  // namespace

// The other forms of new and delete call these.
void* operator new(std::size_t size) {
  ++allocations;
  if (void* memory = std::malloc(size + 1)) return memory;
  throw std::bad_alloc();
}
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }

namespace gmm::test {
namespace {

TEST(Allocation, DecodingCheckingAndEncodingUseNoHeap) {
  std::mt19937 random(6);
  std::vector<OctetString> inputs;
  for (const Sample& sample : full_messages()) {
    inputs.push_back(sample.octets);
    for (int round = 0; round < 50; ++round) inputs.push_back(mutate(sample.octets, random));
  }
  ASSERT_GT(allocations, inputs.size()) << "the counter does not work";

  CapabilityCache cache;
  const std::size_t before = allocations;
  std::size_t work_done = 0;
  for (const OctetString& octets : inputs) {
    const auto decoded = decode_message(octets, {.capability_cache = &cache});
    std::uint8_t out[512];
    work_done += encode(decoded.value, out).size + headline(decoded.value).view().size();
    for (const Finding& finding : decoded.findings) work_done += finding.sentence().view().size();
  }
  EXPECT_EQ(allocations, before);
  EXPECT_GT(work_done, inputs.size());
}

}  // namespace
}  // namespace gmm::test
