#include "support/blocks.h"

#include <utility>

namespace gmm::test {
namespace {

/// EGPRS fills each octet from its low bit.
class LowFirst {
 public:
  LowFirst& bits(unsigned value, unsigned width) {
    for (unsigned i = 0; i < width; ++i, ++size_) {
      if (size_ % 8 == 0) octets.push_back(0);
      octets.back() |= static_cast<std::uint8_t>((value >> i & 1) << size_ % 8);
    }
    return *this;
  }

  OctetString octets;

 private:
  unsigned size_ = 0;
};

Packet filled_up(Packet block) {
  while (block.octets().size() < 23) block.bits(0x2b, 8);
  return Packet().add(Bytes(block).first(23));
}

/// The frames that are still to be sent.
struct Backlog {
  const std::vector<OctetString>& frames;
  std::size_t index = 0, sent = 0;
  /// In EGPRS: the last frame filled its unit, so the next unit must say that it ended.
  bool owes_length = false;

  [[nodiscard]] bool empty() const { return index == frames.size(); }
  [[nodiscard]] std::size_t left() const { return frames[index].size() - sent; }
  void move_to(OctetString& payload, std::size_t size) {
    const Bytes part = Bytes(frames[index]).subspan(sent, size);
    payload.insert(payload.end(), part.begin(), part.end());
    sent += size;
    if (left() != 0) return;
    ++index;
    sent = 0;
  }
};

// 10.4.14 and 10.4.14a. Returns the length octets, without E.
OctetString fill_unit(Backlog& backlog, bool is_egprs, std::size_t room, OctetString& payload) {
  OctetString lengths;
  if (std::exchange(backlog.owes_length, false)) lengths.push_back(0);
  const auto free = [&] { return room - lengths.size() - payload.size(); };
  while (!backlog.empty() && free() != 0) {
    if (!is_egprs && !lengths.empty()) lengths.back() |= 2;
    const bool is_final = backlog.index + 1 == backlog.frames.size();
    if (backlog.left() < free()) {
      lengths.push_back(static_cast<std::uint8_t>(backlog.left() << (is_egprs ? 1 : 2)));
      backlog.move_to(payload, backlog.left());
    } else {
      const bool fits_exactly = backlog.left() == free() && !is_final;
      backlog.owes_length = fits_exactly && is_egprs;
      if (fits_exactly && !is_egprs) lengths.push_back(0);
      backlog.move_to(payload, free());
    }
  }
  if (is_egprs && free() != 0) lengths.push_back(127 << 1);
  return lengths;
}

}  // namespace

std::size_t Scheme::data_size() const {
  constexpr std::size_t gprs[] = {20, 30, 36, 50}, egprs[] = {22, 28, 37, 44, 56, 74, 56, 68, 74};
  return is_egprs ? egprs[number - 1] : gprs[number - 1];
}

std::vector<RlcUnit> segment(const std::vector<OctetString>& frames, Scheme scheme,
                             std::optional<std::uint32_t> tlli) {
  std::vector<RlcUnit> units;
  for (Backlog backlog{frames}; !backlog.empty();) {
    OctetString payload;
    OctetString data = fill_unit(backlog, scheme.is_egprs, scheme.data_size() - (tlli ? 4 : 0), payload);
    const bool has_lengths = !data.empty();
    if (has_lengths) data.back() |= 1;
    for (unsigned i = 0; tlli && i < 4; ++i)
      data.push_back(static_cast<std::uint8_t>(*tlli >> 8 * (scheme.is_egprs ? i : 3 - i)));
    data.insert(data.end(), payload.begin(), payload.end());
    data.resize(scheme.data_size(), 0x2b);
    units.push_back({static_cast<unsigned>(units.size() % (scheme.is_egprs ? 2048 : 128)), has_lengths,
                     tlli.has_value(), backlog.empty(), data});
  }
  return units;
}

Packet data_block(const BlockHeader& header, const std::vector<RlcUnit>& units) {
  const bool up = header.direction == uplink;
  const RlcUnit& first = units.front();
  const unsigned countdown = units.back().is_last || first.is_last ? 0 : 15;
  const auto flag = [&](const RlcUnit& unit) { return (up ? unit.has_tlli : unit.is_last) ? 1U : 0U; };
  const unsigned number = header.scheme.number;
  if (!header.scheme.is_egprs) {
    Packet block;
    block.u8(up ? countdown << 2 : 0)
        .u8(header.tfi << 1 | flag(first))
        .u8(first.bsn << 1 | (first.has_lengths ? 0 : 1));
    return block.add(first.data).bits(0, number > 1 ? 8 : 0);
  }
  LowFirst block;
  up ? block.bits(0, 2).bits(countdown, 4).bits(header.tfi, 5)
     : block.bits(0, 7).bits(header.tfi, 5).bits(0, 2);
  block.bits(first.bsn, 11);
  if (number <= 4) block.bits(header.puncturing, 4).bits(header.split, 2).bits(0, up ? 3 : 0);
  if (number == 5 || number == 6) block.bits(header.puncturing, 3).bits(0, up ? 12 : 0);
  if (number >= 7)
    block.bits(units.back().bsn - first.bsn, 10).bits(header.puncturing, 5).bits(0, up ? 9 : 0);
  for (const RlcUnit& unit : units) {
    block.bits(unit.has_lengths ? 0 : 1, 1).bits(flag(unit), 1);
    for (const std::uint8_t octet : unit.data) block.bits(octet, 8);
  }
  return Packet().add(block.octets);
}

// 11.2.7
Packet downlink_assignment(std::uint32_t address, unsigned tfi, unsigned timeslot, bool by_uplink_tfi) {
  Packet block;
  block.u8(0x40).bits(2, 6).bits(0, 3);
  by_uplink_tfi ? block.bits(0, 2).bits(address, 5) : block.bits(2, 2).u32(address);
  return filled_up(block.bits(0, 5).u8(0x80U >> timeslot).bits(0, 4).bits(1, 1).bits(tfi, 5).bits(0, 4));
}

// 11.2.29, with a hopping list and timeslot 7
Packet uplink_assignment(std::uint32_t tlli, unsigned tfi) {
  Packet block;
  block.u8(0x40).bits(10, 6).bits(0, 3).bits(2, 2).u32(tlli).bits(0, 4).bits(0x45, 7).bits(0, 1);
  block.bits(1, 1).bits(7, 3).bits(2, 2).bits(0x041, 12).bits(0, 2).bits(3, 6).bits(0xf, 4);
  return filled_up(block.bits(1, 2).bits(0, 3).bits(1, 1).bits(tfi, 5).bits(0, 3).bits(0, 7).bits(8, 4));
}

Packet on_um(Direction direction, Bytes block, unsigned timeslot) {
  return Packet()
      .u8(2)
      .u8(4)
      .u8(1)
      .u8(timeslot)
      .u16((direction == uplink ? 0x4000 : 0) | 871)
      .u16(0)
      .u32(0)
      .u8(13)
      .bits(0, 24)
      .add(block);
}

}  // namespace gmm::test
