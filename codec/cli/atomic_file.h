#pragma once

#include <cstdio>
#include <optional>
#include <string>
#include <string_view>

#include "process_setup.h"

namespace gmm::cli {

/// Replaces a file as a whole or not at all. "-", a pipe or a device is written directly.
class AtomicFile {
 public:
  /// All functions throw InputError with the path and the system's reason.
  explicit AtomicFile(const std::string& path);
  ~AtomicFile();
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;

  void write(std::string_view octets);
  void commit();

 private:
  [[noreturn]] void fail() const;

  std::string path_;
  std::string temporary_;
  std::FILE* file_ = nullptr;
  std::optional<UndoOnSignal> removal_;
};

}  // namespace gmm::cli
