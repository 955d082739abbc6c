// Turns the JSON of `gmm-codec decode` back into octets.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "gmm/message_table.h"
#include "subject.h"
#include "text_input.h"

namespace gmm::cli {

using Json = nlohmann::ordered_json;

/// Gathers lines into JSON values, so that both one value a line and indented JSON can be read.
class JsonSplitter {
 public:
  explicit JsonSplitter(LineReader& lines) : lines_(lines) {}

  /// The text of the next object or array. Throws InputError.
  std::optional<std::string> next();
  /// Where that value began.
  [[nodiscard]] std::size_t first_line() const { return first_line_; }

 private:
  LineReader& lines_;
  std::string rest_;
  std::size_t first_line_ = 0;
};

struct EncodedJson : Subject {
  /// What a receiver would object to, and values that were left out. Testers do both on purpose.
  std::vector<std::string> faults{};
};

/// Encodes an object, or each object of an array. Throws InputError with the place of the fault.
[[nodiscard]] std::vector<EncodedJson> encode_json(const std::string& text);

/// One element of a message, with its identifier and length; or the bare value of one that stands alone.
/// Returns what was encoded as 0 for want of a value, if anything was.
UnsetValues encode_json_element(const Json& object, const MessageTable* table, Direction direction,
                                MessageWriter& writer);

}  // namespace gmm::cli
