#include "baseline/baseline_file.h"

#include <filesystem>

namespace gmm::check {
namespace {

bool is_baseline_or_blank(const cli::ByteSource& contents) {
  bool is_blank = true;
  cli::LineReader lines([&](char* buffer, std::size_t size) {
    const std::size_t count = contents(buffer, size);
    is_blank &=
        std::string_view(buffer, count).find_first_not_of(" \t\r\n\xef\xbb\xbf") == std::string_view::npos;
    return count;
  });
  return read_baseline_version(lines) || is_blank;
}

}  // namespace

const cli::OutputKind baseline_kind{"a baseline", "--baseline", is_baseline_or_blank};

Baseline load_baseline(const std::string& path) {
  try {
    return Baseline(cli::read_file(path));
  } catch (const SpoolError&) {
    throw;
  } catch (const cli::InputError& error) {
    throw cli::InputError("cannot read the baseline " + path + ": " + error.what() +
                          ". Restore it, or write it anew with --update --prune");
  }
}

std::optional<std::uint64_t> version_of_baseline(const std::string& path) {
  if (std::error_code error; !std::filesystem::is_regular_file(path, error)) return {};
  cli::LineReader lines(cli::read_file(path));
  return read_baseline_version(lines);
}

}  // namespace gmm::check
