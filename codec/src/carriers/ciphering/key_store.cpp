#include "carriers/ciphering/key_store.h"

#include "base/digest.h"

namespace gmm {
namespace {

// The rest of a long table waits for the wider search.
constexpr std::size_t most_own_keys = 8, most_own_rows = 64;

// A spreadsheet drops the leading zeros of an IMSI.
std::string_view without_leading_zeros(const InlineString<17>& imsi) {
  return imsi.view().substr(std::min(imsi.view().find_first_not_of('0'), imsi.size()));
}

}  // namespace

void KeyStore::Rows::add(const KeyEntry& entry, std::size_t place) {
  if (entry.sim || (entry.keys.is_usable() && !entry.rand)) for_any_rand.push_back(place);
  if (entry.keys.is_usable() || (entry.sim && entry.rand)) for_unknown_rand.push_back(place);
}

const KeyStore::Places& KeyStore::places_in(const Rows& rows, const Key128* rand) {
  return rand != nullptr ? rows.for_any_rand : rows.for_unknown_rand;
}

const KeyStore::Places& KeyStore::places_of(std::string_view imsi, const Key128* rand) const {
  static const Rows none;
  const auto rows = by_imsi_.find(imsi);
  return places_in(rows != by_imsi_.end() ? rows->second : none, rand);
}

const KeyStore::Places& KeyStore::places_of(const Key128* rand) const {
  static const Places none;
  const auto places = rand != nullptr ? by_rand_.find(*rand) : by_rand_.end();
  return places != by_rand_.end() ? places->second : none;
}

void KeyStore::set_up(const Ciphers& ciphers, std::vector<KeyEntry> table) {
  ciphers_ = &ciphers;
  table_ = std::move(table);
  by_imsi_.clear();
  by_rand_.clear();
  all_rows_ = {};
  with_rand_alone_.clear();
  for (std::size_t i = 0; i < table_.size(); ++i) {
    const KeyEntry& entry = table_[i];
    all_rows_.add(entry, i);
    if (entry.rand) by_rand_[*entry.rand].push_back(i);
    if (entry.rand && entry.imsi.empty()) {
      with_rand_alone_.push_back(i);
    } else {
      by_imsi_[without_leading_zeros(entry.imsi)].add(entry, i);
    }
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
  const auto keep_rows = [&](const Places& places) {
    for (std::size_t i = 0; i < std::min(places.size(), most_own_rows) && found.size() < most_own_keys; ++i)
      visit_entry(table_[places[i]], rand, keep);
  };
  if (const KnownKeys* vector = rand != nullptr ? vectors_.find(digest(*rand)) : nullptr) keep(*vector);
  keep_rows(places_of(rand));
  if (!imsi.empty()) keep_rows(places_of(without_leading_zeros(imsi), rand));
  keep_rows(places_of({}, rand));
  return found;
}

bool KeyStore::visit_unclaimed(const InlineString<17>& imsi, const Key128* rand, Visitor visit) const {
  const auto visit_rows = [&](const Places& places) {
    return std::any_of(places.begin(), places.end(),
                       [&](std::size_t place) { return visit_entry(table_[place], rand, visit); });
  };
  if (std::any_of(in_use_.begin(), in_use_.end(), visit) || visit_rows(places_of(rand))) return true;
  if (imsi.empty()) return visit_rows(places_in(all_rows_, rand));
  return visit_rows(places_of(without_leading_zeros(imsi), rand)) || visit_rows(places_of({}, rand)) ||
         (rand == nullptr && visit_rows(with_rand_alone_));
}

bool KeyStore::visit_recent_vectors(Visitor visit) const {
  return std::any_of(recent_vectors_.begin(), recent_vectors_.end(), visit);
}

}  // namespace gmm
