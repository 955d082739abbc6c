// What leaves a subscriber without service, although each message is sound.
#include "support/core_frames.h"
#include "support/scenario_list.h"

namespace gmm::test::listing {
namespace {

Edit has_contexts(const char* hex) {
  return
      [=](Message& message) { message.pdp_context_status = decode<PdpContextStatus>(octets_of(hex)).value; };
}

void add_loops(ScenarioList& table) {
  const auto short_attach = [](std::uint32_t turn, std::chrono::seconds lasting) {
    const std::uint32_t link = turn == 0 ? tlli : foreign(one + turn - 1);
    return Events{up(link, attach_request(turn == 0 ? imsi() : ptmsi(one + turn - 1))).after(1s).restarted(),
                  down(link, attach_accept(one + turn)), up(one + turn, bare(Type::attach_complete)),
                  paging(one + turn).after(lasting),
                  down(one + turn, network_detach(DetachType::reattach_required))};
  };
  const auto accepted = [](std::uint32_t turn) { return Events{up(one + turn, detach_accept(uplink))}; };
  table.add("detached after each attach", Rule::attach_loop, "4.7.3",
            short_attach(0, 2s) + accepted(0) + short_attach(1, 2s) + accepted(1), short_attach(2, 2s),
            short_attach(2, 10min), Mode::gb);
  const auto updated = [](std::chrono::seconds pause) {
    return Events{up(one, update_from(one)).after(pause), down(one, update_accept())};
  };
  table.add("one update after another", Rule::update_loop, "4.7.5",
            attached() + updated(5s) + updated(5s) + updated(5s) + updated(5s), updated(5s), updated(10min));
}

}  // namespace

void add_troubles_of_service(ScenarioList& table) {
  const auto update_with = [](const char* contexts) {
    return up(one, update_from(one, UpdateType::normal, has_contexts(contexts))).after(5s);
  };
  table.add("a context that the accept has ended", Rule::ended_context_claimed, "4.7.5.1.3",
            attached() + Events{update_with("6000"), down(one, update_accept(two, has_contexts("4000"))),
                                up(two, bare(Type::update_complete))},
            {up(two, update_from(two, UpdateType::normal, has_contexts("6000"))).after(5s)},
            {up(two, update_from(two, UpdateType::normal, has_contexts("4000"))).after(5s)});

  const Event request = up(tlli, attach_request(imsi()));
  const Event accept = down(tlli, attach_accept(one));
  const Events challenged = {request, with_hlr(gsup(Gsup::vectors_request)),
                             with_hlr(gsup(Gsup::vectors_result, gsup_triplet(1, octets_of("0a0b0c0d")))),
                             down(tlli, challenge(1, 0))};
  const auto response = [](const char* hex) {
    return up(tlli, authentication_response(1, [=](Message& message) {
                message.authentication_response->octets.assign(octets_of(hex));
              }));
  };
  table.add("a response that the vector does not have", Rule::accept_after_wrong_response, "4.7.7.5",
            challenged, {response("0a0b0c0e"), accept}, {response("0a0b0c0d"), accept});
  table.is_breach();
  table.add("the HLR refuses the location", Rule::accept_despite_hlr, "4.7.3.1.4",
            challenged + Events{response("0a0b0c0d"), with_hlr(gsup(Gsup::update_request))},
            {with_hlr(gsup(Gsup::update_error, gsup_cause(7))), accept},
            {with_hlr(gsup(Gsup::update_result)), accept});
  add_loops(table);
}

}  // namespace gmm::test::listing
