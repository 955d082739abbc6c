// The walk to the NAS container of a handover command, against commands drawn from the grammar of TS 44.060.
#include <gtest/gtest.h>

#include <random>
#include <sstream>

#include "gmm/scanner.h"
#include "support/carriers.h"
#include "support/messages.h"

namespace gmm::test::handover {
namespace {

using Grammar = std::string;

/// A word of a grammar is bits as they stand, or `#7` for any seven bits. `[ … ]` is a part behind a presence
/// bit, `{ … }` a list with a 1 before each entry and a 0 at its end, and `( … | … )` one of several.
class Generator {
 public:
  explicit Generator(unsigned seed) : random_(seed) {}

  Packet draw(const Grammar& grammar) {
    std::istringstream text(grammar);
    const std::vector<std::string> words(std::istream_iterator<std::string>(text), {});
    add(words);
    return packet_;
  }

 private:
  using Part = std::span<const std::string>;

  void add(Part words) {
    while (!words.empty()) {
      const std::string& word = words.front();
      const std::size_t size = size_of_first(words);
      const Part inner = words.subspan(1, std::max<std::size_t>(size, 2) - 2);
      if (word == "[") {
        if (flag()) add(inner);
      } else if (word == "{") {
        while (flag()) add(inner);
      } else if (word == "(") {
        add_one_of(inner);
      } else if (word[0] == '#') {
        for (int left = std::stoi(word.substr(1)); left > 0; --left) flag();
      } else {
        packet_.bits(std::stoull(word, nullptr, 2), static_cast<unsigned>(word.size()));
      }
      words = words.subspan(size);
    }
  }

  void add_one_of(Part words) {
    std::vector<Part> choices = {words.first(0)};
    for (std::size_t at = 0, size = 0; at < words.size(); at += size) {
      size = size_of_first(words.subspan(at));
      if (words[at] == "|") {
        choices.push_back(words.subspan(at + 1, 0));
      } else {
        choices.back() = {choices.back().data(), choices.back().size() + size};
      }
    }
    add(choices[random_() % choices.size()]);
  }

  /// With all that it encloses.
  static std::size_t size_of_first(Part words) {
    std::size_t size = 0;
    for (int depth = 0; size == 0 || depth > 0; ++size) {
      const char letter = words[size][0];
      depth += std::string_view("[{(").find(letter) != std::string::npos ? 1 : 0;
      depth -= std::string_view("]})").find(letter) != std::string::npos ? 1 : 0;
    }
    return size;
  }

  bool flag() {
    const bool is_set = random_() % 2 != 0;
    packet_.bits(is_set ? 1 : 0, 1);
    return is_set;
  }

  std::mt19937 random_;
  Packet packet_;
};

Grammar times(int count, const Grammar& part) { return count != 0 ? part + times(count - 1, part) : ""; }

const Grammar cell_options = " [ #1 ] [ #1 ] [ 0000011 #3 ] ";
const Grammar target_cell = " [ #8 ] #10 #2 #1 #6 " + cell_options;
const Grammar indirect = " #4 [ #2 [ #2 ] ] ", direct_1 = " #6 { #4 } ( 0 000100 #5 | 1 { #6 } ) ",
              direct_2 = " #6 0001 #32 ";
const Grammar frequency =
    " #3 ( 00 #10 | 01 #6 " + indirect + " | 10 #6 " + direct_1 + " | 11 #6 " + direct_2 + " ) ";
const Grammar timing_advance = " [ #6 ] [ #4 #3 ] [ #4 #3 ] [ #2 ] ";
const Grammar pulse_format = " [ ( 0 #3 | 1 0 0000010 #3 | 1 1 ( 1 | 01 | 00 ) ) ] ";

// 12.42, with three timeslots for the MS
const Grammar uplink_tbfs =
    " [ ( 0 01011000 | 1 #4 0 1 #5 0 1 #5 1 #5 0 0 0 ) { [ #7 ] #1 #5 [ #2 ] [ #4 ] [ #5 ] #1 "
    " ( 0 ( 0 #3 | 1 #3 [ #3 ] [ #3 ] ) | 1 101 ( 0 #3 | 1 #3 [ #3 ] ) ) } ] ";
const Grammar downlink_tbfs = " { #8 [ #7 ] #1 #5 #1 [ #5 ] } ";
const Grammar tbfs = " #1 #1 [ #4 #1 ] [ #3 ] ( 0 [ #2 ] " + uplink_tbfs + downlink_tbfs +
                     " | 1 [ #5 ] [ #4 ] [ #4 ] " + uplink_tbfs + " [ [ [ #5 ] #2 [ #4 ] ] " + downlink_tbfs +
                     " ] ) ";

// 12.48a
const Grammar single_carrier_pairs = " 0 ( 00 | 01 | 10 #16 ) ",
              dual_carrier_pairs = " 1 ( 00 | 01 | 10 #32 ) ";
const Grammar pairs = " [ ( " + single_carrier_pairs + " | " + dual_carrier_pairs + " ) ] ";
const Grammar single_downlink = " [ [ #5 ] #2 #2 [ #1 ] ( 0 #8 [ #8 ] | 1 ( " + single_carrier_pairs +
                                " #4 | " + dual_carrier_pairs + " #8 ) ) [ #7 ] #1 #5 #1 [ #5 ] ] ";
const Grammar single_uplink =
    " [ #4 #1 [ #5 ] #2 [ [ #8 [ #8 ] #2 ] ] [ #1 " + pairs +
    " ] #1 [ #5 [ #5 ] ] #1 [ #5 ] ( 0 0001 [ #3 ] [ #3 ] | 1 #4 [ #4 ] ( 0 0001 [ #8 ] [ #8 ] "
    " | 1 001 [ #8 ] [ #8 ] [ [ #3 [ #5 ] ] [ #3 [ #5 ] ] ] ) ) [ #7 ] #1 [ #5 ] " +
    pulse_format + " ] ";
const Grammar downlink_tbfs_2 = " { [ #7 ] #1 [ #3 ] [ #3 ] #5 #1 [ #5 ] #1 [ #5 ] } ";
const Grammar multiple_downlink = " [ [ #5 ] #2 #2 [ #1 { #8 [ #8 ] [ #3 ] [ #3 ] " + downlink_tbfs_2 +
                                  " } ] [ ( " + single_carrier_pairs + " { #4 [ #3 ] " + downlink_tbfs_2 +
                                  " } | " + dual_carrier_pairs + " { #8 [ #3 ] [ #3 ] " + downlink_tbfs_2 +
                                  " } ) ] ] ";
const Grammar uplink_tbf_2 = " [ #7 ] #1 #5 [ #4 ] [ #5 ] [ #5 ] [ #8 [ #8 ] ] #1 ";
const Grammar gammas = times(8, " [ #5 ] ");
const Grammar multiple_uplink =
    " [ [ #4 ] #1 [ #5 ] #1 [ #5 [ #5 ] ] [ [ #2 ] ] [ ( 0 #8 [ #8 ] | 1 #4 " + gammas + " [ #4 ] " + gammas +
    " ) { " + uplink_tbf_2 + " 0010 [ #3 ] ( 0 #3 [ #3 ] | 1 #3 [ #3 ] [ #3 ] [ #3 ] ) } ] [ " + pairs +
    " 001 [ #4 [ #4 ] [ #5 ] [ #5 ] [ [ #5 ] [ #5 ] ] ] { #1 " + uplink_tbf_2 +
    " [ #2 ] ( 0 #3 [ #3 ] | 1 #3 [ #3 ] [ #3 [ #3 ] ] ) } ] #2 " + pulse_format + " ] ";
const Grammar egprs_mode_2 =
    " [ #4 ] ( 0 " + single_downlink + single_uplink + " | 1 " + multiple_downlink + multiple_uplink + " ) ";

// 12.42b
const Grammar entity = " #5 #1 [ #5 ] #7 ";
const Grammar downlink_carrier =
    " ( 00 | 01 | 10 ( 0 [ #8 ] | 1 [ #12 ] ) [ #6 ] [ #5 ] [ #5 [ #3 ] ] [ #4 " + gammas + " ] [ " + entity +
    " [ #3 ] [ " + entity + " ] [ #3 ] ] [ " + times(3, " { #5 [ #5 ] #7 [ #3 ] } ") + " ] #1 [ #4 ] ) ";
const Grammar uplink_carrier =
    " ( 00 | 01 | 10 #1 [ #8 ] #1 #1 [ #4 ] [ #3 ] ( 0 { [ #8 ] } | 1 { [ #8 [ [ #3 ] ] ] } ) [ " + entity +
    " [ " + entity + " ] ] [ " + times(3, " { #5 [ #5 ] #7 } ") + " ] #1 ) ";

const Grammar ps_command = "010101 #2 0 #6 #2 00 ";
const Grammar dtm_command = "010111 #2 0 #6 00 0000011 #24 ";
const Grammar dtm_cell = " #40 #8 #16 #3 #5 #2 #3 #3 #3 #1 #1 #4 [ #9 ] [ 000110 #7 ] #4 #5 #5 #1 #4 ";
const Grammar plainest = ps_command + "00 0 #19 000 #3 00 #10 #2 0 #2 00 0 000 ";

const std::pair<const char*, Grammar> forms[] = {
    {"12.42", ps_command + "00" + target_cell + frequency + " #2 [ " + timing_advance + " ] " + tbfs},
    {"12.42a", ps_command + "01" + target_cell + " ( 01 " + frequency + " [ " + frequency +
                   " ] | 10 #3 ( 00 [ #20 ] | 01 [ #6 ] [ #6 ] " + indirect + " | 10 [ #6 ] [ #6 ] " +
                   direct_1 + " | 11 [ #6 ] [ #6 ] " + direct_2 + " ) ) #2 [ " + timing_advance + " ] #1 " +
                   egprs_mode_2 + " [ 000100 #5 ] "},
    {"12.42b", ps_command + "10 [ #8 ] #2 #1 #6 " + cell_options +
                   " #1 #1 { ( 00 | 01 | 10 [ #3 ( 00 #10 | 01 " + indirect + " | 10 " + direct_1 + " | 11 " +
                   direct_2 + " ) ] { " + downlink_carrier + " } ) } #1 #2 [ #4 ] " + timing_advance +
                   " [ #4 ] #1 #1 [ #4 ] [ #7 ] [ #5 ] [ #1 ] #2 #1 #1 #4 #1 { " + uplink_carrier +
                   " } [ #5 ] #5 [ #7 ] [ #1 ] [ #5 ] [ [ #8 #2 ] ] #2 " + pulse_format + " [ #3 ] #2 #1 "},
    {"12.46", dtm_command + "00" + dtm_cell + tbfs},
    {"12.48", dtm_command + "01" + dtm_cell + " #1 00 " + egprs_mode_2 + " [ 000100 #5 ] "},
    {"12.64", dtm_command + "10" + dtm_cell + " #1 00 " + egprs_mode_2 + " [ 00000100 #5 ] "},
};

Packet with_container(Packet command, const std::string& hex) {
  const OctetString container = octets_of(hex);
  return command.bits(1, 1).bits(container.size(), 7).add(container);
}

/// The whole octets of each element that is found.
std::string containers_in(std::span<const Carried> found) {
  std::string hex;
  for (const Carried& carried : found) {
    const Span bits = carried.element.bits;
    for (std::size_t i = 0; i < bits.size / 8 && bits.start + 8 * i + 8 <= 8 * carried.octets.size(); ++i) {
      const unsigned pair = carried.octets[i] << 8U | (bits.start != 0 ? carried.octets[i + 1] : 0U);
      for (const unsigned shift : {12, 8}) hex += "0123456789abcdef"[pair << bits.start >> shift & 0xf];
    }
  }
  return hex;
}

std::string scanned(Bytes command) {
  return containers_in(Scanner().scan({}, {LayerKind::ps_handover_command, command}));
}

TEST(HandoverCommand, HasItsContainerBehindAnyRadioResources) {
  for (const auto& [clause, grammar] : forms) {
    for (unsigned seed = 0; seed < 400; ++seed) {
      Packet command = Generator(seed).draw(grammar);
      ASSERT_EQ(scanned(with_container(command, "13cafef00d")), "13cafef00d") << clause << " seed " << seed;
      ASSERT_EQ(scanned(command.bits(0, 1).add(OctetString(9, 0x2b))), "") << clause << " seed " << seed;
    }
  }
}

// 10.5.1.14: the MS ignores any further octets.
TEST(HandoverCommand, MayHaveAContainerOfAnotherSizeOrOneThatIsCut) {
  const Packet command = Generator(1).draw(plainest);
  for (const char* hex : {"13cafe", "13cafef00d0102"}) EXPECT_EQ(scanned(with_container(command, hex)), hex);
  const Packet whole = with_container(command, "13cafef00d");
  EXPECT_EQ(scanned(Bytes(whole).first(whole.octets().size() - 2)), "13cafe");
  EXPECT_EQ(scanned(Packet(command).bits(1, 1).bits(9, 7).u32(0)), "");
}

TEST(HandoverCommand, IsLeftAloneWhereItsResourcesAreOfALaterReleaseOrNotOfGeran) {
  for (const Grammar& start :
       {ps_command + "11", Grammar("010101 #2 0 #6 #2 01"), dtm_command + "11" + dtm_cell + "000000"})
    EXPECT_EQ(scanned(with_container(Generator(1).draw(start), "13cafef00d")), "") << start;
}

// TS 44.060 10.3.1: RBSN, RTI and FS, and from the second of more than two blocks on, RBSNe and FSe.
std::vector<Packet> blocks_of(Bytes message, std::uint8_t timeslot) {
  std::vector<Packet> blocks;
  const bool is_extended = message.size() > 42;
  for (unsigned number = 0; !message.empty(); ++number) {
    const bool has_extension = is_extended && number != 0;
    const std::size_t room = has_extension ? 20 : 21, size = std::min(room, message.size());
    const unsigned is_final = size == message.size() ? 1 : 0;
    Packet block = Packet().u16(0x0204).u8(1).u8(timeslot).u32(0).u32(0).u32(0x0b000000).u8(0x80);
    block.bits(number != 0 ? 1 : 0, 1).bits(5, 5).bits(is_extended ? 0 : is_final, 1).bits(0, 1);
    if (has_extension) block.bits(number - 1, 3).bits(is_final, 1).bits(0, 4);
    blocks.push_back(block.add(message.first(size)).add(OctetString(room - size, 0x2b)));
    message = message.subspan(size);
  }
  return blocks;
}

Packet command_with_tbfs(int count, const std::string& container) {
  const Grammar start = plainest.substr(0, plainest.size() - 2);
  return with_container(Generator(1).draw(start + times(count, " 1 #8 1 #7 #7 1 #5 ") + "0"), container);
}

std::string scanned(const std::vector<Packet>& blocks, Time step = {}) {
  Scanner scanner;
  std::string found;
  Time time{};
  for (const Packet& block : blocks)
    found += containers_in(scanner.scan({.time = time += step}, {LayerKind::gsmtap, block}));
  return found;
}

TEST(HandoverCommand, IsPutTogetherFromUpToNineBlocks) {
  std::size_t most_blocks = 0;
  for (int count = 0; count <= 44; ++count) {
    const std::vector<Packet> blocks = blocks_of(command_with_tbfs(count, "13cafef00d"), 1);
    EXPECT_EQ(scanned(blocks), "13cafef00d") << count;
    most_blocks = blocks.size();
  }
  EXPECT_EQ(most_blocks, 9U);
}

TEST(HandoverCommand, IsNotSplicedFromTheBlocksOfTwo) {
  const auto one = blocks_of(command_with_tbfs(10, "1311111111"), 1);
  const auto other = blocks_of(command_with_tbfs(10, "1322222222"), 2);
  ASSERT_EQ(one.size(), 3U);
  EXPECT_EQ(scanned({one[0], other[0], one[1], one[1], other[1], other[2], one[2]}), "13222222221311111111");
  EXPECT_EQ(scanned({one[0], one[2]}), "");
  EXPECT_EQ(scanned({one[1], one[2]}), "");
  EXPECT_EQ(scanned(one, std::chrono::minutes(1)), "");
}

}  // namespace
}  // namespace gmm::test::handover
