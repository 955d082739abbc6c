// Reads many files as one capture, in time order and with no copy on disk.
#pragma once

#include "input/origins.h"
#include "input/tshark.h"

namespace gmm::check {

struct MergedFile {
  std::string path;
  /// The same, but printable.
  std::string name;
  std::uint32_t frames = 0;
  /// The frames before it are read, and so are the other files.
  std::optional<ReadFault> fault{};
};

/// Fills in `files` and `origins`. Returns a fault of the whole.
[[nodiscard]] std::optional<ReadFault> read_merged(const TsharkOptions& options,
                                                   std::vector<MergedFile>& files, Origins& origins,
                                                   CaptureReader& reader);

}  // namespace gmm::check
