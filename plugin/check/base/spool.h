#pragma once

#include <cstdio>
#include <memory>

#include "text_input.h"

namespace gmm::check {

/// The temporary folder is at fault, not what was being stored.
struct SpoolError : cli::InputError {
  using cli::InputError::InputError;
};

/// A nameless temporary file, so that memory does not grow with the output.
class Spool {
 public:
  /// All functions throw SpoolError if the temporary folder fails them.
  Spool();

  void write(std::string_view text);
  [[nodiscard]] std::size_t size() const { return size_; }
  /// Several may read at once.
  [[nodiscard]] cli::ByteSource from(std::size_t offset = 0, std::size_t end = SIZE_MAX) const;
  void copy_to(const std::function<void(std::string_view)>& sink) const;

 private:
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  std::size_t size_ = 0;
};

}  // namespace gmm::check
