#pragma once

#include <string>

#include "gmm/analysis.h"

namespace gmm::plugin {

/// Both are empty where no file is named.
struct KeyFile {
  std::optional<std::string> contents{};
  std::string error{};
};

/// A file is read anew each time, so that an edit shows on reload. A pipe is read only once.
[[nodiscard]] KeyFile read_key_file(const std::string& path);
/// Gives the analysis its ciphers and the keys of the file. Tells the user what is wrong with it.
void set_up_deciphering(Analysis& analysis, const std::string& path);

}  // namespace gmm::plugin
