#include "input/tshark.h"

#include <unistd.h>

#include <csignal>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <random>

#include "input/complaints.h"
#include "input/process.h"
#include "text_input.h"

namespace gmm::check {
namespace {

using Topic = Complaints::Topic;

/// Empty if tshark has the plugin of this release.
std::optional<std::string> plugin_fault(const TsharkOptions& options) {
  std::string version;
  Complaints complaints;
  const auto take_version = [&](const cli::ByteSource& output) {
    for (cli::LineReader lines(output); auto line = lines.next_view();) {
      if (!line->starts_with("gmm.so")) continue;
      line->remove_prefix(line->find('\t') + 1);
      version = line->substr(0, line->find_first_of(" \t"));
    }
  };
  run_process({{options.program, "-G", "plugins"}}, take_version,
              [&](std::string_view line) { complaints.add(line); });
  if (version == GMM_VERSION) return {};
  if (!version.empty())
    return "tshark loads the plugin in version " + cli::printable(version) +
           ", but this is gmm-check " GMM_VERSION ". Install both from one build";
  if (complaints.has(Topic::plugin_file)) {
    return "the plugin is not loaded: it is built for another version of Wireshark, or damaged. Build it "
           "against the version that 'tshark --version' shows (" +
           complaints.text() + ")";
  }
  return "the plugin gmm.so is not loaded. Install the one built for the version that 'tshark --version' "
         "shows; 'tshark -G folders' names the plugin folders, and root reads only the global one";
}

std::string why_no_capture(const std::string& path) {
  std::string start(6, '\0');
  if (std::error_code error; std::filesystem::is_regular_file(path, error))
    std::ifstream(path).read(start.data(), 6);
  for (const auto& [magic, tool] : {std::pair{"\xfd"
                                              "7zXZ",
                                              "xzcat"},
                                    {"BZh", "bzcat"},
                                    {"PK\x03\x04", "funzip"}}) {
    if (start.starts_with(magic))
      return std::string("tshark does not read this compression. Pipe the file in: ") + tool +
             " FILE | gmm-check -";
  }
  return "it is not a capture file, or its header is damaged. Give a pcap or pcapng file";
}

ReadFault explain_failure(const TsharkOptions& options, const std::string& path, const ProcessResult& result,
                          const Complaints& complaints, const CaptureReader& reader) {
  constexpr int not_found = 127;
  if (result.start_error != 0 || result.status == not_found) {
    return {"cannot run " + cli::printable(result.start_error != 0 ? options.program : "tshark") + ": " +
            std::strerror(result.start_error != 0 ? result.start_error : ENOENT) +
            ". Install tshark, or name it with --tshark"};
  }
  const std::string said = complaints.text();
  if (result.signal != 0) {
    return {"tshark was killed by signal " + std::to_string(result.signal) + " (" +
                ::strsignal(result.signal) + "), so the capture was not checked to its end" +
                (result.signal == SIGKILL ? ". If memory ran out, split the capture with editcap -c" : "") +
                (said.empty() ? "" : ". It said: " + said),
            false, result.signal == SIGINT || result.signal == SIGTERM};
  }
  if (complaints.has(Topic::cut_short)) {
    if (!reader.has_ended()) return {"the file is cut short within its header. Copy or capture it again"};
    return cut_at_end();
  }
  if (complaints.has(Topic::damaged))
    return {
        "the file is damaged, so only the frames before the damage were checked. Copy or capture it again (" +
        said + ")"};
  if (complaints.has(Topic::no_capture)) return {why_no_capture(path)};
  if (!reader.has_started()) {
    if (auto fault = plugin_fault(options)) return {*fault};
  }
  if (complaints.has(Topic::unknown_tap))
    return {"tshark loads a plugin of another build than this gmm-check. Install both from one build"};
  if (result.status == 0)
    return {"tshark ended without the plugin's results. " +
            (said.empty() ? "Check the arguments after --" : said)};
  return {"tshark failed with status " + std::to_string(result.status) + ": " + said};
}

Command command_for(const TsharkOptions& options, const std::string& path, int input,
                    const std::string& mark) {
  const TsharkArguments& own = options.arguments;
  std::string letters;
  if (own.is_empty()) letters += pipe::only_layers;
  if (std::error_code unknown; !std::filesystem::is_regular_file(path, unknown) || input >= 0)
    letters += pipe::from_pipe;
  Command command{{options.program, "-n", "-q", "-r", path, "-z",
                   std::string(pipe::tap_name) + ',' + mark + ',' + letters + ',' + own.filter},
                  input,
                  {},
                  options.supervise};
  const auto prefer = [&](const std::string& setting) {
    command.words.insert(command.words.end(), {"-o", setting});
  };
  if (!own.names_profile) {
    // Personal plugins are in another folder, so they still load.
    command.environment = {"WIRESHARK_CONFIG_DIR=/nonexistent/gmm-check"};
    for (const char* setting : {"gmm.track_procedures:TRUE", "gmm.trust_capture:FALSE"}) prefer(setting);
  }
  // Huge pages for tshark's heap, where the C library and the kernel have them, save a third of its page
  // faults.
  if (std::getenv("GLIBC_TUNABLES") == nullptr)
    command.environment.emplace_back("GLIBC_TUNABLES=glibc.malloc.hugetlb=1");
  if (own.is_empty()) prefer("gmm.replace_builtin:TRUE");
  if (options.trust_capture) prefer("gmm.trust_capture:TRUE");
  // Only for the fields that the user's arguments may name does the plugin need the keys.
  if (!options.key_file.empty()) prefer("gmm.key_file:" + (own.is_empty() ? "" : options.key_file));
  command.words.insert(command.words.end(), own.passed.begin(), own.passed.end());
  return command;
}

std::optional<ReadFault> run_tshark(const TsharkOptions& options, const std::string& path, int input,
                                    CaptureReader& reader) {
  const std::string mark((Text() << Hex{std::random_device()(), pipe::mark_size}).view().substr(2));
  Complaints complaints(path);
  const ProcessResult result = run_process(
      command_for(options, path, input, mark),
      [&](const cli::ByteSource& output) {
        const auto source = [&](char* buffer, std::size_t size) {
          reader.catch_up();
          return output(buffer, size);
        };
        pipe::read(mark, source, reader);
      },
      [&](std::string_view line) { complaints.add(line); });
  if (result.start_error == 0 && result.status == 0 && reader.has_ended()) return {};
  return explain_failure(options, path, result, complaints, reader);
}

}  // namespace

// tshark would open its own under these names.
bool is_standard_input(const std::string& path) {
  const std::filesystem::path name = std::filesystem::path(path).lexically_normal();
  return path == "-" || name == "/dev/stdin" || name == "/dev/fd/0" || name == "/proc/self/fd/0";
}

std::string default_tshark() {
  std::error_code error;
  const auto wrapper = std::filesystem::read_symlink("/proc/self/exe", error).replace_filename("gmm-tshark");
  return !error && ::access(wrapper.c_str(), X_OK) == 0 ? wrapper.string() : "tshark";
}

std::optional<ReadFault> fault_of_path(const std::string& path) {
  if (!is_standard_input(path) && ::access(path.c_str(), R_OK) != 0) {
    const std::string reason = std::strerror(errno);
    return ReadFault{"cannot read the file: " + reason + ". Check its path and permissions"};
  }
  if (std::error_code error; std::filesystem::is_directory(path, error))
    return ReadFault{"it is a folder. Name the captures in it"};

  return {};
}

std::optional<ReadFault> read_capture(const TsharkOptions& options, const std::string& path,
                                      CaptureReader& reader) {
  if (auto fault = fault_of_path(path)) return fault;
  return is_standard_input(path) ? read_stream(options, STDIN_FILENO, reader)
                                 : run_tshark(options, path, -1, reader);
}

std::optional<ReadFault> read_stream(const TsharkOptions& options, int descriptor, CaptureReader& reader) {
  return run_tshark(options, "-", descriptor, reader);
}

ReadFault cut_at_end() {
  return {
      "partly checked: the file is cut short in the middle of a frame, so only the frames before were "
      "checked. Copy or capture it again, or accept that with --allow-partial",
      true};
}

}  // namespace gmm::check
