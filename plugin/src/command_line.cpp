#include "command_line.h"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <memory>

#include "wireshark.h"

namespace gmm::plugin {
namespace {

/// Empty in any other program.
std::vector<std::string> words_of_tshark() {
  std::vector<std::string> words;
  std::ifstream command_line("/proc/self/cmdline");
  for (std::string word; std::getline(command_line, word, '\0');) words.push_back(word);
  if (!words.empty() && !words.front().ends_with("tshark")) words.clear();
  return words;
}

// A script that loads by itself may read any item, and nothing tells whether one does.
bool may_load_lua() {
  namespace files = std::filesystem;
  const std::unique_ptr<char, void (*)(void*)> configuration(get_persconffile_path("", FALSE), g_free);
  std::error_code error;
  if (files::exists(files::path(configuration.get()) / "init.lua", error)) return true;
  for (const files::path& folder : {files::path(get_plugins_dir()), files::path(get_plugins_pers_dir()),
                                    files::path(configuration.get()) / "plugins"}) {
    for (files::recursive_directory_iterator
             file(folder, files::directory_options::follow_directory_symlink, error),
         end;
         !error && file != end; file.increment(error)) {
      if (file->path().extension() == ".lua") return true;
    }
  }
  return false;
}

// These dissectors make the same items whether or not the tree is shown. A protocol prints as its label.
bool is_same_when_hidden(const header_field_info& field) {
  constexpr std::string_view prefixes[] = {"gmm.", "frame.", "ip.", "ipv6.", "udp."};
  return field.type != FT_PROTOCOL &&
         std::any_of(std::begin(prefixes), std::end(prefixes), [&](std::string_view prefix) {
           return std::string_view(field.abbrev).starts_with(prefix);
         });
}

std::optional<std::vector<int>> find_fields_of_hidden_tree() {
  const auto words = words_of_field_printing();
  if (!words) return {};
  std::vector<int> ids;
  for (const std::string& word : *words) {
    // "-e" may stand behind other letters, and have its field in the same word. A tap may read any item.
    const bool has_letters = word.starts_with('-') && !word.starts_with("--");
    const std::size_t option = has_letters ? word.find_first_of("ez") : word.npos;
    if (option != word.npos && word[option] == 'z') return {};
    const std::string name = option != word.npos ? word.substr(option + 1) : word;
    for (const header_field_info* field = name.empty() ? nullptr : proto_registrar_get_byname(name.c_str());
         field != nullptr; field = earlier_namesake_of(*field)) {
      if (!is_same_when_hidden(*field)) return {};
      ids.push_back(field->id);
    }
  }
  return ids;
}

}  // namespace

const std::optional<std::vector<int>>& fields_of_hidden_tree() {
  static const auto ids = find_fields_of_hidden_tree();
  return ids;
}

bool is_tshark() {
  static const bool is = !words_of_tshark().empty();
  return is;
}

bool is_tshark_export() {
  static const bool exports = [] {
    const std::vector<std::string> words = words_of_tshark();
    return std::any_of(words.begin(), words.end(), [](const std::string& word) {
      return word.starts_with('-') && !word.starts_with("--") && word.find('w') != word.npos;
    });
  }();
  return exports;
}

bool may_export() { return !is_tshark() || is_tshark_export(); }

// With "-T fields", tshark 4.0 marks the tree as shown and tells no dissector which fields it prints.
// Only its command line does. In any doubt the whole tree is built, which is slower but always right.
std::optional<std::vector<std::string>> words_of_field_printing() {
  if (marks_printed_fields) return {};
  const std::vector<std::string> words = words_of_tshark();

  bool prints_fields = false;
  for (std::size_t i = 1; i < words.size(); ++i) {
    const std::string& word = words[i];
    prints_fields |= word == "-Tfields" || (word == "fields" && words[i - 1] == "-T");
    // These read labels, or may read any item.
    const bool reads_tree = word == "-egmm" || (word == "gmm" && words[i - 1].ends_with('e')) ||
                            word.ends_with("text") || word.find("_ws.expert") != std::string::npos ||
                            word.find("lua_script") != std::string::npos;
    if (reads_tree) return {};
  }
  return prints_fields && !may_load_lua() ? std::optional(words) : std::nullopt;
}

}  // namespace gmm::plugin
