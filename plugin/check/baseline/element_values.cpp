#include "baseline/element_values.h"

#include "base/wording.h"
#include "gmm/anonymiser.h"
#include "gmm/catalogue.h"
#include "gmm/message_table.h"
#include "subject.h"
#include "text_input.h"

namespace gmm::check {
namespace {

// Challenges, references, temporary identities and the time of day
bool changes_with_each_run(std::string_view element) {
  constexpr std::string_view names[] = {"rand",
                                        "autn",
                                        "auts",
                                        "authentication_response",
                                        "authentication_response_extension",
                                        "ac_reference",
                                        "message_authentication_code",
                                        "old_ptmsi_signature",
                                        "new_ptmsi_signature",
                                        "nri_container",
                                        "time",
                                        "receive_npdu_numbers"};
  return std::find(std::begin(names), std::end(names), element) != std::end(names);
}

const MobileIdentity* identity_in(const Message& message, const Part& part) {
  for (const auto* member : {&message.mobile_identity, &message.ptmsi, &message.allocated_ptmsi,
                             &message.additional_identity, &message.imeisv}) {
    if (message.part_of(*member) == &part) return &**member;
  }
  return message.part_of(message.ms_identity) == &part ? &*message.ms_identity : nullptr;
}

// With words for its own identities, phones that did the same have the same story.
std::optional<std::string> word_for(const MobileIdentity& identity, const SubscriberName& sender) {
  if (identity.temporary) return "temporary";
  const std::string_view digits = identity.digits.view();
  if (identity.type == MobileIdentity::imsi && digits == sender.imsi) return "own IMSI";
  if (sender.imei.size() != 14 || !digits.starts_with(sender.imei)) return {};
  if (identity.type == MobileIdentity::imei) return "own IMEI";
  if (identity.type == MobileIdentity::imeisv) return "own IMEI, software " + std::string(digits.substr(14));
  return {};
}

class FieldLister final : public Observer {
 public:
  struct Sent {
    std::string name, value;
    Span bits;
  };

  explicit FieldLister(const Ignored& ignored) : ignored_(ignored) {}

  std::string summary;
  std::vector<Sent> sent;
  /// Ignoring a field ignores its bits, so that a timer's seconds stand for its unit and value.
  std::vector<Span> ignored_bits;

  [[nodiscard]] bool wants_summaries() const override { return true; }
  bool begin_element(const Element& /*element*/, Span /*bits*/) override { return true; }
  void end_element(std::string_view words) override { summary = words; }
  void begin_group(const Item& /*item*/) override {}
  void end_group(Span /*bits*/, std::string_view /*summary*/) override {}
  void finding(const Finding& /*finding*/) override {}
  void field(const Item& item) override {
    const Text name = item.name();
    if (ignored_.has_field(name.view())) ignored_bits.push_back(item.bits);
    if (item.form == Item::Form::twin || item.field.origin == Origin::derived) return;
    Text value;
    item.write_value(value);
    sent.push_back({name.c_str(), value.c_str(), item.bits});
  }

 private:
  const Ignored& ignored_;
};

Reading read_value(const Element& element, std::string_view hex, Direction direction,
                   const Ignored& ignored) {
  FieldLister lister(ignored);
  Findings findings;
  decode_element(element, cli::parse_hex(hex), {.direction = direction}, findings, &lister);
  Reading reading{cli::printable(lister.summary)};
  for (const FieldLister::Sent& field : lister.sent) {
    const auto overlaps = [&](Span other) {
      return field.bits.start < other.end() && other.start < field.bits.end();
    };
    if (std::any_of(lister.ignored_bits.begin(), lister.ignored_bits.end(), overlaps)) continue;
    append_to_list(reading.fields[field.name], cli::printable(field.value));
    reading.essence.append(field.name).append("=").append(field.value) += ' ';
  }
  if (lister.ignored_bits.empty()) reading.essence = hex;
  reading.is_ignored = reading.fields.empty() && !lister.ignored_bits.empty();
  return reading;
}

bool ignores_a_field_of(const Element& element, const Ignored& ignored) {
  return std::any_of(catalogue().begin(), catalogue().end(), [&](const CatalogueEntry& entry) {
    return ignored.has_field(entry.name) && entry.elements.size() < all_elements().size() &&
           std::count(entry.elements.begin(), entry.elements.end(), &element) != 0;
  });
}

}  // namespace

std::string stored_value(const Message& message, const Part& part, Bytes octets,
                         const SubscriberName& sender) {
  if (part.row == nullptr) return to_hex(part.octets);
  if (part.value_bits.size == 0 || changes_with_each_run(part.row->element->name)) return "present";
  if (message.part_of(message.cksn) == &part)
    return message.cksn->number == KeySequenceNumber::no_key ? "no key" : "a key";
  if (const MobileIdentity* identity = identity_in(message, part)) {
    if (auto word = word_for(*identity, sender)) return *word;
  }
  const Bytes rest = octets.subspan(std::min<std::size_t>(part.value_bits.start / 8, octets.size()));
  if (part.value_bits.size >= 8 || rest.empty())
    return rest.empty() ? "present"
                        : to_hex(rest.first(std::min<std::size_t>(part.value_bits.size / 8, rest.size())));
  return {'0', hex_digits[rest[0] >> (4 - part.value_bits.start % 8 / 4 * 4) & 0xf]};
}

const Reading& Readings::of(std::string_view name, std::string_view value, Direction direction) {
  key_.assign(name).append(1, static_cast<char>(direction)).append(value);
  const auto [place, is_new] = known_.try_emplace(key_);
  Reading& reading = place->second;
  if (!is_new) return reading;
  const Element* element = find_element(name);
  const bool is_hex = value.size() % 2 == 0 && std::all_of(value.begin(), value.end(),
                                                           [](char digit) { return hex_value(digit) >= 0; });
  if (element != nullptr && is_hex) {
    reading = read_value(*element, value, direction, ignored_);
  } else {
    reading.essence = value;
    reading.is_ignored = element != nullptr && ignores_a_field_of(*element, ignored_);
  }
  reading.is_private = is_hex && (element == nullptr || !Anonymiser::is_harmless(*element));
  reading.is_ignored |= ignored_.has_field(element != nullptr ? heading_name(*element) : std::string(name));
  return reading;
}

}  // namespace gmm::check
