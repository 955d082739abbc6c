#include "analysis/recoveries.h"

namespace gmm {
namespace {

bool has_earlier_block(Recoveries::BlockLink one, Recoveries::BlockLink other) {
  return one.block < other.block;
}

}  // namespace

std::uint32_t Recoveries::keep(const Recovered& recovered, std::uint32_t frame) {
  kept_.push_back({octets_.size(), numbers_.size(), static_cast<std::uint16_t>(recovered.frame.size()),
                   static_cast<std::uint16_t>(recovered.blocks.size()),
                   static_cast<std::uint8_t>(recovered.other_frames.size()),
                   static_cast<std::uint8_t>(recovered.findings.size()), recovered.algorithm});
  octets_.insert(octets_.end(), recovered.frame.begin(), recovered.frame.end());
  numbers_.insert(numbers_.end(), recovered.blocks.begin(), recovered.blocks.end());
  numbers_.insert(numbers_.end(), recovered.other_frames.begin(), recovered.other_frames.end());
  for (const Finding& finding : recovered.findings)
    numbers_.insert(numbers_.end(),
                    {static_cast<std::uint32_t>(finding.rule), finding.bits.size, finding.seen,
                     finding.wanted, static_cast<std::uint32_t>(finding.side())});
  for (const std::uint32_t block : recovered.blocks) {
    const BlockLink link{block, frame};
    if (block != frame)
      links_.insert(std::upper_bound(links_.begin(), links_.end(), link, has_earlier_block), link);
  }
  return static_cast<std::uint32_t>(kept_.size());
}

RecoveredView Recoveries::at(std::size_t number) const {
  const Kept& kept = kept_[number - 1];
  const auto numbers = std::span(numbers_).subspan(kept.numbers);
  RecoveredView view{Bytes(octets_).subspan(kept.octets, kept.size), kept.algorithm,
                     numbers.first(kept.block_count), numbers.subspan(kept.block_count, kept.other_count)};
  for (std::size_t i = 0; i < kept.finding_count; ++i) {
    const auto parts = numbers.subspan(kept.block_count + kept.other_count + 5 * i);
    view.findings.push_back({.rule = static_cast<Rule>(parts[0]),
                             .bits = {0, parts[1]},
                             .seen = parts[2],
                             .wanted = parts[3],
                             .blamed = static_cast<Side>(parts[4])});
  }
  return view;
}

void Recoveries::drop_last(std::uint32_t frame) {
  const auto blocks = at(kept_.size()).blocks;
  if (!blocks.empty()) {
    const auto first =
        std::lower_bound(links_.begin(), links_.end(),
                         BlockLink{*std::min_element(blocks.begin(), blocks.end()), 0}, has_earlier_block);
    links_.erase(
        std::remove_if(first, links_.end(), [&](BlockLink link) { return link.reassembled_in == frame; }),
        links_.end());
  }
  octets_.resize(kept_.back().octets);
  numbers_.resize(kept_.back().numbers);
  kept_.pop_back();
}

std::span<const Recoveries::BlockLink> Recoveries::links_of(std::uint32_t block) const {
  const auto [first, last] =
      std::equal_range(links_.begin(), links_.end(), BlockLink{block, 0}, has_earlier_block);
  return {first, last};
}

}  // namespace gmm
