#include "tshark/key_option.h"

#include <sys/mman.h>
#include <unistd.h>

#include <cstring>
#include <fstream>
#include <iostream>

#include "gmm/keys.h"
#include "text_input.h"

namespace gmm::check {

std::string prepare_key_file(const std::string& path) {
  const auto fault = [&](const std::string& what) {
    return cli::InputError("cannot read the key file " + path + ": " + what);
  };
  std::ifstream file(path, std::ios::binary);
  std::string contents;
  for (char buffer[1 << 16];
       contents.size() <= longest_key_file && (file.read(buffer, sizeof buffer) || file.gcount() != 0);)
    contents.append(buffer, static_cast<std::size_t>(file.gcount()));
  if (!file.is_open() || file.bad()) throw fault(std::strerror(errno));
  const KeyTable table = parse_key_table(contents);
  if (!table.error.empty()) throw fault(table.error);
  for (const std::string& row : table.bad_rows)
    std::cerr << "gmm-check: " << cli::printable(path) << ": " << row << ".\n";

  // A pipe can be read only once, and keys should not touch a disk. Each tshark inherits this copy in memory.
  const int copy = ::memfd_create("gmm-keys", 0);
  if (copy < 0 || ::write(copy, contents.data(), contents.size()) != std::ssize(contents))
    throw fault(std::strerror(errno));
  return "/dev/fd/" + std::to_string(copy);
}

}  // namespace gmm::check
