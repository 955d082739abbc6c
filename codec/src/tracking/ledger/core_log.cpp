#include "tracking/ledger/core_log.h"

#include <algorithm>

#include "base/digest.h"
#include "gmm/mix.h"

namespace gmm {
namespace {

std::uint32_t short_digest(Bytes octets) { return static_cast<std::uint32_t>(mix(digest(octets), 0)); }

}  // namespace

std::uint64_t digest_of_rand(Bytes rand) { return mix(digest(rand), 0); }

std::uint32_t CoreLog::add(std::string_view imsi, const CoreEntry& entry) {
  const std::uint32_t number = imsis_.add(imsi);
  // A request may get its IMSI from its answer.
  std::vector<CoreEntry>& own = messages_[number];
  own.insert(std::ranges::upper_bound(own, entry.id, {}, &CoreEntry::id), entry);
  return number;
}

std::span<const CoreEntry> CoreLog::messages_of(std::string_view imsi) const {
  const std::uint32_t number = messages_.empty() ? 0 : imsis_.find(imsi);
  return number != 0 ? messages_.at(number) : std::span<const CoreEntry>();
}

void CoreLog::keep_only(FunctionRef<bool(MessageId)> is_kept, std::size_t entries) {
  for (auto& [imsi, own] : messages_)
    std::erase_if(own, [&](const CoreEntry& entry) { return !is_kept(entry.id); });
  std::erase_if(messages_, [](const auto& own) { return own.second.empty(); });
  imsis_.keep_only(messages_);
  requests_.keep_about(entries);
  responses_.keep_about(entries);
}

void CoreLog::expect(std::string_view imsi, const CoreMessage::Vector& vector) {
  constexpr std::size_t word = 4;
  Responses allowed;
  if (!vector.sres.empty()) allowed.push_back(short_digest(vector.sres));
  if (vector.xres.size() >= word) {
    // TS 33.102 6.8.1.2: a SIM, or an MS without UMTS, folds it into four octets.
    std::array<std::uint8_t, word> folded{};
    for (std::size_t i = 0; i < vector.xres.size(); ++i) folded[i % word] ^= vector.xres[i];
    for (const Bytes response : {vector.xres, vector.xres.first(word), Bytes(folded)})
      allowed.push_back(short_digest(response));
  }
  if (!allowed.empty()) responses_[mix(imsis_.find(imsi), digest_of_rand(vector.rand))] = allowed;
}

bool CoreLog::contradicts(std::string_view imsi, std::uint64_t rand_digest, Bytes response) {
  const Responses* allowed =
      responses_.empty() ? nullptr : responses_.find(mix(imsis_.find(imsi), rand_digest));
  // With SRES alone we cannot check a longer response.
  return allowed != nullptr && (allowed->size() > 1 || response.size() == 4) &&
         std::ranges::count(*allowed, short_digest(response)) == 0;
}

}  // namespace gmm
