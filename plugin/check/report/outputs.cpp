#include "report/outputs.h"

#include <filesystem>
#include <iostream>

namespace gmm::check {
namespace {

bool is_same_file(const std::string& one, const std::string& other) {
  namespace files = std::filesystem;
  std::error_code unknown;
  if (files::exists(one, unknown))
    return files::is_regular_file(one, unknown) &&
           files::equivalent(one, other == "-" ? "/dev/stdin" : other, unknown);
  return files::weakly_canonical(files::absolute(one, unknown), unknown) ==
         files::weakly_canonical(files::absolute(other, unknown), unknown);
}

void flush_console() {
  if (!std::cout.flush()) throw cli::InputError("cannot write to standard output");
}

}  // namespace

std::streamsize Outputs::FileBuffer::xsputn(const char* text, std::streamsize size) {
  file.write({text, static_cast<std::size_t>(size)});
  return size;
}

int Outputs::FileBuffer::overflow(int letter) {
  if (letter != traits_type::eof()) file.write(std::string(1, traits_type::to_char_type(letter)));
  return traits_type::not_eof(letter);
}

void Outputs::to_console(const Maker& make) { reports_.push_back(make(std::cout)); }

void Outputs::to_file(const Maker& make, const std::string& path, bool needs_result) {
  if (path.empty() || path == "-")
    throw cli::InputError(
        "--report and --write need the name of a file; --format chooses what standard output gets");
  for (const std::string& other : taken_) {
    if (!other.empty() && is_same_file(path, other))
      throw cli::InputError("this run uses " + path + " already. Write to another file");
  }
  taken_.push_back(path);
  reports_.push_back(make(files_.emplace_back(path, needs_result).stream));
}

void Outputs::add(const CaptureResult& capture) {
  for (const auto& report : reports_) report->add(capture);
  flush_console();
}

void Outputs::end(const Summary& summary) {
  for (const auto& report : reports_) report->end(summary);
  for (File& file : files_) {
    if (!file.needs_result || !summary.imsis.empty()) file.buffer.file.commit();
  }
  flush_console();
}

}  // namespace gmm::check
