#include "tshark.h"

#include <unistd.h>

#include <charconv>
#include <cstring>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "gmm/catalogue.h"
#include "process.h"
#include "text_input.h"

namespace gmm::check {
namespace {

// The plugin writes controls as "\uXXXX", so no value holds this one.
constexpr char value_separator = '\x1f';

enum Column : std::uint8_t {
  number,
  length,
  captured,
  direction,
  carrier,
  ciphered,
  subscriber,
  imsi,
  rule,
  kind,
  clause,
  sentence,
  finding_subscriber,
  repeated,
  quoted,
  fixed_columns
};
constexpr const char* column_fields[] = {"frame.number",
                                         "frame.len",
                                         "frame.cap_len",
                                         "gmm.direction",
                                         "gmm.carrier",
                                         "gmm.ciphered",
                                         "gmm.subscriber",
                                         "gmm.subscriber.imsi",
                                         "gmm.finding.rule",
                                         "gmm.finding.kind",
                                         "gmm.finding.clause",
                                         "gmm.finding.sentence",
                                         "gmm.finding.subscriber",
                                         "gmm.finding.repeated",
                                         "gmm.quoted"};

struct StoredColumn {
  const CatalogueEntry* entry;
  std::size_t index;
};

// tshark fills only the last of two columns with one name, so a fixed column is not asked for again.
const std::vector<StoredColumn>& stored_columns() {
  static const std::vector<StoredColumn> columns = [] {
    std::vector<StoredColumn> found;
    std::size_t next = fixed_columns;
    for (const CatalogueEntry& entry : catalogue()) {
      const FieldType type = entry.type;
      if (entry.hidden || entry.name.starts_with("gmm.finding") || type == FieldType::group ||
          type == FieldType::country || type == FieldType::network || type == FieldType::timestamp) {
        continue;
      }
      const auto* fixed = std::find(std::begin(column_fields), std::end(column_fields), entry.name);
      found.push_back({&entry, fixed != std::end(column_fields)
                                   ? static_cast<std::size_t>(fixed - column_fields)
                                   : next++});
    }
    return found;
  }();
  return columns;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t start = 0; !text.empty() && start <= text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    parts.push_back(text.substr(start, end - start));
    start = end + 1;
  }
  return parts;
}

std::uint64_t to_number(std::string_view text) {
  std::uint64_t value = 0;
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

// Versions of tshark differ in colons between octets, trailing zeros and doubled backslashes.
std::string normalise(FieldType type, std::string_view printed) {
  std::string value(printed);
  if (type == FieldType::octets || holds_rrc(type)) std::erase(value, ':');
  if ((type == FieldType::duration || type == FieldType::interval) && value.find('.') != std::string::npos) {
    value.erase(value.find_last_not_of('0') + 1);
    if (value.ends_with('.')) value.pop_back();
  }
  if (type != FieldType::text) return value;
  value.erase(std::unique(value.begin(), value.end(),
                          [](char one, char other) { return one == '\\' && other == '\\'; }),
              value.end());
  return nlohmann::json(cli::printable(value)).dump();
}

void append_value(std::string& list, const std::string& value) {
  list.append(list.empty() ? "" : ", ").append(value);
}

Frame parse_row(std::string_view line, std::size_t column_count, bool with_fields) {
  const auto columns = split(line, '\t');
  const auto values = [&](std::size_t column) { return split(columns[column], value_separator); };
  const auto not_ours = [] {
    return cli::InputError(
        "tshark printed something other than the fields asked for. Remove any option after -- that changes "
        "its output");
  };
  if (columns.size() != column_count) throw not_ours();
  Frame frame{
      .number = to_number(columns[number]),
      .messages = values(direction).size() - std::min(values(quoted).size(), values(direction).size()),
      .has_elements = !columns[carrier].empty(),
      .ciphered = !columns[ciphered].empty(),
      .cut_by_capture = columns[length] != columns[captured]};

  const auto rules = values(rule), kinds = values(kind), clauses = values(clause),
             sentences = values(sentence), owners = values(finding_subscriber);
  const auto repeats = values(repeated), subscribers = values(subscriber), imsis = values(imsi);
  for (const auto* list : {&kinds, &clauses, &sentences, &owners, &repeats}) {
    if (list->size() != rules.size()) throw not_ours();
  }
  for (std::size_t i = 0; i < rules.size(); ++i) {
    // Unless each message of a bundle has an IMSI, nothing says which has which.
    const auto owner = static_cast<std::size_t>(std::find(subscribers.begin(), subscribers.end(), owners[i]) -
                                                subscribers.begin());
    const std::string_view known_imsi =
        imsis.size() == subscribers.size() && owner < imsis.size() ? imsis[owner] : "";
    frame.findings.push_back({frame.number, to_number(owners[i]), cli::printable(known_imsi),
                              cli::printable(rules[i]), cli::printable(kinds[i]), cli::printable(clauses[i]),
                              cli::printable(sentences[i]), repeats[i] == "1"});
  }
  if (!with_fields) return frame;

  frame.snapshot.frame = frame.number;
  for (const auto& [entry, index] : stored_columns()) {
    for (const std::string_view value : values(index))
      append_value(frame.snapshot.entries[entry->name], normalise(entry->type, value));
  }
  for (const FrameFinding& finding : frame.findings) {
    append_value(frame.snapshot.entries[std::string(finding_prefix) + finding.rule],
                 finding.kind + ' ' + finding.clause);
  }
  return frame;
}

/// tshark's complaints on one line.
std::string complaints(std::string_view errors) {
  std::string text;
  for (const std::string_view line : split(errors, '\n')) {
    if (!line.empty() && !line.starts_with("Running as user") && text.size() < 500)
      text.append(text.empty() ? "" : " ").append(line);
  }
  return cli::printable(text);
}

/// Empty if tshark has the plugin of this release.
std::optional<std::string> plugin_fault(const TsharkOptions& options) {
  std::string version;
  const ProcessResult listing =
      run_process({options.program, "-G", "plugins"}, false, [&](std::string_view line) {
        const auto columns = split(line, '\t');
        if (columns.size() > 1 && columns[0].starts_with("gmm.so"))
          version = columns[1].substr(0, columns[1].find(' '));
      });
  if (version == GMM_VERSION) return {};
  if (!version.empty())
    return "tshark loads the plugin in version " + cli::printable(version) +
           ", but this is gmm-check " GMM_VERSION ". Install both from one build";
  if (listing.errors.find("gmm.so") != std::string::npos) {
    return "the plugin is not loaded: it is built for another version of Wireshark, or damaged. Build it "
           "against the version that 'tshark --version' shows (" +
           complaints(listing.errors) + ")";
  }
  return "the plugin gmm.so is not loaded. Install the one built for the version that 'tshark --version' "
         "shows; 'tshark -G folders' names the plugin folders, and root reads only the global one";
}

std::string explain_failure(const TsharkOptions& options, const ProcessResult& result) {
  constexpr int not_found = 127;
  if (result.start_error != 0 || result.status == not_found) {
    return "cannot run " + cli::printable(result.start_error != 0 ? options.program : "tshark") + ": " +
           std::strerror(result.start_error != 0 ? result.start_error : ENOENT) +
           ". Install tshark, or name it with --tshark";
  }
  const std::string said = complaints(result.errors);
  const auto mentions = [&](const char* words) { return said.find(words) != std::string::npos; };
  if (mentions("appears to have been cut short"))
    return "the file is cut short in the middle of a frame, so only the frames before were checked. Copy or "
           "capture it again, or repair it with editcap";
  if (mentions("appears to be damaged"))
    return "the file is damaged, so only the frames before the damage were checked. Copy or capture it again "
           "(" +
           said + ")";
  if (mentions("isn't a capture file"))
    return "it is not a capture file, or its header is damaged. Give a pcap or pcapng file";
  if (auto fault = plugin_fault(options)) return *fault;
  return "tshark failed with status " + std::to_string(result.status) + ": " + said;
}

}  // namespace

std::string default_tshark() {
  std::error_code error;
  const auto wrapper = std::filesystem::read_symlink("/proc/self/exe", error).replace_filename("gmm-tshark");
  return !error && ::access(wrapper.c_str(), X_OK) == 0 ? wrapper.string() : "tshark";
}

std::vector<std::string> stored_fields() {
  std::vector<std::string> names;
  for (const StoredColumn& column : stored_columns()) names.push_back(column.entry->name);
  return names;
}

std::optional<std::string> read_capture(const TsharkOptions& options, const std::string& path,
                                        const std::function<void(const Frame&)>& on_frame) {
  if (path != "-" && ::access(path.c_str(), R_OK) != 0) {
    const std::string reason = std::strerror(errno);
    return "cannot read the file: " + reason + ". Check its path and permissions";
  }
  if (std::error_code error; std::filesystem::is_directory(path, error))
    return "it is a folder. Name the captures in it";

  std::vector<std::string> fields(std::begin(column_fields), std::end(column_fields));
  for (const StoredColumn& column : stored_columns()) {
    if (options.with_fields && column.index >= fixed_columns) fields.push_back(column.entry->name);
  }
  std::vector<std::string> command = {
      options.program,           "-n", "-r",     path, "-d",
      "udp.port==23000,gprs-ns", "-T", "fields", "-E", std::string("aggregator=") + value_separator};
  if (options.trust_capture) command.insert(command.end(), {"-o", "gmm.trust_capture:TRUE"});
  if (!options.key_file.empty()) command.insert(command.end(), {"-o", "gmm.key_file:" + options.key_file});
  if (path == "-") command.emplace_back("-l");
  for (const std::string& field : fields) command.insert(command.end(), {"-e", field});
  command.insert(command.end(), options.arguments.begin(), options.arguments.end());

  bool any_frame = false;
  const ProcessResult result = run_process(command, path == "-", [&](std::string_view line) {
    any_frame = true;
    on_frame(parse_row(line, fields.size(), options.with_fields));
  });
  if (result.start_error != 0 || result.status != 0) return explain_failure(options, result);
  if (result.errors.find("GMM plugin failed") != std::string::npos) return complaints(result.errors);
  return any_frame ? std::nullopt : plugin_fault(options);
}

}  // namespace gmm::check
