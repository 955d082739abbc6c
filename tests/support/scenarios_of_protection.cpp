// Authentication, integrity, and what leaves a subscriber unprotected.
#include "support/scenario_list.h"

namespace gmm::test::listing {
namespace {

void has_mac(Message& message) {
  message.message_authentication_code = MessageAuthenticationCode{0x01020304};
}
Event protecting_challenge(std::uint8_t algorithm, bool with_mac) {
  return down(tlli, authentication_request(1, 3, [=](Message& message) {
                has_autn(message);
                message.integrity_algorithm = IntegrityAlgorithm{algorithm};
                if (with_mac) has_mac(message);
              }));
}

Events identified_by(std::uint8_t type, const MobileIdentity& identity) {
  return {down(foreign(one), identity_request(type)), up(foreign(one), identity_response(identity))};
}

}  // namespace

void add_integrity(ScenarioList& table) {
  const Event request = up(tlli, attach_request(imsi()));
  const Event long_response =
      up(tlli, authentication_response(1, [](Message& message) {
           message.authentication_response_extension = AuthenticationResponseExtension{{5, 6, 7, 8}};
         }));
  table.add("RES extension to a GSM challenge", Rule::extension_to_gsm_challenge, "9.4.10.3", {request},
            {down(tlli, authentication_request(1)), long_response},
            {down(tlli, authentication_request(1, 0, has_autn)), long_response});

  const Event offer =
      up(tlli, attach_request(imsi(), [](Message& message) { message.ms_network_capability->gia4 = 1; }));
  table.add("GIA/5 was not offered", Rule::integrity_not_offered, "4.7.7.1", {offer},
            {protecting_challenge(1, true)}, {protecting_challenge(0, true)}, Mode::gb);
  table.add("no MAC in the request", Rule::mac_missing, "4.7.7.1", {offer}, {protecting_challenge(0, false)},
            {protecting_challenge(0, true)}, Mode::gb);
  table.add("no MAC in the response", Rule::mac_missing, "4.7.7.2", {offer, protecting_challenge(0, true)},
            {up(tlli, authentication_response(1))}, {up(tlli, authentication_response(1, has_mac))},
            Mode::gb);
  table.add("the old key's number again", Rule::key_number_reused, "4.7.7.4",
            {up(tlli, attach_request(imsi(), has_key(1)))},
            {down(tlli, authentication_request(1, 0, has_key(1)))},
            {down(tlli, authentication_request(1, 0, has_key(2)))});
}

void add_protection(ScenarioList& table) {
  const Event request = up(tlli, attach_request(imsi()));
  const Event accept = down(tlli, attach_accept(one));
  table.add("an accept in clear", Rule::clear_after_ciphering, "4.7.1.2",
            Events{request} + authenticated(tlli, 1, 3), {accept},
            {down(tlli, identity_request(MobileIdentity::imei))}, Mode::gb);
  table.is_breach();
  table.add("an accept with no key", Rule::accept_without_authentication, "4.7.7", {}, {request, accept},
            {up(tlli, attach_request(imsi(), has_key(1))), accept});
  table.add(
      "an accept after a MAC failure", Rule::accept_after_failed_authentication, "4.7.7.6",
      {request, down(tlli, authentication_request(1, 0, has_autn)),
       up(tlli, reject(Type::authentication_failure, 20))},
      {accept},
      {down(tlli, authentication_request(2, 0, has_autn)), up(tlli, authentication_response(2)), accept});
  table.is_breach();
  const Event periodic = up(one, update_from(one, UpdateType::periodic));
  table.add("a new P-TMSI without security mode control", Rule::accept_before_security_mode, "4.1.1.1.1",
            {periodic}, {down(one, update_accept(two)).unprotected()},
            {down(one, update_accept()).unprotected()}, Mode::iu);
  table.is_breach();
  const Event served = down(one, bare(Type::service_accept));
  table.add("a Service accept without security mode control", Rule::accept_before_security_mode, "4.1.1.1.1",
            {up(one, service_request(one))}, {served.unprotected()}, {served}, Mode::iu);
  table.is_breach();

  const Events imsi_taken =
      Events{up(foreign(one), update_from(one))} + identified_by(MobileIdentity::imsi, imsi());
  const Events refusal = {down(foreign(one), reject(Type::update_reject, 15))};
  table.add("IMSI and IMEI, then a reject", Rule::identities_then_reject, "4.7.8",
            imsi_taken + identified_by(MobileIdentity::imei, imei()), refusal,
            authenticated(foreign(one), 1) + refusal);
  table.add("IMSI, then a reject", Rule::imsi_then_reject, "4.7.8", imsi_taken, refusal,
            authenticated(foreign(one), 1) + refusal);
  table.add("the same RAND again", Rule::rand_reused, "4.7.7",
            Events{request} + authenticated(tlli, 1) + Events{accept, up(one, bare(Type::attach_complete))},
            {down(one, authentication_request(1))}, {down(one, authentication_request(2))});
  const Events kept = {periodic.after(t3312), down(one, update_accept())};
  table.add("one P-TMSI through three updates", Rule::ptmsi_never_changes, "4.7.6", attached() + kept + kept,
            kept, {periodic.after(t3312), down(one, update_accept(two))});
}

}  // namespace gmm::test::listing
