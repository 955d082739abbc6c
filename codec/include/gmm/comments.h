// The pcapng comments of an export. It lacks frames that its findings rest on, and others that excused a
// message, so each frame says what the original showed.
#pragma once

#include <string>
#include <vector>

#include "gmm/results.h"

namespace gmm {

/// The first comment of each frame.
[[nodiscard]] std::string comment_on_origin(std::string_view frame_name);
/// `frame_name` is that of Finding::frame().
[[nodiscard]] std::string comment_on(const Finding& finding, std::string_view frame_name);
[[nodiscard]] std::string comment_on(const Procedure& failed, std::string_view frame_name);

/// What the comments of one frame say.
class OriginalFindings {
 public:
  void read(std::string_view comment);
  [[nodiscard]] bool is_of_export() const { return is_of_export_; }
  /// Takes from the findings across messages each charge that the original did not make.
  void restrain(MessageReport& report) const;

 private:
  bool is_of_export_ = false;
  std::vector<std::pair<Rule, Kind>> findings_;
};

}  // namespace gmm
