// Each request for service and each loss in a run, with its time, place and outcome.
#pragma once

#include <array>
#include <unordered_map>

#include "gmm/results.h"

namespace gmm::check {

/// The procedures whose failure leaves a user without service.
inline constexpr ProcedureKind procedures_of_service[] = {
    ProcedureKind::attach, ProcedureKind::routing_area_update, ProcedureKind::service_request,
    ProcedureKind::pdp_activation, ProcedureKind::paging};

/// What a trouble can be concentrated in.
enum class Scope : std::uint8_t { cell, service_area, area, model, apn };
inline constexpr Scope all_scopes[] = {Scope::cell, Scope::service_area, Scope::area, Scope::model,
                                       Scope::apn};
/// Like "tac", as in JSON.
[[nodiscard]] const char* name_of(Scope scope);

/// A subscriber as one capture numbers it. The captures of a run count from 0.
struct Member {
  std::uint32_t capture = 0;
  SubscriberId subscriber = 0;

  bool operator<(const Member& other) const {
    return std::tie(capture, subscriber) < std::tie(other.capture, other.subscriber);
  }
};

/// One such procedure, or a loss. Its texts are numbers for Attempts::name(); 0 is none.
struct Attempt {
  Time time{};
  /// Set for a failure or a loss.
  std::uint32_t reason = 0;
  /// The same in all captures.
  std::uint32_t subscriber = 0;
  Member member{};
  std::array<std::uint32_t, std::size(all_scopes)> places{};
  /// For a loss: that which sets up what is lost.
  ProcedureKind kind{};
  Outcome outcome{};
  bool is_loss = false;
  /// A detach for which no frame shows a reason. An SGSN also tidies up so.
  bool may_be_routine = false;

  [[nodiscard]] std::uint32_t place(Scope scope) const { return places[static_cast<std::size_t>(scope)]; }
};

class Attempts {
 public:
  Attempts() = default;
  // Views point into its names.
  Attempts(Attempts&&) = default;
  Attempts& operator=(Attempts&&) = default;

  /// The parts of a live run number their subscribers alike.
  void add(const Results& results, bool is_part = false);
  /// Puts them in time order.
  void finish();

  [[nodiscard]] const std::vector<Attempt>& all() const { return all_; }
  [[nodiscard]] const std::string& name(std::uint32_t number) const { return names_[number]; }
  /// The code of the service area that has this name.
  [[nodiscard]] std::uint16_t sac(std::uint32_t number) const { return sacs_.at(number); }

 private:
  std::uint32_t number_of(std::string_view name);
  /// Those of its cell, its service area and its routing area.
  std::array<std::uint32_t, 3> places_of(const Procedure& procedure);

  std::vector<Attempt> all_;
  std::deque<std::string> names_ = {""};
  std::unordered_map<std::string_view, std::uint32_t> numbers_;
  /// By the cell and the areas as numbers, so that each is named once.
  std::map<std::array<std::uint64_t, 4>, std::array<std::uint32_t, 3>> places_;
  std::map<std::uint32_t, std::uint16_t> sacs_;
  std::uint32_t captures_ = 0;
  /// By IMSI, so that a phone is one in all captures.
  std::unordered_map<std::string, std::uint32_t> subscribers_;
};

}  // namespace gmm::check
