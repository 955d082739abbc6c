// How to know a report that this or an earlier release has written.
#pragma once

#include "output_file.h"

namespace gmm::check {

extern const cli::OutputKind text_kind, json_kind, csv_kind, events_kind, metrics_kind, junit_kind, html_kind,
    export_kind;

/// What an export names as its application.
inline constexpr std::string_view exporter = "gmm-check " GMM_VERSION;

/// The first line of the metrics.
inline constexpr std::string_view metrics_mark = "# Written by gmm-check\n";

}  // namespace gmm::check
