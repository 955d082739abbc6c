#include <gtest/gtest.h>

#include <random>
#include <set>

#include "gmm/scanner.h"
#include "subject.h"
#include "support/blocks.h"

namespace gmm::test::reassembly {
namespace {

using namespace std::chrono_literals;
using Seen = std::vector<std::string>;

constexpr std::uint32_t alice = 0xc0000001, bob = 0xc0000002;
constexpr Scheme cs_1{false, 1};

/// GMM information with a body that tells it from all others.
OctetString frame_of(Direction direction, std::uint16_t sequence, std::size_t size, std::uint8_t salt = 0) {
  OctetString message = octets_of("0821");
  while (message.size() < size)
    message.push_back(static_cast<std::uint8_t>(message.size() * 7 + sequence + salt));
  return cli::llc(direction, {.sequence = sequence}, message).octets();
}

std::string line(std::uint32_t tlli, const OctetString& frame) {
  return std::to_string(tlli) + ' ' + to_hex(frame);
}

class Radio {
 public:
  Seen seen;
  std::vector<std::uint32_t> last_blocks;
  Sighting last_sighting;

  Radio& send(Direction direction, Bytes block, unsigned timeslot = 7) {
    const Packet pdu = on_um(direction, block, timeslot);
    ++frame_;
    for (const Carried& carried : scanner_.scan({frame_, frame_ * 20ms}, {LayerKind::gsmtap, pdu})) {
      seen.push_back(line(carried.sighting.tlli.value_or(0), carried.recovered->frame));
      last_blocks = carried.recovered->blocks;
      last_sighting = carried.sighting;
    }
    return *this;
  }
  Radio& send(const BlockHeader& header, const RlcUnit& unit, unsigned timeslot = 7) {
    return send(header.direction, data_block(header, {unit}), timeslot);
  }
  Radio& send_frame(const BlockHeader& header, const OctetString& frame,
                    std::optional<std::uint32_t> tlli = {}) {
    for (const RlcUnit& unit : segment({frame}, header.scheme, tlli)) send(header, unit);
    return *this;
  }

 private:
  Scanner scanner_;
  std::uint32_t frame_ = 0;
};

// OsmocomBB's gprsdecode writes them so. CS-2 is then as long as MCS-2.
TEST(Reassembly, BlocksOfGprsMayLackTheirLastOctet) {
  for (const Direction direction : {uplink, downlink}) {
    for (unsigned number = 1; number <= 4; ++number) {
      const BlockHeader header{direction, {false, number}, 3};
      Radio radio;
      if (direction == downlink)
        radio.send(downlink, Bytes(downlink_assignment(alice, header.tfi)).first(22));
      Seen expected;
      for (std::uint16_t sequence = 0; sequence < 40; ++sequence) {
        // The last octet of CS-1 is data, so only a frame that ends before it can be read.
        const OctetString frame =
            frame_of(direction, sequence, number == 1 ? 2 + sequence % 6 : 2 + 3 * sequence);
        expected.push_back(line(alice, frame));
        for (const RlcUnit& unit :
             segment({frame}, header.scheme, direction == uplink ? std::optional(alice) : std::nullopt)) {
          const Packet block = data_block(header, {unit});
          radio.send(direction, Bytes(block).first(block.octets().size() - 1));
        }
      }
      EXPECT_EQ(radio.seen, expected) << "CS-" << number;
    }
  }
}

TEST(Reassembly, EachSchemeGivesEachFrameOnceFromShuffledAndRepeatedBlocks) {
  std::mt19937 random(44060);
  for (unsigned index = 0; index < 2 * 13; ++index) {
    const unsigned kind = index / 2;
    const BlockHeader header{
        index % 2 != 0 ? uplink : downlink, {kind >= 4, kind >= 4 ? kind - 3 : kind + 1}, index};
    std::vector<OctetString> frames;
    Seen expected;
    for (std::uint16_t sequence = 0; sequence < 150; ++sequence)
      expected.push_back(
          line(alice, frames.emplace_back(frame_of(header.direction, sequence, 2 + random() % 120))));
    std::vector<RlcUnit> order;
    for (const RlcUnit& unit :
         segment(frames, header.scheme, header.direction == uplink ? std::optional(alice) : std::nullopt))
      order.insert(order.end(), 1 + random() % 2, unit);
    for (auto part = order.begin(); part < order.end() - 12; part += 12)
      std::shuffle(part, part + 12, random);

    Radio radio;
    if (header.direction == downlink) radio.send(downlink, downlink_assignment(alice, header.tfi));
    for (std::size_t i = 0; i < order.size(); ++i) {
      std::vector<RlcUnit> units = {order[i]};
      if (header.scheme.number >= 7) units.push_back(order[i + 1 < order.size() ? ++i : i]);
      if (units.back().bsn < units.front().bsn) std::swap(units.front(), units.back());
      radio.send(header.direction, data_block(header, units));
    }
    EXPECT_EQ(std::multiset(radio.seen.begin(), radio.seen.end()),
              std::multiset(expected.begin(), expected.end()))
        << index;
  }
}

TEST(Reassembly, ALostOrDamagedBlockCostsOnlyItsFrames) {
  const std::vector<OctetString> frames = {frame_of(downlink, 0, 50), frame_of(downlink, 1, 50),
                                           frame_of(downlink, 2, 50)};
  std::vector<RlcUnit> units = segment(frames, cs_1);
  units[4].data[9] ^= 1;
  Radio radio;
  radio.send(downlink, downlink_assignment(alice, 0));
  for (std::size_t i = 1; i < units.size(); ++i) radio.send({}, units[i]);
  EXPECT_EQ(radio.seen, Seen{line(alice, frames[2])});
  radio.send({}, units[0]);
  EXPECT_EQ(radio.seen.back(), line(alice, frames[0]));
  EXPECT_EQ(radio.last_blocks, (std::vector<std::uint32_t>{10, 2, 3}));
}

TEST(Reassembly, JoinsTheHalvesAndDropsThePaddingOfAUnitSentAtALowerMcs) {
  for (const Direction direction : {uplink, downlink}) {
    const OctetString frame = frame_of(direction, 0, 120);
    std::vector<RlcUnit> units = segment({frame}, {true, 8});
    for (RlcUnit& unit : units) unit.data.insert(unit.data.begin(), 6, 0);
    RlcUnit first = units[1], second = units[1];
    first.data.resize(37);
    second.data.erase(second.data.begin(), second.data.begin() + 37);
    Radio radio;
    radio.send({direction, {true, 3}, 1, 3, 3}, second).send({direction, {true, 6}, 1, 2}, units[0]);
    radio.send({direction, {true, 3}, 1, 6, 2}, first);
    EXPECT_EQ(radio.seen, Seen{line(0, frame)});
    EXPECT_EQ(radio.last_blocks, (std::vector<std::uint32_t>{2, 1, 3}));
  }
}

TEST(Reassembly, ATfiGoesToAnotherPhoneOrANewFlow) {
  const OctetString same = frame_of(downlink, 0, 3), other = frame_of(downlink, 1, 40),
                    third = frame_of(downlink, 2, 40);
  Radio radio;
  radio.send(downlink, downlink_assignment(alice, 0)).send_frame({}, same);
  radio.send(downlink, downlink_assignment(alice, 0)).send_frame({}, same);
  radio.send(downlink, downlink_assignment(bob, 0)).send_frame({}, same);
  for (const OctetString& frame : {other, third}) {
    radio.send(downlink, downlink_assignment(bob, 0));
    const std::vector<RlcUnit> units = segment({frame}, cs_1);
    for (const std::size_t i : {1, 2, 0}) radio.send({}, units[i]);
  }
  EXPECT_EQ(radio.seen, (Seen{line(alice, same), line(bob, same), line(bob, other), line(bob, third)}));
  EXPECT_FALSE(radio.last_sighting.tlli_is_presumed);
}

TEST(Reassembly, FlowsOnTwoTimeslotsMayShareATfi) {
  const OctetString one = frame_of(downlink, 0, 50), other = frame_of(downlink, 0, 50, 1);
  Radio radio;
  radio.send(downlink, downlink_assignment(alice, 0, 2), 2).send(downlink, downlink_assignment(bob, 0, 6), 6);
  for (std::size_t i = 0; i < 3; ++i)
    radio.send({}, segment({one}, cs_1)[i], 2).send({}, segment({other}, cs_1)[i], 6);
  EXPECT_EQ(radio.seen, (Seen{line(alice, one), line(bob, other)}));
}

TEST(Reassembly, TakesTheTlliFromAssignments) {
  const OctetString up = frame_of(uplink, 0, 30), down = frame_of(downlink, 0, 30);
  Radio radio;
  radio.send(downlink, uplink_assignment(alice, 9))
      .send(downlink, uplink_assignment(bob, 10))
      .send_frame({uplink, cs_1, 9}, up);
  radio.send(downlink, downlink_assignment(10, 4, 7, true)).send_frame({downlink, cs_1, 4}, down);
  EXPECT_EQ(radio.seen, (Seen{line(alice, up), line(bob, down)}));
  EXPECT_FALSE(radio.last_sighting.tlli_is_presumed);
}

TEST(Reassembly, WithoutAnAssignmentItPresumesOnlyThePhoneThatFits) {
  const OctetString up = frame_of(uplink, 0, 30), down = frame_of(downlink, 0, 30);
  Radio one, two;
  one.send_frame({uplink, cs_1, 1}, up, alice).send_frame({}, down);
  EXPECT_EQ(one.seen.back(), line(alice, down));
  EXPECT_TRUE(one.last_sighting.tlli_is_presumed);
  two.send_frame({uplink, cs_1, 1}, up, alice).send_frame({uplink, cs_1, 2}, up, bob).send_frame({}, down);
  EXPECT_EQ(two.seen.back(), line(0, down));
}

TEST(Reassembly, PaddingThatACopyCallsAFrameIsNone) {
  const OctetString frame = frame_of(uplink, 0, 20);
  std::vector<RlcUnit> units = segment({frame}, cs_1, alice);
  Radio radio;
  radio.send({uplink}, units[0]).send({uplink}, units[1]);
  units[1].data[0] |= 2;
  for (const RlcUnit& unit : {units[1], units[0], units[1]}) radio.send({uplink}, unit);
  EXPECT_EQ(radio.seen, Seen{line(alice, frame)});
}

TEST(Reassembly, ForgetsTheFlowsThatWereIdleLongest) {
  const auto completes_after = [](std::uint32_t other_flows) {
    Scanner scanner;
    const std::vector<RlcUnit> units = segment({frame_of(downlink, 0, 20)}, cs_1);
    const auto send = [&](std::uint32_t host, std::size_t unit) {
      const Packet address = Packet().u32(host), pdu = on_um(downlink, data_block({}, {units[unit]}));
      return scanner.scan({.frame = 1, .from = {address}}, {LayerKind::gsmtap, pdu}).size();
    };
    for (std::uint32_t host = 0; host <= other_flows; ++host) send(host, 0);
    return send(0, 1) == 1;
  };
  EXPECT_TRUE(completes_after(3000));
  EXPECT_FALSE(completes_after(4096));
}

}  // namespace
}  // namespace gmm::test::reassembly
