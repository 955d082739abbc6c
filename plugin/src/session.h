// The analysis of one capture file, or of one stretch of `tshark -M`, through Wireshark's passes.
#pragma once

#include <memory>
#include <string>

#include "gmm/analysis.h"
#include "landmarks.h"

namespace gmm::plugin {

[[nodiscard]] std::optional<Time> time_of(const packet_info* pinfo);

class Session {
 public:
  Session(bool tracks, bool trusts_capture, const char* key_path);

  /// Both return whether the frame has GMM. Wireshark primes the fields that find a message only for the
  /// first pass, so later ones show what the analysis has kept.
  bool first_pass(tvbuff_t* frame, packet_info* pinfo, proto_tree* tree);
  bool later_pass(tvbuff_t* frame, packet_info* pinfo, proto_tree* tree);

  const AnalysisSettings settings;
  const std::string key_file;
  Analysis analysis;

 private:
  void drop_last_frame();

  /// Kept here because nothing on the stack may need a destructor.
  std::vector<Layer> layers_;
  std::uint32_t last_frame_ = 0;
  bool last_may_be_dropped_ = false;
};

/// Null while no capture is open.
inline std::unique_ptr<Session> session;

}  // namespace gmm::plugin
