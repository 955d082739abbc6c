#include "input/probes.h"

#include <algorithm>
#include <regex>
#include <set>

#include "tracking/ledger/windows.h"

namespace gmm::check {
namespace {

/// The path without what changes from one part to the next.
std::string ring_of(const std::string& path) {
  // A counter with a date, a date with a time, or a counter behind the extension
  static const std::regex part(
      R"(\d{5}_\d{14}|\d{14}_\d{5}|\d{4}-?\d\d-?\d\d[-_T]?\d\d[-_:]?\d\d([-_:]?\d\d)?|(\.pcap(ng)?)\d+)");
  return std::regex_replace(path, part, "$2");
}

}  // namespace

bool look_like_one_ring(const std::vector<std::string>& paths) {
  if (paths.size() < 2) return false;
  std::set<std::string> names, rings;
  return std::ranges::any_of(paths, [&](const std::string& path) {
    return names.insert(path).second && !rings.insert(ring_of(path)).second;
  });
}

std::uint32_t Probes::of(std::uint32_t file, const std::string& path, std::chrono::seconds start) {
  const auto [part, is_new] = open_.try_emplace(file);
  if (!is_new) return part->second.probe;
  std::string ring = ring_of(path);
  if (ring == path) ring.clear();
  auto before = ring.empty() ? latest_ : ended_.find(ring);
  if (ring.empty() && start - latest_end_ > window::next_file) before = ended_.end();
  if (before == latest_) latest_ = ended_.end();
  part->second = {before != ended_.end() ? ended_.extract(before).mapped() : count_++, std::move(ring)};
  return part->second.probe;
}

void Probes::end(std::uint32_t file, std::chrono::seconds time) {
  Part part = std::move(open_.extract(file).mapped());
  const auto added = ended_.emplace(std::move(part.ring), part.probe);
  if (!added->first.empty()) return;
  latest_ = added;
  latest_end_ = time;
}

}  // namespace gmm::check
