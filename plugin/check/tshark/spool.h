#pragma once

#include <cstdio>
#include <memory>

#include "text_input.h"

namespace gmm::check {

/// A nameless temporary file, so that memory does not grow with the output.
class Spool {
 public:
  /// All functions throw InputError if the temporary folder fails them.
  Spool();

  void write(std::string_view text);
  [[nodiscard]] std::size_t size() const { return size_; }
  /// Once writing is over. The view lasts as long as the spool.
  [[nodiscard]] std::string_view contents();
  [[nodiscard]] cli::ByteSource from(std::size_t offset = 0) const;
  void copy_to(const std::function<void(std::string_view)>& sink) const;
  [[nodiscard]] int descriptor() const { return fileno(file_.get()); }

 private:
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  std::size_t size_ = 0;
  std::shared_ptr<void> mapping_;
};

}  // namespace gmm::check
