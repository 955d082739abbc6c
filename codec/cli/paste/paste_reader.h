// Finds the octets in text as people paste it.
#pragma once

#include <functional>

#include "dump.h"
#include "wrapping.h"

namespace gmm::cli {

/// One message or value, or why a part of the text is none.
struct Pasted {
  /// Where it starts.
  std::size_t line = 0;
  OctetString octets{};
  /// How the text was read, where that is not plain to see.
  std::string remark{};
  std::string error{};
};

class PasteReader {
 public:
  using Sink = std::function<void(const Pasted&)>;

  /// `kind` says what the octets will be read as. With `is_one`, all lines of hex belong together.
  PasteReader(const Subject& kind, bool is_one, Sink sink)
      : wrapping_(kind), is_one_(is_one), sink_(std::move(sink)) {}

  void add_line(std::string_view line);
  /// No more text is at hand for now. Hands over what needs nothing more.
  void pause();
  void finish();

 private:
  void read(std::string_view line);
  bool read_as_dump(std::string_view line);
  void read_as_list(std::string_view items);
  void add_hex(HexLine line);
  void finish_hex();
  void finish_dump();

  Wrapping wrapping_;
  bool is_one_;
  Sink sink_;
  std::size_t line_number_ = 0;
  bool in_comment_ = false;

  // At most one of these is under way.
  std::vector<HexLine> hex_;
  std::optional<Dump> dump_;
  std::optional<std::string> list_;
  /// Of the dump or the list.
  std::size_t first_line_ = 0;
  /// The lines of a broken dump are not read as anything else.
  bool dump_is_broken_ = false;
};

}  // namespace gmm::cli
