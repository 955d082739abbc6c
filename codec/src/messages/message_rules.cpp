#include "messages/message_rules.h"

#include "elements/value_names.h"
#include "gmm/message_table.h"
#include "messages/purpose.h"

namespace gmm {
namespace {

constexpr Span type_octet{8, 8};

template <class... Types>
constexpr unsigned one_of(Types... types) {
  return ((1U << types) | ...);
}

class MessageChecker {
 public:
  MessageChecker(Layout& walk, const Message& message, bool is_misframed)
      : walk_(walk),
        message_(message),
        mode_(walk.context().mode),
        is_whole_(!message.cut && !is_misframed) {}

  void run() {
    check_identities();
    if (message_.new_rai && message_.usable(message_.new_rai) != nullptr && message_.new_rai->is_deleted()) {
      blame(message_.new_rai, {.rule = Rule::new_rai_deleted});
    }
    switch (*message_.type) {
      case MessageType::attach_request: return attach_request();
      case MessageType::update_request: return update_request();
      case MessageType::attach_accept: return accept("4.7.3.1.3");
      case MessageType::update_accept: return update_accept();
      case MessageType::attach_reject: return reject("4.7.3.1.4");
      case MessageType::update_reject: return reject("4.7.5.1.4");
      case MessageType::identity_response: return identity_response();
      case MessageType::detach_request: return detach_request();
      case MessageType::service_request:
      case MessageType::service_accept:
      case MessageType::service_reject: return service_message();
      case MessageType::authentication_request: return authentication_request();
      case MessageType::authentication_response:
        return pair(message_.authentication_response_extension, message_.authentication_response,
                    "the authentication response", "9.4.10");
      case MessageType::authentication_failure: return authentication_failure();
      default: return;
    }
  }

 private:
  template <class T>
  void blame(const std::optional<T>& member, Finding finding) {
    const Part* part = message_.part_of(member);
    finding.bits = part->bits;
    finding.element = part->row->element->label;
    finding.place = part->row->place;
    walk_.report(finding);
  }

  [[nodiscard]] Finding about_cause(Rule rule) const {
    return named_by(cause_meanings(), {.rule = rule, .seen = *message_.cause->cause});
  }

  /// The element may have been in a part that is missing or misread.
  template <class T>
  [[nodiscard]] bool lacks(const std::optional<T>& member) const {
    return !member && is_whole_;
  }

  template <class T, class U>
  void pair(const std::optional<T>& member, const std::optional<U>& companion, const char* name,
            const char* clause) {
    if (member && lacks(companion))
      blame(member, {.rule = Rule::companion_missing, .own_clause = clause, .field = name});
  }

  template <class T>
  void allow(const std::optional<T>& identity, unsigned types, const char* names) {
    // A reserved type has its own finding.
    if (identity && identity->type && *identity->type <= MobileIdentity::tmgi &&
        (types >> *identity->type & 1) == 0) {
      blame(identity, named_by(identity_type_meanings(),
                               {.rule = Rule::identity_type_wrong, .field = names, .seen = *identity->type}));
    }
  }

  void check_identities() {
    using Id = MobileIdentity;
    for (const auto* identity : {&message_.ptmsi, &message_.allocated_ptmsi, &message_.additional_identity}) {
      allow(*identity, one_of(Id::tmsi), "a P-TMSI (4)");
    }
    allow(message_.imeisv, one_of(Id::imeisv), "an IMEISV (3)");
    allow(message_.ms_identity, one_of(Id::imsi, Id::tmsi), "an IMSI (1) or a TMSI (4)");
    if (message_.type == MessageType::identity_response) {
      allow(message_.mobile_identity, one_of(Id::none, Id::imsi, Id::imei, Id::imeisv, Id::tmsi),
            "any but a TMGI (0 to 4)");
    } else {
      const bool emergency = is_emergency(message_);
      allow(message_.mobile_identity, one_of(Id::imsi, Id::tmsi) | (emergency ? one_of(Id::imei) : 0),
            "an IMSI (1) or a P-TMSI (4), and an IMEI (2) only in an emergency attach");
    }
    if (message_.allocated_ptmsi && message_.allocated_ptmsi->temporary == UINT32_MAX) {
      blame(message_.allocated_ptmsi, {.rule = Rule::allocated_ptmsi_invalid});
    }
  }

  void request(bool combined, const char* tmsi_status_clause, const char* clause) {
    if (message_.tmsi_status && !combined) {
      blame(message_.tmsi_status, {.rule = Rule::tmsi_status_not_combined, .own_clause = tmsi_status_clause});
    }
    pair(message_.t3312_extended, message_.t3324, "T3324", clause);
    pair(message_.additional_identity, message_.additional_old_rai, "the additional old RAI", clause);
    pair(message_.additional_old_rai, message_.additional_identity, "the additional mobile identity", clause);
  }

  void attach_request() {
    request(message_.attach_type && message_.attach_type->is_combined(), "9.4.1.3", "9.4.1");
    if (message_.old_ptmsi_signature && message_.mobile_identity->type == MobileIdentity::imsi) {
      blame(message_.old_ptmsi_signature, {.rule = Rule::signature_without_ptmsi});
    }
    if (is_emergency(message_)) emergency_attach();
  }

  void emergency_attach() {
    if (mode_ == Mode::gb) blame(message_.attach_type, {.rule = Rule::emergency_attach_on_gb});
    if (mode_ == Mode::iu && message_.attach_type->follow_on_request == 0)
      blame(message_.attach_type, {.rule = Rule::emergency_attach_without_follow_on});
    if (message_.t3324)
      blame(message_.t3324, {.rule = Rule::emergency_attach_saves_power, .own_clause = "4.7.2.9"});
    if (message_.extended_drx)
      blame(message_.extended_drx, {.rule = Rule::emergency_attach_saves_power, .own_clause = "4.7.2.10"});
  }

  void update_request() {
    request(message_.update_type && message_.update_type->is_combined(), "9.4.14.4", "9.4.14");
    if (mode_ == Mode::iu && lacks(message_.ptmsi))
      walk_.report({.rule = Rule::iu_update_without_ptmsi, .bits = type_octet});
    // Later releases let a periodic update leave it out.
    if (lacks(message_.ms_network_capability) && message_.update_type->type != UpdateType::periodic) {
      walk_.report({.rule = Rule::network_capability_missing, .bits = type_octet});
    }
    if (lacks(message_.pdp_context_status))
      walk_.report({.rule = Rule::pdp_status_missing, .bits = type_octet, .own_clause = "9.4.14.7"});
  }

  void accept(const char* clause) {
    if (mode_ == Mode::gb && lacks(message_.cell_notification)) {
      walk_.report({.rule = Rule::cell_notification_missing, .bits = type_octet, .own_clause = clause});
    }
    if (mode_ == Mode::iu && message_.cell_notification) {
      blame(message_.cell_notification, {.rule = Rule::cell_notification_in_iu, .own_clause = clause});
    }
  }

  void update_accept() {
    accept("4.7.5.1.3");
    if (lacks(message_.pdp_context_status))
      walk_.report({.rule = Rule::pdp_status_not_returned, .bits = type_octet, .own_clause = "9.4.15.10"});
    const auto& result = message_.update_result;
    const auto* t3324 = message_.usable(message_.t3324);
    if (result && (result->result == 4 || result->result == 5) && t3324 != nullptr && !t3324->deactivated())
      blame(message_.t3324, {.rule = Rule::isr_with_power_saving});
  }

  void reject(const char* clause) {
    if (message_.cause && message_.cause->cause == 22 && lacks(message_.t3346))
      blame(message_.cause, {.rule = Rule::congestion_without_t3346, .own_clause = clause});
  }

  // One that is too short has its own finding.
  void identity_response() {
    const auto& identity = message_.mobile_identity;
    if (!identity || identity->type != MobileIdentity::none || identity->other.size() < 2) return;
    if (identity->prefix != 0 || identity->other.size() != 2 || identity->other[0] != 0 ||
        identity->other[1] != 0)
      blame(identity, {.rule = Rule::no_identity_malformed});
  }

  void detach_request() {
    if (!message_.cause || !message_.cause->cause) return;
    const Code type = message_.detach_type->type;
    if (type == DetachType::reattach_required || type == DetachType::imsi_after_vlr_failure) {
      blame(message_.cause, about_cause(Rule::detach_cause_ignored));
    }
  }

  void service_message() {
    if (mode_ == Mode::gb)
      walk_.report(
          {.rule = Rule::service_message_on_gb, .bits = type_octet, .element = name_of(*message_.type)});
    if (message_.type == MessageType::service_reject) reject("4.7.13.4");
    if (message_.type == MessageType::service_accept && lacks(message_.pdp_context_status))
      walk_.report({.rule = Rule::pdp_status_not_returned, .bits = type_octet, .own_clause = "9.4.21.1"});
    if (message_.type == MessageType::service_request && lacks(message_.pdp_context_status)) {
      walk_.report({.rule = Rule::pdp_status_missing, .bits = type_octet, .own_clause = "9.4.20.1"});
    }
  }

  void authentication_request() {
    if (message_.rand && lacks(message_.cksn))
      blame(message_.rand, {.rule = Rule::conditional_element_missing});
    if (message_.cksn && lacks(message_.rand))
      blame(message_.cksn, {.rule = Rule::conditional_element_unexpected});
    pair(message_.autn, message_.rand, "RAND", "9.4.9");
  }

  void authentication_failure() {
    if (!message_.cause || !message_.cause->cause) return;
    const std::uint8_t cause = *message_.cause->cause;
    if (cause != 20 && cause != 21 && cause != 23)
      blame(message_.cause, about_cause(Rule::failure_cause_unusual));
    if (cause == 21 && lacks(message_.auts)) blame(message_.cause, about_cause(Rule::auts_mismatch));
    if (cause != 21 && message_.auts) blame(message_.auts, about_cause(Rule::auts_mismatch));
  }

  Layout& walk_;
  const Message& message_;
  Mode mode_;
  bool is_whole_;
};

}  // namespace

void check_message(Layout& walk, const Message& message, bool is_misframed) {
  MessageChecker(walk, message, is_misframed).run();
}

}  // namespace gmm
