#include "atomic_file.h"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <random>

#include "text_input.h"

namespace gmm::cli {

AtomicFile::AtomicFile(const std::string& path) : path_(path) {
  struct stat status {};
  const bool exists = ::stat(path.c_str(), &status) == 0;
  if (path == "-" || (exists && !S_ISREG(status.st_mode))) {
    file_ = path == "-" ? ::fdopen(::dup(STDOUT_FILENO), "wb") : std::fopen(path.c_str(), "wbe");
  } else {
    // Through a link, the file that it names is replaced.
    if (exists) path_ = std::filesystem::canonical(path);
    // In a container each run has the same process id, so what SIGKILL has left would block the next.
    temporary_ = path_ + "." + std::to_string(std::random_device()()) + ".partial";
    removal_.emplace([&] { file_ = std::fopen(temporary_.c_str(), "wbxe"); },
                     [name = temporary_] { ::unlink(name.c_str()); });
    if (file_ != nullptr && exists) ::fchmod(::fileno(file_), status.st_mode & 0777);
  }
  if (file_ == nullptr) fail();
}

AtomicFile::~AtomicFile() {
  std::fclose(file_);
  if (!temporary_.empty()) ::unlink(temporary_.c_str());
}

void AtomicFile::write(std::string_view octets) {
  if (std::fwrite(octets.data(), 1, octets.size(), file_) != octets.size()) fail();
}

void AtomicFile::commit() {
  if (std::fflush(file_) != 0) fail();
  if (temporary_.empty()) return;
  if (::fsync(::fileno(file_)) != 0 || std::rename(temporary_.c_str(), path_.c_str()) != 0) fail();
  temporary_.clear();
}

void AtomicFile::fail() const {
  const std::string reason = std::strerror(errno);
  throw InputError("cannot write " + printable(path_) + ": " + reason);
}

}  // namespace gmm::cli
