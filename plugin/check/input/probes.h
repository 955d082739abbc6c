// Which files are the parts of one probe's capture.
#pragma once

#include <chrono>
#include <map>
#include <string>
#include <vector>

namespace gmm::check {

/// Whether two of the names are as dumpcap, editcap or tcpdump give them to the parts of one capture.
[[nodiscard]] bool look_like_one_ring(const std::vector<std::string>& paths);

/// A file goes on from one that has ended, if both have the name of one ring. Where neither has a ring's
/// name, it must start right after it.
class Probes {
 public:
  /// Call it for the files in the order in which they start.
  std::uint32_t of(std::uint32_t file, const std::string& path, std::chrono::seconds start);
  void end(std::uint32_t file, std::chrono::seconds time);

 private:
  struct Part {
    std::uint32_t probe = 0;
    std::string ring{};
  };
  std::map<std::uint32_t, Part> open_;
  /// The probes that have no file open, by the ring of their last.
  using Ended = std::multimap<std::string, std::uint32_t>;
  Ended ended_;
  /// Of those without a ring, the one that has ended last, and when.
  Ended::iterator latest_ = ended_.end();
  std::chrono::seconds latest_end_{};
  std::uint32_t count_ = 0;
};

}  // namespace gmm::check
