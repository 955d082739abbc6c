#include "key_file.h"

#include <utility>

#include "gmm/keys.h"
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

void set_up_deciphering(Scanner& scanner, const char* key_file) {
  static std::string last_path, last_complaint;
  static std::vector<KeyEntry> from_pipe;
  const std::string path = key_file != nullptr ? key_file : "";
  // A file is read anew for each capture, so that an edit shows on reload. A pipe can be read only once.
  const bool is_pipe = !path.empty() && g_file_test(key_file, G_FILE_TEST_EXISTS) &&
                       !g_file_test(key_file, G_FILE_TEST_IS_REGULAR);
  if (std::exchange(last_path, path) == path && is_pipe)
    return scanner.decipher_with(standard_ciphers(), from_pipe);
  KeyTable table = path.empty() ? KeyTable() : read_key_table(path);
  from_pipe = is_pipe ? table.entries : std::vector<KeyEntry>();
  const std::string complaint = complaint_about(table);
  if (std::exchange(last_complaint, complaint) != complaint && !complaint.empty())
    report_failure("%s", complaint.c_str());
  scanner.decipher_with(standard_ciphers(), std::move(table.entries));
}

}  // namespace gmm::plugin
