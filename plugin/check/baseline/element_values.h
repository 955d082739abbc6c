// The value of an element as a baseline of behaviour has it: in hex, or as a word for what changes with each
// run.
#pragma once

#include <unordered_map>

#include "baseline/ignored.h"
#include "gmm/results.h"

namespace gmm::check {

[[nodiscard]] std::string stored_value(const Message& message, const Part& part, Bytes octets,
                                       const SubscriberName& sender);

/// What a stored value means to this release.
struct Reading {
  /// Like "54 min".
  std::string summary{};
  /// The fields that were sent and are not ignored, by name.
  std::map<std::string, std::string> fields{};
  /// Equal for values that do not differ.
  std::string essence{};
  bool is_ignored = false;
  /// It may name a phone or hold a secret.
  bool is_private = false;
};

class Readings {
 public:
  explicit Readings(const Ignored& ignored) : ignored_(ignored) {}

  /// The result lasts as long as this.
  const Reading& of(std::string_view name, std::string_view value, Direction direction);

 private:
  const Ignored& ignored_;
  std::unordered_map<std::string, Reading> known_;
  std::string key_;
};

}  // namespace gmm::check
