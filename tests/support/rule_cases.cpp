#include "support/rule_cases.h"

#include "support/messages.h"
#include "support/shown.h"

namespace gmm::test {

Table rule_cases() { return read_table(source_file("tests/cases/message_rules.tsv")); }

std::vector<Finding> findings_of(const std::string& words, const std::string& hex, bool faulty) {
  OctetString octets = octets_of(hex);
  Context context;
  std::string element;
  for (const std::string& word : split(words, ' ')) {
    if (word == "ul" || word == "dl") {
      context.direction = word == "ul" ? Direction::uplink : Direction::downlink;
    } else if (word == "gb" || word == "iu") {
      context.mode = word == "gb" ? Mode::gb : Mode::iu;
    } else if (word == "logged") {
      context.logged = true;
    } else if (word == "cut" || word == "damaged") {
      context.carrier_damaged = word == "damaged";
      context.uncaptured = faulty ? 2 : 0;
    } else if (word == "long") {
      octets.resize(longest_message + (faulty ? 1 : 0), 0xf1);
    } else {
      element = word;
    }
  }
  return Shown(octets, context, element).findings;
}

}  // namespace gmm::test
