// The simulated network through real tshark, whose dissectors find the layers.
#include "simulator/simulation.h"

#include <gmock/gmock.h>

#include <map>

#include "support/tshark.h"

namespace gmm::test::simulator {
namespace {

Table shown(const Capture& capture, const std::string& names, const Words& options) {
  const ScratchFolder folder;
  write_file(folder / "network.pcap", as_pcap(capture));
  return fields(folder / "network.pcap", names, options);
}

TEST(SimulatedNetwork, HasNoViolationAndNoTwoPhonesInOneSubscriber) {
  const Capture capture = simulate({.seed = 11, .frames = 10'000, .probe_loss = 0.1});
  const Table rows = shown(capture, "gmm.subscriber gmm.finding.kind", {"-2"});
  ASSERT_EQ(rows.size(), capture.frames.size());
  std::map<std::string, std::uint32_t> phone_of;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (rows[i][0].empty()) continue;
    const std::uint32_t phone = capture.frames[i].truth.phone;
    EXPECT_EQ(phone_of.try_emplace(rows[i][0], phone).first->second, phone) << "frame " << i + 1;
    EXPECT_THAT(rows[i][1], testing::Not(testing::HasSubstr("violation"))) << "frame " << i + 1;
  }
  EXPECT_GT(phone_of.size(), 250U);
}

TEST(SimulatedNetwork, WhatOnePassCallsAViolationTwoPassesDoToo) {
  const Capture capture =
      simulate({.frames = 10'000, .reuses_ptmsis = false, .fault = Rule::reference_not_echoed});
  const Words violations = {"-Y", "gmm.finding.kind == \"violation\""};
  const Table in_one = shown(capture, "frame.number", violations);
  EXPECT_FALSE(in_one.empty());
  EXPECT_THAT(shown(capture, "frame.number", violations + Words{"-2"}), testing::IsSupersetOf(in_one));
}

}  // namespace
}  // namespace gmm::test::simulator
