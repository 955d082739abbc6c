// The keys that a user has given, and those that the core network sends in the capture.
#pragma once

#include <map>
#include <vector>

#include "base/aging_map.h"
#include "base/recent.h"
#include "carriers/common/frame_marks.h"
#include "gmm/ciphering.h"
#include "layout/function_ref.h"

namespace gmm {

struct KnownKeys {
  SessionKeys keys{};
  /// Null for those of the table.
  FrameMark source{};
};

/// An authentication vector of GSUP, MAP or GTP. The key in use comes without a RAND.
struct Vector {
  std::optional<Key128> rand{};
  SessionKeys keys{};
};

class KeyStore {
 public:
  /// Returns true to end the search.
  using Visitor = FunctionRef<bool(const KnownKeys&)>;

  void set_up(const Ciphers& ciphers, std::vector<KeyEntry> table);
  void add(const Vector& vector, const FrameMark& source);

  void keep_about(std::size_t entries) { vectors_.keep_about(entries); }

  /// Null until it is set up.
  [[nodiscard]] const Ciphers* ciphers() const { return ciphers_; }
  [[nodiscard]] bool empty() const { return table_.empty() && vectors_.empty() && in_use_.empty(); }

  /// The keys that belong to this challenge or this IMSI. Either may be missing.
  [[nodiscard]] std::vector<KnownKeys> keys_for(const InlineString<17>& imsi, const Key128* rand);
  /// Those of the table that could still be this phone's, and the keys in use that have been handed over.
  bool visit_unclaimed(const InlineString<17>& imsi, const Key128* rand, Visitor visit) const;
  bool visit_recent_vectors(Visitor visit) const;

 private:
  /// In the table.
  using Places = std::vector<std::size_t>;
  /// Sorted so that no search passes over rows that give it no key. One IMSI may have thousands.
  struct Rows {
    Places for_any_rand, for_unknown_rand;

    void add(const KeyEntry& entry, std::size_t place);
  };

  [[nodiscard]] static const Places& places_in(const Rows& rows, const Key128* rand);
  [[nodiscard]] const Places& places_of(std::string_view imsi, const Key128* rand) const;
  [[nodiscard]] const Places& places_of(const Key128* rand) const;
  bool visit_entry(const KeyEntry& entry, const Key128* rand, Visitor visit) const;

  const Ciphers* ciphers_ = nullptr;
  std::vector<KeyEntry> table_;
  /// Rows with neither an IMSI nor a RAND stand under the empty IMSI.
  std::map<std::string_view, Rows> by_imsi_;
  std::map<Key128, Places> by_rand_;
  Rows all_rows_;
  Places with_rand_alone_;

  AgingMap<KnownKeys, 1 << 18> vectors_;
  Recent<KnownKeys, 256> recent_vectors_;
  Recent<KnownKeys, 64> in_use_;
};

}  // namespace gmm
