// Dumps with offsets, as Wireshark, xxd, hexdump, od and tcpdump print them.
#pragma once

#include <optional>

#include "capture.h"

namespace gmm::cli {

class Dump {
 public:
  /// Whether the line, in plain letters, can only be the first of a dump.
  [[nodiscard]] static bool starts_with(std::string_view line);

  /// Whether it could be a line of a dump, but not its first.
  [[nodiscard]] static bool is_later_line(std::string_view line);

  /// Returns false if the line is no part of this dump. Throws InputError if it is, but cannot be read.
  bool add(std::string_view line);

  [[nodiscard]] const OctetString& octets() const { return octets_; }
  /// What the reader should be told; mostly empty.
  [[nodiscard]] std::string remark() const;

 private:
  /// How many octets lie before a line with this offset, if it can follow.
  [[nodiscard]] std::optional<std::size_t> place_of(std::string_view offset, bool has_octets) const;

  OctetString octets_;
  std::string first_offset_;
  std::size_t last_row_size_ = 0;
  bool repeats_row_ = false;
  bool has_swapped_words_ = false;
};

}  // namespace gmm::cli
