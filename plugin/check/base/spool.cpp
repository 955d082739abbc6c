#include "base/spool.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>

namespace gmm::check {
namespace {

[[noreturn]] void fail() {
  throw SpoolError(std::string("cannot use a temporary file: ") + std::strerror(errno) +
                   ". Set TMPDIR to a folder with room");
}

std::FILE* open_nameless() {
  const char* folder = std::getenv("TMPDIR");
  std::string path =
      std::string(folder != nullptr && folder[0] != '\0' ? folder : "/tmp") + "/gmm-check-XXXXXX";
  const int descriptor = ::mkostemp(path.data(), O_CLOEXEC);
  if (descriptor < 0) fail();
  ::unlink(path.c_str());
  return ::fdopen(descriptor, "w+");
}

}  // namespace

Spool::Spool() : file_(open_nameless(), [](std::FILE* file) { return std::fclose(file); }) {
  if (!file_) fail();
}

void Spool::write(std::string_view text) {
  if (::fwrite_unlocked(text.data(), 1, text.size(), file_.get()) != text.size()) fail();
  size_ += text.size();
}

cli::ByteSource Spool::from(std::size_t offset, std::size_t end) const {
  if (std::fflush(file_.get()) != 0) fail();
  return [file = fileno(file_.get()), offset, end](char* buffer, std::size_t size) mutable {
    const ssize_t count = ::pread(file, buffer, std::min(size, end - offset), static_cast<off_t>(offset));
    if (count < 0) fail();
    offset += static_cast<std::size_t>(count);
    return static_cast<std::size_t>(count);
  };
}

void Spool::copy_to(const std::function<void(std::string_view)>& sink) const {
  const cli::ByteSource source = from();
  char buffer[1 << 16];
  while (const std::size_t count = source(buffer, sizeof buffer)) sink({buffer, count});
}

}  // namespace gmm::check
