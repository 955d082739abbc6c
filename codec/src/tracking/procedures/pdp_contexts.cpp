#include "tracking/procedures/pdp_contexts.h"

#include <bit>
#include <utility>

#include "tracking/procedures/step.h"

namespace gmm {
namespace {

constexpr unsigned nsapi_count = 16;

}  // namespace

void PdpContexts::begin(std::uint8_t nsapi) {
  if (!ended_in_.empty()) ended_in_[nsapi] = 0;
}

void PdpContexts::end(unsigned mask, MessageId message) {
  active_ &= static_cast<std::uint16_t>(~mask);
  for (mask &= usable_nsapis; mask != 0; mask &= mask - 1) {
    ended_in_.resize(nsapi_count);
    ended_in_[static_cast<std::size_t>(std::countr_zero(mask))] = message;
  }
}

void PdpContexts::note_request(Step& step) {
  const auto* status = step.message.usable(step.message.pdp_context_status);
  requested_ = status != nullptr ? std::optional(status->mask()) : std::nullopt;
  // In E-UTRAN the MS may have set up any bearer, under any transaction.
  if (step.claim->mapped) ended_in_.clear();
  if (step.claim->mapped || step.claim->type == MessageType::attach_request)
    step.phone.sessions.forget_contexts();
  for (std::uint32_t nsapi = 0; nsapi < ended_in_.size(); ++nsapi) {
    if ((requested_.value_or(0) >> nsapi & 1) == 0 || ended_in_[nsapi] == 0) continue;
    const MessageId ended_in = std::exchange(ended_in_[nsapi], 0);
    const MessageRecord& ending = step.ledger.message(ended_in);
    const bool is_of_service =
        ending.type == MessageType::service_accept || step.record.type == MessageType::service_request;
    step.judge({.rule = Rule::ended_context_claimed,
                .bits = step.bits_of(step.message.pdp_context_status),
                .own_clause = is_of_service ? "4.7.13.3" : "4.7.5.1.3",
                .seen = nsapi,
                .wanted = ending.frame},
               {.since = ended_in,
                .arrived = ending.direction == Direction::downlink ? ended_in : 0,
                .may_cross = true});
  }
}

void PdpContexts::check_silent_drop(Step& step, std::uint8_t nsapi) const {
  const MessageId request = step.phone.request.exchange.first;
  if (ended_in_.empty() || request == 0 || ended_in_[nsapi] < request || !requested_ ||
      (*requested_ >> nsapi & 1) != 0 ||
      (step.ledger.message(ended_in_[nsapi]).deactivated_nsapis >> nsapi & 1) == 0)
    return;
  step.judge(
      {.rule = Rule::dropped_context_signalled,
       .own_clause = step.phone.request.claim.type == MessageType::service_request ? "4.7.13" : "4.7.5.1.3",
       .seen = nsapi,
       .wanted = step.frame_of(request)},
      {.since = request, .circumstance = "the SGSN may have begun to deactivate it before"});
}

void PdpContexts::synchronise(const Message& accept, bool answers_request, MessageRecord& shown_on,
                              MessageId id) {
  const auto* status = accept.usable(accept.pdp_context_status);
  const unsigned in_ms = answers_request && requested_ ? *requested_ : active_;
  const unsigned in_network = status != nullptr ? status->mask() : active_;
  const unsigned dropped_by_network = active_ & ~in_ms,
                 dropped_by_ms = status != nullptr ? in_ms & ~in_network : 0;
  active_ = static_cast<std::uint16_t>(in_ms & in_network);
  end(dropped_by_network | dropped_by_ms, id);
  shown_on.deactivated_nsapis = static_cast<std::uint16_t>(dropped_by_network | dropped_by_ms);
}

}  // namespace gmm
