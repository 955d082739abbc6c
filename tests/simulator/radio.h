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
  std::function<void()> on_release;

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

  /// Nothing has been sent for longer than any timer of the network runs.
  [[nodiscard]] bool is_quiet(Clock time = 10s) const { return world_.now() - last_sent_ > time; }
  [[nodiscard]] bool is_undisturbed_for(Clock time) const {
    return is_listening_ && world_.now() - last_disturbed_ > time;
  }
  [[nodiscard]] bool reaches(Cell cell) const { return is_listening_ && cell == cell_; }
  [[nodiscard]] bool has_stayed_for(Clock time) const { return world_.now() - last_lost_ > time; }
  [[nodiscard]] bool is_secured() const { return is_secured_; }
  /// Changes with each frame and each move.
  [[nodiscard]] std::uint32_t events() const { return events_; }
  /// The phone no longer listens in this cell. On a test bench the radio network always reports that.
  void lose_contact();

 private:
  void record(Direction direction, const Pdu& pdu);
  void report_lost(const Pdu& pdu);
  void deliver(Clock& last_arrival, std::function<void()> arrival);

  World& world_;
  Probes& probes_;
  std::uint32_t phone_;
  bool is_logged_;
  Cell cell_{};
  std::uint32_t moves_ = 0;
  std::optional<IuConnection> connection_;
  Alarm inactivity_;
  Clock last_up_{}, last_down_{}, last_sent_{}, last_disturbed_{}, last_lost_{};
  std::uint32_t events_ = 0;
  /// The last frame on Gb, for its TLLI and its cell.
  Pdu last_on_gb_{};
  bool is_listening_ = false, is_secured_ = false;
};

}  // namespace gmm::test::simulator
