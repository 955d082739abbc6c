// The names of what concerns a subscriber besides GMM, and of its causes.
#include "gmm/related.h"

#include <algorithm>

#include "gmm/elements/procedure_types.h"

namespace gmm {
namespace {

struct NamedCause {
  std::uint8_t code;
  const char* name;
};

// 10.5.6.6
constexpr NamedCause session_causes[] = {{8, "Operator determined barring"},
                                         {24, "MBMS bearer capabilities insufficient"},
                                         {25, "LLC or SNDCP failure"},
                                         {26, "Insufficient resources"},
                                         {27, "Missing or unknown APN"},
                                         {28, "Unknown PDP address or PDP type"},
                                         {29, "User authentication failed"},
                                         {30, "Activation rejected by GGSN"},
                                         {31, "Activation rejected, unspecified"},
                                         {32, "Service option not supported"},
                                         {33, "Requested service option not subscribed"},
                                         {34, "Service option temporarily out of order"},
                                         {35, "NSAPI already used"},
                                         {36, "Regular deactivation"},
                                         {37, "QoS not accepted"},
                                         {38, "Network failure"},
                                         {39, "Reactivation requested"},
                                         {40, "Feature not supported"},
                                         {41, "Semantic error in the TFT operation"},
                                         {42, "Syntactical error in the TFT operation"},
                                         {43, "Unknown PDP context"},
                                         {44, "Semantic errors in packet filters"},
                                         {45, "Syntactical errors in packet filters"},
                                         {46, "PDP context without TFT already activated"},
                                         {47, "Multicast group membership time-out"},
                                         {48, "BCM violation"},
                                         {50, "PDP type IPv4 only allowed"},
                                         {51, "PDP type IPv6 only allowed"},
                                         {52, "Single address bearers only allowed"},
                                         {56, "Collision with network initiated request"},
                                         {57, "PDP type IPv4v6 only allowed"},
                                         {58, "PDP type non IP only allowed"},
                                         {60, "Bearer handling not supported"},
                                         {65, "Maximum number of PDP contexts reached"},
                                         {66, "APN not supported in this RAT and PLMN"},
                                         {81, "Invalid transaction identifier value"},
                                         {112, "APN restriction value incompatible with active PDP context"},
                                         {113, "Multiple accesses to a PDN connection not allowed"}};

// TS 29.002 17.6.6
constexpr NamedCause map_errors[] = {
    {1, "Unknown subscriber"}, {5, "Unidentified subscriber"}, {8, "Roaming not allowed"},
    {9, "Illegal subscriber"}, {12, "Illegal equipment"},      {21, "Facility not supported"},
    {34, "System failure"},    {35, "Data missing"},           {36, "Unexpected data value"}};

// TS 29.060 7.7.1
constexpr NamedCause gtp_causes[] = {{192, "Non-existent"},
                                     {193, "Invalid message format"},
                                     {194, "IMSI not known"},
                                     {195, "MS is GPRS detached"},
                                     {199, "No resources available"},
                                     {200, "Service not supported"},
                                     {201, "Mandatory IE incorrect"},
                                     {202, "Mandatory IE missing"},
                                     {204, "System failure"},
                                     {205, "Roaming restriction"},
                                     {206, "P-TMSI signature mismatch"},
                                     {208, "Authentication failure"},
                                     {209, "User authentication failed"},
                                     {210, "Context not found"},
                                     {211, "All dynamic PDP addresses are occupied"},
                                     {212, "No memory is available"},
                                     {213, "Relocation failure"},
                                     {219, "Missing or unknown APN"},
                                     {220, "Unknown PDP address or PDP type"},
                                     {222, "APN access denied, no subscription"}};

// TS 29.274 8.4
constexpr NamedCause gtpv2_causes[] = {{64, "Context not found"},
                                       {68, "Service not supported"},
                                       {72, "System failure"},
                                       {73, "No resources available"},
                                       {78, "Missing or unknown APN"},
                                       {81, "Relocation failure"},
                                       {83, "Preferred PDN type not supported"},
                                       {84, "All dynamic addresses are occupied"},
                                       {92, "User authentication failed"},
                                       {93, "APN access denied, no subscription"},
                                       {94, "Request rejected"},
                                       {95, "P-TMSI signature mismatch"},
                                       {96, "IMSI not known"},
                                       {100, "Remote peer not responding"}};

// TS 48.018 11.3.29
constexpr NamedCause radio_causes[] = {{0, "Radio contact lost with the MS"},
                                       {1, "Radio link quality insufficient"},
                                       {2, "Cell reselection ordered"},
                                       {3, "Cell reselection prepare"},
                                       {4, "Cell reselection failure"}};

constexpr NamedCause cancellations[] = {{0, "The subscriber has registered elsewhere"},
                                        {1, "The subscription is withdrawn"},
                                        {2, "The subscriber has attached elsewhere"}};

struct MatterName {
  const char* name;
  /// What its protocol calls an answer and a refusal.
  const char* answer = "response";
  const char* refusal = "response";
};

constexpr MatterName matter_names[] = {{""},
                                       {"Activate PDP context", "accept", "reject"},
                                       {"Deactivate PDP context", "accept"},
                                       {"SM message"},
                                       {"SMS message"},
                                       {"LLC XID"},
                                       {"Empty LLC frame"},
                                       {"Ciphered frame"},
                                       {"Paging"},
                                       {"Suspend", "ack", "nack"},
                                       {"Resume", "ack", "nack"},
                                       {"RADIO-STATUS"},
                                       {"LLC-DISCARDED"},
                                       {"PS handover", "ack", "nack"},
                                       {"BSSGP message"},
                                       {"Security mode", "complete", "reject"},
                                       {"Iu release request"},
                                       {"Iu release", "complete"},
                                       {"RANAP message"},
                                       {"SendAuthInfo", "result", "error"},
                                       {"UpdateLocation", "result", "error"},
                                       {"InsertSubscriberData", "result", "error"},
                                       {"CancelLocation", "result", "error"},
                                       {"PurgeMS", "result", "error"},
                                       {"HLR operation", "result", "error"},
                                       {"Create PDP context"},
                                       {"Update PDP context"},
                                       {"Delete PDP context"},
                                       {"GTP-C"},
                                       {"SGSN context"},
                                       {"Identification"},
                                       {"Forward relocation"}};
static_assert(std::size(matter_names) == static_cast<std::size_t>(Matter::relocation) + 1);

}  // namespace

const char* cause_name(CauseList list, std::uint8_t cause) {
  // The protocol errors of SM are those of GMM.
  if (list == CauseList::gmm || (list == CauseList::session_management && cause >= 95 && cause <= 111))
    return cause_name(cause);
  const std::span<const NamedCause> lists[] = {{},           session_causes, map_errors,   gtp_causes,
                                               gtpv2_causes, radio_causes,   cancellations};
  const std::span<const NamedCause> causes = lists[static_cast<std::size_t>(list)];
  const auto found = std::ranges::find(causes, cause, &NamedCause::code);
  return found != causes.end() ? found->name : "Another cause";
}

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

Text name_of_cause(CauseList list, std::uint8_t cause) {
  Text text;
  text << cause_name(list, cause) << " (" << cause << ')';
  return text;
}

Text name_of(const Related& related) {
  const MatterName& names = matter_names[static_cast<std::size_t>(related.matter)];
  Text text;
  text << names.name;
  if (related.phase != Phase::none)
    text << ' '
         << (related.phase == Phase::request  ? "request"
             : related.phase == Phase::answer ? names.answer
                                              : names.refusal);
  if (related.cause) text << ": " << name_of_cause(related.cause_list, *related.cause).view();
  return text;
}

}  // namespace gmm
