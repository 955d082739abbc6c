#include "tracking/procedures/identification.h"

#include "elements/value_names.h"
#include "tracking/procedures/step.h"

namespace gmm {
namespace {

// 10.5.5.9: the codes without a meaning ask for the IMSI.
Code requested_type(const Message& request) {
  const Code type = request.identity_type ? request.identity_type->type : Code();
  if (!type) return {};
  return type >= MobileIdentity::imsi && type <= MobileIdentity::tmsi ? *type
                                                                      : std::uint8_t{MobileIdentity::imsi};
}

void on_identity_request(Step& step, Identification& identification) {
  auto& [latest, earlier] = identification.requests;
  const Code type = requested_type(step.message);
  Identification::Request* request = latest.type == type || earlier.type != type ? &latest : &earlier;
  if (request->type != type || !may_be_sent_again(step, request->exchange, t3370) ||
      !continue_exchange(step, request->exchange, t3370)) {
    // One for the same identity takes its place; else the older of the two goes.
    abandon(step, latest.type == type ? latest.exchange : earlier.exchange, Ending::left_behind);
    if (latest.type != type) earlier = latest;
    request = &latest;
    latest.type = type;
    begin_procedure(step, latest.exchange, ProcedureKind::identification, Variant::none, t3370);
  }
  if (const auto early =
          adopt_early_answer(step, {MessageType::identity_response}, {.identity_type = type})) {
    step.ledger.message(request->exchange.first).answered_by = early->id;
    conclude(step, Outcome::accepted);
  }
}

void on_identity_response(Step& step, const Identification& identification) {
  const auto& [latest, earlier] = identification.requests;
  const auto& identity = step.message.mobile_identity;
  // 4.7.8.3a: an MS without the identity says "no identity", which answers any request.
  const Code type = identity && identity->type > MobileIdentity::none ? identity->type : Code();
  const auto fits = [&](const Identification::Request& request) {
    return !type || !request.type || request.type == type;
  };
  // The network may ask again for what it has not got.
  if (!type) note_miss(step.record, Miss::discarded);
  if (type == MobileIdentity::imsi) step.phone.protection.imsi_given_in = step.id;
  if (type == MobileIdentity::imei || type == MobileIdentity::imeisv)
    step.phone.protection.equipment_given_in = step.id;
  Answer answer = Answer::none;
  for (const Identification::Request* request : {&latest, &earlier}) {
    if (answer == Answer::none && fits(*request))
      answer = link_answer(step, request->exchange, MessageType::identity_request);
  }
  // 4.7.8.2. With another identity, it may answer a request that the capture lacks.
  if (answer == Answer::none && !fits(latest) && is_waiting(step, latest.exchange) &&
      step.judge(named_by(identity_type_meanings(), {.rule = Rule::identity_not_as_requested,
                                                     .bits = step.bits_of(identity),
                                                     .seen = *type,
                                                     .wanted = *latest.type}),
                 Grounds{latest.exchange.first})) {
    answer = link_answer(step, latest.exchange, MessageType::identity_request);
  }
  if (answer == Answer::first) conclude(step, Outcome::accepted);
  if (answer != Answer::none) return;
  keep_as_early_answer(step, {.identity_type = type});
  for (const Identification::Request* request : {&latest, &earlier}) {
    if (!fits(*request)) doubt_silence(step, request->exchange);
  }
}

}  // namespace

void Identification::on_message(Step& step) {
  switch (step.record.type) {
    case MessageType::identity_request: return on_identity_request(step, *this);
    case MessageType::identity_response: return on_identity_response(step, *this);
    default: return;
  }
}

// 4.7.8.4 c to e: it goes on beside an update, and is completed before a detach without power off.
void Identification::on_turn(Step& step, Turn turn) const {
  for (const Request& request : requests) {
    if (turn == Turn::attach_begins) give_way_to_attach(step, request.exchange);
    if (turn == Turn::power_off || turn == Turn::authentication_rejected)
      abandon(step, request.exchange, Ending::collision);
    if (turn == Turn::network_decides) abandon(step, request.exchange, Ending::left_behind);
  }
}

}  // namespace gmm
