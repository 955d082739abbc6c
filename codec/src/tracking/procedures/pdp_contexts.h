// The PDP contexts of one phone, and the exchange of their status: each side drops what the other calls
// inactive (4.7.5.1.3, 4.7.13.3).
#pragma once

#include <vector>

#include "tracking/ledger/ledger.h"

namespace gmm {

struct Step;

/// NSAPI 0 to 4 are reserved.
inline constexpr unsigned usable_nsapis = 0xffe0;

/// In a mask, bit n stands for NSAPI n.
class PdpContexts {
 public:
  /// Those that the last request listed.
  [[nodiscard]] std::optional<std::uint16_t> requested() const { return requested_; }

  /// The MS has asked for it, and so counts it as active already.
  void begin(std::uint8_t nsapi);
  void activate(std::uint8_t nsapi) {
    begin(nsapi);
    active_ |= static_cast<std::uint16_t>(1U << nsapi);
  }
  void end(unsigned mask, MessageId message);
  /// A context has ended whose NSAPI we do not know; it is none of these.
  void end_one_but(unsigned mask) { active_ &= static_cast<std::uint16_t>(mask); }
  void end_all(MessageId message) { end(active_, message); }

  /// For a new request of the MS.
  void note_request(Step& step);
  /// For a deactivation message of the network that no other has prompted.
  void check_silent_drop(Step& step, std::uint8_t nsapi) const;
  /// `shown_on` is the accept, or the request where no message marks that. `id` is its own.
  void synchronise(const Message& accept, bool answers_request, MessageRecord& shown_on, MessageId id);

 private:
  /// Those that the network is known to hold.
  std::uint16_t active_ = 0;
  std::optional<std::uint16_t> requested_{};
  /// By NSAPI: the message that ended it for the MS, or 0. Empty until one has.
  std::vector<MessageId> ended_in_;
};

}  // namespace gmm
