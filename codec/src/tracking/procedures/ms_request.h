// What attach, routing area update, service request and detach by the MS share. The MS runs one at a time.
#pragma once

#include "tracking/procedures/exchange.h"

namespace gmm {

struct MsRequest {
  /// What the answer is checked against. In a request that is cut short, any element may have been there.
  struct Wishes {
    bool power_saving : 1 = false;
    bool extended_drx : 1 = false;
    bool extended_t3312 : 1 = false;
    bool sms_only : 1 = false;
    bool is_imsi_attached_already : 1 = false;
    /// It could not have been sent in Iu mode.
    bool shows_gb_mode : 1 = false;
    bool low_priority : 1 = false;
    bool is_whole : 1 = false;
  };

  Exchange exchange{};
  /// The one before, if it was of the same type and had no answer.
  Exchange rival{};
  Claim claim{};
  /// Of what a retransmission has to repeat.
  std::uint32_t contents = 0;
  /// It has a protocol error.
  bool flawed = false;
  /// It repeats one whose answer was on its way.
  bool has_crossed_its_answer = false;
  /// Its carrier named the routing area of the cell.
  bool names_cell = false;
  /// Its old RAI is that of the cell.
  bool within_stored_area = false;
  /// It is a detach from the non-GPRS services alone.
  bool stays_attached = false;
  /// The carrier shows that its old RAI is not that of the cell.
  bool is_from_new_area = false;
  bool follows_handover = false;
  /// A retransmission has had other octets.
  bool has_changed = false;
  Wishes wishes{};
  std::optional<std::uint16_t> drx{};
  /// The T3312 that it asks for, in seconds, or 0.
  std::uint32_t wanted_t3312 = 0;
  /// The READY timer that it proposes, in seconds.
  std::optional<std::uint32_t> ready_timer{};
  Code key_number{};

  [[nodiscard]] bool has_no_key() const { return key_number == KeySequenceNumber::no_key; }
};

struct RequestKind {
  ProcedureKind kind;
  Variant variant;
  const Timer& timer;
  MessageType accept, reject;
};

enum class Request : std::uint8_t {
  /// A retransmission, or one whose answer came first: it changes nothing.
  spent,
  fresh,
};

[[nodiscard]] inline bool is_paging_response(const Message& request) {
  return request.service_type && request.service_type->type == 2;
}

/// Checks what the request claims, and starts its procedure.
Request on_request(Step& step, const Claim& claim, const RequestKind& kind);
/// The procedure that the MS is waiting in, if it is of this kind.
[[nodiscard]] ProcedureRecord* pending_request(const Step& step, ProcedureKind kind);
[[nodiscard]] ProcedureRecord* pending_request(const Step& step);
/// Says whether the network waits for the MS before it can answer the MS's request.
void hold_up_request(Ledger& ledger, const Phone& phone, bool is_held_up);
/// For a downlink message: whether its cell is in a routing area that the MS has left.
[[nodiscard]] bool is_in_former_area(const Step& step);
/// Links an answer that goes to such a cell to the request that came from there.
bool answers_rival(Step& step, MessageType request);
/// For a rule about the answer to the request.
[[nodiscard]] Grounds grounds_of_request(const Step& step);

}  // namespace gmm
