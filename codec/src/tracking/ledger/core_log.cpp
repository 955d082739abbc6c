#include "tracking/ledger/core_log.h"

#include <algorithm>

#include "base/digest.h"
#include "gmm/mix.h"
#include "messages/session_message.h"

namespace gmm {
namespace {

std::uint32_t short_digest(Bytes octets) { return static_cast<std::uint32_t>(mix(digest(octets), 0)); }

}  // namespace

std::uint64_t digest_of_rand(Bytes rand) { return mix(digest(rand), 0); }

// TS 23.003 9.1
std::uint32_t digest_of_apn(std::string_view apn) {
  std::string name(apn);
  for (char& letter : name)
    letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  if (name.ends_with(".gprs")) name.resize(std::min(name.size(), name.rfind(".mnc")));
  return name == "*" ? 0 : static_cast<std::uint32_t>(std::hash<std::string>()(name)) | 1;
}

void CoreLog::learn(std::uint32_t number, MessageId id, const CoreMessage& message) {
  if (!message.msisdn.empty()) numbers_[number].msisdn = message.msisdn;
  if (!message.imei.empty()) numbers_[number].imei = message.imei;
  if (message.apns.empty() || message.is_of_circuit_domain) return;
  std::vector<CoreEntry>& own = messages_.at(number);
  auto apns = std::make_shared<std::vector<std::uint32_t>>();
  if (!message.replaces_apns) {
    // Without the start of a list, a part of it says nothing.
    constexpr std::size_t most_apns = 256;
    const auto start = own.rbegin() + static_cast<std::ptrdiff_t>(std::min(own.size(), most_apns));
    const auto before =
        std::find_if(own.rbegin(), start, [](const CoreEntry& entry) { return entry.apns != nullptr; });
    if (before == start) return;
    *apns = before->apns->size() < most_apns ? *before->apns : std::vector<std::uint32_t>{0};
  }
  for (const Bytes labels : message.apns) apns->push_back(digest_of_apn(apn_in(labels).view()));
  if (own.back().id == id) own.back().apns = std::move(apns);
}

const CoreLog::Numbers* CoreLog::numbers_of(std::string_view imsi) const {
  const auto found = numbers_.empty() ? numbers_.end() : numbers_.find(imsis_.find(imsi));
  return found != numbers_.end() ? &found->second : nullptr;
}

std::span<const MessageId> CoreLog::events_of(std::uint32_t node) const {
  const auto found = events_.find(node);
  return found != events_.end() ? found->second : std::span<const MessageId>();
}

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
  std::erase_if(numbers_, [&](const auto& own) { return !messages_.contains(own.first); });
  for (auto& [node, own] : events_) std::erase_if(own, [&](MessageId id) { return !is_kept(id); });
  std::erase_if(events_, [](const auto& own) { return own.second.empty(); });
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

std::optional<bool> CoreLog::allows(std::string_view imsi, std::uint64_t rand_digest, Bytes response) {
  const Responses* allowed =
      responses_.empty() ? nullptr : responses_.find(mix(imsis_.find(imsi), rand_digest));
  // With SRES alone we cannot check a longer response.
  if (allowed == nullptr || (allowed->size() == 1 && response.size() != 4)) return {};
  return std::ranges::count(*allowed, short_digest(response)) != 0;
}

}  // namespace gmm
