#pragma once

#include "tracking/subscribers/connections.h"
#include "tracking/subscribers/copies.h"
#include "tracking/subscribers/index.h"
#include "tracking/subscribers/shared_tllis.h"

namespace gmm {

/// Finds the subscriber of a frame. Where in doubt it starts a new one, which an IMSI can join to the old.
class Directory {
 public:
  explicit Directory(Ledger& ledger) : ledger_(ledger), index_(ledger) {}

  struct Found {
    SubscriberId subscriber;
    /// Set for a copy.
    MessageId first_sighting;
  };
  /// Finds or makes the subscriber, and ties the message's link to it.
  Found identify(const Arrival& arrival, const std::optional<Claim>& claim);
  /// For a frame of a subscriber's signalling that is no GMM message. Makes no subscriber; 0 if there is
  /// none.
  SubscriberId identify(const Sighting& sighting);
  /// Only looks.
  [[nodiscard]] SubscriberId find(const Sighting& sighting);

  Index& index() { return index_; }
  [[nodiscard]] const Index& index() const { return index_; }
  Connections& connections() { return connections_; }

 private:
  // Finding (directory.cpp)
  SubscriberId last_on_link(const Sighting& sighting, const Arrival* arrival = nullptr);
  SubscriberId last_on_tlli(const Sighting& sighting, std::uint32_t tlli);
  [[nodiscard]] bool is_still_on_link(const Phone& phone, const Sighting& sighting,
                                      Direction direction) const;
  SubscriberId by_link(const Arrival& arrival, SubscriberId last);
  SubscriberId by_lost_confirm(const Arrival& arrival);
  void bind(SubscriberId id, const Sighting& sighting, Direction direction);

  // The identities in a request (claims.cpp)
  SubscriberId by_claim(const Arrival& arrival, const Claim& claim, SubscriberId linked);
  SubscriberId holder_of(const Arrival& arrival, const TemporaryIdentity& identity);
  [[nodiscard]] bool bears_out(const Arrival& arrival, const Claim& claim, const Phone& holder) const;

  // Joining and parting (joining.cpp)
  SubscriberId with_imsi(SubscriberId id, const InlineString<17>& imsi, Time time, const Arrival* arrival);
  SubscriberId with_accept(SubscriberId id, const Arrival& accept);
  void join(SubscriberId newer, SubscriberId older, const Arrival* arrival);
  void part(SubscriberId assumed, SubscriberId owner);
  void hand_over(Phone& from, SubscriberId to, MessageId since);

  Ledger& ledger_;
  Index index_;
  Connections connections_;
  Copies copies_;
  SharedTllis shared_tllis_{index_, copies_};
};

/// Longer than a procedure with all its retransmissions.
inline constexpr Time procedure_lifetime = 120s;

}  // namespace gmm
