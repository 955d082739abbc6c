// Iu signalling around GMM messages: connections, and which end is the radio network.
#pragma once

#include <cstdint>
#include <optional>
#include <unordered_map>

#include "gmm/context.h"
#include "gmm/mix.h"

namespace gmm {

/// TS 25.413 9.3.6
namespace ranap {

enum ProcedureCode : std::uint8_t {
  rab_assignment = 0,
  iu_release = 1,
  relocation_request = 3,
  security_mode = 6,
  reset = 9,
  iu_release_request = 11,
  paging = 14,
  common_id = 15,
  initial_message = 19,
  direct_transfer = 20,
  reset_resource = 27,
  reroute_nas_request = 49,
};

enum ElementId : std::uint16_t {
  domain = 3,
  cause = 4,
  lai = 15,
  nas_pdu = 16,
  permanent_identity = 23,
  failed_rab = 34,
  failed_rabs = 35,
  rac = 55,
  sai = 58,
  sapi = 59,
  temporary_identity = 64,
  reset_list = 77,
  reset_item = 78,
  connection_id = 79,
  redirection_indication = 129,
  bss_container = 162,
};

/// The commonest procedures. The scanner reads all that it needs of them without another decoder.
inline constexpr ProcedureCode self_contained_procedures[] = {iu_release, security_mode, common_id,
                                                              initial_message, direct_transfer};

}  // namespace ranap

/// One SCCP, SUA or RUA message, with the RANAP procedure that it carries.
struct IuSignal {
  enum class Transport : std::uint8_t { sccp, sua, rua };

  Transport transport = Transport::sccp;
  /// Any numbers that tell the nodes apart: point codes, or a hash of address and port.
  std::uint64_t from = 0;
  std::uint64_t to = 0;
  /// The message type of SCCP or SUA, or the procedure code of RUA.
  std::optional<std::uint32_t> type{};
  std::optional<std::uint32_t> source_reference{}, destination_reference{};
  /// RUA has one context for both directions and both domains.
  std::optional<std::uint32_t> context{}, domain{};
  std::optional<std::uint32_t> ranap_procedure{};
  /// RANAP's own number for a connection: the one that it opens, or the one that it resets.
  std::optional<std::uint32_t> connection_id{};
  bool names_packet_domain = false;
  /// RANAP gives a SAPI with downlink messages only, and a location with uplink ones.
  bool has_sapi = false;
  bool has_location = false;
  /// The alternatives of RANAP-PDU.
  enum class Outcome : std::uint8_t { initiating, successful, unsuccessful, other };
  Outcome ranap_outcome = Outcome::initiating;

  enum class Step : std::uint8_t { none, request, confirm, data, release };
  [[nodiscard]] Step step() const;
  [[nodiscard]] bool is_initial_message() const { return ranap_procedure == ranap::initial_message; }
  /// The radio network asks for it, as when it has lost the MS.
  [[nodiscard]] bool is_release_request() const { return ranap_procedure == ranap::iu_release_request; }
  [[nodiscard]] bool is_reset() const {
    return names_packet_domain && ranap_outcome == Outcome::initiating &&
           (ranap_procedure == ranap::reset || (ranap_procedure == ranap::reset_resource && connection_id));
  }
  [[nodiscard]] bool is_security_mode() const { return ranap_procedure == ranap::security_mode; }
};

/// Learns from Initial UE Messages which way is up.
class IuRoles {
 public:
  /// Returns what the signal tells about a GMM message in it. Show it every signal.
  Context observe(const IuSignal& signal);
  /// Forgets the roles if it knows those of more nodes. The next connection shows them again.
  void keep_about(std::size_t entries) {
    if (directions_.size() > entries) directions_.clear();
  }

 private:
  /// By sender and receiver; a pair is here once it has been seen.
  std::unordered_map<std::uint64_t, Direction> directions_;
};

}  // namespace gmm
