// What the phones, the SGSNs and the probes of a simulation share.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <queue>
#include <random>

#include "simulator/simulation.h"
#include "support/messages.h"

namespace gmm::test::simulator {

using namespace std::chrono_literals;
using Type = MessageType;

struct Cell {
  enum class Radio : std::uint8_t { geran, utran, femtocell, lte };

  Radio radio{};
  /// 1 to 4; each is a routing area. The first two have one SGSN, the others another.
  std::uint16_t lac = 1;
  bool is_probed = true;

  [[nodiscard]] bool is_gb() const { return radio == Radio::geran; }
  [[nodiscard]] bool is_iu() const { return radio == Radio::utran || radio == Radio::femtocell; }
  [[nodiscard]] bool has_second_sgsn() const { return lac > 2; }
  bool operator==(const Cell&) const = default;
};

struct Identity {
  std::optional<std::uint32_t> ptmsi{}, signature{};
  std::uint16_t lac = 0;
};

/// A message as its receiver understands it, beside its octets. A planted fault is in the octets alone.
struct Pdu {
  enum class Kind : std::uint8_t {
    gmm,
    session_management,
    llc_reset,
    security_command,
    security_complete,
    user_data,
    paging
  };

  Type type{};
  OctetString octets{};
  Kind kind = Kind::gmm;
  Identity identity{};
  /// The type of a request or of an identity, or a reference number.
  std::uint8_t code = 0;
  Code cause{};
  /// For power off, in a detach; for the IMEISV, in a challenge; for a mapped identity, in other requests.
  bool flag = false;
  bool asks_for_power_saving = false;
  bool has_npdu_numbers = false, asks_for_container = false, has_mac = false, lacks_autn = false;
  std::uint8_t cipher = 0;
  std::uint8_t key_number = KeySequenceNumber::no_key;
  /// What a combined accept gives: a TMSI, or the IMSI in its place.
  bool gives_tmsi = false, deletes_tmsi = false;
  Clock backoff{};
  /// The procedure that succeeds when this complete arrives.
  std::uint32_t completes = 0;
  Truth truth{};

  // Filled in by the sender's lower layers
  Cell cell{};
  std::uint32_t tlli = 0;
  OctetString bssgp_elements{};
  std::uint16_t number = 0;
  /// Counts the starts of LLC in the MS.
  std::uint32_t llc_start = 0;
  bool is_ciphered = false;
  bool names_imsi = false;
};

class World {
 public:
  explicit World(const Options& of) : options(of), random_(of.seed) {}

  void after(Clock delay, std::function<void()> action) {
    events_.push({now_ + delay, ++serial_, std::move(action)});
  }
  void step() {
    const Event next = events_.top();
    events_.pop();
    now_ = next.time;
    next.action();
  }
  [[nodiscard]] Clock now() const { return now_; }

  // The distributions of the standard library differ between its implementations.
  std::uint32_t below(std::uint32_t limit) { return static_cast<std::uint32_t>(random_() % limit); }
  bool chance(double probability) { return below(1'000'000) < probability * 1'000'000; }
  Clock between(Clock least, Clock most) { return least + (most - least) * below(10'000) / 10'000; }
  /// Never on a test bench.
  bool mishap(double probability) { return !options.test_bench && chance(probability); }
  bool plants(Rule rule, Pdu& pdu) {
    // Few moments allow these.
    const bool is_rare = rule == Rule::deleted_identity_used || rule == Rule::imsi_attach_not_requested ||
                         rule == Rule::service_request_while_not_updated ||
                         rule == Rule::traffic_while_not_updated || rule == Rule::vector_not_renewed;
    const bool planted = options.fault == rule && (is_rare || chance(0.1));
    pdu.truth.has_fault |= planted;
    return planted;
  }

  std::uint32_t begin_procedure() {
    capture.succeeded.push_back(false);
    return static_cast<std::uint32_t>(capture.succeeded.size());
  }
  void succeed(std::uint32_t procedure) {
    if (procedure != 0) capture.succeeded[procedure - 1] = true;
  }

  std::uint32_t allocate_ptmsi() {
    if (!options.reuses_ptmsis || free_ptmsis_.size() < options.phones / 4)
      return 0xc0000000 | (++allocated_ * 7919 & 0x3fffffff);
    const std::uint32_t ptmsi = free_ptmsis_.front();
    free_ptmsis_.pop_front();
    return ptmsi;
  }
  void release_ptmsi(std::optional<std::uint32_t>& ptmsi) {
    if (ptmsi && options.reuses_ptmsis) free_ptmsis_.push_back(*ptmsi);
    ptmsi.reset();
  }

  const Options options;
  Capture capture;

 private:
  struct Event {
    Clock time;
    std::uint64_t serial;
    std::function<void()> action;

    bool operator>(const Event& other) const {
      return std::tie(time, serial) > std::tie(other.time, other.serial);
    }
  };

  std::mt19937 random_;
  std::priority_queue<Event, std::vector<Event>, std::greater<>> events_;
  Clock now_ = 1'704'067'200s;
  std::uint64_t serial_ = 0;
  std::deque<std::uint32_t> free_ptmsis_;
  std::uint32_t allocated_ = 0;
};

/// Starting it again or stopping it drops what it would have done.
class Alarm {
 public:
  void start(World& world, Clock delay, std::function<void()> action) {
    is_running_ = true;
    world.after(delay, [this, run = ++run_, action = std::move(action)] {
      if (run != run_) return;
      is_running_ = false;
      action();
    });
  }
  void stop() {
    ++run_;
    is_running_ = false;
  }
  [[nodiscard]] bool is_running() const { return is_running_; }

 private:
  std::uint64_t run_ = 0;
  bool is_running_ = false;
};

}  // namespace gmm::test::simulator
