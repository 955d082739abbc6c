// What the HLR, the GGSN and other SGSNs have said, by IMSI. The radio side may name that IMSI only later.
#pragma once

#include <memory>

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
  std::uint32_t gateway = 0;
  /// Digests of all APNs that are subscribed from here on, if it changes them. 0 stands for any.
  std::shared_ptr<const std::vector<std::uint32_t>> apns{};
};

class CoreLog {
 public:
  /// Returns the IMSI's number.
  std::uint32_t add(std::string_view imsi, const CoreEntry& entry);
  [[nodiscard]] std::string_view imsi(std::uint32_t number) const { return imsis_[number]; }
  /// In their order.
  [[nodiscard]] std::span<const CoreEntry> messages_of(std::string_view imsi) const;

  /// Takes what a message that was just added says of the subscriber.
  void learn(std::uint32_t number, MessageId id, const CoreMessage& message);
  struct Numbers {
    InlineString<17> msisdn{}, imei{};
  };
  /// Null if the core network has given neither.
  [[nodiscard]] const Numbers* numbers_of(std::string_view imsi) const;

  /// For a frame that concerns all subscribers of a node. The HLR is node 0.
  void add_event(std::uint32_t node, MessageId id) { events_[node].push_back(id); }
  /// In their order.
  [[nodiscard]] std::span<const MessageId> events_of(std::uint32_t node) const;

  /// The first transmission of the request of a transaction, or 0.
  MessageId& request_of(std::uint64_t transaction) { return requests_[transaction]; }

  void expect(std::string_view imsi, const CoreMessage::Vector& vector);
  /// Whether the vector for this challenge allows the response. Empty where that is not known.
  [[nodiscard]] std::optional<bool> allows(std::string_view imsi, std::uint64_t rand_digest, Bytes response);

  /// `entries` bounds the transactions and the vectors.
  void keep_only(FunctionRef<bool(MessageId)> is_kept, std::size_t entries);

 private:
  /// Digests only, so that no output can have a response.
  using Responses = InlineVector<std::uint32_t, 4>;

  Names imsis_;
  std::unordered_map<std::uint32_t, std::vector<CoreEntry>> messages_;
  std::unordered_map<std::uint32_t, Numbers> numbers_;
  std::unordered_map<std::uint32_t, std::vector<MessageId>> events_;
  AgingMap<MessageId, 1 << 16> requests_;
  AgingMap<Responses, 1 << 18> responses_;
};

[[nodiscard]] std::uint64_t digest_of_rand(Bytes rand);
/// Of an APN with dots, whatever its case, and without any operator identifier. 0 for the wild card.
[[nodiscard]] std::uint32_t digest_of_apn(std::string_view apn);

}  // namespace gmm
