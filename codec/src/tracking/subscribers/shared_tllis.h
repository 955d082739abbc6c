// A foreign TLLI is made from a P-TMSI, which an old SIM may hold too. So two phones can use one in the same
// cell at the same time, and then only N(U) tells whose a frame is.
#pragma once

#include <vector>

#include "tracking/subscribers/copies.h"
#include "tracking/subscribers/index.h"

namespace gmm {

class SharedTllis {
 public:
  SharedTllis(Index& index, const Copies& copies) : index_(index), copies_(copies) {}

  /// `user` has just been heard on the TLLI, and `former` was the last before it.
  void note_use(const Sighting& sighting, SubscriberId user, SubscriberId former);
  /// Empty unless the TLLI is shared. Then the one user that the frame fits, or else 0.
  /// `arrival` is null for a frame that is no GMM message.
  [[nodiscard]] std::optional<SubscriberId> user_of(const Sighting& sighting, const Arrival* arrival);

 private:
  struct Sharing {
    std::uint64_t cell = 0;
    std::uint32_t tlli = 0;
    Time last_used{};
    InlineVector<SubscriberId, 8> users{};
    /// A frame could not be placed, so no user's next number is known any more.
    bool has_lost_count = false;
  };

  Sharing* find(const Sighting& sighting);

  Index& index_;
  const Copies& copies_;
  std::vector<Sharing> sharings_;
};

}  // namespace gmm
