// For each rule across messages: an exchange that breaks it, and its sound twin.
#pragma once

#include "gmm/tracker.h"
#include "support/recording.h"

namespace gmm::test {

struct Event {
  enum class What : std::uint8_t {
    message,
    ciphered,
    handover,
    drx,
    gsup,
    session,
    user_data,
    paging,
    suspension
  };

  Direction direction;
  /// Used on Gb; on Iu all events share one connection.
  std::uint32_t tlli;
  OctetString octets;
  /// Since the event before.
  std::chrono::milliseconds delay = 100ms;
  std::uint16_t lac = 1;
  What what = What::message;
  bool is_lost = false;
  bool restarts_llc = false;
  bool is_copy = false;
  bool is_unprotected = false;

  /// Sent, but not captured.
  [[nodiscard]] Event lost() const;
  /// With the N(U) of the event before.
  [[nodiscard]] Event copied() const;
  /// With N(U) 0: from another phone, or from one that was switched off.
  [[nodiscard]] Event restarted() const;
  /// On Iu, without the security mode control that goes before such a message.
  [[nodiscard]] Event unprotected() const;
  /// 4.1.1.1.1
  [[nodiscard]] bool needs_security_mode() const;
  [[nodiscard]] Event after(std::chrono::milliseconds time) const;
  [[nodiscard]] Event in_area(std::uint16_t other_lac) const;
};
using Events = std::vector<Event>;

[[nodiscard]] Event up(std::uint32_t tlli, OctetString octets);
[[nodiscard]] Event down(std::uint32_t tlli, OctetString octets);
/// GSUP. Its type says which way it goes.
[[nodiscard]] Event with_hlr(OctetString octets);
[[nodiscard]] Event session(Direction direction, std::uint32_t tlli, OctetString octets);
[[nodiscard]] Event user_data(Direction direction, std::uint32_t tlli);
/// Of IMSI 1. With 0 for the P-TMSI, by the IMSI alone.
[[nodiscard]] Event paging(std::uint32_t own_ptmsi);
/// A SUSPEND and its acknowledgement.
[[nodiscard]] Event suspension(std::uint32_t tlli);
[[nodiscard]] Events operator+(Events first, const Events& second);

inline constexpr std::uint32_t random_tlli = 0x78000001;
inline constexpr std::uint32_t first_ptmsi = 0xc0000001;
inline constexpr std::uint32_t second_ptmsi = 0xc0000002;
[[nodiscard]] constexpr std::uint32_t foreign(std::uint32_t own) { return own & 0xbfffffff; }

/// An attach by IMSI 1 that gives `first_ptmsi`.
[[nodiscard]] Events attached(const Edit& edit_accept = {});
/// With the P-TMSI as an element, so that it is sound in both modes.
[[nodiscard]] OctetString update_from(std::uint32_t own, std::uint8_t type = UpdateType::normal,
                                      const Edit& edit = {});

struct Scenario {
  std::string name;
  Rule rule;
  Kind kind;
  std::string clause;
  /// Its last event proves the fault.
  Events faulty;
  Events sound;
  /// Unknown for both.
  Mode only_in = Mode::unknown;
  /// What keeps the fault a note unless the capture is trusted.
  Doubt doubt_on_gb = Doubt::none;
  Doubt doubt_on_iu = Doubt::none;

  /// It is a fault only once the capture has gone on for so long.
  std::chrono::seconds wait{};
  /// Trust does not lift the doubt.
  bool stays_in_doubt = false;
  /// A security finding that trust makes a violation.
  bool is_breach = false;
  /// It rests on frames that are not there, so without trust it is no finding at all.
  bool needs_trust = false;

  [[nodiscard]] Doubt doubt_in(Mode mode, bool trusted) const {
    return trusted && !stays_in_doubt ? Doubt::none : mode == Mode::gb ? doubt_on_gb : doubt_on_iu;
  }
  [[nodiscard]] Kind kind_in(Mode mode, bool trusted) const {
    return doubt_in(mode, trusted) != Doubt::none ? Kind::note
           : trusted && is_breach                 ? Kind::violation
                                                  : kind;
  }
};

[[nodiscard]] const std::vector<Scenario>& scenarios();

/// On Gb, or on SCCP over M3UA.
[[nodiscard]] Recording record(const Events& events, Mode mode);

}  // namespace gmm::test
