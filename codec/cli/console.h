#pragma once

#include <iostream>

#include "text_input.h"

namespace gmm::cli {

inline constexpr int exit_error = 2;

inline void tell(std::string_view what) {
  std::cout.flush();
  std::cerr << "gmm-codec: " << printable(what) << '\n';
}

inline int complain(std::string_view what) {
  tell(what);
  return exit_error;
}

}  // namespace gmm::cli
