#include "support/files.h"

#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <sstream>

namespace gmm::test {

Path source_file(const std::string& relative) { return Path(GMM_SOURCE_DIR) / relative; }

Path bin_file(const std::string& name) { return Path(GMM_BIN_DIR) / name; }

Path real_data() {
  const char* folder = std::getenv("GMM_REAL_DATA");
  return folder != nullptr ? folder : "";
}

std::string read_file(const Path& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path.string());
  std::ostringstream contents;
  contents << file.rdbuf();
  return contents.str();
}

void write_file(const Path& path, const std::string& contents) {
  std::ofstream(path, std::ios::binary) << contents;
}

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  std::istringstream stream(text + separator);
  for (std::string part; !text.empty() && std::getline(stream, part, separator);) parts.push_back(part);
  return parts;
}

Table rows_of(const std::string& text) {
  Table rows;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);)
    rows.push_back(line.empty() ? Words{""} : split(line, '\t'));
  return rows;
}

Table read_table(const Path& path) {
  const Table rows = rows_of(read_file(path));
  if (rows.size() < 2) throw std::runtime_error("no rows in " + path.string());
  return {rows.begin() + 1, rows.end()};
}

ScratchFolder::ScratchFolder() {
  std::string name = std::filesystem::temp_directory_path() / "gmm-test-XXXXXX";
  if (::mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
  path_ = name;
  // Under root, tshark runs as another user.
  std::filesystem::permissions(path_, std::filesystem::perms(0755));
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

Finished run(Words command, const std::string& input) {
  if (const Path own = bin_file(command[0]); std::filesystem::exists(own)) command[0] = own;
  std::vector<char*> arguments;
  for (std::string& word : command) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  const ScratchFolder folder;
  write_file(folder / "in", input);
  std::fflush(nullptr);
  const pid_t child = ::fork();
  if (child == 0) {
    // The user's own Wireshark preferences must not change a result.
    ::setenv("WIRESHARK_CONFIG_DIR", (folder / "").c_str(), 1);
    if (const Path data = bin_file("../wireshark-data"); std::filesystem::exists(data))
      ::setenv("WIRESHARK_DATA_DIR", data.c_str(), 1);
    ::alarm(600);
    const bool ready = std::freopen((folder / "in").c_str(), "r", stdin) != nullptr &&
                       std::freopen((folder / "out").c_str(), "w", stdout) != nullptr &&
                       std::freopen((folder / "errors").c_str(), "w", stderr) != nullptr;
    if (ready) ::execvp(arguments[0], arguments.data());
    ::_exit(127);
  }
  int status = 0;
  ::waitpid(child, &status, 0);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), read_file(folder / "out"),
          read_file(folder / "errors")};
}

Words operator+(Words first, const Words& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

}  // namespace gmm::test
