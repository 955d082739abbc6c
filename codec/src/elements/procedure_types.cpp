#include "gmm/elements/procedure_types.h"

#include "elements/value_names.h"
#include "layout/layout.h"

namespace gmm {
namespace {

constexpr Meaning attach_types[] = {
    {1, "GPRS attach"},
    {2, GMM_READ_AS("GPRS attach while IMSI attached", "combined"), Rule::withdrawn_value},
    {3, "Combined GPRS/IMSI attach"},
    {4, "Emergency attach"},
    {0, 7, GMM_READ_AS("Undefined", "GPRS attach"), Rule::fallback_value}};
constexpr Meaning attach_results[] = {
    {1, "GPRS only attached"}, {3, "Combined GPRS/IMSI attached"}, {0, 7, "Reserved", Rule::reserved_value}};
constexpr Meaning update_types[] = {{0, "RA updating"},
                                    {1, "Combined RA/LA updating"},
                                    {2, "Combined RA/LA updating with IMSI attach"},
                                    {3, "Periodic updating"},
                                    {4, 7, "Reserved", Rule::reserved_value}};
constexpr Meaning update_results[] = {{0, "RA updated"},
                                      {1, "Combined RA/LA updated"},
                                      {4, "RA updated, ISR activated"},
                                      {5, "Combined RA/LA updated, ISR activated"},
                                      {0, 7, "Reserved", Rule::reserved_value}};
constexpr Meaning follow_on_requests[] = {{0, "None pending"}, {1, "Pending"}};
constexpr Meaning follow_on_answers[] = {{0, "Follow-on proceed"}, {1, "No follow-on proceed"}};
constexpr Meaning ciot_behaviours[] = {
    {0, "No preference"}, {1, "Control plane"}, {2, "User plane"}, {3, "Reserved", Rule::reserved_value}};

constexpr Meaning ms_detach_types[] = {
    {1, "GPRS detach"},
    {2, "IMSI detach"},
    {3, "Combined GPRS/IMSI detach"},
    {0, 7, GMM_READ_AS("Undefined", "combined GPRS/IMSI detach"), Rule::fallback_value}};
constexpr Meaning network_detach_types[] = {
    {1, "Re-attach required"},
    {2, "Re-attach not required"},
    {3, "IMSI detach after VLR failure"},
    {0, 7, GMM_READ_AS("Undefined", "re-attach not required"), Rule::fallback_value}};
constexpr Meaning either_detach_types[] = {
    {1, "GPRS detach (ul) or re-attach required (dl)"},
    {2, "IMSI detach (ul) or re-attach not required (dl)"},
    {3, "Combined detach (ul) or IMSI detach (dl)"},
    {0, 7, GMM_READ_AS("Undefined", "combined detach (ul) or re-attach not required (dl)"),
     Rule::fallback_value}};

constexpr Meaning service_types[] = {{0, "Signalling"},
                                     {1, "Data"},
                                     {2, "Paging response"},
                                     {3, "MBMS multicast service reception"},
                                     {4, "MBMS broadcast service reception"},
                                     {5, 7, "Reserved", Rule::reserved_value}};
constexpr Meaning standby_values[] = {
    {0, "Not indicated"},
    {1, "Indicated"},
    {2, 7, GMM_READ_AS("Undefined", "not indicated"), Rule::fallback_value}};

constexpr Meaning causes[] = {{2, "IMSI unknown in HLR"},
                              {3, "Illegal MS"},
                              {5, "IMEI not accepted"},
                              {6, "Illegal ME"},
                              {7, "GPRS services not allowed"},
                              {8, "GPRS services and non-GPRS services not allowed"},
                              {9, "MS identity cannot be derived by the network"},
                              {10, "Implicitly detached"},
                              {11, "PLMN not allowed"},
                              {12, "Location area not allowed"},
                              {13, "Roaming not allowed in this location area"},
                              {14, "GPRS services not allowed in this PLMN"},
                              {15, "No suitable cells in location area"},
                              {16, "MSC temporarily not reachable"},
                              {17, "Network failure"},
                              {20, "MAC failure"},
                              {21, "Synch failure"},
                              {22, "Congestion"},
                              {23, "GSM authentication unacceptable"},
                              {25, "Not authorized for this CSG"},
                              {28, "SMS provided via GPRS in this routing area"},
                              {40, "No PDP context activated"},
                              {48, 63, "Retry upon entry into a new cell"},
                              {95, "Semantically incorrect message"},
                              {96, "Invalid mandatory information"},
                              {97, "Message type non-existent or not implemented"},
                              {98, "Message type not compatible with the protocol state"},
                              {99, "Information element non-existent or not implemented"},
                              {100, "Conditional IE error"},
                              {101, "Message not compatible with the protocol state"},
                              {111, "Protocol error, unspecified"},
                              {0, 255, GMM_READ_AS("Undefined", "protocol error"), Rule::fallback_value}};

Meanings detach_types(Direction direction) {
  if (direction == Direction::unknown) return either_detach_types;
  return direction == Direction::uplink ? ms_detach_types : network_detach_types;
}

}  // namespace

void summarise(Text& line, const AttachType& value) { add_meaning(line, attach_types, value.type); }
void summarise(Text& line, const AttachResult& value) { add_meaning(line, attach_results, value.result); }
void summarise(Text& line, const UpdateType& value) { add_meaning(line, update_types, value.type); }
void summarise(Text& line, const UpdateResult& value) { add_meaning(line, update_results, value.result); }
void summarise(Text& line, const ServiceType& value) { add_meaning(line, service_types, value.type); }

void summarise(Text& line, const DetachType& value, Direction direction) {
  add_meaning(line, detach_types(direction), value.type);
  if (value.power_off == 1 && direction != Direction::downlink) line << ", power off";
}

void summarise(Text& line, const GmmCause& value) {
  if (value.cause) line.next() << cause_name(*value.cause) << " (" << *value.cause << ')';
}

const char* cause_name(std::uint8_t cause) { return find_meaning(causes, cause)->text; }

std::uint8_t cause_as_read(std::uint8_t cause) { return find_meaning(causes, cause)->rule ? 111 : cause; }

Meanings cause_meanings() { return causes; }
Meanings update_type_meanings() { return update_types; }

void layout(Layout& walk, AttachType& value) {
  walk.flag(value.follow_on_request, "attach.follow_on_request", "Follow-on request", follow_on_requests);
  walk.number(value.type, 3, Field{"attach.type", "Type of attach", attach_types}.heads());
}

void layout(Layout& walk, AttachResult& value) {
  walk.flag(value.no_follow_on_proceed, "attach.no_follow_on_proceed", "Follow-on", follow_on_answers);
  walk.number(value.result, 3, Field{"attach.result", "Result of attach", attach_results}.heads());
}

void layout(Layout& walk, UpdateType& value) {
  walk.flag(value.follow_on_request, "update.follow_on_request", "Follow-on request", follow_on_requests);
  walk.number(value.type, 3, Field{"update.type", "Update type", update_types}.heads());
}

void layout(Layout& walk, UpdateResult& value) {
  walk.flag(value.no_follow_on_proceed, "update.no_follow_on_proceed", "Follow-on", follow_on_answers);
  walk.number(value.result, 3, Field{"update.result", "Update result", update_results}.heads());
}

void layout(Layout& walk, AdditionalUpdateType& value) {
  walk.number(value.preferred_ciot, 2,
              {"additional_update.preferred_ciot", "Preferred CIoT behaviour", ciot_behaviours});
  walk.listed_flag(value.signalling_active, "additional_update.signalling_active", "Signalling active",
                   yes_no);
  walk.listed_flag(value.sms_only, "additional_update.sms_only", "SMS only", yes_no);
}

void layout(Layout& walk, DetachType& value) {
  const Direction direction = walk.context().direction;
  if (walk.when(direction == Direction::downlink)) walk.spare(value.power_off, 1, "detach.spare");
  if (walk.when(direction != Direction::downlink))
    walk.listed_flag(value.power_off, "detach.power_off", "Power off", yes_no);
  walk.number(value.type, 3, Field{"detach.type", "Type of detach", detach_types(direction)}.heads());
}

void layout(Layout& walk, ServiceType& value) {
  walk.spare(value.spare, 1, "service.spare");
  walk.number(value.type, 3, Field{"service.type", "Service type", service_types}.heads());
}

void layout(Layout& walk, GmmCause& value) {
  walk.number(value.cause, 8, {"cause", "Cause", causes});
  if (Text* summary = walk.summary()) summarise(*summary, value);
}

void layout(Layout& walk, ForceToStandby& value) {
  walk.spare(value.spare, 1, "force_to_standby.spare");
  const Span bits = walk.number(value.value, 3,
                                Field{"force_to_standby.value", "Force to standby", standby_values}.heads());
  // The other codes are read as "not indicated".
  if (value.value == 1 && walk.context().mode == Mode::iu)
    walk.report({.rule = Rule::force_to_standby_in_iu, .bits = bits, .seen = 1});
}

void layout(Layout& walk, SpareHalfOctet& value) { walk.spare(value.spare, 4, "spare_half_octet"); }

}  // namespace gmm
