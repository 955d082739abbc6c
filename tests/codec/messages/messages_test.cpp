#include <gtest/gtest.h>

#include <set>

#include "gmm/message_table.h"
#include "subject.h"
#include "support/files.h"
#include "support/properties.h"
#include "support/shown.h"
#include "support/traffic.h"

namespace gmm::test {
namespace {

std::string error_of(const Message& message, std::size_t room = 300) {
  OctetString out(room);
  const Encoded result = encode(message, out);
  return result ? "" : result.error->sentence().c_str();
}

TEST(Messages, EveryRowOfEveryTableDecodesWithoutAFindingAndEncodesAgain) {
  std::set<const MessageTable*> tables;
  std::set<MessageType> types;
  for (const Sample& sample : full_messages()) {
    const auto decoded = decode_message(sample.octets, {sample.direction});
    const MessageTable* table = find_table(*decoded.value.type, sample.direction);
    SCOPED_TRACE(table->clause);
    tables.insert(table);
    types.insert(table->type);
    for (const Row& row : table->rows)
      EXPECT_NE(row.element->find_in(decoded.value), nullptr) << row.element->name;
    for (const Finding& finding : decoded.findings) ADD_FAILURE() << finding.sentence().view();
    EXPECT_EQ(encoded(decoded.value), sample.octets);
    Message from_values = decoded.value;
    from_values.parts.clear();
    EXPECT_EQ(encoded(from_values), sample.octets);
  }
  EXPECT_EQ(types.size(), 23U);
  EXPECT_EQ(tables.size(), 25U);
}

TEST(Messages, TheFirstHalfOctetOfATableIsTheLowOne) {
  const Shown update_accept(octets_of("0809104900f110000101"));
  EXPECT_EQ(update_accept["update.result"], "1");
  EXPECT_EQ(update_accept["force_to_standby.value"], "0");
  EXPECT_EQ(update_accept.spans.at("gmm.update.result").start, 17U);
  const Shown service_request(octets_of("080c2605f4c1000002"));
  EXPECT_EQ(service_request["service.type"], "2");
  EXPECT_EQ(service_request["cksn.value"], "6");
}

TEST(Messages, TheDirectionComesFromTheCallerTheTypeOrTheShape) {
  const auto direction = [](const char* hex, const Context& context = {}) {
    return Shown(octets_of(hex), context)["direction"];
  };
  EXPECT_EQ(direction("080407"), "dl");
  EXPECT_EQ(direction("080407", {.likely_direction = Direction::uplink}), "dl");
  EXPECT_EQ(direction("080407", {Direction::uplink}), "ul");
  EXPECT_EQ(direction("080509"), "ul");
  EXPECT_EQ(direction("0805011805f4c1000002"), "ul");
  EXPECT_EQ(direction("0805022507"), "dl");
  EXPECT_EQ(direction("080511"), "dl");
  EXPECT_EQ(direction("080501"), "unknown");
  EXPECT_EQ(direction("080501", {.likely_direction = Direction::downlink}), "dl");
  EXPECT_EQ(direction("0806"), "ul");
  EXPECT_EQ(direction("080600"), "dl");
  EXPECT_EQ(direction("082061"), "unknown");
}

TEST(Messages, UnknownRepeatedAndLateElementsDoNotEndDecoding) {
  const OctetString octets = octets_of("0804 16 f1 7e0100 3a0125 3a0126 2a022c99");
  const auto decoded = decode_message(octets);
  EXPECT_EQ(decoded.value.t3346->value, 5);
  EXPECT_EQ(decoded.value.t3302->value, 12);
  EXPECT_EQ(decoded.value.usable(decoded.value.t3302), nullptr);
  EXPECT_EQ(encoded(decoded.value), octets);
}

TEST(Messages, AnEditKeepsUnknownElementsAndPlacesNewOnes) {
  const OctetString octets = octets_of("0804 16 7e0100 3a0125");
  Message message = decode_message(octets).value;
  message.cause->cause = 17;
  message.t3302 = GprsTimer{1, 12};
  EXPECT_EQ(to_hex(encoded(message)), "0804117e01002a012c3a0125");
  message.t3346.reset();
  EXPECT_EQ(to_hex(encoded(message)), "0804117e01002a012c");
}

TEST(Messages, ValuesAloneMakeAValidMessage) {
  EXPECT_EQ(to_hex(update_accept(0xc0000002)), "0809004900f1100001011805f4c00000028c");
  for (const PhoneMessage& message : visit(1, 1)) {
    EXPECT_FALSE(decode_message(message.octets, {message.direction, Mode::gb}).findings.has(Kind::violation))
        << to_hex(message.octets);
  }
}

TEST(Messages, AnEncodingErrorNamesItsCause) {
  Message message(MessageType::attach_reject);
  EXPECT_EQ(error_of(message), "GMM cause: the element is mandatory in Attach reject");
  message.cause = GmmCause{7};
  EXPECT_EQ(error_of(message, 2), "the buffer is too small: it has 2 octets, and 3 are needed");
  message.t3302 = GprsTimer{1, 32};
  EXPECT_EQ(error_of(message), "T3302: Timer value is 32, but its field holds at most 31");
  message.t3302.reset();
  message.old_rai = area();
  EXPECT_EQ(error_of(message), "Old RAI: the element does not belong in Attach reject");
  EXPECT_EQ(error_of(Message(MessageType{7})), "the message type is missing or not one of GMM's");
  Message failure(MessageType::authentication_failure);
  failure.cause = GmmCause{21};
  failure.auts = Auts{{1, 2, 3}};
  EXPECT_EQ(error_of(failure), "AUTS: the value has length 3, but needs at least 14");
}

TEST(Messages, ACutAtAnyOctetShowsAllBeforeIt) {
  for (const Sample& sample : full_messages()) {
    const Shown whole(sample.octets, {sample.direction});
    const auto parts = decode_message(sample.octets, {sample.direction}).value.parts;
    for (std::size_t size = 0; size < sample.octets.size(); ++size) {
      const OctetString cut(sample.octets.begin(), sample.octets.begin() + static_cast<std::ptrdiff_t>(size));
      SCOPED_TRACE(to_hex(cut));
      ASSERT_EQ(check_message_shown(cut, {sample.direction}), "");
      const Shown shown(cut, {sample.direction});
      for (const auto& [name, span] : whole.spans) {
        // A list entry begins only where its fixed part fits; before that, its octets are shown as they are.
        const bool starts_entry = name == "gmm.ra_cap.technology" || name == "gmm.npdu.nsapi";
        if (span.end() + (starts_entry ? 8 : 0) <= 8 * size) {
          EXPECT_TRUE(shown.values.contains(name)) << name;
        }
      }
      const bool before_an_option = std::any_of(parts.begin(), parts.end(), [&](const Part& part) {
        return part.bits.start == 8 * size && part.row->place != Place::mandatory;
      });
      if (!before_an_option) {
        EXPECT_TRUE(decode_message(cut, {sample.direction}).findings.has(Kind::violation));
      }

      const auto snapped =
          decode_message(cut, {.direction = sample.direction, .uncaptured = sample.octets.size() - size});
      EXPECT_TRUE(snapped.findings.has(Rule::cut_by_capture));
      EXPECT_FALSE(snapped.findings.has(Kind::violation));
    }
  }
}

TEST(Messages, MutantsAreShownSafelyAndEncodeAgain) {
  std::mt19937 random(24007);
  for (int round = 0; round < 6000; ++round) {
    const OctetString octets = mutate(full_messages()[random() % full_messages().size()].octets, random);
    const Context context{static_cast<Direction>(random() % 3), static_cast<Mode>(random() % 3)};
    ASSERT_EQ(check_message_round_trip(octets, context), "") << to_hex(octets);
    if (round % 4 == 0) {
      ASSERT_EQ(check_message_shown(octets, context), "") << to_hex(octets);
    }
    if (round % 20 == 0) {
      ASSERT_EQ(check_json_round_trip(octets, context), "") << to_hex(octets);
    }
  }
}

TEST(Messages, AnyOctetsInAnyElementAreShownSafelyAndEncodeAgain) {
  std::mt19937 random(105);
  for (const Element* element : all_elements()) {
    for (int round = 0; round < 100; ++round) {
      OctetString octets(random() % (3 + std::min<unsigned>(element->type.max_length, 60)));
      for (std::uint8_t& octet : octets) octet = static_cast<std::uint8_t>(random());
      ASSERT_EQ(check_element(*element, octets), "") << element->name << ' ' << to_hex(octets);
    }
  }
}

TEST(Messages, AViolationOutlastsAnyNumberOfNotes) {
  OctetString octets = octets_of("0803");
  // Each of these is another unknown element.
  for (std::size_t i = 0; i < longest_message - 4; ++i)
    octets.push_back(static_cast<std::uint8_t>(0x80 + i % 100));
  octets.insert(octets.end(), {0x01, 0x00});
  const auto decoded = decode_message(octets);
  EXPECT_TRUE(decoded.findings.has(Rule::comprehension_required));
  EXPECT_GE(decoded.findings.size() + decoded.findings.dropped(), 101U);
  EXPECT_EQ(encoded(decoded.value), octets);
}

TEST(Messages, RealOnesAreSoundAndEncodeAgain) {
  if (real_data().empty()) GTEST_SKIP() << "GMM_REAL_DATA is not set";
  for (const auto& row : read_table(real_data() / "messages.tsv")) {
    const OctetString octets = octets_of(row[1]);
    const auto decoded = decode_message(octets, {row[0] == "ul" ? Direction::uplink : Direction::downlink});
    EXPECT_FALSE(decoded.findings.has(Kind::violation)) << row[1];
    EXPECT_EQ(encoded(decoded.value), octets) << row[1];
  }
}

}  // namespace
}  // namespace gmm::test
