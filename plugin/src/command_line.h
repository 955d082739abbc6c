// What only tshark's command line tells. For `-T fields`, tshark builds every item of every protocol, and has
// no call that says which fields it will print. Knowing them saves over two thirds of that job.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace gmm::plugin {

[[nodiscard]] bool is_tshark();

/// Whether this is tshark, writing a capture file.
[[nodiscard]] bool is_tshark_export();

/// Whether it can matter which frames a frame depends on: in an export by tshark, and in any other program.
[[nodiscard]] bool may_export();

/// Where tshark builds a full tree only to print a few fields from it: the words of its command line.
/// Any of them may end in the name of a printed field. Empty where the tree may really be shown.
[[nodiscard]] std::optional<std::vector<std::string>> words_of_field_printing();

/// Where that tree need not be full either, since it gives the same values when hidden: the fields that it
/// must then keep. Call it once all protocols are registered.
[[nodiscard]] const std::optional<std::vector<int>>& fields_of_hidden_tree();

}  // namespace gmm::plugin
