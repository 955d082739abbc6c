#include "tracking/tracker_fields.h"

#include "gmm/tracker.h"

namespace gmm {
namespace {

constexpr Field tracking = derived_field("tracking", "Tracking", FieldType::group);
constexpr Field subscriber = derived_field("subscriber", "Subscriber");
constexpr Field subscriber_imsi = derived_field("subscriber.imsi", "IMSI", FieldType::text);
constexpr Field subscriber_imei =
    derived_field("subscriber.imei", "IMEI without check digit", FieldType::text);
constexpr Field subscriber_tac = derived_field("subscriber.tac", "Type allocation code", FieldType::text);
constexpr Field serving_cell = derived_field("cell", "Cell", FieldType::text);
constexpr Field kind = derived_field("procedure", "Procedure", FieldType::text);
constexpr Field number = derived_field("procedure.number", "Procedure number");
constexpr Field variant = derived_field("procedure.variant", "Variant", FieldType::text);
constexpr Field outcome = derived_field("procedure.outcome", "Outcome", FieldType::text);
constexpr Field cause = derived_field("procedure.cause", "Cause of the outcome");
constexpr Field context_nsapi = derived_field("procedure.nsapi", "NSAPI");
constexpr Field context_apn = derived_field("procedure.apn", "APN", FieldType::text);
constexpr Field explained_in =
    derived_field("procedure.explained_in", "Failure explained in", FieldType::frame);
constexpr Field why_failed = derived_field("procedure.explanation", "Why it failed", FieldType::text);
constexpr Field loss = derived_field("loss", "The network takes away", FieldType::text);
constexpr Field loss_explained_in = derived_field("loss.explained_in", "Loss explained in", FieldType::frame);
constexpr Field why_lost = derived_field("loss.explanation", "Why it is lost", FieldType::text);
constexpr Field response_to = derived_field("response_to", "Response to", FieldType::request_frame);
constexpr Field response_in = derived_field("response_in", "Response in", FieldType::answer_frame);
constexpr Field response_time = derived_field("response_time", "Response time", FieldType::interval);
constexpr Field retransmission_of = derived_field("retransmission_of", "Retransmission of", FieldType::frame);
constexpr Field duplicate_of = derived_field("duplicate_of", "Seen before in", FieldType::frame);
constexpr Field state = derived_field("state", "GMM state after this", FieldType::text);
constexpr Field update_status = derived_field("update_status", "Update status after this", FieldType::text);
constexpr Field deactivated_nsapi = derived_field("pdp_status.deactivated_nsapi", "Deactivated NSAPI");

constexpr Field ended_group = derived_field("ended", "GMM procedure has ended", FieldType::group);
constexpr Field ended_kind = derived_field("ended.procedure", "Procedure", FieldType::text);
constexpr Field ended_number = derived_field("ended.number", "Procedure number");
constexpr Field ended_request = derived_field("ended.frame", "Request in", FieldType::frame);
constexpr Field ended_outcome = derived_field("ended.outcome", "Final outcome", FieldType::text);
constexpr Field ended_cause = derived_field("ended.cause", "Cause, or 0 for none");
constexpr Field ended_subscriber = derived_field("ended.subscriber", "Subscriber");
constexpr Field ended_imsi = derived_field("ended.imsi", "IMSI", FieldType::text);
constexpr Field ended_tac = derived_field("ended.tac", "Type allocation code", FieldType::text);
constexpr Field ended_explanation = derived_field("ended.explanation", "Why it failed", FieldType::text);

constexpr Field all_fields[] = {tracking,
                                subscriber,
                                subscriber_imsi,
                                subscriber_imei,
                                subscriber_tac,
                                serving_cell,
                                kind,
                                number,
                                variant,
                                outcome,
                                cause,
                                response_to,
                                response_in,
                                response_time,
                                retransmission_of,
                                duplicate_of,
                                state,
                                update_status,
                                deactivated_nsapi,
                                context_nsapi,
                                context_apn,
                                explained_in,
                                why_failed,
                                loss,
                                loss_explained_in,
                                why_lost,
                                related_field::group,
                                related_field::subscriber,
                                related_field::imsi,
                                related_field::imei,
                                related_field::summary,
                                ended_group,
                                ended_kind,
                                ended_number,
                                ended_request,
                                ended_outcome,
                                ended_cause,
                                ended_subscriber,
                                ended_imsi,
                                ended_tac,
                                ended_explanation};

}  // namespace

std::span<const Field> tracker_fields() { return all_fields; }

void Tracker::show(MessageId id, bool hindsight, Observer& observer) const {
  show(message(id), hindsight, observer);
}

void Tracker::show(const MessageReport& report, bool hindsight, Observer& observer) const {
  const auto unless_zero = [&](const Field& field, std::int64_t value) {
    if (value != 0) observer.field({.field = field, .number = value});
  };
  const auto unless_empty = [&](const Field& field, std::string_view value) {
    if (!value.empty()) observer.field({.field = field, .text = (Text() << value).view()});
  };
  Text summary;
  const bool summarises = observer.wants_summaries();
  if (summarises && report.subscriber != 0)
    summary << "subscriber " << report.subscriber << (report.imsi.empty() ? "" : " ");
  if (summarises && !report.imsi.empty()) summary << "(IMSI " << report.imsi.view() << ')';

  if (report.related) {
    // gmm.subscriber stands on GMM alone.
    observer.begin_group({.field = related_field::group});
    unless_zero(related_field::subscriber, report.subscriber);
    unless_empty(related_field::imsi, report.imsi.view());
    unless_empty(related_field::imei, report.imei.view());
    const std::string_view apn = report.starts_procedure ? procedure(report.procedure).apn : "";
    unless_empty(related_field::summary, label_of(report.related, report.retransmission_of != 0, apn).view());
  } else {
    observer.begin_group({.field = tracking});
    unless_zero(subscriber, report.subscriber);
    unless_empty(subscriber_imsi, report.imsi.view());
    unless_empty(subscriber_imei, report.imei.view());
    unless_empty(subscriber_tac, tac_of(report.imei.view()));
  }
  if (const auto known = cell(report.cell))
    observer.field({.field = serving_cell, .text = name_of(*known).view()});
  if (report.procedure != 0) {
    const ProcedureReport whole = procedure(report.procedure);
    if (summarises) summary.next() << name_of(whole.kind);
    unless_empty(kind, name_of(whole.kind));
    unless_zero(number, report.procedure);
    unless_empty(variant, name_of(whole.variant));
    unless_zero(context_nsapi, whole.nsapi.value_or(0));
    unless_empty(context_apn, whole.apn);
    if (whole.loss && report.starts_procedure) {
      unless_empty(loss, name_of_loss(whole.kind));
      unless_zero(loss_explained_in, whole.loss->explained_in);
      unless_empty(why_lost, whole.loss->explanation);
    }
    if (report.outcome != Outcome::open || hindsight) {
      const Outcome shown = hindsight || report.starts_procedure ? whole.outcome : report.outcome;
      if (summarises) summary << ' ' << name_of(shown);
      unless_empty(outcome, name_of(shown));
      if (whole.cause && shown == whole.outcome) observer.field({.field = cause, .number = *whole.cause});
      if (const auto why = shown != Outcome::accepted && shown == whole.outcome ? explain(report.procedure)
                                                                                : std::nullopt) {
        unless_zero(explained_in, why->frame);
        unless_empty(why_failed, why->sentence.view());
      }
    }
    if (summarises && whole.loss) summary.next() << name_of_loss(whole.kind) << " lost";
  }
  unless_zero(response_to, report.response_to);
  if (report.response_time) observer.field({.field = response_time, .number = report.response_time->count()});
  unless_zero(response_in, report.response_in);
  unless_zero(retransmission_of, report.retransmission_of);
  unless_zero(duplicate_of, report.duplicate_of);
  if (summarises && report.retransmission_of != 0) summary.next() << "retransmission";
  if (summarises && report.duplicate_of != 0) summary.next() << "seen before";
  if (report.state != GmmState::unknown) unless_empty(state, name_of(report.state));
  if (report.update_status != UpdateStatus::unknown)
    unless_empty(update_status, name_of(report.update_status));
  for (int nsapi = 0; report.deactivated_nsapis >> nsapi != 0; ++nsapi) {
    if ((report.deactivated_nsapis >> nsapi & 1) != 0) unless_zero(deactivated_nsapi, nsapi);
  }
  observer.end_group({}, summary.view());
  for (const Finding& finding : report.findings) observer.finding(finding);
}

// A frame can end several procedures. Each has every field, so that their values stay in step.
void Tracker::show(const EndedProcedure& ended, Observer& observer) const {
  const auto show_text = [&](const Field& field, std::string_view value) {
    observer.field({.field = field, .text = (Text() << (value.empty() ? "-" : value)).view()});
  };
  const ProcedureReport whole = procedure(ended.procedure);
  const MessageReport request = message(whole.request);
  const auto why =
      is_failure(ended.outcome) && ended.outcome == whole.outcome ? explain(ended.procedure) : std::nullopt;
  observer.begin_group({.field = ended_group});
  show_text(ended_kind, name_of(whole.kind));
  observer.field({.field = ended_number, .number = ended.procedure});
  observer.field({.field = ended_request, .number = request.frame});
  show_text(ended_outcome, name_of(ended.outcome));
  observer.field({.field = ended_cause, .number = ended.cause.value_or(0)});
  observer.field({.field = ended_subscriber, .number = request.subscriber});
  show_text(ended_imsi, request.imsi.view());
  show_text(ended_tac, tac_of(request.imei.view()));
  show_text(ended_explanation, why ? why->sentence.view() : "");
  Text summary;
  if (observer.wants_summaries()) summary << name_of(whole.kind) << ' ' << name_of(ended.outcome);
  observer.end_group({}, summary.view());
}

const char* name_of(ProcedureKind procedure) {
  constexpr const char* names[] = {
      "attach",         "routing_area_update", "detach",         "service_request",  "authentication",
      "identification", "ptmsi_reallocation",  "pdp_activation", "pdp_deactivation", "paging"};
  return names[static_cast<std::size_t>(procedure)];
}

const char* name_of(Shortfall shortfall) {
  constexpr const char* names[] = {"non_gprs_services", "power_saving", "extended_drx", "longer_t3312"};
  return names[static_cast<std::size_t>(shortfall)];
}

const char* name_of(Variant form) {
  constexpr const char* names[] = {"",         "normal", "combined",  "emergency",
                                   "periodic", "by_ms",  "power_off", "by_network"};
  return names[static_cast<std::size_t>(form)];
}

const char* name_of(Outcome result) {
  constexpr const char* names[] = {"open",       "accepted", "rejected",      "aborted",
                                   "unanswered", "unseen",   "no_answer_due", "incomplete"};
  return names[static_cast<std::size_t>(result)];
}

}  // namespace gmm
