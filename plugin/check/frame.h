// What tshark reports for one frame.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace gmm::check {

struct FrameFinding {
  std::uint64_t frame = 0;
  /// 0 and empty where they are not known.
  std::uint64_t subscriber = 0;
  std::string imsi{};
  std::string rule{}, kind{}, clause{}, sentence{};
  /// An earlier sighting of the message had it too.
  bool repeated = false;
};

/// What a baseline stores: values by field name, and kinds and clauses by "finding RULE".
struct Snapshot {
  std::uint64_t frame = 0;
  std::map<std::string, std::string> entries{};
};

struct Frame {
  std::uint64_t number = 0;
  std::size_t messages = 0;
  /// Has GMM elements outside a message.
  bool has_elements = false;
  bool ciphered = false;
  bool cut_by_capture = false;
  std::vector<FrameFinding> findings{};
  /// Filled only when fields were asked for.
  Snapshot snapshot{};
};

inline constexpr std::string_view finding_prefix = "finding ";

}  // namespace gmm::check
