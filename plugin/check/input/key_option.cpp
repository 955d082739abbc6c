#include "input/key_option.h"

#include <sys/mman.h>
#include <unistd.h>

#include <cstring>
#include <iostream>

#include "text_input.h"

namespace gmm::check {

KeyOption read_key_option(const std::string& path) {
  const auto fault = [&](const std::string& what) {
    return cli::InputError("cannot read the key file " + path + ": " + what);
  };
  std::string contents;
  try {
    contents = cli::read_whole_file(path, longest_key_file);
  } catch (const cli::InputError& error) {
    throw fault(error.what());
  }
  KeyTable table = parse_key_table(contents);
  if (!table.error.empty()) throw fault(table.error);
  for (const std::string& row : table.bad_rows)
    std::cerr << "gmm-check: " << cli::printable(path) << ": " << row << ".\n";

  // A pipe can be read only once, and keys should not touch a disk. Each tshark inherits this copy in memory.
  const int copy = ::memfd_create("gmm-keys", 0);
  if (copy < 0 || ::write(copy, contents.data(), contents.size()) != std::ssize(contents))
    throw fault(std::strerror(errno));
  return {std::move(table.entries), "/dev/fd/" + std::to_string(copy)};
}

}  // namespace gmm::check
