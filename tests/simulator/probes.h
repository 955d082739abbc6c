// Turns what is sent into the frames of a capture, with the faults of real probes.
#pragma once

#include "simulator/world.h"

namespace gmm::test::simulator {

class Probes {
 public:
  explicit Probes(World& world);

  void on_gb(Direction direction, const Pdu& pdu);
  void report_lost(const Pdu& pdu);
  void on_iu(Direction direction, Cell cell, const IuConnection& connection, Signal signal, Bytes ranap,
             Truth truth);
  void in_log(Direction direction, const Pdu& pdu);

  [[nodiscard]] IuConnection open_connection(Cell cell);
  void close_connection(const IuConnection& connection);

 private:
  void record(Frame frame, Direction direction, Cell cell);
  std::uint32_t take_reference();

  World& world_;
  /// Of the uplink's probe in area 3, and of the second probe in area 2.
  Clock skew_, lag_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> last_tsns_;
  std::deque<std::uint32_t> free_references_;
  std::uint32_t references_ = 0;
};

}  // namespace gmm::test::simulator
