// The names of the causes of other protocols.
#include <algorithm>

#include "gmm/elements/procedure_types.h"
#include "gmm/related.h"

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
                                     {196, "MS is not GPRS responding"},
                                     {197, "MS refuses"},
                                     {198, "Version not supported"},
                                     {199, "No resources available"},
                                     {200, "Service not supported"},
                                     {201, "Mandatory IE incorrect"},
                                     {202, "Mandatory IE missing"},
                                     {203, "Optional IE incorrect"},
                                     {204, "System failure"},
                                     {205, "Roaming restriction"},
                                     {206, "P-TMSI signature mismatch"},
                                     {207, "GPRS connection suspended"},
                                     {208, "Authentication failure"},
                                     {209, "User authentication failed"},
                                     {210, "Context not found"},
                                     {211, "All dynamic PDP addresses are occupied"},
                                     {212, "No memory is available"},
                                     {213, "Relocation failure"},
                                     {214, "Unknown mandatory extension header"},
                                     {215, "Semantic error in the TFT operation"},
                                     {216, "Syntactic error in the TFT operation"},
                                     {217, "Semantic errors in packet filters"},
                                     {218, "Syntactic errors in packet filters"},
                                     {219, "Missing or unknown APN"},
                                     {220, "Unknown PDP address or PDP type"},
                                     {221, "PDP context without TFT already activated"},
                                     {222, "APN access denied, no subscription"},
                                     {223, "APN restriction incompatible with active PDP contexts"},
                                     {224, "MS MBMS capabilities insufficient"},
                                     {225, "Invalid correlation ID"},
                                     {226, "MBMS bearer context superseded"},
                                     {227, "Bearer control mode violation"},
                                     {228, "Collision with network initiated request"},
                                     {229, "APN congestion"},
                                     {230, "Bearer handling not supported"},
                                     {231, "Target access restricted for the subscriber"},
                                     {232, "MS not reachable due to power saving"},
                                     {233, "Relocation failure due to NAS message redirection"}};

// TS 29.274 8.4
constexpr NamedCause gtpv2_causes[] = {{64, "Context not found"},
                                       {65, "Invalid message format"},
                                       {66, "Version not supported by next peer"},
                                       {67, "Invalid length"},
                                       {68, "Service not supported"},
                                       {69, "Mandatory IE incorrect"},
                                       {70, "Mandatory IE missing"},
                                       {72, "System failure"},
                                       {73, "No resources available"},
                                       {74, "Semantic error in the TFT operation"},
                                       {75, "Syntactic error in the TFT operation"},
                                       {76, "Semantic errors in packet filters"},
                                       {77, "Syntactic errors in packet filters"},
                                       {78, "Missing or unknown APN"},
                                       {80, "GRE key not found"},
                                       {81, "Relocation failure"},
                                       {82, "Denied in RAT"},
                                       {83, "Preferred PDN type not supported"},
                                       {84, "All dynamic addresses are occupied"},
                                       {85, "UE context without TFT already activated"},
                                       {86, "Protocol type not supported"},
                                       {87, "UE not responding"},
                                       {88, "UE refuses"},
                                       {89, "Service denied"},
                                       {90, "Unable to page UE"},
                                       {91, "No memory available"},
                                       {92, "User authentication failed"},
                                       {93, "APN access denied, no subscription"},
                                       {94, "Request rejected"},
                                       {95, "P-TMSI signature mismatch"},
                                       {96, "IMSI not known"},
                                       {97, "Semantic error in the TAD operation"},
                                       {98, "Syntactic error in the TAD operation"},
                                       {100, "Remote peer not responding"},
                                       {101, "Collision with network initiated request"},
                                       {102, "Unable to page UE due to suspension"},
                                       {103, "Conditional IE missing"},
                                       {104, "APN restriction incompatible with active PDN connection"},
                                       {105, "Invalid overall length with a piggybacked message"},
                                       {106, "Data forwarding not supported"},
                                       {107, "Invalid reply from remote peer"},
                                       {108, "Fallback to GTPv1"},
                                       {109, "Invalid peer"},
                                       {110, "Temporarily rejected during a handover or update"},
                                       {111, "Modifications not limited to S1-U bearers"},
                                       {112, "Request rejected for a PMIPv6 reason"},
                                       {113, "APN congestion"},
                                       {114, "Bearer handling not supported"},
                                       {115, "UE already re-attached"},
                                       {116, "Multiple PDN connections for this APN not allowed"},
                                       {117, "Target access restricted for the subscriber"},
                                       {119, "MME or SGSN refuses due to VPLMN policy"},
                                       {120, "GTP-C entity congestion"},
                                       {121, "Late overlapping request"},
                                       {122, "Timed out request"},
                                       {123, "UE not reachable due to power saving"},
                                       {124, "Relocation failure due to NAS message redirection"},
                                       {125, "UE not authorised by OCS or external AAA server"},
                                       {126, "Multiple accesses to a PDN connection not allowed"},
                                       {127, "Request rejected due to UE capability"},
                                       {128, "S1-U path failure"},
                                       {129, "5GC not allowed"},
                                       {130, "PGW mismatch with subscribed network slice"},
                                       {131, "Rejection due to paging restriction"}};

// Q.713 3.12
constexpr NamedCause sccp_causes[] = {{0, "No translation for an address of such nature"},
                                      {1, "No translation for this specific address"},
                                      {2, "Subsystem congestion"},
                                      {3, "Subsystem failure"},
                                      {4, "Unequipped user"},
                                      {5, "MTP failure"},
                                      {6, "Network congestion"},
                                      {7, "Unqualified"},
                                      {8, "Error in message transport"},
                                      {9, "Error in local processing"},
                                      {10, "Destination cannot perform reassembly"},
                                      {11, "SCCP failure"},
                                      {12, "Hop counter violation"},
                                      {13, "Segmentation not supported"},
                                      {14, "Segmentation failure"}};

// TS 48.018 11.3.29
constexpr NamedCause radio_causes[] = {{0, "Radio contact lost with the MS"},
                                       {1, "Radio link quality insufficient"},
                                       {2, "Cell reselection ordered"},
                                       {3, "Cell reselection prepare"},
                                       {4, "Cell reselection failure"}};

// TS 25.413 9.2.1.4: those that can refuse a bearer or security mode control
constexpr NamedCause ranap_causes[] = {{1, "RAB pre-empted"},
                                       {5, "Queuing timer expiry"},
                                       {6, "Relocation triggered"},
                                       {12, "Requested ciphering or integrity algorithms not supported"},
                                       {13, "Conflict with the existing ciphering or integrity protection"},
                                       {14, "Failure in the radio interface procedure"},
                                       {15, "Release due to a reason of UTRAN"},
                                       {16, "User inactivity"},
                                       {18, "Requested traffic class not available"},
                                       {19, "Invalid RAB parameters value"},
                                       {20, "Requested maximum bit rate not available"},
                                       {21, "Requested guaranteed bit rate not available"},
                                       {22, "Requested transfer delay not achievable"},
                                       {23, "Invalid combination of RAB parameters"},
                                       {24, "Condition violation for SDU parameters"},
                                       {25, "Condition violation for traffic handling priority"},
                                       {26, "Condition violation for guaranteed bit rate"},
                                       {27, "User plane versions not supported"},
                                       {28, "Iu user plane failure"},
                                       {30, "Invalid RAB ID"},
                                       {32, "Interaction with another procedure"},
                                       {33, "Requested maximum bit rate for the downlink not available"},
                                       {34, "Requested maximum bit rate for the uplink not available"},
                                       {35, "Requested guaranteed bit rate for the downlink not available"},
                                       {36, "Requested guaranteed bit rate for the uplink not available"},
                                       {37, "Repeated integrity checking failure"},
                                       {39, "Request superseded"},
                                       {45, "Directed retry"},
                                       {46, "Radio connection with the UE lost"},
                                       {53, "No radio resources available in the target cell"},
                                       {65, "Signalling transport resource failure"},
                                       {66, "Iu transport connection failed to establish"},
                                       {97, "Transfer syntax error"},
                                       {98, "Semantic error"},
                                       {99, "Message not compatible with the receiver's state"},
                                       {100, "Abstract syntax error"},
                                       {113, "Operations and maintenance intervention"},
                                       {114, "No resource available"},
                                       {115, "Unspecified failure"},
                                       {116, "Network optimisation"}};

constexpr NamedCause cancellations[] = {{0, "The subscriber has registered elsewhere"},
                                        {1, "The subscription is withdrawn"},
                                        {2, "The subscriber has attached elsewhere"}};

}  // namespace

const char* cause_name(CauseList list, std::uint8_t cause) {
  // The protocol errors of SM are those of GMM.
  if (list == CauseList::gmm || (list == CauseList::session_management && cause >= 95 && cause <= 111))
    return cause_name(cause);
  const std::span<const NamedCause> lists[] = {{},           session_causes, map_errors,    gtp_causes,
                                               gtpv2_causes, radio_causes,   cancellations, sccp_causes,
                                               ranap_causes};
  const std::span<const NamedCause> causes = lists[static_cast<std::size_t>(list)];
  const auto found = std::ranges::find(causes, cause, &NamedCause::code);
  return found != causes.end() ? found->name : "Another cause";
}

Text name_of_cause(CauseList list, std::uint8_t cause) {
  Text text;
  text << cause_name(list, cause) << " (" << cause << ')';
  return text;
}

}  // namespace gmm
