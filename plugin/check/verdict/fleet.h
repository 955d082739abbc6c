// How many phones of each model have which radios.
#pragma once

#include <unordered_map>

#include "gmm/counts.h"
#include "gmm/results.h"

namespace gmm::check {

[[nodiscard]] std::vector<std::string> names_of(Radios radios);
/// Like "GSM, UMTS", or "not declared".
[[nodiscard]] std::string words_for(Radios radios);

class Fleet {
 public:
  /// A phone with an IMSI counts once, however many captures have it.
  void add(const Results& results);

  struct Group {
    Radios radios{};
    SubscriberCounts phones{};
    /// By TAC, which is empty where no IMEI was seen.
    std::map<std::string, SubscriberCounts> models{};
  };
  /// One for each set of radios, those with the oldest radios first. Empty if no phone has declared any.
  [[nodiscard]] std::vector<Group> groups() const;

 private:
  struct Phone {
    std::string tac;
    Radios radios;
  };
  std::unordered_map<std::string, Phone> by_imsi_;
  std::map<std::pair<std::uint8_t, std::string>, std::uint64_t> without_imsi_;
};

}  // namespace gmm::check
