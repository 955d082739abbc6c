// A baseline file of either format. docs/baselines.md describes them.
#pragma once

#include <map>

#include "base/spool.h"
#include "baseline/ignored.h"

namespace gmm::check {

enum class BaselineFormat : std::uint8_t { fields = 1, behaviour = 2 };

[[nodiscard]] std::string baseline_header(BaselineFormat format, const Ignored& ignored);
[[nodiscard]] std::string baseline_capture(const std::string& name);
[[nodiscard]] std::string baseline_end(BaselineFormat format);

/// The version in the first statement. Empty if that is not a baseline's.
[[nodiscard]] std::optional<std::uint64_t> read_baseline_version(cli::LineReader& lines);

class Baseline {
 public:
  /// Reads and checks all of it. Throws InputError with the line at fault.
  explicit Baseline(cli::ByteSource source);

  [[nodiscard]] BaselineFormat format() const { return format_; }
  [[nodiscard]] bool has(const std::string& capture) const { return parts_.contains(capture); }
  /// In the order of the file.
  [[nodiscard]] std::vector<std::string> captures() const;
  /// Whether it has the capture, but no GMM message of it.
  [[nodiscard]] bool has_as_empty(const std::string& capture) const {
    return has(capture) && !parts_.at(capture).has_gmm;
  }
  /// Whether this release stores the same things, so that its captures can stand beside new ones.
  [[nodiscard]] bool is_up_to_date() const;
  /// What is stored for the capture, without comments, and with two spaces before what is indented.
  [[nodiscard]] cli::ByteSource lines_of(const std::string& capture) const;

  /// Whether the release that wrote it could have stored this field or "finding RULE".
  [[nodiscard]] bool knows(std::string_view name) const { return known_.contains(name); }
  /// That of the rules which it was written with.
  [[nodiscard]] unsigned edition() const { return edition_; }
  /// Whether a finding that is stored and one that is found, given by their values, count as the same
  /// although they are not: the rules have changed since, and would explain it. Either value may be empty.
  [[nodiscard]] bool excuses(std::string_view rule, std::string_view stored, std::string_view found,
                             bool is_misframed) const;
  /// Likewise for a field, or for the `procedure` of a story.
  [[nodiscard]] bool excuses_field(std::string_view name, std::string_view stored,
                                   std::string_view found) const;
  /// What it was told to ignore when it was written.
  [[nodiscard]] const std::vector<std::string>& ignored() const { return ignored_; }

 private:
  struct Part {
    std::size_t start, end, place;
    bool has_gmm = false;
  };
  /// Both return what is wrong with a line within a capture, or null.
  const char* add_line_of_fields(std::string_view line);
  const char* add_line_of_behaviour(std::string_view line);
  void store_last_lines();
  [[nodiscard]] std::size_t size_of_lines() const { return lines_.size() + last_lines_.size(); }
  void add_names(std::string_view list, std::string_view prefix);

  BaselineFormat format_{};
  unsigned edition_ = 1;
  std::set<std::string, std::less<>> known_;
  std::vector<std::string> ignored_;
  std::map<std::string, Part> parts_;
  Spool lines_;
  /// On their way to `lines_`, which takes large pieces faster.
  std::string last_lines_;
  /// The last frame of the capture, or whether it has a subscriber (1) and a message (2).
  std::uint64_t position_ = 0;
};

/// The number after a word, as in "frame 5".
[[nodiscard]] std::optional<std::uint64_t> number_after(std::string_view line, std::string_view prefix);
/// Removes the first line from the text, and returns it.
[[nodiscard]] std::string_view take_line(std::string_view& text);

inline constexpr std::string_view equals_sign = " = ";

}  // namespace gmm::check
