// The dialogues of TCAP (Q.773, Q.774). Each node numbers its own, so an id counts only with its two parties.
#pragma once

#include "carriers/iu/sccp_parties.h"

namespace gmm {

struct Dialogue {
  struct End {
    SccpParty party{};
    /// Until its first message, `party` is only where the other end has called.
    bool has_spoken = false;
  };
  struct Invoke {
    std::uint64_t transaction = 0, digest = 0;
    /// A place in `ends`.
    std::size_t sender = 0;
    Code id{};
    Matter matter{};
    bool is_open = true;
  };

  End ends[2]{};
  /// The latest last.
  std::vector<Invoke> invokes{};
  /// One with the EIR has only the IMEI.
  InlineString<17> imsi{}, imei{};
  bool has_vectors = false;
  /// A place in `ends`.
  std::size_t sgsn = 0;
  bool is_of_circuit_domain = false;
  Time last_heard{};
  /// Digests of the messages that began and ended it. A transfer point passes each on as it is.
  std::uint64_t first = 0, last = 0;
};

struct TcapMessage {
  Bytes octets{}, own_id{}, peer_id{};
  SccpParties parties{};
  bool begins = false, ends = false;
};

struct DialoguePlace {
  std::shared_ptr<Dialogue> dialogue;
  /// A place in its `ends`.
  std::size_t sender = 0;
};

/// Makes a new dialogue where none fits.
[[nodiscard]] DialoguePlace dialogue_of(const Scan& scan, const TcapMessage& message);

}  // namespace gmm
