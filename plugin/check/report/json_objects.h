// The objects that the JSON report and the events share.
#pragma once

#include <nlohmann/json.hpp>

#include "verdict/summary.h"

namespace gmm::check {

using Json = nlohmann::ordered_json;

inline Json or_null(std::string_view text) { return text.empty() ? Json() : Json(text); }

template <class Number>
Json or_null(const std::optional<Number>& number) {
  return number ? Json(*number) : Json();
}

[[nodiscard]] Json json_of(const Totals& totals);
[[nodiscard]] Json json_of(const Summary& summary);
[[nodiscard]] Json json_of_file(const CaptureResult& capture);

/// The results must have their octets.
void list_subscribers(const CaptureResult& capture, const std::function<void(const Json&)>& take);

// These return `object`. Filling the same one again saves most of the time that its keys would take.
Json& fill(Json& object, const CaptureResult& capture, const JudgedFinding& finding);
Json& fill(Json& object, const CaptureResult& capture, const Procedure& procedure);
Json& fill(Json& object, const CaptureResult& capture, const Procedure& procedure, const Loss& loss);
Json& fill(Json& object, const CaptureResult& capture, const Difference& difference);

}  // namespace gmm::check
