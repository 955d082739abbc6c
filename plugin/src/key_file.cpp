#include "key_file.h"

#include <map>
#include <utility>

#include "gmm/keys.h"
#include "text_input.h"
#include "wireshark.h"

namespace gmm::plugin {
namespace {

// In the GUI they stand in a dialog.
constexpr std::size_t most_rows_reported = 20;

std::string complaint_about(const KeyTable& table) {
  if (!table.error.empty()) return "The GMM key file cannot be read: " + table.error + '.';
  std::string text;
  for (std::size_t i = 0; i < std::min(table.bad_rows.size(), most_rows_reported); ++i)
    text.append(i == 0 ? "" : "\n").append("GMM key file, ").append(table.bad_rows[i]) += '.';
  if (table.bad_rows.size() > most_rows_reported)
    text += "\nGMM key file: " + std::to_string(table.bad_rows.size() - most_rows_reported) +
            " more rows are bad; gmm-check --keys lists them all.";
  return text;
}

}  // namespace

KeyFile read_key_file(const std::string& path) try {
  static std::map<std::string, KeyFile> pipes;
  if (path.empty()) return {};
  if (pipes.contains(path)) return pipes[path];
  KeyFile file{cli::read_whole_file(path, longest_key_file)};
  if (!g_file_test(path.c_str(), G_FILE_TEST_IS_REGULAR)) pipes[path] = file;
  return file;
} catch (const cli::InputError& error) {
  return {.error = error.what()};
}

void set_up_deciphering(Analysis& analysis, const std::string& path) {
  static std::string last_complaint;
  const KeyFile file = read_key_file(path);
  KeyTable table = file.contents ? parse_key_table(*file.contents) : KeyTable{.error = file.error};
  const std::string complaint = complaint_about(table);
  if (std::exchange(last_complaint, complaint) != complaint && !complaint.empty())
    report_failure("%s", complaint.c_str());
  analysis.decipher_with(standard_ciphers(), std::move(table.entries));
}

}  // namespace gmm::plugin
