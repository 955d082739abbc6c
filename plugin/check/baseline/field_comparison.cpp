#include "baseline/field_comparison.h"

#include "baseline/snapshots.h"

namespace gmm::check {
namespace {

struct Sides {
  std::string_view expected, actual;
};
using SidesByName = std::map<std::string_view, Sides>;

void add_side(SidesByName& both, std::string_view lines, std::string_view Sides::*side) {
  while (!lines.empty()) {
    const std::string_view line = take_line(lines).substr(2);
    const std::size_t at = line.find(equals_sign);
    both[line.substr(0, at)].*side = line.substr(at + equals_sign.size());
  }
}

}  // namespace

bool FieldComparison::read_ahead(std::size_t size) {
  while (rest_.size() < size) {
    char piece[1 << 16];
    const std::size_t count = source_(piece, sizeof piece);
    if (count == 0) return false;
    rest_ = buffer_.erase(0, buffer_.size() - rest_.size()).append(piece, count);
  }
  return true;
}

std::optional<std::uint64_t> FieldComparison::next_frame() {
  constexpr std::size_t longest_heading = 32;
  read_ahead(longest_heading);
  return number_after(rest_.substr(0, rest_.find('\n')), "frame ");
}

std::string_view FieldComparison::take_frame(std::string_view likely_lines) {
  static_cast<void>(take_line(rest_));
  read_ahead(likely_lines.size());
  // The frame's lines are indented, so it ends before the first that is not.
  std::size_t size = rest_.starts_with(likely_lines) ? likely_lines.size() : 0;
  while (read_ahead(size + 1) && (rest_[size] == ' ' || (size != 0 && rest_[size - 1] != '\n')))
    size = std::min(rest_.find('\n', size), rest_.size() - 1) + 1;
  const std::string_view lines = rest_.substr(0, size);
  rest_.remove_prefix(size);
  return lines;
}

void FieldComparison::report_frames_before(std::uint64_t frame) {
  for (auto stored = next_frame(); stored && *stored < frame; stored = next_frame())
    report(*stored, take_frame({}), {});
}

void FieldComparison::compare(std::uint64_t frame, std::string_view lines) {
  report_frames_before(frame);
  const std::string_view expected = next_frame() == frame ? take_frame(lines) : std::string_view();
  if (expected != lines) report(frame, expected, lines);
}

void FieldComparison::note_background(std::uint32_t frame) {
  has_background_.resize(std::max(has_background_.size(), std::size_t{frame} + 1));
  has_background_[frame] = true;
}

bool FieldComparison::is_ignored(std::string_view name) const {
  return name.starts_with(finding_prefix) ? ignored_.has_rule(name.substr(finding_prefix.size()))
                                          : ignored_.has_field(name) || ignored_.has_field_by_element(name);
}

void FieldComparison::report(std::uint64_t frame, std::string_view expected_lines,
                             std::string_view actual_lines) const {
  SidesByName both;
  add_side(both, expected_lines, &Sides::expected);
  add_side(both, actual_lines, &Sides::actual);
  // A message that came or went is one difference, not one for each of its fields.
  if (const auto type = both.find("gmm.type");
      type != both.end() && (expected_lines.empty() || actual_lines.empty()))
    both = {*type};
  const bool is_misframed = both.contains(std::string(finding_prefix) + info_of(Rule::misframed_rest).name);
  for (const auto& [name, sides] : both) {
    if (sides.expected == sides.actual || (sides.expected.empty() && !baseline_.knows(name)) ||
        is_ignored(name) || baseline_.excuses_field(name, sides.expected, sides.actual))
      continue;
    // The second edition stored these too, if the same run wrote an HTML report.
    const bool may_be_of_background = name.starts_with("gmm.related.") || name.starts_with("gmm.response_") ||
                                      name == "gmm.retransmission_of";
    if (may_be_of_background && frame < has_background_.size() && has_background_[frame] &&
        sides.actual.size() < sides.expected.size())
      continue;
    if (name.starts_with(finding_prefix) &&
        baseline_.excuses(name.substr(finding_prefix.size()), sides.expected, sides.actual, is_misframed))
      continue;
    const bool is_private = is_private_name(name);
    sink_({frame,
           cli::printable(name),
           {cli::printable(sides.expected), is_private},
           {std::string(sides.actual), is_private}});
  }
}

}  // namespace gmm::check
