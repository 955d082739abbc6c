#include "baseline/baseline_file.h"

#include <cstring>
#include <filesystem>

namespace gmm::check {
namespace {

using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

File open_to_read(const std::string& path) {
  File file(std::fopen(path.c_str(), "re"), [](std::FILE* open) { return std::fclose(open); });
  if (!file) throw cli::InputError(std::strerror(errno));
  return file;
}

bool is_blank(const std::string& path) {
  const File file = open_to_read(path);
  cli::LineReader lines(cli::read_from(fileno(file.get())));
  while (const auto line = lines.next_view()) {
    if (line->find_first_not_of(" \t") != std::string_view::npos) return false;
  }
  return true;
}

}  // namespace

Baseline load_baseline(const std::string& path) {
  try {
    const File file = open_to_read(path);
    return Baseline(cli::read_from(fileno(file.get())));
  } catch (const SpoolError&) {
    throw;
  } catch (const cli::InputError& error) {
    throw cli::InputError("cannot read the baseline " + path + ": " + error.what() +
                          ". Restore it, or write it with --update");
  }
}

// With "--update --baseline *", the first file would take the baseline's place.
std::optional<std::uint64_t> version_to_replace(const std::string& path) {
  if (path == "-")
    throw cli::InputError("the baseline must be a file, since the report goes to standard output");
  if (std::error_code error; !std::filesystem::is_regular_file(path, error)) return {};
  std::string reason;
  try {
    const File file = open_to_read(path);
    cli::LineReader lines(cli::read_from(fileno(file.get())));
    const auto version = read_baseline_version(lines);
    if (version || is_blank(path)) return version;
  } catch (const cli::InputError& error) {
    reason = std::string(" that can be read (") + error.what() + ')';
  }
  throw cli::InputError(path + " is not a baseline" + reason +
                        ", so it is not replaced. Check the name after --baseline, or delete the file");
}

}  // namespace gmm::check
