// One subscriber's GMM and SM in frames made anew, so that no octet of anyone else's, and no key, comes
// along.
#pragma once

#include <functional>
#include <ostream>

#include "gmm/results.h"

namespace gmm::cli {

/// Writes the records of a pcapng, behind its header.
class Export {
 public:
  explicit Export(std::ostream& out);
  ~Export();
  Export(const Export&) = delete;
  Export& operator=(const Export&) = delete;

  /// Gives the number of a frame as users know it.
  using FrameNames = std::function<std::string(std::uint32_t frame)>;

  /// The results must have the octets, the background and the carriages. `end` is that of their capture.
  void add(const Results& results, Time end, const FrameNames& name_of_frame);

 private:
  class Frames;
  std::unique_ptr<Frames> frames_;
};

}  // namespace gmm::cli
