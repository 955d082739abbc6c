#include "base/digest.h"
#include <cstring>

namespace gmm {
namespace {

template <class Word>
Word word_at(Bytes octets, std::size_t at) {
  Word word = 0;
  std::memcpy(&word, &octets[at], sizeof word);
  return word;
}

}  // namespace

std::uint64_t digest(Bytes octets) {
  const std::size_t size = octets.size();
  // The last word overlaps the one before, which costs less than a loop over the rest.
  if (size >= 8) {
    std::uint64_t state = size;
    for (std::size_t at = 0; at + 8 < size; at += 8) state = mix(state, word_at<std::uint64_t>(octets, at));
    return mix(state, word_at<std::uint64_t>(octets, size - 8));
  }
  if (size >= 4)
    return mix(size, std::uint64_t{word_at<std::uint32_t>(octets, 0)} << 32 |
                         word_at<std::uint32_t>(octets, size - 4));
  return size != 0 ? mix(size, octets[0] << 16 | octets[size / 2] << 8 | octets[size - 1]) : 0;
}

}  // namespace gmm
