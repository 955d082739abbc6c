#include "verdict/choice.h"

#include <algorithm>
#include <charconv>

#include "text_input.h"

namespace gmm::check {
namespace {

struct Form {
  std::string_view prefix;
  const char *name, *needs;
};

constexpr Form forms[] = {{"imsi:", "IMSI",
                           "needs the digits of an IMSI, as in 001010000000001, or one of imei:DIGITS, "
                           "msisdn:DIGITS and ptmsi:HEX"},
                          {"imei:", "IMEI", "imei: needs 14, 15 or 16 digits"},
                          {"msisdn:", "MSISDN", "msisdn: needs a phone number, as in msisdn:+491701234567"},
                          {"ptmsi:", "P-TMSI", "ptmsi: needs 8 hexadecimal digits, as in ptmsi:c0001234"}};

// TS 23.003 6.2: a check digit or a software version may follow them.
constexpr std::size_t imei_digits = 14;

// TS 23.003 2.6: a local or a foreign TLLI has the lower 30 bits of the P-TMSI.
bool is_made_from(std::uint32_t tlli, std::uint32_t ptmsi) {
  return tlli >> 31 == 1 && ptmsi >> 30 == 3 && (tlli | 3U << 30) == ptmsi;
}

}  // namespace

Choice::Choice(const std::string& text) {
  for (const unsigned char letter : text) {
    if (std::string_view(" -./()").find(static_cast<char>(letter)) == std::string_view::npos)
      digits_ += static_cast<char>(std::tolower(letter));
  }
  const auto drop = [&](std::string_view start) {
    const bool is_there = digits_.starts_with(start);
    if (is_there) digits_.erase(0, start.size());
    return is_there;
  };
  const Form* form = std::ranges::find_if(forms, [&](const Form& one) { return drop(one.prefix); });
  if (form != std::end(forms)) by_ = static_cast<By>(form - forms);
  if (by_ == By::msisdn && !drop("+")) drop("00");
  bool is_sound = !digits_.empty() && digits_.find_first_not_of("0123456789") == std::string::npos;
  if (by_ == By::imei) {
    is_sound &= digits_.size() >= imei_digits && digits_.size() <= imei_digits + 2;
    digits_.resize(imei_digits);
  } else if (by_ == By::ptmsi) {
    drop("0x");
    const char* end = digits_.data() + digits_.size();
    is_sound = digits_.size() == 8 && std::from_chars(digits_.data(), end, ptmsi_, 16).ptr == end;
  }
  if (!is_sound)
    throw cli::InputError(std::string("--subscriber ") + forms[static_cast<std::size_t>(by_)].needs);
}

// A national number has a 0 in place of the country code, which has up to three digits (ITU-T E.164).
bool Choice::is_number(std::string_view msisdn) const {
  const std::string_view national = std::string_view(digits_).substr(1);
  return msisdn == digits_ || (digits_[0] == '0' && !national.empty() && msisdn.ends_with(national) &&
                               msisdn.size() - national.size() <= 3);
}

bool Choice::fits(std::string_view imsi, std::string_view imei, std::string_view msisdn) const {
  return by_ == By::imsi   ? imsi == digits_
         : by_ == By::imei ? imei == digits_
                           : by_ == By::msisdn && is_number(msisdn);
}

bool Choice::is_shown_by(const EntryContents& contents) const {
  const auto has = [&](auto member) {
    if (contents.message == nullptr) return false;
    const std::optional<MobileIdentity>& identity = contents.message->*member;
    return identity && (by_ == By::ptmsi ? identity->temporary == ptmsi_
                                         : identity->type != MobileIdentity::imsi &&
                                               identity->digits.view().starts_with(digits_));
  };
  if (by_ == By::imei) return has(&Message::mobile_identity) || has(&Message::imeisv);
  return by_ == By::ptmsi &&
         (is_made_from(contents.report.tlli, ptmsi_) || has(&Message::mobile_identity) ||
          has(&Message::ptmsi) || has(&Message::allocated_ptmsi) || has(&Message::additional_identity));
}

bool Choice::may_fit_later(const MessageReport& report) const {
  return report.subscriber != 0 && (by_ == By::ptmsi || (by_ == By::imsi   ? report.imsi
                                                         : by_ == By::imei ? report.imei
                                                                           : report.msisdn)
                                                            .empty());
}

const char* Choice::name() const { return forms[static_cast<std::size_t>(by_)].name; }

std::string Choice::words_for_no_match() const {
  constexpr const char* hints[] = {
      "If it is an IMEI or a phone number, put imei: or msisdn: before it. --format json lists the "
      "subscribers",
      "A capture has an IMEI only where the network asks for it. --format json lists the subscribers",
      "A capture has the number only on the links to the HLR and the GGSN. Give it with its country code",
      "--format json lists the subscribers"};
  return std::string("no subscriber has that ") + name() + ". " + hints[static_cast<std::size_t>(by_)];
}

}  // namespace gmm::check
