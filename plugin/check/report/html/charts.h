// The parts of the page that show procedures over time.
#pragma once

#include "report/html/node.h"

namespace gmm::check {

/// Outcomes over time, by routing area and by cell.
void draw_outcomes(Node page, const Summary& summary);
void draw_response_times(Node page, const Summary& summary);

}  // namespace gmm::check
