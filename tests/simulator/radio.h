// The way between one phone and its SGSN: delay, loss on the air, and the Iu connection.
#pragma once

#include "simulator/probes.h"

namespace gmm::test::simulator {

class Radio {
 public:
  using Receiver = std::function<void(const Pdu&)>;

  /// A phone that is logged is seen in its log alone.
  Radio(World& world, Probes& probes, std::uint32_t phone, bool is_logged)
      : world_(world), probes_(probes), phone_(phone), is_logged_(is_logged) {}

  Receiver to_network, to_phone;

  void send_up(Pdu pdu);
  void send_down(Pdu pdu);
  /// RANAP's Common ID
  void name_connection();
  void release();
  /// What is on its way to the old cell is lost.
  void move_to(Cell cell);

  [[nodiscard]] Cell cell() const { return cell_; }
  [[nodiscard]] bool is_logged() const { return is_logged_; }
  [[nodiscard]] bool is_connected() const { return connection_.has_value(); }

 private:
  void record(Direction direction, const Pdu& pdu);
  void deliver(Clock& last_arrival, std::function<void()> arrival);

  World& world_;
  Probes& probes_;
  std::uint32_t phone_;
  bool is_logged_;
  Cell cell_{};
  std::uint32_t moves_ = 0;
  std::optional<IuConnection> connection_;
  Alarm inactivity_;
  Clock last_up_{}, last_down_{};
};

}  // namespace gmm::test::simulator
