// Each request for service in a run, with its time, place and outcome.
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
enum class Scope : std::uint8_t { cell, area, model, apn };
inline constexpr Scope all_scopes[] = {Scope::cell, Scope::area, Scope::model, Scope::apn};
/// Like "tac", as in JSON.
[[nodiscard]] const char* name_of(Scope scope);

/// One such procedure. Its texts are numbers for Attempts::name(); 0 is none.
struct Attempt {
  Time time{};
  /// Set for a failure.
  std::uint32_t reason = 0;
  std::uint32_t subscriber = 0;
  std::array<std::uint32_t, std::size(all_scopes)> places{};
  ProcedureKind kind{};
  Outcome outcome{};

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

 private:
  std::uint32_t number_of(std::string_view name);
  /// Those of its cell and its routing area.
  std::pair<std::uint32_t, std::uint32_t> places_of(const Procedure& procedure);

  std::vector<Attempt> all_;
  std::deque<std::string> names_ = {""};
  std::unordered_map<std::string_view, std::uint32_t> numbers_;
  /// By the cell and the area as numbers, so that each is named once.
  std::map<std::array<std::uint64_t, 3>, std::pair<std::uint32_t, std::uint32_t>> places_;
  /// By IMSI, so that a phone is one in all captures.
  std::unordered_map<std::string, std::uint32_t> subscribers_;
};

}  // namespace gmm::check
