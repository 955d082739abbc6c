// What tells a copy from a retransmission.
#include <gmock/gmock.h>

#include "events.h"

namespace gmm::test::evidence {
namespace {

TEST(Copies, HaveTheSameNumberAndRetransmissionsANewOne) {
  const MessageReport copy = Player().play({request(), request().copied().after(15s)}).frame(2);
  EXPECT_EQ(copy.duplicate_of, 1U);
  EXPECT_EQ(copy.retransmission_of, 0U);
  const MessageReport again = Player().play({request(), request().after(10ms)}).frame(2);
  EXPECT_EQ(again.duplicate_of, 0U);
  EXPECT_EQ(again.retransmission_of, 1U);
}

TEST(Copies, ARetransmissionMayHaveANewReference) {
  Player player;
  player.play(
      {request(), down(tlli, authentication_request(1)),
       down(tlli, authentication_request(1, 0, [](Message& message) { message.ac_reference->number = 2; }))
           .after(6s),
       up(tlli, authentication_response(2))});
  EXPECT_EQ(player.frame(3).retransmission_of, 2U);
  EXPECT_EQ(player.outcomes(), "attach:open authentication:accepted");
}

}  // namespace
}  // namespace gmm::test::evidence
