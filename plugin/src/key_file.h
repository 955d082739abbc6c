#pragma once

#include "gmm/scanner.h"

namespace gmm::plugin {

/// Gives the scanner its ciphers and the keys of the file, if one is named. Tells the user what is wrong with
/// it.
void set_up_deciphering(Scanner& scanner, const char* key_file);

}  // namespace gmm::plugin
