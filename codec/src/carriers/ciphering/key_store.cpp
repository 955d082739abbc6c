#include "carriers/ciphering/key_store.h"

#include "base/digest.h"

namespace gmm {
namespace {

// The rest of a long table waits for the wider search.
constexpr std::size_t most_own_keys = 8;

// A spreadsheet drops the leading zeros of an IMSI.
std::string_view without_leading_zeros(const InlineString<17>& imsi) {
  return imsi.view().substr(std::min(imsi.view().find_first_not_of('0'), imsi.size()));
}

}  // namespace

void KeyStore::set_up(const Ciphers& ciphers, std::vector<KeyEntry> table) {
  ciphers_ = &ciphers;
  table_ = std::move(table);
  by_imsi_.clear();
  by_rand_.clear();
  for (std::size_t i = 0; i < table_.size(); ++i) {
    const KeyEntry& entry = table_[i];
    if (entry.rand) by_rand_.emplace(*entry.rand, i);
    if (!entry.rand || !entry.imsi.empty()) by_imsi_.emplace(without_leading_zeros(entry.imsi), i);
  }
}

void KeyStore::add(const Vector& vector, const FrameMark& source) {
  if (ciphers_ == nullptr || !vector.keys.is_usable()) return;
  if (!vector.rand) return in_use_.add({vector.keys, source});
  vectors_[digest(*vector.rand)] = {vector.keys, source};
  recent_vectors_.add({vector.keys, source});
}

bool KeyStore::visit_entry(const KeyEntry& entry, const Key128* rand, Visitor visit) const {
  const bool is_for_other_challenge = rand != nullptr && entry.rand && *entry.rand != *rand;
  if (entry.keys.is_usable() && !is_for_other_challenge && visit({entry.keys})) return true;
  if (!entry.sim || (rand == nullptr && !entry.rand)) return false;
  return visit({ciphers_->answer(*entry.sim, rand != nullptr ? *rand : *entry.rand)});
}

std::vector<KnownKeys> KeyStore::keys_for(const InlineString<17>& imsi, const Key128* rand) {
  std::vector<KnownKeys> found;
  const auto keep = [&](const KnownKeys& known) {
    if (std::none_of(found.begin(), found.end(), [&](auto& other) { return other.keys == known.keys; }))
      found.push_back(known);
    return found.size() >= most_own_keys;
  };
  const auto keep_rows = [&](const auto& range) {
    for (auto row = range.first; row != range.second && found.size() < most_own_keys; ++row)
      visit_entry(table_[row->second], rand, keep);
  };
  if (rand != nullptr) {
    if (const KnownKeys* vector = vectors_.find(digest(*rand))) keep(*vector);
    keep_rows(by_rand_.equal_range(*rand));
  }
  if (!imsi.empty()) keep_rows(by_imsi_.equal_range(without_leading_zeros(imsi)));
  keep_rows(by_imsi_.equal_range({}));
  return found;
}

bool KeyStore::visit_unclaimed(const InlineString<17>& imsi, const Key128* rand, Visitor visit) const {
  if (std::any_of(in_use_.begin(), in_use_.end(), visit)) return true;
  if (imsi.empty())
    return std::any_of(table_.begin(), table_.end(),
                       [&](auto& row) { return visit_entry(row, rand, visit); });
  const auto visit_rows = [&](const auto& range) {
    return std::any_of(range.first, range.second,
                       [&](auto& row) { return visit_entry(table_[row.second], rand, visit); });
  };
  if (visit_rows(by_imsi_.equal_range(without_leading_zeros(imsi))) || visit_rows(by_imsi_.equal_range({})))
    return true;
  return rand == nullptr && std::any_of(by_rand_.begin(), by_rand_.end(), [&](auto& row) {
           return table_[row.second].imsi.empty() && visit_entry(table_[row.second], rand, visit);
         });
}

bool KeyStore::visit_recent_vectors(Visitor visit) const {
  return std::any_of(recent_vectors_.begin(), recent_vectors_.end(), visit);
}

}  // namespace gmm
