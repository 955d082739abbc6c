#include "capture_check.h"

#include "gmm/message.h"

namespace gmm::check {
namespace {

std::string why_empty(const Totals& totals) {
  const std::string none = "no GMM message was found in " + std::to_string(totals.frames) + " frames. ";
  if (totals.ciphered_frames != 0) {
    return none + std::to_string(totals.ciphered_frames) +
           " signalling frames are ciphered: give --keys, capture the vectors too, or pass --allow-empty";
  }
  if (totals.cut_frames != 0)
    return none + std::to_string(totals.cut_frames) +
           " frames are cut by the snapshot length: capture whole frames, or pass --allow-empty";
  return none +
         "If tshark needs an option to decode the carrier, add it after --. If no GMM is expected, pass "
         "--allow-empty";
}

class Checker {
 public:
  Checker(const Policy& policy, const Capture& capture, Listener& listener, Spool* record)
      : policy_(policy), file_(cli::printable(capture.path)), listener_(listener), record_(record) {
    if (record != nullptr) record->write(baseline_capture(capture.key));
    if (policy.baseline == nullptr) return;
    if (!policy.baseline->has(capture.key)) {
      difference({0, "the capture", "", "present; store it with --update"});
      return;
    }
    comparison_.emplace(*policy.baseline, capture.key,
                        [this](const Difference& found) { difference(found); });
  }

  void frame(const Frame& frame) {
    Totals& totals = result_.totals;
    ++totals.frames;
    totals.messages += frame.messages;
    totals.ciphered_frames += frame.ciphered ? 1 : 0;
    totals.cut_frames += frame.cut_by_capture ? 1 : 0;
    has_elements_ |= frame.has_elements;
    for (const FrameFinding& found : frame.findings) finding(found);
    if (record_ != nullptr) record_->write(baseline_frame(frame.snapshot));
    if (comparison_) comparison_->compare(frame.snapshot);
  }

  CaptureResult finish(const std::optional<std::string>& error) {
    const Totals& totals = result_.totals;
    if (error) {
      result_.error = *error;
    } else if (totals.messages == 0 && !policy_.allow_empty &&
               (!has_elements_ || totals.ciphered_frames != 0)) {
      result_.error = why_empty(totals);
    } else if (comparison_) {
      comparison_->finish();
    }
    result_.totals.unchecked_files = result_.error.empty() ? 0 : 1;
    return result_;
  }

 private:
  bool is_known_trait(const FrameFinding& found) {
    const RuleInfo* rule = find_rule(found.rule);
    // Subscriber 0 stands for any number of phones, so each of its violations counts.
    if (rule == nullptr || !is_standing_trait(rule->rule) ||
        (found.subscriber == 0 && found.kind == name_of(Kind::violation)))
      return false;
    return !traits_.emplace(found.subscriber, found.rule + ' ' + found.kind).second;
  }

  void finding(const FrameFinding& found) {
    if (found.repeated || is_known_trait(found)) return;
    if (policy_.ignored_rules.contains(found.rule)) {
      ++result_.totals.ignored;
      return;
    }
    for (std::size_t kind = 0; kind < result_.totals.findings.size(); ++kind) {
      if (found.kind == name_of(static_cast<Kind>(kind))) ++result_.totals.findings[kind];
    }
    const bool fails = policy_.failing_kinds.contains(found.kind);
    result_.totals.failing += fails ? 1 : 0;
    if (found.rule == info_of(Rule::message_too_long).name) {
      result_.error = "frame " + std::to_string(found.frame) + " has a message over the limit of " +
                      std::to_string(longest_message) + " octets. To pass over it, add --ignore " +
                      found.rule;
    }
    listener_.finding(file_, found, fails);
  }

  void difference(const Difference& found) {
    if (found.name.starts_with(finding_prefix) &&
        policy_.ignored_rules.contains(found.name.substr(finding_prefix.size())))
      return;
    ++result_.totals.differences;
    listener_.difference(file_, found);
  }

  const Policy& policy_;
  std::string file_;
  Listener& listener_;
  Spool* record_;
  std::optional<Comparison> comparison_;
  CaptureResult result_;
  std::set<std::pair<std::uint64_t, std::string>> traits_;
  bool has_elements_ = false;
};

}  // namespace

CaptureResult check_capture(const Policy& policy, const Capture& capture, Listener& listener, Spool* record,
                            std::atomic<std::uint64_t>& progress) {
  Checker checker(policy, capture, listener, record);
  try {
    return checker.finish(read_capture(policy.tshark, capture.path, [&](const Frame& frame) {
      ++progress;
      checker.frame(frame);
    }));
  } catch (const cli::InputError& error) {
    return checker.finish(error.what());
  }
}

}  // namespace gmm::check
