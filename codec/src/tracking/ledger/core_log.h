// What the HLR, the GGSN and other SGSNs have said, by IMSI. The radio side may name that IMSI only later.
#pragma once

#include "base/aging_map.h"
#include "gmm/tracker.h"
#include "layout/function_ref.h"
#include "tracking/ledger/names.h"

namespace gmm {

struct CoreEntry {
  MessageId id = 0;
  CoreNode sgsn{};
  /// It came while the phone waited for the network, or just after that.
  bool is_within_procedure = false;
};

class CoreLog {
 public:
  /// Returns the IMSI's number.
  std::uint32_t add(std::string_view imsi, const CoreEntry& entry);
  [[nodiscard]] std::string_view imsi(std::uint32_t number) const { return imsis_[number]; }
  /// In their order.
  [[nodiscard]] std::span<const CoreEntry> messages_of(std::string_view imsi) const;

  /// The first transmission of the request of a transaction, or 0.
  MessageId& request_of(std::uint64_t transaction) { return requests_[transaction]; }

  void expect(std::string_view imsi, const CoreMessage::Vector& vector);
  /// Whether a vector for this challenge is known, and the response is none that it allows.
  [[nodiscard]] bool contradicts(std::string_view imsi, std::uint64_t rand_digest, Bytes response);

  /// `entries` bounds the transactions and the vectors.
  void keep_only(FunctionRef<bool(MessageId)> is_kept, std::size_t entries);

 private:
  /// Digests only, so that no output can have a response.
  using Responses = InlineVector<std::uint32_t, 4>;

  Names imsis_;
  std::unordered_map<std::uint32_t, std::vector<CoreEntry>> messages_;
  AgingMap<MessageId, 1 << 16> requests_;
  AgingMap<Responses, 1 << 18> responses_;
};

[[nodiscard]] std::uint64_t digest_of_rand(Bytes rand);

}  // namespace gmm
