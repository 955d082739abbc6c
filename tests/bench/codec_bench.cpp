// One iteration is one message, taken in turn from the mix that the plugin is measured on.
#include <benchmark/benchmark.h>

#include "gmm/tracker.h"
#include "support/traffic.h"

namespace gmm::test {
namespace {

const std::vector<PhoneMessage>& mix() {
  static const std::vector<PhoneMessage> messages = visit(1, 1);
  return messages;
}

Decoded<Message> decode_one(const PhoneMessage& message) {
  return decode_message(message.octets, {message.direction, Mode::gb});
}

void decode_and_check(benchmark::State& state) {
  std::size_t next = 0;
  for ([[maybe_unused]] auto iteration : state) {
    auto decoded = decode_one(mix()[next++ % mix().size()]);
    benchmark::DoNotOptimize(&decoded);
  }
}
BENCHMARK(decode_and_check);

void encode_message(benchmark::State& state) {
  std::vector<Message> messages;
  for (const PhoneMessage& message : mix()) messages.push_back(decode_one(message).value);
  std::uint8_t out[256];
  std::size_t next = 0;
  for ([[maybe_unused]] auto iteration : state) {
    benchmark::DoNotOptimize(encode(messages[next++ % messages.size()], out));
    benchmark::ClobberMemory();
  }
}
BENCHMARK(encode_message);

void decode_check_and_track(benchmark::State& state) {
  Tracker tracker;
  Sighting sighting{.link = Sighting::Link::gb, .area = {{0x00, 0xf1, 0x10, 0, 1, 1}}};
  for ([[maybe_unused]] auto iteration : state) {
    const PhoneMessage& message = mix()[sighting.frame++ % mix().size()];
    sighting.time += 1s;
    sighting.tlli = message.tlli;
    benchmark::DoNotOptimize(tracker.observe(sighting, decode_one(message), message.octets));
  }
}
BENCHMARK(decode_check_and_track);

}  // namespace
}  // namespace gmm::test

BENCHMARK_MAIN();
