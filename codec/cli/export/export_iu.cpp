#include "export/export_iu.h"

#include <utility>

namespace gmm::cli {
namespace {

constexpr Direction uplink = Direction::uplink, downlink = Direction::downlink;

std::size_t side_of(Direction direction) { return direction == uplink ? 0 : 1; }

// TS 25.413 9.2.3.1: three to eight octets
std::vector<Packet> identity_elements(const std::string& imsi) {
  if (imsi.size() < 5 || imsi.size() > 16) return {};
  const std::string digits = imsi + 'f';
  Packet value = Packet().u8(((imsi.size() + 1) / 2 - 3) << 4);
  for (std::size_t i = 0; i < imsi.size(); i += 2)
    value.bits(hex_value(digits[i + 1]), 4).bits(hex_value(digits[i]), 4);
  return {information_element(ranap::permanent_identity, value)};
}

Packet ranap_with_message(const Entry& entry, const Carriage& carriage, Bytes message,
                          const std::string& imsi) {
  const bool is_initial = carriage.ranap_procedure == ranap::initial_message;
  std::vector<Packet> elements, extensions;
  if (is_initial) {
    elements.push_back(information_element(ranap::domain, Packet().u8(0x80)));
    extensions = identity_elements(imsi);
  }
  if (carriage.area) {
    const Bytes area = *carriage.area;
    elements.push_back(information_element(ranap::lai, Packet().u8(0).add(area.first(5))));
    elements.push_back(information_element(ranap::rac, area.last(1)));
  }
  elements.insert(is_initial ? elements.end() : elements.begin(),
                  information_element(ranap::nas_pdu, with_per_length(message)));
  if (entry.direction == downlink) elements.push_back(information_element(ranap::sapi, Packet().u8(0)));
  if (entry.is_redirected)
    extensions.push_back(information_element(ranap::redirection_indication, Packet().u16(0)));
  return procedure(is_initial ? ranap::initial_message : ranap::direct_transfer, elements, 0, extensions);
}

struct RanapSignal {
  Direction direction;
  Packet pdu;
};

// What outcomes rest on. It goes without its elements, which hold keys.
std::optional<RanapSignal> signal_of(const Related& related, const Carriage& carriage) {
  const std::uint8_t outcome = related.phase == Phase::answer    ? 0x20
                               : related.phase == Phase::refusal ? 0x40
                                                                 : 0;
  switch (const std::uint8_t code = carriage.ranap_procedure.value_or(0)) {
    case ranap::security_mode:
      return RanapSignal{outcome != 0 ? uplink : downlink, procedure(code, {}, outcome)};
    case ranap::iu_release_request: return RanapSignal{uplink, procedure(code, {})};

    default: return {};
  }
}

}  // namespace

void IuExport::start(const Results& results) {
  results_ = &results;
  releases_ = results.releases;
  by_id_.clear();
  current_ = nullptr;
}

bool IuExport::add(std::size_t place, bool is_new) {
  const Entry& entry = results_->entries[place];
  const Carriage& carriage = results_->carriages[place];
  take_releases_before(place);
  if (closing_ != find(carriage.connection) || closing_time_ != entry.time) send_release();
  const bool is_on_iu = carriage.connection != 0 && !entry.is_quoted();
  // Wireshark reads no RANAP that the capture has cut.
  const bool is_written = is_on_iu && is_new && entry.is_gmm_or_sm() &&
                          entry.direction != Direction::unknown && entry.size != 0 && entry.uncaptured == 0;
  if (is_written) {
    add_message(entry, carriage);
  } else if (is_on_iu && entry.is_copy && entry.what != Entry::What::element && current_ != nullptr) {
    if (find(carriage.connection) == nullptr) join(*current_, carriage.connection);
    count_losses(*find(carriage.connection), carriage, entry.direction);
  } else if (is_on_iu && entry.what == Entry::What::related) {
    add_signal(entry, carriage);
  }
  send_release();
  return is_written;
}

void IuExport::finish() {
  take_releases_before(UINT64_MAX);
  send_release();
}

void IuExport::add_message(const Entry& entry, const Carriage& carriage) {
  const std::string& imsi = results_->subscriber(entry.subscriber).imsi;
  current_ = find(carriage.connection);
  if (current_ == nullptr || current_->is_released) {
    current_ = &open(carriage);
    // The capture lacks the start of this connection, so something else must say whose it is.
    if (carriage.ranap_procedure != ranap::initial_message)
      send(*current_, entry.time, uplink, procedure(ranap::common_id, identity_elements(imsi)));
  }
  count_losses(*current_, carriage, entry.direction);
  send(*current_, entry.time, entry.direction,
       ranap_with_message(entry, carriage, results_->octets_of(entry), imsi));
  mark_message_();
}

void IuExport::add_signal(const Entry& entry, const Carriage& carriage) {
  Connection* connection = find(carriage.connection);
  const auto signal = signal_of(entry.related, carriage);
  if (connection == nullptr || connection->is_released || !signal) return;
  if (connection->last_signal == signal->pdu.octets() && connection->leg_of_last_signal != carriage.leg)
    return;
  connection->last_signal = signal->pdu.octets();
  connection->leg_of_last_signal = carriage.leg;
  send(*connection, entry.time, signal->direction, signal->pdu);
}

IuExport::Connection& IuExport::open(const Carriage& carriage) {
  const auto association = associations_
                               .try_emplace(carriage.leg, addresses_.of_radio(carriage),
                                            addresses_.of_core(carriage), 8 * associations_.size())
                               .first;
  Connection& connection = connections_.emplace_back(
      Connection{&association->second, static_cast<std::uint32_t>(connections_.size() + 1)});
  join(connection, carriage.connection);
  // Less can be proven on a link that has ever lost a frame.
  if (carriage.losses && carriage.losses->this_way + carriage.losses->other_way != 0)
    connection.association->skip(Transport::rua, uplink, 1);
  return connection;
}

void IuExport::join(Connection& connection, ConnectionId id) {
  by_id_[id] = &connection;
  connection.unreleased.insert(id);
}

IuExport::Connection* IuExport::find(ConnectionId id) const {
  const auto found = by_id_.find(id);
  return found != by_id_.end() ? found->second : nullptr;
}

void IuExport::count_losses(Connection& connection, const Carriage& carriage, Direction direction) {
  // Without SCTP any frame may be missing.
  if (!carriage.losses) return void(connection.unshown = {1, 1});
  Counts now = {carriage.losses->this_way, carriage.losses->other_way};
  if (direction == downlink) std::swap(now[0], now[1]);
  Counts& before = connection.losses.try_emplace({carriage.leg, carriage.connection}, now).first->second;
  for (std::size_t side = 0; side < now.size(); ++side)
    connection.unshown[side] +=
        static_cast<std::uint16_t>(now[side] - std::exchange(before[side], now[side]));
}

void IuExport::take_releases_before(std::uint64_t entry) {
  for (; !releases_.empty() && releases_.front().next_entry <= entry; releases_ = releases_.subspan(1)) {
    const Carriage& release = releases_.front().carriage;
    Connection* connection = find(release.connection);
    if (connection == nullptr || connection->unreleased.erase(release.connection) == 0 ||
        !connection->unreleased.empty())
      continue;
    send_release();
    const auto heard = connection->losses.find({release.leg, release.connection});
    const bool is_whole = heard != connection->losses.end() && release.losses &&
                          static_cast<std::uint16_t>(release.losses->this_way + release.losses->other_way) ==
                              static_cast<std::uint16_t>(heard->second[0] + heard->second[1]);
    if (!is_whole) ++connection->unshown[0];
    closing_ = connection;
    closing_time_ = releases_.front().time;
  }
}

void IuExport::send(Connection& connection, Time time, Direction direction, Bytes ranap) {
  const Signal signal = std::exchange(closing_, nullptr) != nullptr ? Signal::release
                        : connection.has_sent[0]                    ? Signal::data
                                                                    : Signal::request;
  send_chunk(connection, time, direction, signal, ranap);
}

void IuExport::send_release() {
  if (closing_ != nullptr)
    send_chunk(*std::exchange(closing_, nullptr), closing_time_, uplink, Signal::release, {});
}

// The capture's gaps become skipped numbers. Only a chunk that has one before it can show them.
void IuExport::send_chunk(Connection& connection, Time time, Direction direction, Signal signal,
                          Bytes ranap) {
  const std::size_t own = side_of(direction), other = 1 - own;
  Counts& unshown = connection.unshown;
  if (signal == Signal::release) unshown[own] += std::exchange(unshown[other], 0);
  if (std::exchange(connection.has_sent[own], true))
    connection.association->skip(Transport::rua, direction, std::exchange(unshown[own], 0));
  connection.is_released = signal == Signal::release;
  write_(time, connection.association->packet(direction,
                                              {{Transport::rua, rua(signal, connection.context, ranap)}}));
}

}  // namespace gmm::cli
