// What concerns a subscriber besides GMM. Of other protocols we read only whose frame it is, what was asked,
// and how it ended.
#pragma once

#include <array>
#include <vector>

#include "gmm/element.h"

namespace gmm {

enum class Matter : std::uint8_t {
  none,
  // With the MS
  pdp_activation,
  pdp_deactivation,
  session_status,
  other_session_management,
  short_message,
  xid,
  empty_frame,
  ciphered_frame,
  user_data,
  // With the radio network
  paging,
  suspend,
  resume,
  radio_status,
  llc_discarded,
  returned_frame,
  ps_handover,
  handover_cancel,
  handover_complete,
  other_bssgp,
  security_mode,
  iu_release_request,
  iu_release,
  rab_assignment,
  other_ranap,
  // With the HLR, in GSUP or MAP
  authentication_info,
  update_location,
  subscriber_data,
  cancel_location,
  purge,
  /// With the EIR, which GSUP has within the HLR.
  check_imei,
  /// An attempt to connect. It concerns all subscribers.
  hlr_link,
  other_hlr,
  // With the GGSN, in GTP-C
  create_context,
  update_context,
  delete_context,
  pdu_notification,
  /// Of GTP-U.
  error_indication,
  /// Its restart counter has changed. It concerns all of its subscribers.
  gateway_restart,
  other_gtp,
  // With another SGSN or an MME
  context_transfer,
  identification,
  relocation,
};

[[nodiscard]] constexpr bool is_session_management(Matter matter) {
  return matter >= Matter::pdp_activation && matter <= Matter::other_session_management;
}

/// Whom the SGSN talks to.
enum class Party : std::uint8_t { ms, radio_network, hlr, ggsn, other_sgsn };
[[nodiscard]] Party party_of(Matter matter);
/// Like "HLR".
[[nodiscard]] const char* name_of(Party party);
/// The same for the matter's party, but it tells the EIR from the HLR.
[[nodiscard]] const char* name_of_peer(Matter matter);

/// `returned` is a request that came back, and so never reached its receiver.
enum class Phase : std::uint8_t { none, request, answer, refusal, returned };

/// The spec that gives a cause its meaning.
enum class CauseList : std::uint8_t {
  gmm,
  session_management,
  map,
  gtp,
  gtpv2,
  radio,
  cancellation,
  sccp,
  ranap
};
[[nodiscard]] const char* cause_name(CauseList list, std::uint8_t cause);
/// Like "Missing or unknown APN (27)".
[[nodiscard]] Text name_of_cause(CauseList list, std::uint8_t cause);

/// What the HLR or the EIR says besides a cause, or in place of one.
enum class Detail : std::uint8_t {
  none,
  no_vectors,
  no_gprs_subscription,
  number_ported,
  plmn_not_allowed,
  barred_by_operator,
  radio_not_allowed,
  black_listed,
  packet_services_barred,
  packet_services_allowed,
};

struct Related {
  Matter matter = Matter::none;
  Phase phase = Phase::none;
  CauseList cause_list = CauseList::gmm;
  Code cause{};
  Detail detail = Detail::none;

  explicit operator bool() const { return matter != Matter::none; }
};
/// Like "SendAuthInfo error: IMSI unknown in HLR (2)".
[[nodiscard]] Text name_of(const Related& related);

/// Its cause and its detail, each behind a colon or a comma. Empty without either.
[[nodiscard]] Text particulars_of(const Related& related);
/// Its line in a ladder, like "GGSN: Create PDP context request (sent again)".
[[nodiscard]] Text label_of(const Related& related, bool is_sent_again, std::string_view apn = {});

/// A node of the core network, by digests of its names. Each is 0 where the message lacks it.
struct CoreNode {
  /// Its global title, which stays the same on both sides of a transfer point.
  std::uint32_t title = 0;
  /// Its point code, or else its IP address.
  std::uint32_t place = 0;

  [[nodiscard]] bool may_be(const CoreNode& other) const {
    return title != 0 && other.title != 0 ? title == other.title : place == other.place;
  }
};

/// A message of GSUP, MAP or GTP-C. Its views point into the message.
struct CoreMessage {
  Related related{};
  bool is_from_sgsn = false;
  /// It concerns the MSC, which has the same HLR.
  bool is_of_circuit_domain = false;
  /// Empty where neither the message nor an earlier one of its dialogue or tunnel names it.
  InlineString<17> imsi{};
  /// The same in a request, its retransmissions and its answer, and in no other message. 0 for none.
  std::uint64_t transaction = 0;
  /// Which SGSN talks to the HLR.
  CoreNode sgsn{};
  /// A digest of the address of the GGSN that talks to it.
  std::uint32_t gateway = 0;
  Code nsapi{};
  /// The subscriber's number, and the 14 digits of its equipment, where the message has them.
  InlineString<17> msisdn{}, imei{};
  /// The APNs that the HLR lists, as labels. Unless `replaces_apns`, they add to those before.
  std::vector<Bytes> apns{};
  bool replaces_apns = false;
  /// What an SGSN or an MME asks for: a P-TMSI or a TLLI, in the routing area of these six octets.
  std::optional<std::uint32_t> old_identity{};
  std::optional<std::array<std::uint8_t, 6>> old_area{};

  /// What the MS should answer: SRES, XRES, or either.
  struct Vector {
    Bytes rand{}, sres{}, xres{};
  };
  std::vector<Vector> vectors{};
};

/// Shown on each frame that concerns a subscriber.
namespace related_field {
inline constexpr Field group = derived_field("related", "Concerns a GMM subscriber", FieldType::group);
inline constexpr Field subscriber = derived_field("related.subscriber", "Subscriber");
inline constexpr Field imsi = derived_field("related.imsi", "IMSI", FieldType::text);
inline constexpr Field imei = derived_field("related.imei", "IMEI without check digit", FieldType::text);
inline constexpr Field summary = derived_field("related.summary", "Summary", FieldType::text);
}  // namespace related_field

}  // namespace gmm
