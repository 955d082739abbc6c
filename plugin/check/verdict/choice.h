// Whom --subscriber means.
#pragma once

#include <string>

#include "gmm/results.h"

namespace gmm::check {

class Choice {
 public:
  /// Takes an IMSI, or "imei:", "msisdn:" or "ptmsi:" with its value. Throws InputError.
  explicit Choice(const std::string& text);

  [[nodiscard]] bool fits(std::string_view imsi, std::string_view imei, std::string_view msisdn) const;
  /// Whether an entry shows what its subscriber may no longer have in the end: a P-TMSI, or a handset.
  [[nodiscard]] bool is_shown_by(const EntryContents& contents) const;
  /// Whether a later frame may still show that this is the subscriber.
  [[nodiscard]] bool may_fit_later(const MessageReport& report) const;
  /// Like "IMEI".
  [[nodiscard]] const char* name() const;
  /// With the cure.
  [[nodiscard]] std::string words_for_no_match() const;

 private:
  enum class By : std::uint8_t { imsi, imei, msisdn, ptmsi };

  [[nodiscard]] bool is_number(std::string_view msisdn) const;

  By by_ = By::imsi;
  std::string digits_;
  std::uint32_t ptmsi_ = 0;
};

}  // namespace gmm::check
