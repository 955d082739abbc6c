#include "carriers/core/dialogues.h"

#include "base/aging_map.h"
#include "base/digest.h"
#include "tracking/ledger/windows.h"

namespace gmm {
namespace {

/// By an id: the ends that have chosen it, the latest last.
using DialogueEnds = AgingMap<std::vector<DialoguePlace>, 1 << 16>;

// A translation may lead to any node, but not to another subsystem.
bool is_at(const Dialogue::End& end, const SccpParty& party) {
  return party.may_be({end.has_spoken ? end.party.node : party.node, end.party.subsystem});
}

}  // namespace

DialoguePlace dialogue_of(const Scan& scan, const TcapMessage& message) {
  constexpr std::size_t most_namesakes = 16;
  auto& known = scan.state<DialogueEnds>();
  const Time now = scan.envelope.time.value_or(Time{});
  const std::uint64_t own = digest(message.octets);
  const auto& calling = message.parties.calling;
  const auto& called = message.parties.called;
  DialoguePlace place;
  const auto search = [&](Bytes id, bool is_of_sender) {
    if (id.empty() || place.dialogue) return;
    for (const auto& [dialogue, chooser] : known[digest(id)]) {
      const std::size_t sender = is_of_sender ? chooser : 1 - chooser;
      const bool is_copy = own == dialogue->first || own == dialogue->last;
      if (now - dialogue->last_heard > window::core_answer ||
          (!is_copy && (message.begins || dialogue->last != 0)) || (message.begins && dialogue->last != 0))
        continue;
      // The first answer may come from another subsystem than the one that was called.
      const Dialogue::End& from = dialogue->ends[sender];
      if ((!from.has_spoken || is_at(from, calling)) && is_at(dialogue->ends[1 - sender], called))
        place = {dialogue, sender};
    }
  };
  search(message.peer_id, false);
  search(message.own_id, true);
  if (!place.dialogue)
    place.dialogue = std::make_shared<Dialogue>(Dialogue{.ends = {{}, {called}}, .first = own});
  Dialogue& dialogue = *place.dialogue;
  dialogue.last_heard = now;
  if (message.ends || message.parties.return_cause) dialogue.last = own;
  if (Dialogue::End& sender = dialogue.ends[place.sender]; !sender.has_spoken) {
    sender = {calling, true};
    if (message.own_id.empty()) return place;
    std::vector<DialoguePlace>& namesakes = known[digest(message.own_id)];
    std::erase_if(namesakes, [&](const DialoguePlace& old) {
      return now - old.dialogue->last_heard > window::core_answer ||
             is_at(old.dialogue->ends[old.sender], calling);
    });
    if (namesakes.size() == most_namesakes) namesakes.erase(namesakes.begin());
    namesakes.push_back(place);
  }
  return place;
}

}  // namespace gmm
