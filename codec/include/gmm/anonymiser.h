// Replaces what names a phone or its user. Equal values stay equal, so the messages still fit together.
#pragma once

#include "gmm/catalogue.h"
#include "gmm/results.h"

namespace gmm {

struct Unsafe;

/// A value is replaced by the count of those seen before it, from which it cannot be worked out.
class Anonymiser {
 public:
  /// The results must have their octets.
  void rewrite(Results& results);
  /// These two are about the results that were rewritten last.
  void rewrite(EntryFinding& finding);
  [[nodiscard]] bool has_blanked(std::size_t entry) const { return blanked_.contains(entry); }
  // A live analysis keeps no octets, so it shows each message as it comes.
  void note_live(const Entry& entry, Bytes octets);
  /// In place of rewrite().
  void rewrite_live(Results& results);
  void forget(std::string_view imsi);
  /// Drops what note_live() has kept of the messages that the tracker has forgotten.
  void sift(const Tracker& tracker);

  [[nodiscard]] SubscriberName rewritten(const SubscriberName& name);
  /// Like "(value 3)", for a value of a field or an element that is not harmless.
  [[nodiscard]] std::string placeholder_for(std::string_view value);

  [[nodiscard]] static bool is_harmless(const Element& element);
  [[nodiscard]] static bool is_harmless(const CatalogueEntry& field);

 private:
  using Value = std::span<std::uint8_t>;
  enum class Sort : std::uint8_t { imsi, imei, msisdn, temporary, other };

  std::uint64_t number_of(Sort sort, std::string_view value);
  std::string imsi(std::string_view digits);
  std::string imei(std::string_view digits);
  std::string msisdn(std::string_view digits);
  std::uint32_t temporary(std::uint32_t identity);
  void replace(Value value);
  void replace_identity(Value value);
  void replace_address(Value value);
  /// The bits of a message that is not well formed, up to the end of its first fault.
  struct Blanked {
    std::uint32_t start = 0, end = 0;
    std::optional<Rule> fault{};

    static Blanked of(const Unsafe& unsafe);
  };
  std::optional<Blanked> rewrite_gmm(Entry& entry, Value octets);
  std::optional<Blanked> rewrite_session(Entry& entry, Value octets);

  void rewrite_told(Results& results);

  /// By entry.
  std::map<std::size_t, Blanked> blanked_;
  std::map<MessageId, Blanked> blanked_messages_;
  struct Numbers {
    std::map<std::string, std::uint64_t, std::less<>> known;
    std::uint64_t last = 0;
  };
  std::map<Sort, Numbers> numbers_;
};

}  // namespace gmm
