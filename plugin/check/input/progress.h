#pragma once

#include <chrono>
#include <cstdint>
#include <map>
#include <mutex>
#include <string>
#include <vector>

namespace gmm::check {

/// A bar on the terminal, which gives way to all other output. Any thread may call it.
class Progress {
 public:
  explicit Progress(const std::vector<std::string>& paths);
  ~Progress() { static_cast<void>(make_way()); }
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void advance(const std::string& path, std::uint64_t frames, std::uint64_t offset);
  void finish(const std::string& path);
  void draw();
  /// Hold the lock while writing.
  [[nodiscard]] std::unique_lock<std::mutex> make_way();
  /// The report comes when the input ends. A pipe may run for hours, so its violations are told before.
  void tell_if_slow(const std::string& line);

 private:
  struct File {
    std::uint64_t size = 0;
    /// A compressed file or a pipe does not tell how much is left.
    bool is_measured = false;
    bool is_done = false;
    std::uint64_t frames = 0, offset = 0;
  };

  [[nodiscard]] std::chrono::steady_clock::duration age() const {
    return std::chrono::steady_clock::now() - start_;
  }

  std::mutex mutex_;
  std::map<std::string, File> files_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  bool on_terminal_;
  bool is_drawn_ = false;
  std::size_t draws_ = 0;
};

}  // namespace gmm::check
