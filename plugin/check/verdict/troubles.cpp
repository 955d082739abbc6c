#include "verdict/troubles.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "base/wording.h"
#include "tracking/ledger/windows.h"

namespace gmm::check {
namespace {

constexpr std::size_t most_troubles = 5, most_of_one_reason = 3, most_reasons = 20, places_tried = 2;
/// A cause that fails this share of all attempts is a trouble, wherever it strikes.
constexpr double widespread_share = 0.05;
/// Within one place or time it takes more, and several phones, since one can fail all day by itself.
constexpr double concentrated_share = 0.2;
constexpr std::uint64_t fewest_subscribers = 5;
/// A network takes a context away now and then for a good reason.
constexpr std::uint64_t fewest_losses = 5;
/// As a log-likelihood ratio. By chance, the best of a million places and times stays below it.
constexpr double least_surprise = 16;

struct Tally {
  std::uint64_t failures = 0, attempts = 0;

  [[nodiscard]] double share() const {
    return attempts != 0 ? static_cast<double>(failures) / static_cast<double>(attempts) : 0;
  }
  [[nodiscard]] double log_likelihood() const {
    if (failures == 0 || failures == attempts) return 0;
    return static_cast<double>(attempts) *
           (share() * std::log(share()) + (1 - share()) * std::log(1 - share()));
  }
};

/// How much better the counts fit if the part fails more often than the rest.
double surprise_of(const Tally& part, const Tally& whole) {
  const Tally rest{whole.failures - part.failures, whole.attempts - part.attempts};
  return part.share() > rest.share() ? part.log_likelihood() + rest.log_likelihood() - whole.log_likelihood()
                                     : 0;
}

/// Some of the attempts, in time order.
using Sample = std::vector<const Attempt*>;

struct Suspect {
  std::optional<Scope> scope{};
  std::uint32_t place = 0;
  Sample attempts{};
  double surprise = 0;
};

/// Looks into one reason. Failures are held against all requests, and losses against all that was set up.
class Inquiry {
 public:
  Inquiry(const Attempts& attempts, std::uint32_t reason) : attempts_(attempts), reason_(reason) {
    unsigned kinds = 0;
    for (const Attempt& attempt : attempts.all()) {
      if (attempt.reason != reason) continue;
      kinds |= 1U << static_cast<unsigned>(attempt.kind);
      is_of_losses_ = attempt.is_loss;
      if (attempt.may_be_routine) least_share_ = concentrated_share;
    }
    for (const Attempt& attempt : attempts.all()) {
      const bool is_alike =
          is_of_losses_ ? fails(&attempt) || (!attempt.is_loss && attempt.outcome == Outcome::accepted)
                        : !attempt.is_loss;
      if (is_alike && (kinds >> static_cast<unsigned>(attempt.kind) & 1) != 0) rest_.push_back(&attempt);
    }
  }

  /// Each call leaves out the attempts that an earlier one has named.
  std::optional<CommonFailure> next() {
    Suspect found = most_surprising();
    if (found.attempts.empty()) found.attempts = of_kinds_that_fail_widely();
    if (tally_of(found.attempts).failures < (is_of_losses_ ? fewest_losses : 1)) return {};
    Sample named = found.attempts, rest;
    std::ranges::set_difference(rest_, named, std::back_inserter(rest));
    rest_ = std::move(rest);
    CommonFailure trouble{.reason = attempts_.name(reason_),
                          .attempts = named.size(),
                          .subscribers = subscribers_in(named),
                          .scope = found.scope,
                          .place = attempts_.name(found.place)};
    std::erase_if(named, [&](const Attempt* attempt) { return !fails(attempt); });
    trouble.failures = named.size();
    if (found.scope == Scope::service_area) trouble.sac = attempts_.sac(found.place);
    for (const Attempt* attempt : named) trouble.members.insert(attempt->member);
    trouble.from = named.front()->time;
    trouble.until = named.back()->time;
    for (const ProcedureKind kind : procedures_of_service) {
      if (std::ranges::count(named, kind, &Attempt::kind) != 0) trouble.kinds.push_back(kind);
    }
    if (is_of_losses_) {
      trouble.sort = CommonFailure::Sort::losses;
      trouble.kinds = {named[0]->kind == ProcedureKind::attach ? ProcedureKind::detach
                                                               : ProcedureKind::pdp_deactivation};
      trouble.attempts = trouble.failures;
    }
    return trouble;
  }

 private:
  [[nodiscard]] bool fails(const Attempt* attempt) const { return attempt->reason == reason_; }
  [[nodiscard]] Tally tally_of(const Sample& sample) const {
    return {static_cast<std::uint64_t>(std::ranges::count(sample, reason_, &Attempt::reason)), sample.size()};
  }
  [[nodiscard]] std::uint64_t subscribers_in(const Sample& sample) const {
    std::set<std::uint32_t> subscribers;
    for (const Attempt* attempt : sample) {
      if (fails(attempt)) subscribers.insert(attempt->subscriber);
    }
    return subscribers.size();
  }

  [[nodiscard]] Sample of_kinds_that_fail_widely() const {
    std::array<Tally, static_cast<std::size_t>(last_procedure_kind) + 1> by_kind{};
    const auto tally_for = [&](const Attempt* attempt) -> Tally& {
      return by_kind[static_cast<std::size_t>(attempt->kind)];
    };
    for (const Attempt* attempt : rest_) {
      ++tally_for(attempt).attempts;
      tally_for(attempt).failures += fails(attempt) ? 1 : 0;
    }
    Sample sample;
    std::ranges::copy_if(rest_, std::back_inserter(sample),
                         [&](const Attempt* attempt) { return tally_for(attempt).share() >= least_share_; });
    return sample;
  }

  /// The stretch of time in which the failures most outweigh this share of the attempts.
  [[nodiscard]] Sample densest_stretch(const Sample& sample, double share) const {
    double best = 0, sum = 0;
    auto first = sample.begin(), last = first, start = first;
    for (auto attempt = sample.begin(); attempt != sample.end(); ++attempt) {
      if (sum <= 0) std::tie(sum, start) = std::pair(0, attempt);
      sum += (fails(*attempt) ? 1 : 0) - share;
      if (sum > best) std::tie(best, first, last) = std::tuple(sum, start, attempt + 1);
    }
    return {first, last};
  }

  /// The retries of one phone are no news, so each subscriber weighs as one failure.
  [[nodiscard]] double weighed_surprise(const Sample& sample, const Tally& whole) const {
    const Tally part = tally_of(sample);
    const std::uint64_t subscribers = subscribers_in(sample);
    if (subscribers < fewest_subscribers || part.share() < concentrated_share) return 0;
    return surprise_of(part, whole) * static_cast<double>(subscribers) / static_cast<double>(part.failures);
  }

  /// Tries it as it is, and cut down to its worst time.
  void consider(Suspect suspect, const Tally& whole, Suspect& best) const {
    const double share = tally_of(suspect.attempts).share();
    Sample stretch = densest_stretch(suspect.attempts, std::min(3 * share, (1 + share) / 2));
    stretch = densest_stretch(suspect.attempts, (tally_of(stretch).share() + share) / 3);
    suspect.surprise = weighed_surprise(suspect.attempts, whole);
    // The time counts only if it says much more than the place alone.
    if (const double surprise = weighed_surprise(stretch, whole);
        surprise > suspect.surprise + (suspect.surprise > least_surprise ? least_surprise : 0)) {
      suspect.attempts = std::move(stretch);
      suspect.surprise = surprise;
    }
    if (suspect.surprise > best.surprise) best = std::move(suspect);
  }

  [[nodiscard]] std::vector<std::uint32_t> worst_places(Scope scope, const Tally& whole) const {
    std::vector<Tally> tallies;
    for (const Attempt* attempt : rest_) {
      tallies.resize(std::max<std::size_t>(tallies.size(), attempt->place(scope) + 1));
      ++tallies[attempt->place(scope)].attempts;
      tallies[attempt->place(scope)].failures += fails(attempt) ? 1 : 0;
    }
    std::multimap<double, std::uint32_t, std::greater<>> ranked;
    for (std::uint32_t place = 1; place < tallies.size(); ++place) {
      // The only cell or model that the capture names singles nothing out.
      if (tallies[place].failures >= fewest_subscribers &&
          tallies[place].attempts + tallies[0].attempts < whole.attempts)
        ranked.emplace(surprise_of(tallies[place], whole), place);
    }
    std::vector<std::uint32_t> places;
    for (const auto& [surprise, place] : ranked) {
      if (places.size() < places_tried) places.push_back(place);
    }
    return places;
  }

  [[nodiscard]] Suspect most_surprising() const {
    const Tally whole = tally_of(rest_);
    Suspect best{.surprise = least_surprise};
    if (subscribers_in(rest_) < fewest_subscribers) return best;
    consider({.attempts = rest_}, whole, best);
    for (const Scope scope : all_scopes) {
      for (const std::uint32_t place : worst_places(scope, whole)) {
        Suspect suspect{scope, place};
        std::ranges::copy_if(rest_, std::back_inserter(suspect.attempts),
                             [&](const Attempt* attempt) { return attempt->place(scope) == place; });
        consider(std::move(suspect), whole, best);
      }
    }
    return best;
  }

  const Attempts& attempts_;
  std::uint32_t reason_;
  bool is_of_losses_ = false;
  double least_share_ = widespread_share;
  Sample rest_;
};

}  // namespace

const char* name_of(CommonFailure::Sort sort) {
  constexpr const char* names[] = {"failures", "losses", "loop"};
  return names[static_cast<std::size_t>(sort)];
}

std::string CommonFailure::sentence() const {
  constexpr const char* prepositions[] = {" in the cell ", " in the service area ", " in the routing area ",
                                          " of phones with the TAC ", " for the APN "};
  std::string names;
  for (const ProcedureKind kind : kinds) names.append(names.empty() ? "" : " and ").append(name_of(kind));
  const std::string where = scope ? prepositions[static_cast<std::size_t>(*scope)] + place : "";
  const std::string count = std::to_string(failures);
  const std::string what =
      sort == Sort::failures ? count + " of " + counted(attempts, names + " procedure") + where + " failed"
      : sort == Sort::losses ? counted(failures, name_of_loss(kinds.at(0))) + where + " were lost"
      : kinds.at(0) == ProcedureKind::pdp_deactivation
          ? count + " contexts were lost in quick succession"
          : count + ' ' + names + " procedures came in quick succession";
  const std::string day = clock_text(from, "%F");
  const bool is_instant = clock_text(from) == clock_text(until);
  return what + (is_instant ? " at " : " from ") + clock_text(from) +
         (is_instant ? "" : " to " + clock_text(until, clock_text(until, "%F") == day ? "%T" : "%F %T")) +
         " UTC, for " + counted(subscribers, "subscriber") + ". " +
         static_cast<char>(std::toupper(reason.at(0))) + reason.substr(1) +
         (reason.ends_with('.') ? "" : ".");
}

void add_trouble(std::vector<CommonFailure>& troubles, CommonFailure later) {
  const auto same = std::ranges::find_if(troubles, [&](const CommonFailure& earlier) {
    return std::tie(earlier.reason, earlier.kinds, earlier.scope, earlier.place) ==
               std::tie(later.reason, later.kinds, later.scope, later.place) &&
           later.from > earlier.until && later.from - earlier.until < window::same_trouble;
  });
  if (same != troubles.end()) {
    same->failures += later.failures;
    same->attempts += later.attempts;
    // They may be the same phones.
    same->subscribers = std::max(same->subscribers, later.subscribers);
    same->until = later.until;
  } else {
    troubles.push_back(std::move(later));
  }
  std::ranges::stable_sort(troubles, std::greater(), &CommonFailure::failures);
  troubles.resize(std::min(troubles.size(), most_troubles));
}

std::vector<CommonFailure> find_troubles(const Attempts& attempts) {
  std::map<std::uint32_t, std::uint64_t> counts;
  for (const Attempt& attempt : attempts.all()) {
    if (attempt.reason != 0) ++counts[attempt.reason];
  }
  std::vector<std::pair<std::uint32_t, std::uint64_t>> reasons(counts.begin(), counts.end());
  std::ranges::stable_sort(reasons, std::greater(), [](auto& reason) { return reason.second; });
  reasons.resize(std::min(reasons.size(), most_reasons));
  std::vector<CommonFailure> troubles;
  for (const auto& [reason, count] : reasons) {
    Inquiry inquiry(attempts, reason);
    for (std::size_t turn = 0; turn < most_of_one_reason; ++turn) {
      auto trouble = inquiry.next();
      if (!trouble) break;
      troubles.push_back(std::move(*trouble));
    }
  }
  std::ranges::stable_sort(troubles, std::greater(), &CommonFailure::failures);
  troubles.resize(std::min(troubles.size(), most_troubles));
  return troubles;
}

}  // namespace gmm::check
