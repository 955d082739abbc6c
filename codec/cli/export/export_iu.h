// One subscriber's Iu connections, made anew in RUA. Their starts, ends and gaps decide many outcomes.
#pragma once

#include <functional>
#include <set>

#include "export/export_addresses.h"
#include "iu_transport.h"

namespace gmm::cli {

class IuExport {
 public:
  using Write = std::function<void(Time time, Bytes frame)>;

  /// `mark_message` is called when the frame just written is that of an entry's message.
  IuExport(ExportAddresses& addresses, Write write, std::function<void()> mark_message)
      : addresses_(addresses), write_(std::move(write)), mark_message_(std::move(mark_message)) {}

  /// For each capture. The associations run on, since Wireshark skips a chunk whose number it has seen.
  void start(const Results& results);
  /// Give it the place of each entry in order. `is_new` says that this is no copy. Returns whether it has
  /// made a frame of it.
  bool add(std::size_t place, bool is_new);
  /// Writes the releases that follow the last entry.
  void finish();

 private:
  /// Uplink first.
  using Counts = std::array<std::uint16_t, 2>;

  /// A gateway shows one of these as two connections of the capture.
  struct Connection {
    SctpAssociation* association = nullptr;
    std::uint32_t context = 0;
    std::set<ConnectionId> unreleased{};
    /// By leg and connection of the capture: the losses of its association when it was last heard.
    std::map<std::pair<std::uint64_t, ConnectionId>, Counts> losses{};
    /// The losses that no number of a chunk has shown yet.
    Counts unshown{};
    std::array<bool, 2> has_sent{};
    /// The last RANAP without a message, which the other leg may repeat.
    std::optional<OctetString> last_signal{};
    std::uint64_t leg_of_last_signal = 0;
    bool is_released = false;
  };

  void add_message(const Entry& entry, const Carriage& carriage);
  void add_signal(const Entry& entry, const Carriage& carriage);
  Connection& open(const Carriage& carriage);
  void join(Connection& connection, ConnectionId id);
  [[nodiscard]] Connection* find(ConnectionId id) const;
  static void count_losses(Connection& connection, const Carriage& carriage, Direction direction);
  void take_releases_before(std::uint64_t entry);
  void send(Connection& connection, Time time, Direction direction, Bytes ranap);
  void send_chunk(Connection& connection, Time time, Direction direction, Signal signal, Bytes ranap);
  void send_release();

  const Results* results_ = nullptr;
  std::span<const IuRelease> releases_;
  ExportAddresses& addresses_;
  Write write_;
  std::function<void()> mark_message_;
  std::map<std::uint64_t, SctpAssociation> associations_;
  std::deque<Connection> connections_;
  std::map<ConnectionId, Connection*> by_id_;
  /// The one of the last message.
  Connection* current_ = nullptr;
  /// Its release waits to see whether a message came in it.
  Connection* closing_ = nullptr;
  Time closing_time_{};
};

}  // namespace gmm::cli
