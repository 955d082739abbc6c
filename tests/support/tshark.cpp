#include "support/tshark.h"

#include <nlohmann/json.hpp>

#include <algorithm>

namespace gmm::test {

std::string tshark(const Words& arguments) {
  // tshark refuses the preference unless the plugin is loaded.
  const Finished result = run(Words{"gmm-tshark", "-n", "-o", "gmm.track_procedures:TRUE"} + arguments);
  const bool complains =
      result.errors.find("gmm") != std::string::npos || result.errors.find("GMM") != std::string::npos;
  if (result.status != 0 || complains)
    throw std::runtime_error("tshark ended with " + std::to_string(result.status) + ": " + result.errors);
  return result.out;
}

Table fields(const Path& capture, const std::string& names, const Words& options) {
  Words arguments = {"-r", capture, "-T", "fields"};
  for (const std::string& name : split(names, ' ')) arguments.insert(arguments.end(), {"-e", name});
  return rows_of(tshark(arguments + options));
}

Table fields(const Recording& recording, const std::string& names, const Words& options) {
  const ScratchFolder folder;
  recording.save(folder / "capture");
  return fields(folder / "capture", names, options);
}

std::string column(const Table& table, std::size_t index) {
  std::string cells;
  for (const Words& row : table) {
    if (!row.at(index).empty()) cells.append(cells.empty() ? "" : " ").append(row[index]);
  }
  return cells;
}

Statistics::Statistics(const Path& capture, const Words& options) {
  Words path;
  for (const std::string& line :
       split(tshark(Words{"-r", capture, "-q", "-z", "gmm,tree"} + options), '\n')) {
    const auto depth = line.find_first_not_of(' ');
    const auto gap = line.find("  ", depth);
    if (gap == std::string::npos) continue;
    path.resize(depth);
    path.push_back((path.empty() ? "" : path.back() + '/') + line.substr(depth, gap - depth));
    counts_.push_back({path.back(), line.substr(gap)});
  }
}

long Statistics::operator[](const std::string& path) const {
  const auto found =
      std::find_if(counts_.begin(), counts_.end(), [&](const Words& row) { return row[0] == path; });
  return found != counts_.end() ? std::stol(found->at(1)) : 0;
}

Path testdata(const std::string& name) { return source_file("testdata/" + name + ".pcap"); }

Path core_case(const std::string& name) { return source_file("tests/cases/core/" + name); }

nlohmann::json json_report(const Words& arguments) {
  return nlohmann::json::parse(run(Words{"gmm-check", "--format", "json"} + arguments).out);
}

std::vector<Path> all_testdata() {
  std::vector<Path> captures;
  for (const auto& entry : std::filesystem::directory_iterator(source_file("testdata"))) {
    if (entry.path().extension() == ".pcap") captures.push_back(entry);
  }
  if (captures.empty()) throw std::runtime_error("testdata has no captures");
  std::sort(captures.begin(), captures.end());
  return captures;
}

}  // namespace gmm::test
