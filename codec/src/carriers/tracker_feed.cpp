#include "gmm/scanner.h"
#include "messages/roles.h"

namespace gmm {

MessageId TrackerFeed::add(const Carried& message, const Decoded<Message>& decoded) {
  related_ = 0;
  if (message.quoted_in != Quotation::none) return 0;
  Sighting sighting = message.sighting;
  if (sighting.link == Sighting::Link::iu) {
    sighting.connection = connection_;
    if (connection_ == 0) sighting.link = Sighting::Link::unknown;
  }
  return tracker_.observe(sighting, decoded, message.octets);
}

MessageId TrackerFeed::add(const Carried& carried) {
  using What = Carried::What;
  const Sighting& sighting = carried.sighting;
  related_ = 0;
  switch (carried.what) {
    case What::message: {
      auto decoded = decode_message(carried.octets, carried.context);
      if (carried.recovered != nullptr) {
        for (const Finding& finding : carried.recovered->findings) decoded.findings.add(finding);
      }
      return add(carried, decoded);
    }
    case What::element:
      // Only BSSGP says whose element it is.
      if (carried.element_carrier != ElementCarrier::bssgp || carried.octets.empty()) break;
      if (carried.element.element == &role::nas_container_for_ps_ho)
        return tracker_.observe_handover(sighting, decode<NasContainerForPsHo>(carried.octets).value, {5, 3});
      if (carried.element.element == &role::drx_parameter && !carried.element.carrier_damaged)
        return tracker_.observe_drx(sighting, decode<DrxParameter>(carried.octets).value);
      break;
    case What::core: related_ = tracker_.observe_core(sighting, *carried.core); return 0;
    case What::user_data: related_ = tracker_.observe_user_data(sighting); return 0;
    case What::contact: tracker_.observe_contact(sighting); break;
    case What::cell_reset: tracker_.observe_cell_reset(sighting); break;
    case What::ciphered: tracker_.observe_ciphered(sighting); break;
    case What::other_signalling: tracker_.observe_other_signalling(sighting); break;
    case What::related:
    case What::short_message: break;
    case What::llc_reset: tracker_.observe_llc_reset(sighting); break;
    case What::iu_signal: connection_ = tracker_.observe_signal(sighting, carried.signal); break;
    case What::security_mode: tracker_.observe_security_mode(sighting); break;
  }
  if (!carried.related) return 0;
  Sighting linked = sighting;
  if (linked.link == Sighting::Link::iu) linked.connection = connection_;
  const bool is_session = is_session_management(carried.related.matter);
  if (is_session && linked.link == Sighting::Link::iu && connection_ == 0)
    linked.link = Sighting::Link::unknown;
  related_ = is_session ? tracker_.observe_session(linked, carried.octets)
                        : tracker_.observe_related(linked, carried.related);
  return 0;
}

}  // namespace gmm
