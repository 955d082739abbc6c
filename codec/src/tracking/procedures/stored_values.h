// What the MS and the network have stored, and must keep to wherever they send it. Messages set and delete
// the values. The P-TMSI with its signature and RAI is in `Identities`, since subscribers are found by it.
#pragma once

#include <array>

#include "tracking/procedures/exchange.h"

namespace gmm {

enum class Value : std::uint8_t {
  // In the MS
  key_number,
  has_tmsi,
  /// It counts only while `has_tmsi` is from the same message.
  tmsi,
  /// Cause 2 has made the SIM invalid for non-GPRS services.
  cs_is_barred,
  /// A digest of the last RAND whose response it keeps (4.7.7.2).
  answered_rand,
  /// The accept on this connection said "no follow-on proceed".
  must_await_release,
  imsi_attach_is_due,
  emm_combined_procedures,
  has_usim,
  mbms_is_offered,
  /// In seconds: the least that the MS may be using.
  t3302,
  t3312,
  /// The cipher of a PS handover whose update is still to be decided (4.7.7c).
  handover_cipher,
  /// In seconds: the most that it may be using.
  longest_t3312,
  // In both
  ready_timer,
  /// No cipher is agreed.
  is_in_clear,
  // In the network
  drx,
};

struct Known {
  /// 0 while the value is not known.
  MessageId set_in = 0;
  std::uint32_t value = 0;

  explicit operator bool() const { return set_in != 0; }
  [[nodiscard]] bool is(std::uint32_t other) const { return set_in != 0 && value == other; }
  [[nodiscard]] bool is_not(std::uint32_t other) const { return set_in != 0 && value != other; }
};

class StoredValues {
 public:
  Known& operator[](Value value) { return known_[static_cast<std::size_t>(value)]; }
  const Known& operator[](Value value) const { return known_[static_cast<std::size_t>(value)]; }
  void forget(std::initializer_list<Value> values) {
    for (const Value value : values) (*this)[value] = {};
  }

 private:
  std::array<Known, static_cast<std::size_t>(Value::drx) + 1> known_{};
};

// What sets and deletes them (stored_values.cpp)
void store_from_request(Step& step, const Claim& claim);
void store_from_accept(Step& step, bool answers_request);
/// For a reject, or a detach by the network.
void store_from_refusal(Step& step, const Reaction& reaction);
void announce_handover(Step& step, std::uint8_t cipher);
void complete_handover(Step& step);
/// In seconds. Empty where the message has none.
[[nodiscard]] std::optional<std::uint32_t> ready_timer_in(const Message& message,
                                                          const std::optional<GprsTimer>& timer);
/// What of it the network must pass on.
[[nodiscard]] std::optional<std::uint16_t> drx_to_store(const DrxParameter* drx);

// Where they are compared (stored_value_rules.cpp)
/// For a new request, while the one before is still the phone's.
void check_stored_values(Step& step, const Claim& claim);
void check_gsm_challenge_on_iu(Step& step, MessageId challenge);
/// Whether a frame from the SGSN has another DRX parameter than the phone's.
[[nodiscard]] bool has_stale_drx(const Ledger& ledger, const Phone& phone, Time time,
                                 const DrxParameter& drx);
void report_stale_drx(Step& step);

}  // namespace gmm
