#include "gmm/elements/nas_container_for_ps_ho.h"

#include "elements/shared_meanings.h"
#include "layout/layout.h"

namespace gmm {
namespace {

constexpr Meaning resets[] = {{0, "Reset without old XID"}, {1, "Reset with old XID"}};

}  // namespace

void layout(Layout& walk, NasContainerForPsHo& value) {
  walk.spare(value.spare_high, 3, "ps_ho.spare_high");
  walk.number(value.old_xid, 1, Field{"ps_ho.old_xid", "Old XID", resets}.heads());
  walk.spare(value.spare_low, 1, "ps_ho.spare_low");
  const Span algorithm =
      walk.number(value.ciphering_algorithm, 3,
                  Field{"ps_ho.ciphering_algorithm", "Ciphering algorithm", ciphering_algorithms}.heads());
  // The container is only for a handover to A/Gb mode, whatever carries it.
  if (value.ciphering_algorithm == 0) walk.report({.rule = Rule::no_ciphering, .bits = algorithm});
  walk.number(value.iov_ui, 32, {"ps_ho.iov_ui", "IOV-UI", {}, FieldType::hex});
}

}  // namespace gmm
