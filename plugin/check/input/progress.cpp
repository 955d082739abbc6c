#include "input/progress.h"

#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <iostream>
#include <utility>

#include "tracking/ledger/windows.h"

namespace gmm::check {
namespace {

constexpr std::size_t bar_width = 24;

bool is_compressed(const std::string& path) {
  std::string start(2, '\0');
  std::ifstream(path).read(start.data(), 2);
  return start == "\x1f\x8b" || start == "\x28\xb5" || start == "\x04\x22";
}

}  // namespace

Progress::Progress(const std::vector<std::string>& paths) : on_terminal_(::isatty(STDERR_FILENO) != 0) {
  for (const std::string& path : paths) {
    std::error_code error;
    File& file = files_[path];
    if (!on_terminal_ || !std::filesystem::is_regular_file(path, error)) continue;
    file.size = std::filesystem::file_size(path, error);
    file.is_measured = !error && !is_compressed(path);
  }
}

void Progress::advance(const std::string& path, std::uint64_t frames, std::uint64_t offset) {
  const std::scoped_lock lock(mutex_);
  files_[path].frames = frames;
  files_[path].offset = offset;
}

void Progress::finish(const std::string& path) {
  const std::scoped_lock lock(mutex_);
  files_[path].is_done = true;
}

void Progress::draw() {
  const std::scoped_lock lock(mutex_);
  if (!on_terminal_ || age() < window::progress_bar) return;
  std::uint64_t size = 0, read = 0, frames = 0, done = 0;
  bool is_measured = files_.size() > 1;
  for (const auto& [path, file] : files_) {
    size += file.size;
    read += file.is_done ? file.size : file.is_measured ? std::min(file.offset, file.size) : 0;
    frames += file.frames;
    done += file.is_done ? 1 : 0;
    is_measured |= file.is_measured;
  }
  std::string bar(bar_width, ' '), share;
  if (is_measured && size != 0) {
    std::fill_n(bar.begin(), bar_width * read / size, '#');
    share = ' ' + std::to_string(100 * read / size) + '%';
  } else {
    bar[draws_++ % bar_width] = '#';
  }
  std::cerr << "\rChecking [" + bar + ']' + share + ", " + std::to_string(frames) + " frames, " +
                   std::to_string(done) + " of " + std::to_string(files_.size()) + " files\x1b[K";
  is_drawn_ = true;
}

std::unique_lock<std::mutex> Progress::make_way() {
  std::unique_lock lock(mutex_);
  if (std::exchange(is_drawn_, false)) std::cerr << "\r\x1b[K";
  return lock;
}

void Progress::tell_if_slow(const std::string& line) {
  if (age() < window::early_warnings) return;
  const auto output = make_way();
  std::cerr << "gmm-check: so far: " + line + '\n';
}

}  // namespace gmm::check
