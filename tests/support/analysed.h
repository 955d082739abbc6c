// Takes made-up frames of any link through an analysis, with no Wireshark in between.
#pragma once

#include "gmm/results.h"
#include "support/carriers.h"
#include "support/core_frames.h"
#include "support/files.h"
#include "support/iu_frames.h"
#include "support/scenarios.h"

namespace gmm::test {

struct Socket {
  std::uint32_t host = 0;
  std::uint16_t port = 0;
};

class Analysed {
 public:
  /// A `listener` hears all in place of the results.
  explicit Analysed(const AnalysisSettings& settings = {}, AnalysisListener* listener = nullptr)
      : analysis_(settings), listener_(listener) {}

  /// Each frame comes 100 ms after the one before.
  Analysed& frame(const std::vector<Layer>& layers, Socket from, Socket to);
  /// Ends with a frame that holds nothing.
  Analysed& wait(Time time);
  Analysed& ns(Direction direction, Bytes pdu);
  /// N(U) counts by itself.
  Analysed& gb(Direction direction, std::uint32_t tlli, Bytes message, cli::GbLink link = {});
  Analysed& play(const Events& events);
  Analysed& iu(Direction direction, Signal signal, Bytes ranap, const IuConnection& connection = {});
  /// Opens the connection with this message.
  Analysed& connect(Bytes message, const IuConnection& connection = {});
  Analysed& gsup(Direction direction, Bytes message);

  [[nodiscard]] const Tracker& tracker() const { return *analysis_.tracker(); }
  /// Ends the capture.
  const Results& results();
  /// Like "rejected in 3: The HLR refused …", for each procedure of the kind.
  Words outcomes(ProcedureKind kind);
  /// Like "4 answer_missing", for each finding of the kind.
  Words findings(Kind kind = Kind::violation);
  /// The last digit of the IMSI that each frame with an entry has, or "-".
  std::string owners();

  /// For the next frames.
  std::uint32_t source = 0;
  LlcNumbers llc_numbers;

 private:
  Analysis analysis_;
  Results results_;
  AnalysisListener* listener_;
  SctpAssociation association_;
  Time time_ = std::chrono::hours(1);
};

inline constexpr AnalysisSettings trusted{.trusts_capture = true};

}  // namespace gmm::test
