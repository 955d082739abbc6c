#include "carriers/radio/block_flow.h"

#include <utility>

#include "carriers/common/llc_frame.h"

namespace gmm {
namespace {

constexpr int most_units_of_a_frame = longest_llc_frame / 16;
constexpr std::size_t most_halves = 64;

Bytes octets_in(const DataUnit& unit, const Piece& piece) {
  return {unit.data.data() + piece.start, piece.size};
}

// A copy may differ in its padding, and in whether it calls that a further frame.
bool has_same_pieces(const DataUnit& one, std::span<const Piece> ones, const DataUnit& other,
                     std::span<const Piece> others) {
  for (std::size_t i = 0; i < std::min(ones.size(), others.size()); ++i) {
    const Bytes own = octets_in(one, ones[i]), theirs = octets_in(other, others[i]);
    if (!std::equal(own.begin(), own.end(), theirs.begin(), theirs.end()))
      return i != 0 && one.is_last && !ones[i].ends_frame && ones[0].size != 0;
  }
  return one.is_egprs == other.is_egprs;
}

}  // namespace

std::optional<DataUnit> BlockFlow::join_halves(const DataUnit& half, const FrameMark& block) {
  const auto other = halves_.find(half.bsn);
  if (other == halves_.end() || other->second.sent.half == half.half) {
    if (halves_.size() >= most_halves) halves_.clear();
    halves_.insert_or_assign(half.bsn, Half{half, block});
    return {};
  }
  const bool is_first = half.half == DataUnit::Half::first;
  DataUnit whole = is_first ? half : other->second.sent;
  const DataUnit& second = is_first ? other->second.sent : half;
  for (const std::uint8_t octet : second.data) whole.data.push_back(octet);
  whole.half = DataUnit::Half::whole;
  whole.is_last |= second.is_last;
  joined_half_ = other->second.block;
  halves_.erase(other);
  return whole.data.overflowed() ? std::nullopt : std::optional(whole);
}

// 9.1.9: the window is at most half the range of BSN.
std::int64_t BlockFlow::number_of(const DataUnit& unit) const {
  if (!highest_) return unit.bsn;
  const std::int64_t range = unit.is_egprs ? 2048 : 128;
  const std::int64_t ahead = (unit.bsn - *highest_) & (range - 1);
  return *highest_ + (ahead > range / 2 ? ahead - range : ahead);
}

const BlockFlow::Unit* BlockFlow::unit_at(std::int64_t number) const {
  const auto found = units_.find(number);
  return found != units_.end() ? &found->second : nullptr;
}

bool BlockFlow::contradicts(const DataUnit& unit, const UnitContents& contents) const {
  const std::int64_t number = number_of(unit);
  const Unit* known = unit_at(number);
  if (known == nullptr) return highest_ && number <= *highest_ - most_units && unit.bsn == 0;
  return !known->is_inherited && !has_same_pieces(known->sent, known->pieces, unit, contents.pieces);
}

bool BlockFlow::holds(const DataUnit& unit) const {
  const Unit* known = unit_at(number_of(unit));
  return known != nullptr && !known->is_inherited;
}

void BlockFlow::start_again() {
  Units kept;
  for (auto& [number, unit] : units_) {
    if (unit.latest_at < line_ || unit.is_inherited) continue;
    unit.is_inherited = true;
    unit.block = unit.latest_block;
    kept.insert_or_assign(unit.sent.bsn, std::move(unit));
  }
  units_ = std::move(kept);
  highest_.reset();
  has_ended_ = false;
}

void BlockFlow::add(const DataUnit& unit, const UnitContents& contents, const FrameMark& block, Sink sink) {
  const std::int64_t number = number_of(unit);
  highest_ = std::max(highest_.value_or(number), number);
  units_.erase(units_.begin(), units_.upper_bound(*highest_ - most_units));
  has_ended_ |= unit.is_last;

  Unit fresh{unit, contents.pieces, 0, block, std::exchange(joined_half_, nullptr), block, ++clock_};
  const auto [place, is_new] = units_.try_emplace(number, fresh);
  if (Unit& known = place->second; !is_new) {
    const bool is_copy = has_same_pieces(known.sent, known.pieces, unit, contents.pieces);
    const bool adds_nothing = is_copy && !known.is_inherited &&
                              contents.pieces.size() <= known.pieces.size() &&
                              (known.sent.is_last || !unit.is_last);
    known.latest_block = block;
    known.latest_at = clock_;
    if (adds_nothing) return;
    if (is_copy) fresh.taken = known.taken;
    known = std::move(fresh);
  }
  offer_frames_around(place, sink);
}

void BlockFlow::offer_frames_around(Units::iterator changed, Sink sink) {
  const bool has_next = unit_at(changed->first + 1) != nullptr;
  if (!changed->second.may_end_frame() && !has_next) return;
  auto first = changed;
  for (int steps = 0; steps < most_units_of_a_frame; ++steps) {
    const Unit* before = unit_at(first->first - 1);
    if (before == nullptr || !before->goes_on()) break;
    --first;
    if (before->pieces.size() > 1) break;
  }
  // The next unit may only now be known to start a frame.
  const auto end = std::next(changed, has_next ? 2 : 1);
  for (auto place = first; place != end; ++place) {
    const Unit* before = unit_at(place->first - 1);
    const bool is_known = before != nullptr && !before->is_inherited;
    const bool is_sure = is_known ? !before->goes_on() || before->sent.is_last : place->second.sent.bsn == 0;
    if (is_sure || !is_known) offer_frame(place, 0, is_sure, sink);
    for (std::size_t piece = 1; piece < place->second.pieces.size(); ++piece)
      offer_frame(place, piece, true, sink);
  }
}

void BlockFlow::offer_frame(Units::iterator first, std::size_t piece, bool is_sure, Sink sink) {
  const std::uint64_t bit = std::uint64_t{1} << piece;
  if ((first->second.taken & bit) != 0) return;
  Assembled frame{.is_sure = is_sure};
  for (auto place = first; frame.octets.size() <= longest_llc_frame; piece = 0) {
    const Unit& unit = place->second;
    const Bytes octets = octets_in(unit.sent, unit.pieces[piece]);
    frame.octets.insert(frame.octets.end(), octets.begin(), octets.end());
    frame.blocks.insert(frame.blocks.end(), {unit.other_half, unit.block});
    frame.is_sure &= !unit.is_inherited;
    // 10.4.14: the last frame of a flow needs no length indicator if it fills its block.
    const bool ends = unit.pieces[piece].ends_frame;
    if ((ends || unit.sent.is_last) && sink(frame)) {
      first->second.taken |= bit;
      line_ = std::max(line_, clock_);
      return;
    }
    const std::int64_t next = place->first + 1;
    if (ends || ++place == units_.end() || place->first != next) return;
  }
}

}  // namespace gmm
