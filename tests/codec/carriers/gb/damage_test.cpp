// Damage to the carriers of conforming traffic must never look like a fault of GMM.
#include <gmock/gmock.h>

#include "gmm/hex.h"
#include "gmm/scanner.h"
#include "support/carriers.h"
#include "support/traffic.h"

namespace gmm::test::damaged_gb {
namespace {

struct Frame {
  OctetString octets;
  /// Of the length octets of its BSSGP elements.
  std::vector<std::size_t> lengths{};
  std::size_t uncaptured = 0;
};

std::vector<Frame> conforming_frames() {
  constexpr std::size_t ns_and_bssgp_headers = 12;
  std::vector<Frame> frames;
  LlcNumbers numbers;
  for (std::uint32_t serial = 1; serial <= 3; ++serial) {
    for (const auto& [direction, tlli, message] : visit(1, serial)) {
      cli::GbLink link{.tlli = tlli, .sequence = numbers.next(direction, tlli, message)};
      if (direction == downlink)
        link.elements = cli::bssgp_element(0x13, octets_of("1553432b259640"))
                            .add(cli::bssgp_element(0x0a, octets_of("0a00")))
                            .octets();
      Frame& frame = frames.emplace_back(Frame{cli::ns_unitdata(direction, link, message).octets()});
      for (std::size_t at = ns_and_bssgp_headers; at < frame.octets.size();) {
        const bool is_short = frame.octets[at + 1] >= 0x80;
        frame.lengths.push_back(at + (is_short ? 1 : 2));
        at = frame.lengths.back() + 1 + (frame.octets[frame.lengths.back()] & (is_short ? 0x7f : 0xff));
      }
    }
  }
  return frames;
}

void damage(Frame& frame, std::mt19937& random) {
  OctetString& octets = frame.octets;
  const std::size_t llc_start = frame.lengths.back() + 1;
  const auto change = [&](std::size_t at) { octets[at] ^= static_cast<std::uint8_t>(1 + random() % 255); };
  switch (random() % 5) {
    case 0: return change(frame.lengths[random() % frame.lengths.size()]);
    case 1: return change(llc_start + random() % (octets.size() - llc_start));
    case 2:
      frame.uncaptured = 1 + random() % (octets.size() - 1);
      return octets.resize(octets.size() - frame.uncaptured);
    case 3: return octets.resize(1 + random() % (octets.size() - 1));
    default:
      change(llc_start + 3 + random() % 2);
      octets[frame.lengths.back()] += static_cast<std::uint8_t>(1 + random() % 20);
  }
}

std::string violations_in(const std::vector<Frame>& frames) {
  Scanner scanner;
  Tracker tracker;
  std::string names;
  const auto note = [&](const auto& findings) {
    for (const Finding& finding : findings) {
      if (finding.kind() == Kind::violation) names.append(finding.name()) += ' ';
    }
  };
  std::vector<MessageId> messages;
  std::uint32_t number = 0;
  for (const Frame& frame : frames) {
    TrackerFeed feed(tracker);
    ++number;
    for (const Carried& carried :
         scanner.scan({number, number * 300ms}, {LayerKind::ns, frame.octets, frame.uncaptured})) {
      Findings findings;
      if (carried.what == Carried::What::element) decode_embedded(carried.element, carried.octets, findings);
      if (carried.what == Carried::What::message)
        findings = decode_message(carried.octets, carried.context).findings;
      note(findings);
      if (const MessageId id = feed.add(carried)) messages.push_back(id);
    }
  }
  for (const MessageId id : messages) note(tracker.message(id).findings);
  return names;
}

TEST(DamagedGb, GivesNoViolation) {
  const std::vector<Frame> whole = conforming_frames();
  ASSERT_EQ(violations_in(whole), "");
  for (std::uint32_t seed = 0; seed < 2000; ++seed) {
    std::mt19937 random(seed);
    std::vector<Frame> frames = whole;
    for (Frame& frame : frames) {
      if (random() % 8 == 0) damage(frame, random);
    }
    ASSERT_EQ(violations_in(frames), "") << "seed " << seed;
  }
}

TEST(DamagedGb, ARightFcsStillVouchesForTheMessage) {
  Frame frame{cli::ns_unitdata(downlink, {}, octets_of("08d7")).add(octets_of("1234")).octets()};
  EXPECT_EQ(violations_in({frame}), "unknown_message_type ");
  frame.octets[frame.octets.size() - 3] ^= 1;
  EXPECT_EQ(violations_in({frame}), "");
}

// TS 44.064 6.3.5.2a
TEST(LlcWithMac, EndsItsMessageBeforeTheMac) {
  Scanner scanner;
  for (const auto& [frame, message] :
       {std::pair{"01d001 0803 a1a2a3a4", "0803"}, {"01c001 0803 a1a2a3a4", "0803a1a2a3a4"}}) {
    const Packet whole = with_fcs(frame);
    const auto found = scanner.scan({}, {LayerKind::llc, whole});
    ASSERT_EQ(found.size(), 1U);
    EXPECT_EQ(to_hex(found[0].octets), message);
    EXPECT_FALSE(found[0].context.checksum_wrong);
  }
  for (const Carried& found : scanner.scan({}, {LayerKind::llc, with_fcs("01d001 0803")}))
    EXPECT_NE(found.what, Carried::What::message);
}

}  // namespace
}  // namespace gmm::test::damaged_gb
