#pragma once

#include <nlohmann/json_fwd.hpp>

#include "support/files.h"
#include "support/recording.h"

namespace gmm::test {

/// The output of tshark with the built plugin. Throws if tshark fails, complains, or lacks the plugin.
[[nodiscard]] std::string tshark(const Words& arguments);
/// One row for each frame. The names are separated by spaces.
[[nodiscard]] Table fields(const Path& capture, const std::string& names, const Words& options = {});
[[nodiscard]] Table fields(const Recording& recording, const std::string& names, const Words& options = {});
/// The cells of one column that are not empty, separated by spaces.
[[nodiscard]] std::string column(const Table& table, std::size_t index = 0);

/// The JSON report of gmm-check.
[[nodiscard]] nlohmann::json json_report(const Words& arguments);

/// The counts of `-z gmm,tree` by their path, such as "Procedures/attach/accepted"; 0 for one that is not
/// there.
class Statistics {
 public:
  explicit Statistics(const Path& capture, const Words& options = {});
  [[nodiscard]] long operator[](const std::string& path) const;

 private:
  Table counts_;
};

[[nodiscard]] Path testdata(const std::string& name);
/// A recording of osmo-sgsn with its HLR and GGSN.
[[nodiscard]] Path core_case(const std::string& name);
[[nodiscard]] std::vector<Path> all_testdata();

inline const Words trusting = {"-o", "gmm.trust_capture:TRUE"};
inline const Words replacing = {"-o", "gmm.replace_builtin:TRUE"};

}  // namespace gmm::test
