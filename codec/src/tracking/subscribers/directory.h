// Whose frame is this, and is it a copy?
#pragma once

#include <vector>
#include "base/aging_map.h"
#include "base/tlli.h"
#include "tracking/subscribers/connections.h"
#include "tracking/subscribers/copies.h"
#include "tracking/subscribers/index.h"
#include "tracking/subscribers/shared_tllis.h"

namespace gmm {

/// Messages that were taken for one subscriber's have turned out to be another's.
struct Move {
  enum class Kind : std::uint8_t {
    /// `from` was `to` all along, and has the newer messages.
    continues,
    /// Likewise, but it has only a few stray ones.
    strays,
    /// `from` is another phone, which keeps the messages before `since`.
    parts,
  };

  Kind kind{};
  SubscriberId from = 0, to = 0;
  MessageId since = 0;
  /// What `to` held until then, if all its messages came before those of `from`.
  std::optional<Identities> held_before{};
};

/// Finds the subscriber of a frame. Where in doubt it starts a new one, which an IMSI can join to the old.
class Directory {
 public:
  explicit Directory(Ledger& ledger) : ledger_(ledger), index_(ledger) {}

  /// Finds or makes the subscriber, ties the message's link to it, and says so in the message's record.
  void identify(const Arrival& arrival, const std::optional<Claim>& claim);
  /// For a frame of a subscriber's signalling that is no GMM message. Makes no subscriber; 0 if there is
  /// none.
  SubscriberId identify(const Sighting& sighting);
  /// For a frame that starts a procedure, whose record is the last: makes a subscriber if there is none.
  SubscriberId find_or_make(const Sighting& sighting);
  /// Whom an SGSN or an MME means by a P-TMSI or TLLI of that routing area; 0 for nobody.
  [[nodiscard]] SubscriberId find_by_old_identity(std::uint32_t identity, Area area) const;
  /// The phone that has just given this IMEI, or 0.
  [[nodiscard]] SubscriberId find_by_imei(const InlineString<17>& imei, Time time);
  /// The core network says which IMSI this subscriber has.
  void name(SubscriberId id, const InlineString<17>& imsi, Time time) { with_imsi(id, imsi, time); }
  /// The IMSI that a PS handover will bring on this TLLI, or an empty one.
  InlineString<17>& announced_on(std::uint32_t tlli) { return announced_[local_tlli(tlli)]; }
  /// `early` was made for answers of `id` that were captured too early. Nothing happens if it is 0 or more
  /// than that.
  void take_strays(SubscriberId early, SubscriberId id, Time time);
  /// Only looks.
  [[nodiscard]] SubscriberId find(const Sighting& sighting);

  /// What identify() has moved, in order. The caller clears it.
  std::vector<Move>& moves() { return moves_; }
  Index& index() { return index_; }
  [[nodiscard]] const Index& index() const { return index_; }
  Connections& connections() { return connections_; }

 private:
  // The order of the search (directory.cpp)
  SubscriberId search(const Arrival& arrival, const std::optional<Claim>& claim, MessageId& first_sighting);
  /// That of the carrier, unless the MS on the link has just shown it to be wrong.
  [[nodiscard]] InlineString<17> imsi_by_network(const Sighting& sighting, SubscriberId last) const;
  void learn(SubscriberId id, const Arrival& arrival, const std::optional<Claim>& claim);

  // TLLIs and connections (links.cpp)
  SubscriberId last_on_link(const Sighting& sighting, const Arrival* arrival = nullptr);
  SubscriberId last_on_tlli(const Sighting& sighting, std::uint32_t tlli, bool is_update);
  [[nodiscard]] bool is_still_on_link(const Subscriber& subscriber, const Sighting& sighting,
                                      Direction direction) const;
  SubscriberId by_link(const Arrival& arrival, SubscriberId last);
  SubscriberId by_lost_confirm(const Arrival& arrival);
  void bind(SubscriberId id, const Sighting& sighting, Direction direction);
  void bind_tlli(SubscriberId id, const Sighting& sighting, Direction direction, bool was_recent);

  // The identities in a request (requests.cpp)
  SubscriberId by_claim(const Arrival& arrival, const Claim& claim, SubscriberId linked);
  SubscriberId holder_of(const Arrival& arrival, const TemporaryIdentity& identity);
  [[nodiscard]] bool bears_out(const Arrival& arrival, const Claim& claim, const Subscriber& holder) const;

  // Joining and parting (joining.cpp)
  SubscriberId with_imsi(SubscriberId id, const InlineString<17>& imsi, Time time);
  /// For an IMSI that the MS itself has sent.
  SubscriberId with_own_imsi(SubscriberId id, const InlineString<17>& imsi, Time time);
  SubscriberId with_accept(SubscriberId id, const Arrival& accept);
  void join(SubscriberId newer, SubscriberId older);
  void part(SubscriberId assumed, SubscriberId owner);
  void hand_over(Subscriber& from, SubscriberId to, MessageId since);

  Ledger& ledger_;
  Index index_;
  Connections connections_;
  Copies copies_;
  SharedTllis shared_tllis_{index_, copies_};
  std::vector<Move> moves_;
  AgingMap<InlineString<17>, 1024> announced_;
  AgingMap<SubscriberId, 1 << 14> last_with_imei_;
};

}  // namespace gmm
