#include "gmm/elements/capability_cache.h"

#include <gtest/gtest.h>

#include "gmm/hex.h"
#include "support/properties.h"
#include "support/traffic.h"

namespace gmm::test::caching {
namespace {

const OctetString capability = octets_of("1553432b259640");

OctetString request_with(Bytes value, const MobileIdentity& identity = imsi()) {
  return attach_request(identity, [&](Message& request) {
    request.ms_radio_access_capability = decode<MsRadioAccessCapability>(value).value;
  });
}

TEST(CapabilityCache, RecallsAValueWhereverItStands) {
  // Three octets end inside the struct, which is a finding.
  const OctetString clipped = octets_of("114340");
  ASSERT_FALSE(decode<MsRadioAccessCapability>(clipped).findings.empty());
  CapabilityCache cache;
  for (const MobileIdentity& identity : {imsi(), ptmsi(0xc0000001), imsi()}) {
    for (const OctetString& value : {capability, clipped})
      EXPECT_EQ(check_cached_decode(request_with(value, identity), {}, cache), "");
  }
  EXPECT_EQ(cache.hits(), 4U);
}

TEST(CapabilityCache, ChangesNoResultThoughItOverflows) {
  std::mt19937 random(15);
  CapabilityCache cache;
  const OctetString sound = request_with(capability);
  const auto start =
      std::search(sound.begin(), sound.end(), capability.begin(), capability.end()) - sound.begin();
  for (int round = 0; round < 3000; ++round) {
    OctetString changed = sound;
    for (int flips = 0; flips < 4; ++flips)
      changed.at(start + random() % capability.size()) ^= 1U << random() % 8;
    const Context context{.checksum_wrong = round % 3 == 0};
    ASSERT_EQ(check_cached_decode(changed, {}, cache), "") << to_hex(changed);
    ASSERT_EQ(check_cached_decode(changed, context, cache), "") << to_hex(changed);
  }
  EXPECT_GT(cache.hits(), 2000U);
}

}  // namespace
}  // namespace gmm::test::caching
