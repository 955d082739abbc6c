// Paging for GPRS services (4.7.9.1).
#pragma once

#include "tracking/procedures/step.h"

namespace gmm {

void on_paging(Step& step);
/// For any frame while a paging waits: one from the MS answers it.
void note_contact(Step& step);

}  // namespace gmm
