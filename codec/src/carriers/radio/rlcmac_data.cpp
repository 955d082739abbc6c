#include "carriers/radio/rlcmac_data.h"

namespace gmm {
namespace {

enum class HeaderType : std::uint8_t { gprs, mcs_1_to_4, mcs_5_and_6, mcs_7_to_9 };

struct CodingScheme {
  /// Loggers round up to octets, and some leave out the spare bits or the whole last octet.
  std::uint8_t shortest, longest;
  std::uint8_t data;
  HeaderType header;
};

constexpr CodingScheme coding_schemes[] = {
    {22, 23, 20, HeaderType::gprs},         {33, 34, 30, HeaderType::gprs},
    {39, 40, 36, HeaderType::gprs},         {53, 54, 50, HeaderType::gprs},
    {27, 27, 22, HeaderType::mcs_1_to_4},   {33, 33, 28, HeaderType::mcs_1_to_4},
    {42, 42, 37, HeaderType::mcs_1_to_4},   {49, 49, 44, HeaderType::mcs_1_to_4},
    {60, 61, 56, HeaderType::mcs_5_and_6},  {78, 79, 74, HeaderType::mcs_5_and_6},
    {118, 119, 56, HeaderType::mcs_7_to_9}, {142, 143, 68, HeaderType::mcs_7_to_9},
    {154, 155, 74, HeaderType::mcs_7_to_9}};

// 10.2.1, 10.2.2
DataUnit gprs_unit(Bytes block, bool is_uplink, std::size_t size) {
  DataUnit unit{.tfi = static_cast<std::uint8_t>(block[1] >> 1 & 0x1f),
                .bsn = static_cast<std::uint16_t>(block[2] >> 1),
                .is_last = is_uplink ? (block[0] >> 2 & 0xf) == 0 : (block[1] & 1) != 0,
                .has_lengths = (block[2] & 1) == 0,
                .has_tlli = is_uplink && (block[1] & 1) != 0,
                .has_pfi = is_uplink && (block[1] & 0x40) != 0};
  unit.data.assign(block.subspan(3, std::min(size, block.size() - 3)));
  // CS-1 has no spare octet to leave out. Its last is often filler, and if not, the FCS will tell.
  constexpr std::uint8_t filler = 0x2b;
  if (unit.data.size() < size) unit.data.push_back(filler);
  return unit;
}

/// EGPRS sends the low bit of each octet first. Takes up to 16 bits; those past the end are 0.
unsigned low_first(Bytes block, std::size_t start, unsigned width) {
  unsigned window = 0;
  for (std::size_t i = std::min(start / 8 + 3, block.size()); i-- > start / 8;)
    window = window << 8 | block[i];
  return window >> start % 8 & ((1U << width) - 1);
}

/// Where the fields of an EGPRS header start, in bits (10.3a.3, 10.3a.4).
struct EgprsHeader {
  std::uint8_t tfi, bsn, pfi_flag, size;

  [[nodiscard]] std::size_t after_bsn() const { return bsn + 11U; }
};

EgprsHeader egprs_header(HeaderType type, bool is_uplink) {
  constexpr EgprsHeader down[] = {{7, 14, 0, 31}, {7, 14, 0, 28}, {7, 14, 0, 40}};
  constexpr EgprsHeader up[] = {{6, 11, 29, 31}, {6, 11, 26, 37}, {6, 11, 38, 46}};
  return (is_uplink ? up : down)[static_cast<std::size_t>(type) - 1];
}

// 10.4.8a: a unit of MCS-8 that is sent again with MCS-6 or MCS-3 starts with six octets of padding.
bool is_padded(Bytes block, const CodingScheme& scheme, const EgprsHeader& header) {
  if (scheme.header == HeaderType::mcs_5_and_6)
    return scheme.data == 74 && low_first(block, header.after_bsn(), 3) / 2 == 1;
  const unsigned puncturing = low_first(block, header.after_bsn(), 4);
  return scheme.data == 37 && puncturing >= 6 && puncturing <= 8;
}

void read_egprs_data(DataUnit& unit, Bytes block, std::size_t start, std::size_t size, bool is_uplink,
                     bool padded) {
  const std::size_t padding = padded && unit.half != DataUnit::Half::second ? 6 : 0;
  // Senders differ in whether the two flags come before the padding or after it.
  const bool flags_follow = padding != 0 && low_first(block, start, 16) == 0 &&
                            low_first(block, start + 16, 16) == 0 && low_first(block, start + 32, 16) == 0;
  const unsigned flags = low_first(block, start + (flags_follow ? 8 * padding : 0), 2);
  unit.has_lengths = (flags & 1) == 0;
  (is_uplink ? unit.has_tlli : unit.is_last) = (flags & 2) != 0;
  unit.data.clear();
  for (std::size_t i = padding; i < size; ++i)
    unit.data.push_back(static_cast<std::uint8_t>(low_first(block, start + 2 + 8 * i, 8)));
}

InlineVector<DataUnit, 2> egprs_units(Bytes block, bool is_uplink, const CodingScheme& scheme) {
  const EgprsHeader header = egprs_header(scheme.header, is_uplink);
  const bool has_two = scheme.header == HeaderType::mcs_7_to_9;
  const std::size_t unit_bits = 2 + std::size_t{8} * scheme.data;
  if (header.size + (has_two ? 2 : 1) * unit_bits > 8 * block.size()) return {};
  DataUnit unit{.tfi = static_cast<std::uint8_t>(low_first(block, header.tfi, 5)),
                .bsn = static_cast<std::uint16_t>(low_first(block, header.bsn, 11)),
                .is_egprs = true,
                .has_pfi = is_uplink && low_first(block, header.pfi_flag, 1) != 0};
  const unsigned split =
      scheme.header == HeaderType::mcs_1_to_4 ? low_first(block, header.after_bsn() + 4, 2) : 0;
  if (split >= 2) unit.half = split == 2 ? DataUnit::Half::first : DataUnit::Half::second;
  read_egprs_data(unit, block, header.size, scheme.data, is_uplink,
                  !has_two && is_padded(block, scheme, header));
  InlineVector<DataUnit, 2> units{unit};
  if (has_two) {
    unit.bsn = static_cast<std::uint16_t>((unit.bsn + low_first(block, header.after_bsn(), 10)) % 2048);
    read_egprs_data(unit, block, header.size + unit_bits, scheme.data, is_uplink, false);
    units.push_back(unit);
  }
  if (is_uplink) units.back().is_last = low_first(block, 2, 4) == 0;
  return units;
}

/// What the length indicators of a unit say.
struct Lengths {
  InlineVector<std::uint8_t, 37> of_ending_pieces{};
  /// The rest belongs to a frame that goes on, and is not filler.
  bool rest_is_used = true;
  std::size_t size = 0;
};

// 10.4.14, 10.4.14a
std::optional<Lengths> lengths_of(const DataUnit& unit) {
  Lengths lengths;
  for (bool has_more = unit.has_lengths; has_more;) {
    if (lengths.size == unit.data.size()) return {};
    const std::uint8_t octet = unit.data[lengths.size++];
    has_more = (octet & 1) == 0;
    const auto length = static_cast<std::uint8_t>(octet >> (unit.is_egprs ? 1 : 2));
    const bool another_frame_follows = unit.is_egprs || (octet & 2) != 0;
    if (has_more && !another_frame_follows) return {};
    if (length == (unit.is_egprs ? 127 : 63)) {
      lengths.rest_is_used = false;
    } else if (unit.is_egprs || length != 0) {
      // In EGPRS, 0 and 126 both say that the frame before has ended.
      if (!lengths.of_ending_pieces.push_back(length == 126 ? 0 : length)) return {};
      lengths.rest_is_used = another_frame_follows;
    }
  }
  return lengths;
}

// CS-2 without its spare octet is as long as MCS-2. A block that could be either is read like the last that
// could not.
bool is_short_cs_2(Bytes block, bool is_uplink, BlockHabit& habit) {
  const unsigned puncturing =
      low_first(block, egprs_header(HeaderType::mcs_1_to_4, is_uplink).after_bsn(), 4);
  // 10.4.8a.3. The last seven bits of MCS-2 are padding.
  const bool has_mcs_2_puncturing = puncturing == 9 || puncturing == 10, has_padding = block.back() <= 1;
  const bool may_be_gprs_data = block[0] >> 6 == 0;
  if (!may_be_gprs_data && has_mcs_2_puncturing) habit.omits_spare_octet = false;
  if (may_be_gprs_data && !has_mcs_2_puncturing && !has_padding) habit.omits_spare_octet = true;
  return may_be_gprs_data && habit.omits_spare_octet.value_or(!has_padding);
}

}  // namespace

InlineVector<DataUnit, 2> read_data_block(Bytes block, Direction direction, BlockHabit& habit) {
  const bool is_uplink = direction == Direction::uplink;
  constexpr std::size_t size_of_mcs_2 = 33;
  const bool is_mcs_2 = block.size() == size_of_mcs_2 && !is_short_cs_2(block, is_uplink, habit);
  const auto* scheme = std::find_if(std::begin(coding_schemes), std::end(coding_schemes), [&](auto& one) {
    return block.size() >= one.shortest && block.size() <= one.longest &&
           !(is_mcs_2 && one.header == HeaderType::gprs);
  });
  if (scheme == std::end(coding_schemes)) return {};
  if (scheme->header != HeaderType::gprs) return egprs_units(block, is_uplink, *scheme);
  if (block[0] >> 6 != 0) return {};
  return {gprs_unit(block, is_uplink, scheme->data)};
}

std::optional<UnitContents> contents_of(const DataUnit& unit) {
  const std::optional<Lengths> lengths = lengths_of(unit);
  if (!lengths) return {};
  UnitContents contents;
  std::size_t at = lengths->size + (unit.has_tlli ? 4 : 0) + (unit.has_pfi ? 1 : 0);
  if (at > unit.data.size()) return {};
  if (unit.has_tlli) {
    std::uint32_t tlli = 0;
    for (std::size_t i = 0; i < 4; ++i)
      tlli = tlli << 8 | unit.data[lengths->size + (unit.is_egprs ? 3 - i : i)];
    contents.tlli = tlli;
  }
  for (const std::uint8_t size : lengths->of_ending_pieces) {
    if (at + size > unit.data.size()) return {};
    contents.pieces.push_back({static_cast<std::uint8_t>(at), size, true});
    at += size;
  }
  if (lengths->rest_is_used && at < unit.data.size())
    contents.pieces.push_back(
        {static_cast<std::uint8_t>(at), static_cast<std::uint8_t>(unit.data.size() - at)});
  // A unit of filler alone still shows that no frame goes on through it.
  if (contents.pieces.empty()) contents.pieces.push_back({0, 0, true});
  return contents;
}

}  // namespace gmm
