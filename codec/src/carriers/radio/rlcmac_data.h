// The format of RLC data blocks of GPRS and EGPRS (TS 44.060 10.2 and 10.3a).
#pragma once

#include <optional>

#include "gmm/context.h"
#include "gmm/inline_vector.h"

namespace gmm {

/// What one BSN stands for. A block of MCS-7 to MCS-9 has two.
struct DataUnit {
  /// A unit that is sent again at a lower MCS comes in two blocks.
  enum class Half : std::uint8_t { whole, first, second };

  std::uint8_t tfi = 0;
  std::uint16_t bsn = 0;
  bool is_egprs = false;
  Half half = Half::whole;
  /// CV is 0, or FBI is set.
  bool is_last = false;
  bool has_lengths = false;
  bool has_tlli = false;
  bool has_pfi = false;
  Octets<74> data{};
};

/// What the blocks of one log have shown about its logger.
struct BlockHabit {
  std::optional<bool> omits_spare_octet{};
};

/// Empty for a control block, and for a length that no coding scheme has.
[[nodiscard]] InlineVector<DataUnit, 2> read_data_block(Bytes block, Direction direction, BlockHabit& habit);

/// The part of one LLC frame that is in a unit's data.
struct Piece {
  std::uint8_t start = 0;
  std::uint8_t size = 0;
  bool ends_frame = false;
};

struct UnitContents {
  std::optional<std::uint32_t> tlli{};
  /// A piece and its length indicator take two octets at least.
  InlineVector<Piece, 38> pieces{};
};

/// Empty where the length indicators do not fit the data.
[[nodiscard]] std::optional<UnitContents> contents_of(const DataUnit& unit);

}  // namespace gmm
