// A network has few different radio access capabilities, and each is most of the work on its request.
#pragma once

#include <memory>

#include "gmm/elements/ms_radio_access_capability.h"

namespace gmm {

/// Remembers the last 1,024 values with their findings, in about 3 MiB at most. Name it in a Context: the
/// result of a decode is the same, only sooner. One cache serves one thread.
class CapabilityCache {
 public:
  CapabilityCache();
  ~CapabilityCache();
  CapabilityCache(CapabilityCache&&) noexcept;
  CapabilityCache& operator=(CapabilityCache&&) noexcept;

  /// How many decodes it has saved.
  [[nodiscard]] std::uint64_t hits() const;

  /// For the element's layout: does what `read` would.
  void read_or_recall(Layout& walk, MsRadioAccessCapability& value,
                      void (*read)(Layout&, MsRadioAccessCapability&));

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace gmm
