#pragma once

#include "tracking/connections.h"
#include "tracking/key_map.h"
#include "tracking/ledger.h"

namespace gmm {

/// Finds the subscriber of a message. Keys are never removed: each hit is checked against what
/// the subscriber holds now, so a stale TLLI or P-TMSI leads nowhere.
class Directory {
 public:
  explicit Directory(Ledger& ledger) : ledger_(ledger) {}

  /// Finds or makes the subscriber, and ties the message's link to it.
  SubscriberId identify(Step& step, const std::optional<Claim>& claim);
  /// For what is no GMM message. Makes no subscriber; 0 if there is none.
  SubscriberId find(const Sighting& sighting);
  /// The carrier has named the IMSI of a connection.
  void name_connection(const Sighting& sighting);
  /// Makes the subscriber's current P-TMSI lead to it.
  void index_identity(SubscriberId id);
  [[nodiscard]] Area area_of(const Sighting& sighting) const;

  Connections& connections() { return connections_; }

 private:
  SubscriberId by_link(const Sighting& sighting);
  SubscriberId by_tlli(const Sighting& sighting, std::uint32_t tlli);
  SubscriberId by_ptmsi(const Step& step, const Identity& identity);
  SubscriberId by_claim(const Step& step, const Claim& claim, SubscriberId linked);
  SubscriberId with_imsi(SubscriberId id, const InlineString<17>& imsi, Step* step, Time time);
  void hand_over_activity(SubscriberId from, SubscriberId to, Time time);
  void bind(SubscriberId id, const Sighting& sighting, Direction direction);
  void index_tlli(SubscriberId id, std::uint32_t tlli, Area area);
  [[nodiscard]] SubscriberId lookup(std::uint64_t key) const {
    return ledger_.survivor(subscribers_.find(key));
  }
  SubscriberId create();

  Ledger& ledger_;
  KeyMap subscribers_;
  Connections connections_;
  /// Downlink BSSGP does not name the routing area; the uplink of the same cell does.
  std::unordered_map<std::uint64_t, Area> cell_areas_;
};

}  // namespace gmm
