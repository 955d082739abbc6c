// gmm-codec: decodes and encodes GMM messages and elements, without Wireshark.
#include <unistd.h>

#include <CLI/CLI.hpp>
#include <csignal>
#include <iostream>

#include "arguments.h"
#include "console.h"
#include "decode_command.h"
#include "json_input.h"
#include "output_file.h"

namespace gmm::cli {
namespace {

// A pcap cannot name its application. But each of our frames is GSMTAP between the two addresses that are
// kept for documentation, and has no time.
bool is_encoded_capture(const ByteSource& contents) {
  constexpr std::size_t stamp_size = 8, record_header = 16, addresses_at = 12, addresses_and_ports = 12;
  const auto ends_of = [](std::string_view record) {
    return std::string(record.substr(record_header + addresses_at, addresses_and_ports));
  };
  const std::string up = pcap_record({}, gsmtap(GsmtapType::layer_3, Direction::uplink, {})),
                    down = pcap_record({}, gsmtap(GsmtapType::layer_3, Direction::downlink, {}));
  if (take_octets(contents, pcap_header().size()) != pcap_header()) return false;
  for (std::string record; !(record = take_octets(contents, record_header)).empty();) {
    // The stamp, and the upper half of the captured length
    if (record.size() < record_header || record.find_first_not_of('\0') < stamp_size + 2) return false;
    record += take_octets(contents, 256U * static_cast<std::uint8_t>(record[stamp_size + 2]) +
                                        static_cast<std::uint8_t>(record[stamp_size + 3]));
    if (record.size() < up.size() || (ends_of(record) != ends_of(up) && ends_of(record) != ends_of(down)))
      return false;
  }
  return true;
}

constexpr OutputKind capture_kind{"a capture that gmm-codec wrote", "--pcap", is_encoded_capture};

int encode(const std::string& pcap_path, bool is_strict) {
  std::optional<OutputFile> pcap;
  OutputFile console("-", capture_kind);
  // A reader that goes away must not cost the capture.
  if (!pcap_path.empty()) std::signal(SIGPIPE, SIG_IGN);
  if (!pcap_path.empty()) pcap.emplace(pcap_path, capture_kind).write(pcap_header());
  if (pcap && pcap->replaces("/dev/stdout"))
    throw InputError("standard output goes to " + pcap_path +
                     " too. To get the capture there, give --pcap -");
  // Output is flushed whenever the input is waited for, so the command works within a live pipe.
  LineReader lines([&, read = read_from(STDIN_FILENO)](char* buffer, std::size_t size) {
    console.flush();
    return read(buffer, size);
  });
  JsonSplitter values(lines);
  int status = 0;
  std::size_t count = 0;
  std::uint16_t next_up = 0, next_down = 0;
  while (const auto value = values.next()) {
    try {
      for (const EncodedJson& subject : encode_json(*value)) {
        for (const std::string& fault : subject.faults)
          tell("line " + std::to_string(values.first_line()) + ", " + fault);
        if (is_strict && !subject.faults.empty()) {
          status = complain("line " + std::to_string(values.first_line()) + ", --strict refuses it");
          continue;
        }
        if (pcap && subject.element != nullptr)
          throw InputError("--pcap takes whole messages, not single elements");
        if (pcap) {
          const Context& context = subject.context;
          std::uint16_t& sequence = context.direction == Direction::uplink ? next_up : next_down;
          // The input has no times, and a capture that is all stamped 0 counts as having none.
          pcap->write(
              pcap_record({}, logged_frame_for(context.direction, context.mode, sequence, subject.octets)));
          if (context.mode == Mode::gb) ++sequence;
        }
        if (!pcap || !pcap->is_standard_output()) console.stream() << to_hex(subject.octets) << '\n';
        ++count;
      }
    } catch (const InputError& error) {
      status = complain("line " + std::to_string(values.first_line()) + ", " + error.what());
    }
  }
  if (count == 0 && status == 0) return complain("standard input has no JSON");
  console.finish();
  if (pcap && status == 0) pcap->commit();
  return status;
}

void add_context_options(CLI::App& command, HexOptions& options) {
  command.add_option("--direction", options.direction, "Who sent it: the MS (ul) or the network (dl)");
  command.add_option("--mode", options.mode, "A/Gb mode (gb) or Iu mode (iu)");
  CLI::Option* element =
      command
          .add_option("--element", options.element,
                      "Take the value of one element, such as ra_cap, net_cap, drx, rai, pdp_status or ps_ho")
          ->type_name("NAME");
  command
      .add_flag("--strip-header", options.strips_header, "Take the element's identifier and length off first")
      ->needs(element);
}

int run(int argc, char** argv) {
  CLI::App app("Decodes and encodes GPRS Mobility Management messages (3GPP TS 24.008).", "gmm-codec");
  app.set_version_flag("--version", "gmm-codec " GMM_VERSION);
  app.footer(
      "Exit status: 0 done, whatever the findings; 1 diff has found a difference; 2 bad input or arguments.");
  app.require_subcommand(1);

  HexOptions options;
  CLI::App* decoder = app.add_subcommand("decode", "Print the fields and findings of a message or element");
  CLI::Option* json = decoder->add_flag("--json", options.json, "Print one line of JSON for each input");
  decoder->add_flag("--brief", options.is_brief, "Print one line for each element")->excludes(json);
  add_context_options(*decoder, options);
  // The arguments are taken as they are: the option parser would split a list in brackets.
  decoder->allow_extras()->footer(
      "The other arguments are the octets; without them, standard input is read.");

  std::string pcap_path;
  CLI::App* encoder =
      app.add_subcommand("encode", "Read the JSON of 'decode --json' on standard input and print hex");
  encoder->add_option("--pcap", pcap_path, "Also write the messages as a capture")->type_name("FILE");

  bool is_strict = false;
  encoder->add_flag("--strict", is_strict, "Refuse a message that breaks a rule, or lacks a value");

  CLI::App* differ = app.add_subcommand("diff", "Show how two messages or capabilities differ");
  add_context_options(*differ, options);
  differ->allow_extras()->footer("It takes two arguments, A and B. Each is hex, or a file that holds it.");

  refuse_empty_values(app, {argv + 1, argv + argc});
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return error.get_exit_code() == 0 ? app.exit(error)
                                      : complain(std::string(error.what()) + "; see --help");
  }
  if (!encoder->parsed()) options.hex = app.get_subcommands().front()->remaining();
  std::erase(options.hex, "--");
  for (const std::string& word : options.hex) {
    if (word.starts_with("--")) return complain("there is no option " + word + "; see --help");
  }
  if (differ->parsed() && options.hex.size() != 2)
    return complain("diff takes two arguments; put each in quotes if it has spaces");
  const int status = decoder->parsed()  ? run_decode(options)
                     : differ->parsed() ? run_diff(options)
                                        : encode(pcap_path, is_strict);
  return std::cout.flush() ? status : complain("cannot write to standard output");
}

}  // namespace
}  // namespace gmm::cli

int main(int argc, char** argv) {
  try {
    gmm::cli::set_up_process();
    return gmm::cli::run(argc, argv);
  } catch (const std::exception& error) {
    return gmm::cli::complain(error.what());
  }
}
