// One temporary block flow, which puts LLC frames together from its RLC data units
// (TS 44.060 9.1.11, 9.1.12).
#pragma once

#include <map>
#include <vector>

#include "carriers/common/frame_marks.h"
#include "carriers/radio/rlcmac_data.h"
#include "layout/function_ref.h"

namespace gmm {

/// What may be an LLC frame. Its FCS decides.
struct Assembled {
  std::vector<std::uint8_t> octets{};
  std::vector<FrameMark> blocks{};
  /// Its start is known, and all its units are known to be of this flow.
  bool is_sure = true;
};

class BlockFlow {
 public:
  /// A frame and the blocks that are sent again for it must lie within so many.
  static constexpr int most_units = 512;
  /// Returns whether it was a frame of signalling, so that it is not offered again.
  using Sink = FunctionRef<bool(const Assembled&)>;

  /// The whole unit, once this is its second half to come.
  std::optional<DataUnit> join_halves(const DataUnit& half, const FrameMark& block);
  /// Whether the flow has sent something else under this BSN, so that this is another flow's.
  [[nodiscard]] bool contradicts(const DataUnit& unit, const UnitContents& contents) const;
  [[nodiscard]] bool holds(const DataUnit& unit) const;
  void add(const DataUnit& unit, const UnitContents& contents, const FrameMark& block, Sink sink);

  /// The units so far belong to an earlier flow. Blocks come out of order, so the latest may yet be the new
  /// flow's; they stay until others take their place.
  void start_again();
  /// No unit so far is of a flow that starts after this.
  void draw_line() { line_ = clock_ + 1; }

  [[nodiscard]] std::size_t size() const { return units_.size() + halves_.size(); }
  [[nodiscard]] bool has_ended() const { return has_ended_; }

 private:
  struct Unit {
    DataUnit sent;
    InlineVector<Piece, 38> pieces;
    /// Bit n: the frame that starts with piece n is done with.
    std::uint64_t taken = 0;
    FrameMark block{}, other_half{};
    FrameMark latest_block{};
    std::uint64_t latest_at = 0;
    bool is_inherited = false;

    [[nodiscard]] bool goes_on() const { return !pieces.back().ends_frame; }
    [[nodiscard]] bool may_end_frame() const { return pieces[0].ends_frame || sent.is_last; }
  };
  /// By BSN, counted on past its wraps.
  using Units = std::map<std::int64_t, Unit>;
  struct Half {
    DataUnit sent;
    FrameMark block;
  };

  [[nodiscard]] std::int64_t number_of(const DataUnit& unit) const;
  [[nodiscard]] const Unit* unit_at(std::int64_t number) const;
  void offer_frames_around(Units::iterator changed, Sink sink);
  void offer_frame(Units::iterator first, std::size_t piece, bool is_sure, Sink sink);

  Units units_;
  std::map<std::uint16_t, Half> halves_;
  FrameMark joined_half_;
  std::optional<std::int64_t> highest_;
  /// Counts the units that came.
  std::uint64_t clock_ = 0;
  std::uint64_t line_ = 0;
  bool has_ended_ = false;
};

}  // namespace gmm
