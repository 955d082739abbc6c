#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace gmm::test {

using Path = std::filesystem::path;
using Table = std::vector<std::vector<std::string>>;

[[nodiscard]] Path source_file(const std::string& relative);
[[nodiscard]] Path bin_file(const std::string& name);
/// The folder that GMM_REAL_DATA names; empty if it is not set.
[[nodiscard]] Path real_data();

[[nodiscard]] std::string read_file(const Path& path);
void write_file(const Path& path, const std::string& contents);
[[nodiscard]] std::vector<std::string> split(const std::string& text, char separator);
/// Lines of tab-separated cells.
[[nodiscard]] Table rows_of(const std::string& text);
/// The rows below the heading. Throws if there are none.
[[nodiscard]] Table read_table(const Path& path);

/// A folder that goes with its owner.
class ScratchFolder {
 public:
  ScratchFolder();
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  [[nodiscard]] std::string operator/(const std::string& name) const { return path_ / name; }

 private:
  Path path_;
};

struct Finished {
  int status = 0;
  std::string out;
  std::string errors;
};
using Words = std::vector<std::string>;

/// Runs a program of the build's bin folder, or else of PATH, with `input` as its standard input.
[[nodiscard]] Finished run(Words command, const std::string& input = {});
[[nodiscard]] Words operator+(Words first, const Words& second);

}  // namespace gmm::test
