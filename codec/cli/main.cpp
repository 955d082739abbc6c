// gmm-codec: decodes and encodes GMM messages and elements, without Wireshark.
#include <unistd.h>

#include <CLI/CLI.hpp>
#include <iostream>

#include "atomic_file.h"
#include "json_input.h"

namespace gmm::cli {
namespace {

constexpr int exit_error = 2;

struct DecodeOptions {
  bool json = false;
  std::string direction;
  std::string mode;
  std::string element;
  std::vector<std::string> hex;
};

int complain(std::string_view what) {
  std::cout.flush();
  std::cerr << "gmm-codec: " << printable(what) << '\n';
  return exit_error;
}

// Output is flushed whenever the input is waited for, so the command works within a live pipe.
LineReader standard_input() {
  return LineReader([read = read_from(STDIN_FILENO)](char* buffer, std::size_t size) {
    std::cout.flush();
    return read(buffer, size);
  });
}

Subject subject_from(const DecodeOptions& options) {
  Subject subject;
  if (!options.direction.empty())
    subject.context.direction = options.direction == "ul" ? Direction::uplink : Direction::downlink;
  if (!options.mode.empty()) subject.context.mode = options.mode == "gb" ? Mode::gb : Mode::iu;
  if (options.element.empty()) return subject;
  subject.element = find_element(options.element);
  if (subject.element != nullptr) return subject;
  std::string names;
  for (const Element* element : all_elements()) names.append(names.empty() ? "" : ", ").append(element->name);
  throw InputError("there is no element '" + options.element + "'; the names are " + names);
}

/// Returns whether the text held any octets.
bool print_decoded(Subject subject, std::string_view hex, bool json, bool first) {
  subject.octets = parse_hex(hex);
  if (subject.octets.empty()) return false;
  if (subject.octets.size() > longest_message) {
    throw InputError("the message has " + std::to_string(subject.octets.size()) + " octets; the limit is " +
                     std::to_string(longest_message));
  }
  std::cout << (json || first ? "" : "\n") << (json ? describe_as_json(subject) : describe_as_text(subject));
  return true;
}

int decode(const DecodeOptions& options) {
  const Subject subject = subject_from(options);
  if (!options.hex.empty()) {
    std::string hex;
    for (const std::string& word : options.hex) hex.append(word) += ' ';
    return print_decoded(subject, hex, options.json, true) ? 0 : complain("HEX has no hex digits");
  }
  LineReader lines = standard_input();
  int status = 0;
  bool printed = false;
  while (const auto line = lines.next()) {
    try {
      printed |= print_decoded(subject, *line, options.json, !printed);
    } catch (const InputError& error) {
      status = complain("line " + std::to_string(lines.line_number()) + ", " + error.what());
    }
  }
  return printed || status != 0 ? status : complain("standard input has no hex digits");
}

int encode(const std::string& pcap_path) {
  std::optional<AtomicFile> pcap;
  if (!pcap_path.empty()) pcap.emplace(pcap_path).write(pcap_header());
  LineReader lines = standard_input();
  JsonSplitter values(lines);
  int status = 0;
  std::size_t count = 0;
  while (const auto value = values.next()) {
    try {
      for (const Subject& subject : encode_json(*value)) {
        if (pcap && subject.element != nullptr)
          throw InputError("--pcap takes whole messages, not single elements");
        if (pcap) {
          const auto sequence = static_cast<std::uint16_t>(count % 512);
          pcap->write(pcap_record(
              std::chrono::seconds(count),
              frame_for(subject.context.direction, subject.context.mode, sequence, subject.octets)));
        }
        if (pcap_path != "-") std::cout << to_hex(subject.octets) << '\n';
        ++count;
      }
    } catch (const InputError& error) {
      status = complain("line " + std::to_string(values.first_line()) + ", " + error.what());
    }
  }
  if (count == 0 && status == 0) return complain("standard input has no JSON");
  if (pcap && status == 0) pcap->commit();
  return status;
}

int run(int argc, char** argv) {
  CLI::App app("Decodes and encodes GPRS Mobility Management messages (3GPP TS 24.008).", "gmm-codec");
  app.set_version_flag("--version", "gmm-codec " GMM_VERSION);
  app.footer("Exit status: 0 done, whatever the findings; 2 bad input or arguments.");
  app.require_subcommand(1);

  DecodeOptions options;
  CLI::App* decoder = app.add_subcommand("decode", "Print the fields and findings of a message or element");
  decoder->add_flag("--json", options.json, "Print one line of JSON for each input");
  decoder->add_option("--direction", options.direction, "Who sent it: the MS (ul) or the network (dl)")
      ->check(CLI::IsMember({"ul", "dl"}));
  decoder->add_option("--mode", options.mode, "A/Gb mode or Iu mode")->check(CLI::IsMember({"gb", "iu"}));
  decoder
      ->add_option("--element", options.element,
                   "Decode the value of one element, such as ra_cap, net_cap, drx, rai, pdp_status or ps_ho")
      ->type_name("NAME");
  decoder->add_option("HEX", options.hex, "The octets; without them, each line of standard input");

  std::string pcap_path;
  CLI::App* encoder =
      app.add_subcommand("encode", "Read the JSON of 'decode --json' on standard input and print hex");
  encoder->add_option("--pcap", pcap_path, "Also write the messages as a capture")->type_name("FILE");

  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return error.get_exit_code() == 0 ? app.exit(error)
                                      : complain(std::string(error.what()) + "; see --help");
  }
  const int status = decoder->parsed() ? decode(options) : encode(pcap_path);
  return std::cout.flush() ? status : complain("cannot write to standard output");
}

}  // namespace
}  // namespace gmm::cli

int main(int argc, char** argv) {
  try {
    return gmm::cli::run(argc, argv);
  } catch (const std::exception& error) {
    return gmm::cli::complain(error.what());
  }
}
