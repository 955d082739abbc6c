#include "output_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <random>

namespace gmm::cli {
namespace {

namespace files = std::filesystem;

/// Where the links end: at a name, which need not exist, or at a descriptor of this process.
struct Destination {
  files::path path{};
  int descriptor = -1;
};

Destination destination_of(const std::string& name) {
  if (name == "-") return {.descriptor = STDOUT_FILENO};
  // As in Linux. What is left then fails with ELOOP when it is used.
  constexpr int most_links = 40;
  std::error_code unknown;
  files::path path = files::absolute(name, unknown);
  for (int links = 0; links < most_links && files::is_symlink(path, unknown); ++links) {
    if (files::equivalent(path.parent_path(), "/proc/self/fd", unknown))
      return {.descriptor = std::stoi(path.filename())};
    path = path.parent_path() / files::read_symlink(path, unknown);
  }
  return {path};
}

}  // namespace

OutputFile::OutputFile(const std::string& path, const OutputKind& kind)
    : name_(path == "-" ? "to standard output" : printable(path)), kind_(kind) {
  const auto [target, descriptor] = destination_of(path);
  is_standard_output_ = descriptor == STDOUT_FILENO;
  struct stat status {};
  if (descriptor >= 0) {
    // To open it anew would start at the beginning of a log that it is meant to continue.
    if ((::fcntl(descriptor, F_GETFL) & O_ACCMODE) == O_RDONLY) fail(EBADF);
    file_ = ::fdopen(::fcntl(descriptor, F_DUPFD_CLOEXEC, 0), "wb");
  } else if (::stat(path.c_str(), &status) == 0 ? !S_ISREG(status.st_mode) : errno != ENOENT) {
    file_ = std::fopen(path.c_str(), "abe");
  } else {
    target_ = target;
    check_target();
    open_temporary();
  }
  if (file_ == nullptr) fail(errno);
}

OutputFile::~OutputFile() {
  std::fclose(file_);
  if (!temporary_.empty()) ::unlink(temporary_.c_str());
}

void OutputFile::check_target() const {
  struct stat status {};
  if (::stat(target_.c_str(), &status) != 0) return;
  // A rename asks only for the folder's permission, and root is never asked.
  if ((status.st_mode & 0222) == 0 || ::access(target_.c_str(), W_OK) != 0)
    throw InputError(name_ + " is read-only, so it is not replaced. Make it writable, or give " +
                     kind_.option + " another name");
  if (status.st_size == 0) return;
  std::string reason;
  try {
    if (kind_.is_ours(read_file(target_))) return;
  } catch (const InputError& error) {
    reason = std::string(" (") + error.what() + ')';
  }
  throw InputError(name_ + " is not " + kind_.name + reason +
                   ", so it is not replaced. Check the name after " + kind_.option + ", or delete the file");
}

void OutputFile::open_temporary() {
  // In a container each run has the same process id, so what SIGKILL has left would block the next.
  temporary_ =
      files::path(target_).replace_filename("gmm-" + std::to_string(std::random_device()()) + ".partial");
  removal_.emplace([&] { file_ = std::fopen(temporary_.c_str(), "wbxe"); },
                   [name = temporary_] { ::unlink(name.c_str()); });
  struct stat status {};
  if (file_ == nullptr || ::stat(target_.c_str(), &status) != 0) return;
  // Only root can give a file away.
  std::ignore = ::fchown(::fileno(file_), status.st_uid, status.st_gid);
  ::fchmod(::fileno(file_), status.st_mode & 0777);
}

void OutputFile::write(std::string_view octets) {
  if (error_ == 0 && ::fwrite_unlocked(octets.data(), 1, octets.size(), file_) != octets.size())
    error_ = errno;
}

void OutputFile::flush() {
  if (error_ == 0 && std::fflush(file_) != 0) error_ = errno;
}

void OutputFile::finish() {
  flush();
  if (error_ != 0 && !(error_ == EPIPE && is_standard_output_)) fail(error_);
  if (!temporary_.empty() && ::fsync(::fileno(file_)) != 0) fail(errno);
}

void OutputFile::commit() {
  finish();
  if (temporary_.empty()) return;
  // A run can be long, and something else may have taken the name by now.
  check_target();
  if (std::rename(temporary_.c_str(), target_.c_str()) != 0) fail(errno);
  temporary_.clear();
}

bool OutputFile::replaces(const std::string& other) const {
  if (target_.empty()) return false;
  std::error_code unknown;
  if (files::exists(target_, unknown)) return files::equivalent(target_, other, unknown);
  const files::path own(target_), others = destination_of(other).path;
  return own.filename() == others.filename() &&
         files::equivalent(own.parent_path(), others.parent_path(), unknown);
}

std::streamsize OutputFile::xsputn(const char* text, std::streamsize size) {
  write({text, static_cast<std::size_t>(size)});
  return size;
}

int OutputFile::overflow(int letter) {
  if (letter != traits_type::eof()) write(std::string(1, traits_type::to_char_type(letter)));
  return traits_type::not_eof(letter);
}

void OutputFile::fail(int error) const {
  throw InputError("cannot write " + name_ + ": " + std::strerror(error));
}

std::string take_octets(const ByteSource& source, std::size_t size) {
  std::string octets(size, '\0');
  std::size_t taken = 0;
  for (std::size_t count = 1; taken < size && count != 0; taken += count)
    count = source(&octets[taken], size - taken);
  return octets.erase(taken);
}

}  // namespace gmm::cli
