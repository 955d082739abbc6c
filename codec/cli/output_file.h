// The one way in which the commands write a file, so that a slip of the hand loses none.
#pragma once

#include <cstdio>
#include <optional>
#include <ostream>
#include <string>
#include <string_view>

#include "process_setup.h"
#include "text_input.h"

namespace gmm::cli {

struct OutputKind {
  /// Like "a JUnit report of gmm-check".
  const char* name;
  const char* option;
  /// Whether we have written these contents, which are not empty. It may throw InputError for a no.
  bool (*is_ours)(const ByteSource& contents);
};

/// A file is replaced as a whole or not at all, and only if it is empty or an earlier output of the same
/// kind. A pipe, a device or a descriptor such as /dev/stdout is written to as it is. "-" is standard output.
class OutputFile final : std::streambuf {
 public:
  /// Throws InputError with the cure.
  OutputFile(const std::string& path, const OutputKind& kind);
  ~OutputFile() override;
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  // A failure waits for finish(), so that it costs the other outputs nothing.
  [[nodiscard]] std::ostream& stream() { return stream_; }
  void write(std::string_view octets);
  void flush();

  /// Throws InputError if anything was not written. A reader of standard output may leave early.
  void finish();
  /// Finishes, and puts the file in its place.
  void commit();

  [[nodiscard]] bool is_standard_output() const { return is_standard_output_; }
  [[nodiscard]] bool has_failed() const { return error_ != 0; }
  /// Whether it takes the place of that file, or would be created under that name.
  [[nodiscard]] bool replaces(const std::string& other) const;

 private:
  std::streamsize xsputn(const char* text, std::streamsize size) override;
  int overflow(int letter) override;
  void open_temporary();
  void check_target() const;
  [[noreturn]] void fail(int error) const;

  std::string name_;
  const OutputKind& kind_;
  /// Both are empty unless a file is replaced. The target is no link.
  std::string target_, temporary_;
  bool is_standard_output_ = false;
  std::FILE* file_ = nullptr;
  int error_ = 0;
  std::optional<UndoOnSignal> removal_;
  std::ostream stream_{this};
};

/// As many octets as there are, up to `size`.
[[nodiscard]] std::string take_octets(const ByteSource& source, std::size_t size);

}  // namespace gmm::cli
