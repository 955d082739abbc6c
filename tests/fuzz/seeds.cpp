// Writes a starting corpus for each fuzzer into FOLDER/TARGET.
#include <iostream>

#include "gmm/message_table.h"
#include "subject.h"
#include "support/files.h"
#include "support/scenarios.h"

namespace gmm::test {
namespace {

void write_seeds(const Path& folder) {
  int count = 0;
  const auto add = [&](const char* target, const auto& contents) {
    std::filesystem::create_directories(folder / target);
    write_file(folder / target / std::to_string(++count), {contents.begin(), contents.end()});
  };
  for (const Sample& sample : full_messages()) {
    add("message", Packet().u8(0).add(sample.octets).octets());
    for (const int context : {0, 0xf3}) add("round_trip", Packet().u8(context).add(sample.octets).octets());
    add("json", cli::describe_as_json({sample.octets}));
    add("hex", "0x" + cli::to_hex(sample.octets) + " ,08:01\r\n");
    const auto decoded = decode_message(sample.octets);
    for (const Part& part : decoded.value.parts) {
      const auto index =
          std::find(all_elements().begin(), all_elements().end(), part.row->element) - all_elements().begin();
      add("element",
          Packet()
              .u8(index)
              .add(Bytes(sample.octets).subspan(part.value_bits.start / 8, part.value_bits.size / 8))
              .octets());
    }
  }
  add("ra_capability", octets_of("1613422b259eb980"));
  add("net_capability", octets_of("e5e00481"));
  add("classmark3", octets_of("6014040040"));
  add("baseline", std::string("gmm-baseline 1\nknown gmm.type\ncapture \"a\"\nframe 1\n  gmm.type = "
                              "0x01\nframe 2\n  gmm.cause = 7\ncapture \"b\"\nend\n"));
  for (const Scenario& scenario : scenarios()) {
    Packet records;
    for (const Event& event : scenario.faulty) {
      records.u8(0x14 | (event.direction == Direction::downlink ? 1 : 0))
          .u8((event.tlli >> 24 & 0xf8) | (event.tlli & 7))
          .u8(20)
          .u8(event.octets.size())
          .add(event.octets);
    }
    add("tracker", records.octets());
  }
}

}  // namespace
}  // namespace gmm::test

int main(int argc, char** argv) {
  try {
    if (argc != 2) throw std::runtime_error("usage: gmm-fuzz-seeds FOLDER");
    gmm::test::write_seeds(argv[1]);
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
