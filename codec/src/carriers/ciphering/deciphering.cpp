// Opens a ciphered LLC frame, follows what it shows of its link, and notes where the sender strayed.
#include "carriers/ciphering/deciphering.h"

#include "tracking/ledger/windows.h"

#include "carriers/ciphering/cipher_setup.h"
#include "carriers/ciphering/key_search.h"
#include "messages/purpose.h"

namespace gmm {
namespace {

constexpr std::uint32_t most_tries_for_a_frame = 1 << 14;
constexpr std::uint32_t tries_earned_by_a_frame = 8;

bool is_supported(std::uint8_t algorithm) { return algorithm == 0 || algorithm == 3 || algorithm == 4; }

// The first few frames of a run that stays closed, and then ever fewer.
bool is_worth_wide_search(const CipherLink& link) { return (link.failures & (link.failures - 1)) == 0; }

bool search_widely(Scan& scan, KeySearch& search, CipherLinks::Link& link) {
  auto& memory = scan.state<DecipheringMemory>();
  const std::uint32_t allowed = std::min(memory.saved_tries, most_tries_for_a_frame);
  search.limit(allowed);
  // A challenge on this very TLLI, for which there never was a key, leaves no room for another's.
  const bool may_be_anothers = link->challenges.empty() || link->key || !scan.sighting.tlli;
  const auto& others = scan.state<CipherLinks>().expecting_new_tlli();
  const auto owner = std::find_if(others.begin(), others.end(), [&](const CipherLinks::Link& other) {
    return may_be_anothers && other != link && search.tries_left() != 0 && search.try_near(*other);
  });
  const bool is_open =
      owner != others.end() || search.try_far(*link, may_be_anothers, memory.iov_of_last_handover);
  memory.saved_tries -= allowed - search.tries_left();
  // Test SIMs may share a key, so a link with an IMSI stays that IMSI's.
  if (owner != others.end() && link->imsi.empty())
    scan.state<CipherLinks>().bind(scan.sighting, link = *owner);
  return is_open;
}

Closed why_closed(const CipherLink& link, bool had_key) {
  if (link.algorithm == 1) return Closed::gea1;
  if (link.algorithm == 2) return Closed::gea2;
  if (!is_supported(link.algorithm)) return Closed::other_algorithm;
  return had_key ? Closed::wrong_key : Closed::no_key;
}

Closed leave_closed(Scan& scan, CipherLink& link, const LlcFrame& header, Closed reason) {
  auto& by_cell = scan.state<DecipheringMemory>().last_closed_downlink;
  const std::uint64_t cell = mix(scan.sighting.leg, scan.sighting.bvci);
  const bool is_stranger = link.algorithm == 0 && link.challenges.empty() && !link.key;
  if (const Closed* last = by_cell.find(cell);
      last != nullptr && is_stranger && link.failures == 0 && scan.direction() == Direction::uplink)
    link.presumed_reason = *last;
  if (is_stranger && reason == Closed::no_key) reason = link.presumed_reason.value_or(reason);
  if (scan.direction() == Direction::downlink && reason != Closed::cut) by_cell[cell] = reason;
  link.counter(header.is_sms, scan.direction()).count(header.sequence);
  ++link.failures;
  return reason;
}

void follow_counter(FrameCounter& counter, const LlcFrame& header, std::uint32_t overflow,
                    Recovered& recovered) {
  const std::uint32_t due = counter.overflow_for(header.sequence);
  // Anything but the very next frame may follow a loss or a new start, and then says how things stand.
  const bool strays = counter.is_verified && due + header.sequence == counter.latest + 1 && overflow != due;
  if (strays)
    recovered.findings.push_back(
        {.rule = Rule::overflow_counter_unexpected, .seen = overflow, .wanted = due});
  counter = {(strays ? due : overflow) + header.sequence, true};
}

void follow_iov(CipherLink& link, const KeySearch::Result& found, Recovered& recovered) {
  InputOffset& iov = link.iov;
  iov.has_outlived_key |= iov.was_challenged && (!link.key || link.key->origin.keys != found.key.origin.keys);
  const bool is_reversed = found.iov != iov.announced && found.iov == with_octets_reversed(iov.announced);
  const bool is_announced = found.iov == iov.announced || is_reversed;
  if (is_reversed)
    recovered.findings.push_back({.rule = Rule::iov_ui_reversed, .seen = found.iov, .wanted = iov.announced});
  if (is_announced && found.iov != 0 && iov.has_outlived_key)
    recovered.findings.push_back({.rule = Rule::iov_ui_kept_over_new_key, .seen = found.iov});
  // The MS may have sent its frame before the XID command came.
  if (!is_announced && found.iov == 0 && !iov.was_challenged && found.direction == Direction::downlink)
    recovered.findings.push_back({.rule = Rule::iov_ui_not_used, .wanted = iov.announced});
  iov.in_use = found.iov;
}

// TS 24.008 4.7.7.3. What the network sent before it had the response may still have the old key; an accept
// cannot.
void check_key(const Scan& scan, CipherLink& link, const LlcFrame& header, KeySearch& search,
               Recovered& recovered) {
  const KeySearch::Result& found = search.result();
  const bool is_same_key = link.key && link.key->value == found.key.value;
  if (!link.answered || (is_same_key && link.key_follows_challenge && !link.key_is_old)) return;
  using enum KeySearch::Challenge;
  const auto challenge = link.key_is_old && is_same_key ? earlier : search.challenge_of_key(link);
  link.key_is_old = challenge == earlier;
  link.key_follows_challenge |= challenge == latest;
  const Bytes message = read_llc({found.frame}).information.octets;
  const bool is_accept = header.is_signalling && holds_gmm(message) && message.size() > 1 &&
                         is_registration_accept(MessageType{message[1]});
  if (link.key_is_old && found.direction == Direction::downlink &&
      (is_accept || scan.sighting.time - *link.answered > window::round_trip))
    recovered.findings.push_back({.rule = Rule::ciphered_with_old_key, .blamed = Side::network});
}

void take_over(CipherLink& link, const LlcFrame& header, KeySearch::Result& found, Recovered& recovered) {
  follow_counter(link.counter(header.is_sms, found.direction), header, found.overflow, recovered);
  follow_iov(link, found, recovered);
  for (Finding& finding : recovered.findings) {
    finding.direction = found.direction;
    finding.bits = {
        0, static_cast<std::uint32_t>(8 * std::min<std::size_t>(2, header.information.octets.size()))};
  }
  link.key_follows_challenge |= !link.key || link.key->value != found.key.value;
  link.key = found.key;
  link.failures = 0;
  recovered.algorithm = found.key.algorithm;
  recovered.frame = std::move(found.frame);
  for (const FrameMark& source : {found.key.origin.source, link.challenge_source, link.iov.source})
    add_frame(recovered.other_frames, source);
}

}  // namespace

std::optional<Closed> decipher(Scan& scan, Pdu frame, const LlcFrame& header, bool is_sure) {
  auto& links = scan.state<CipherLinks>();
  auto& keys = scan.state<KeyStore>();
  CipherLinks::Link link = is_sure ? links.find_or_add(scan.sighting) : links.find(scan.sighting);
  if (!link) return Closed::no_key;
  KeySearch search(keys, frame.octets, header, scan.context);
  const bool can_try = frame.uncaptured == 0 && !keys.empty();
  if (can_try) {
    std::uint32_t& saved = scan.state<DecipheringMemory>().saved_tries;
    saved = std::min(saved + tries_earned_by_a_frame, DecipheringMemory::most_saved_tries);
  }
  const bool is_open = can_try && (search.try_near(*link) ||
                                   (is_sure && is_supported(link->algorithm) && is_worth_wide_search(*link) &&
                                    search_widely(scan, search, link)));
  if (!is_open) {
    const bool is_cut = frame.uncaptured != 0 && !keys.empty() && is_supported(link->algorithm);
    const Closed reason = is_cut ? Closed::cut : why_closed(*link, search.had_key());
    return is_sure ? leave_closed(scan, *link, header, reason) : reason;
  }
  Recovered& recovered = scan.recover();
  scan.context.direction = search.result().direction;
  check_key(scan, *link, header, search, recovered);
  take_over(*link, header, search.result(), recovered);
  if (header.is_signalling) learn_from_message(scan, link, read_llc({recovered.frame}).information.octets);
  return {};
}

const char* name_of(Closed reason) {
  constexpr const char* names[] = {"no_key", "wrong_key", "gea1", "gea2", "other_algorithm", "cut"};
  return names[static_cast<std::size_t>(reason)];
}

}  // namespace gmm
