// From identities and links to subscribers. A key outlives its identity: each hit is checked against what
// the subscriber holds now, so a stale TLLI or P-TMSI leads nowhere.
#pragma once

#include <memory>
#include <unordered_set>
#include "base/key_map.h"
#include "tracking/subscribers/subscriber.h"

namespace gmm {

class Index {
 public:
  struct Name {
    InlineString<17> imsi{}, imei{};
  };

  explicit Index(const Ledger& ledger) : ledger_(ledger) {}

  SubscriberId create();
  /// `gone` has turned out to be `staying`.
  void merge(SubscriberId gone, SubscriberId staying);
  /// No identity leads to it any more, but its messages keep their owner.
  void forget(SubscriberId id);
  /// Drops the keys that lead nowhere, and the names of the forgotten but those in `owners`. Afterwards, no
  /// number of a merged subscriber is known.
  void sift(const std::unordered_set<SubscriberId>& owners);

  [[nodiscard]] SubscriberId last() const { return entries_.last(); }
  /// How many are neither merged nor forgotten.
  [[nodiscard]] std::size_t size() const { return size_; }
  Name& name(SubscriberId id) { return const_cast<Name&>(entry(id).name); }
  [[nodiscard]] const Name& name(SubscriberId id) const { return entry(id).name; }
  /// Not for one that is merged or forgotten.
  [[nodiscard]] Subscriber& subscriber(SubscriberId id) const { return *entry(id).subscriber; }
  /// The one that it is part of by now, whether or not that is forgotten.
  [[nodiscard]] SubscriberId owner(SubscriberId id) const;
  /// The same, but 0 for one that is forgotten.
  [[nodiscard]] SubscriberId survivor(SubscriberId id) const;

  [[nodiscard]] SubscriberId by_imsi(const InlineString<17>& imsi) const;
  [[nodiscard]] SubscriberId by_imei(const InlineString<17>& imei) const;
  /// For a log, and for a carrier that tells no phones apart.
  [[nodiscard]] SubscriberId by_stream(const Sighting& sighting) const;
  /// The last subscriber seen with it, whether or not it still holds it. `area` may be 0 for any.
  [[nodiscard]] SubscriberId by_tlli(std::uint32_t tlli, Area area, std::uint64_t network) const;
  [[nodiscard]] SubscriberId by_ptmsi(std::uint32_t ptmsi, Area area, std::uint64_t network) const;

  /// Of the present holder of a P-TMSI and those before it, the one that the signature fits, or else N(U). 0
  /// for none.
  [[nodiscard]] SubscriberId fitting_holder(SubscriberId present, std::uint32_t ptmsi, const Sighting& uplink,
                                            std::optional<std::uint32_t> signature = {}) const;
  [[nodiscard]] bool has_former_holders() const { return has_former_holders_; }

  void add_imsi(SubscriberId id, const InlineString<17>& imsi);
  void add_imei(SubscriberId id, const InlineString<17>& imei);
  void add_stream(SubscriberId id, const Sighting& sighting);
  /// Returns the subscriber that had it last in that area.
  SubscriberId add_tlli(SubscriberId id, std::uint32_t tlli);
  /// Its current P-TMSI. A mere claim does not take it from its holder. Returns another IMSI's subscriber
  /// that still has it in that routing area, if there is one.
  SubscriberId add_ptmsi(SubscriberId id, bool is_from_network);

  /// A request has named this identity as its old one.
  void add_request(SubscriberId id, const TemporaryIdentity& identity);
  /// The subscriber that has named it lately, or 0.
  [[nodiscard]] SubscriberId by_request(std::uint32_t ptmsi, Area area) const;

  /// Whether this network hands a P-TMSI on to another phone so often that one alone proves nothing.
  [[nodiscard]] bool recycles_ptmsis() const {
    return !ledger_.trusts_capture && recycled_ >= 2 && 1000 * recycled_ >= allocated_;
  }

 private:
  struct Entry {
    SubscriberId merged_into = 0;
    Name name{};
    std::unique_ptr<Subscriber> subscriber{};
  };

  [[nodiscard]] const Entry& entry(SubscriberId id) const {
    const Entry* found = entries_.find(id);
    return found != nullptr ? *found : nobody_;
  }
  [[nodiscard]] SubscriberId find(std::uint64_t key) const { return survivor(keys_.find(key)); }
  void copy_keys_in_use(const Subscriber& subscriber, KeyMap& kept) const;
  [[nodiscard]] SubscriberId find_in(std::uint64_t key, Area area, std::uint64_t network) const;
  SubscriberId add_in(std::uint64_t key, Area area, SubscriberId id);

  const Ledger& ledger_;
  RecordStore<Entry> entries_;
  Entry nobody_{.subscriber = std::make_unique<Subscriber>()};
  std::size_t size_ = 0;
  /// Of TLLIs and P-TMSIs; and of what a subscriber has for good.
  KeyMap keys_, lasting_keys_;
  struct Request {
    Area area = 0;
    std::uint32_t ptmsi = 0;
    SubscriberId subscriber = 0;
  };
  /// An SGSN asks the old one at once, so a few are enough.
  std::array<Request, 256> requests_{};
  std::size_t request_count_ = 0;
  std::uint64_t allocated_ = 0;
  std::uint64_t recycled_ = 0;
  bool has_former_holders_ = false;
};

}  // namespace gmm
