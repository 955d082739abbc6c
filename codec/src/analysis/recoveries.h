// The LLC frames that were deciphered or reassembled, kept for later passes.
#pragma once

#include <deque>
#include <vector>

#include "gmm/entry.h"

namespace gmm {

class Recoveries {
 public:
  /// Returns a number from 1 on.
  std::uint32_t keep(const Recovered& recovered, std::uint32_t frame);
  /// Its views last until the next frame is kept.
  [[nodiscard]] RecoveredView at(std::size_t number) const;
  /// Takes back the last one.
  void drop_last(std::uint32_t frame);

  struct BlockLink {
    std::uint32_t block, reassembled_in;
  };
  [[nodiscard]] std::span<const BlockLink> links_of(std::uint32_t block) const;

 private:
  struct Kept {
    std::size_t octets, numbers;
    std::uint16_t size;
    std::uint16_t block_count;
    std::uint8_t other_count;
    std::uint8_t finding_count;
    std::uint8_t algorithm;
  };

  std::deque<Kept> kept_;
  std::vector<std::uint8_t> octets_;
  /// For each frame: its blocks, its other frames, and then five numbers for each finding.
  std::vector<std::uint32_t> numbers_;
  /// By block.
  std::vector<BlockLink> links_;
};

}  // namespace gmm
