// The names of what concerns a subscriber besides GMM.
#include "gmm/related.h"

namespace gmm {
namespace {

struct MatterName {
  const char* name;
  /// What its protocol calls an answer and a refusal.
  const char* answer = "response";
  const char* refusal = "response";
};

constexpr MatterName matter_names[] = {{""},
                                       {"Activate PDP context", "accept", "reject"},
                                       {"Deactivate PDP context", "accept"},
                                       {"SM status"},
                                       {"SM message"},
                                       {"SMS message"},
                                       {"LLC XID"},
                                       {"Empty LLC frame"},
                                       {"Ciphered frame"},
                                       {"User data"},
                                       {"Paging", "response", "reject"},
                                       {"Suspend", "ack", "nack"},
                                       {"Resume", "ack", "nack"},
                                       {"RADIO-STATUS"},
                                       {"LLC-DISCARDED"},
                                       {"Frame"},
                                       {"PS handover", "ack", "nack"},
                                       {"PS handover cancel"},
                                       {"PS handover complete"},
                                       {"BSSGP message"},
                                       {"Security mode", "complete", "reject"},
                                       {"Iu release request"},
                                       {"Iu release", "complete"},
                                       {"RAB assignment", "response", "failure"},
                                       {"RANAP message"},
                                       {"SendAuthInfo", "result", "error"},
                                       {"UpdateLocation", "result", "error"},
                                       {"InsertSubscriberData", "result", "error"},
                                       {"CancelLocation", "result", "error"},
                                       {"PurgeMS", "result", "error"},
                                       {"CheckIMEI", "result", "refusal"},
                                       {"Connection", "accepted", "refused"},
                                       {"HLR operation", "result", "error"},
                                       {"Create PDP context"},
                                       {"Update PDP context"},
                                       {"Delete PDP context"},
                                       {"PDU notification"},
                                       {"Error Indication"},
                                       {"Restart"},
                                       {"GTP-C"},
                                       {"SGSN context"},
                                       {"Identification"},
                                       {"Forward relocation"}};
static_assert(std::size(matter_names) == static_cast<std::size_t>(Matter::relocation) + 1);

}  // namespace

Party party_of(Matter matter) {
  return matter >= Matter::context_transfer      ? Party::other_sgsn
         : matter >= Matter::create_context      ? Party::ggsn
         : matter >= Matter::authentication_info ? Party::hlr
         : matter >= Matter::paging              ? Party::radio_network
                                                 : Party::ms;
}

const char* name_of(Party party) {
  constexpr const char* names[] = {"MS", "RAN", "HLR", "GGSN", "Peer"};
  return names[static_cast<std::size_t>(party)];
}

const char* name_of_peer(Matter matter) {
  return matter == Matter::check_imei ? "EIR" : name_of(party_of(matter));
}

Text particulars_of(const Related& related) {
  constexpr const char* details[] = {"",
                                     "no vectors",
                                     "the subscriber is known, but has no GPRS subscription",
                                     "the number has been ported",
                                     "this network is not allowed",
                                     "barred by the operator",
                                     "this kind of radio is not allowed",
                                     "the IMEI is on the black list",
                                     "packet services are barred",
                                     "packet services are allowed"};
  Text text;
  if (related.cause) text << ": " << name_of_cause(related.cause_list, *related.cause).view();
  // Nearly all subscriber data says the last.
  if (related.detail != Detail::none && related.detail != Detail::packet_services_allowed)
    text << (related.cause ? ", " : ": ") << details[static_cast<std::size_t>(related.detail)];
  return text;
}

Text label_of(const Related& related, bool is_sent_again, std::string_view apn) {
  Text label;
  if (party_of(related.matter) != Party::ms) label << name_of_peer(related.matter) << ": ";
  label << name_of(related).view() << (is_sent_again ? " (sent again)" : "");
  if (!apn.empty()) label << ", APN " << apn;
  return label;
}

Text name_of(const Related& related) {
  const MatterName& names = matter_names[static_cast<std::size_t>(related.matter)];
  Text text;
  text << names.name;
  const char* const phases[] = {"", "request", names.answer, names.refusal, "returned"};
  if (related.phase != Phase::none) text << ' ' << phases[static_cast<std::size_t>(related.phase)];
  text << particulars_of(related).view();
  return text;
}

}  // namespace gmm
