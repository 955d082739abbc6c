// What it takes to tell whether a frame is this subscriber's.
#pragma once

#include "tracking/evidence/run.h"
#include "tracking/subscribers/claim.h"

namespace gmm {

/// Where and how the phone was last seen.
struct Contact {
  Time last_seen{};
  Time old_tlli_seen{};
  /// Any uplink frame counts for this, such as user data.
  Time last_contact{};
  Area area = 0;
  std::uint64_t cell = 0;
  /// Tells apart two networks that use the same identities.
  std::uint64_t network = 0;
  std::optional<std::uint32_t> tlli{}, old_tlli{};
  ConnectionId connection = 0;
  /// The service area code of that connection.
  std::optional<std::uint16_t> sac{};
  /// The MS itself has been heard on this TLLI or connection.
  bool has_uplink = false;
};

/// The P-TMSI with its signature and its RAI (4.7.1.3, 4.7.1.5).
struct Identities {
  /// What the network gave, or else what the MS last claimed.
  TemporaryIdentity current{};
  /// What the MS held before that.
  TemporaryIdentity previous{};
  /// 0 where `current` is only a claim, or may have been replaced unseen.
  MessageId given_in = 0;
  /// The message that told the MS to delete them.
  MessageId deleted_in = 0;
  /// Who had this P-TMSI when the network gave it again.
  SubscriberId former_holder = 0;
  /// An empty signature then means that the MS has none.
  bool knows_signature = false;
  /// Another subscriber was given this P-TMSI too, and may still hold it.
  bool is_contested = false;

  [[nodiscard]] bool are(const TemporaryIdentity& claimed) const {
    return same_ptmsi(current.ptmsi, claimed.ptmsi) && (claimed.rai == 0 || claimed.rai == current.rai);
  }
  /// The signature is there to show that a P-TMSI is the sender's own (4.7.1.3).
  [[nodiscard]] bool has_signature_of(const Claim& claim) const {
    const auto signature = claim.identity.signature;
    return signature && (signature == current.signature || signature == previous.signature);
  }
  /// Whether the MS may not have got `current`, and so still hold `previous`.
  [[nodiscard]] bool is_unconfirmed(const Ledger& ledger) const {
    return given_in == 0 || !ledger.message(given_in).is_delivered;
  }
};

enum class Standing : std::uint8_t { maybe_attached, attaching, detached };

struct Subscriber {
  /// The first transmission of the MS's last request.
  struct Request {
    MessageId id = 0;
    std::optional<std::uint32_t> ptmsi{}, signature{};
    /// An SGSN has passed it on to another operator (TS 23.251 7.1.4).
    bool is_redirected = false;
  };

  Contact contact{};
  Identities held{};
  Run run{};
  Request request{};
  FrameTrail::End trail{};
  MessageId first_message = 0;
  MessageId last_message = 0;
  /// The messages from this one on belong to whomever an IMSI names next.
  MessageId unconfirmed_since = 0;
  /// Its request, if only the network has said which IMSI that is from.
  MessageId hearsay_since = 0;
  /// The subscriber that the network takes it for, although the MS has shown to be another.
  SubscriberId mistaken_for = 0;
  /// The holder of the P-TMSI that it claimed, while that alone is too little to join the two.
  SubscriberId presumed = 0;
  /// Its detach for power off, until it is heard again.
  MessageId switched_off_in = 0;
  /// What an answer to its last message would repeat: the A&C reference, or the type of identity.
  Code echo{};
  Standing standing{};

  [[nodiscard]] bool runs_on(const Sighting& sighting, Direction direction = Direction::uplink) const {
    return run.llc().runs_on(sighting, direction);
  }
  [[nodiscard]] bool skips_few(const Sighting& sighting, Direction direction) const {
    return !sighting.llc_sequence || run.llc().frames_skipped(sighting, direction) <= most_skipped;
  }
  [[nodiscard]] bool may_go_on_with(const Sighting& sighting, Direction direction) const {
    return run.llc().leaves_room_for(sighting, direction, request.id,
                                     run.has_gap_since(std::max(request.id, 1U) - 1, direction));
  }
};

}  // namespace gmm
