#pragma once

#include <CLI/CLI.hpp>
#include <span>

#include "text_input.h"

namespace gmm::cli {

/// An unset variable leaves an option with no value, or with the next option as its value. CLI11 takes the
/// first for an option that was not given, and the second for a name. Throws InputError.
inline void refuse_empty_values(CLI::App& app, std::span<char* const> words) {
  std::vector<CLI::App*> commands = app.get_subcommands({});
  commands.push_back(&app);
  const auto takes_value = [&](const std::string& name) {
    return name.starts_with('-') && std::ranges::any_of(commands, [&](CLI::App* command) {
             const CLI::Option* option = command->get_option_no_throw(name);
             return option != nullptr && option->get_items_expected_min() > 0;
           });
  };
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::string word = words[i];
    const std::string name = word.substr(0, word.find('='));
    const std::string_view next = i + 1 < words.size() ? words[i + 1] : "";
    if (word == name ? takes_value(name) && (next.empty() || next.starts_with("--"))
                     : word.starts_with("--") && word == name + '=')
      throw InputError(name + " has no value. If a variable stands there, check that it is set");
  }
}

}  // namespace gmm::cli
