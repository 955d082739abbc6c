// Why a capture has no GMM, or too little that can be read, and what to do about it.
#pragma once

#include "input/tshark.h"

namespace gmm::check {

[[nodiscard]] std::string why_empty(const Results& results, const Survey& survey,
                                    const TsharkOptions& options);
/// Empty unless the snapshot length has cut more than half of the signalling.
[[nodiscard]] std::string why_too_cut(const Results& results, const Survey& survey);
[[nodiscard]] std::string cure_for_unread(const Results& results, const Survey& survey,
                                          const TsharkOptions& options);
[[nodiscard]] std::string cure_for_ciphering(const ClosedFrames& by_reason, bool has_key_file);

}  // namespace gmm::check
