#include "carriers/radio/um_flows.h"
#include "tracking/ledger/windows.h"

namespace gmm {
namespace {

constexpr std::size_t most_namesakes = 32;
// Counting all units for each block would take longer than the reassembly.
constexpr std::uint64_t uses_between_counts = 1024;

std::uint8_t timeslot_bit(const BlockPlace& place) {
  return static_cast<std::uint8_t>(0x80U >> place.timeslot % 8);
}

}  // namespace

UmFlows::Namesakes& UmFlows::namesakes(const BlockPlace& place, FlowName name) {
  Namesakes& flows = flows_[mix(place.stream, name.tfi | (name.direction == Direction::uplink ? 32U : 0U))];
  std::erase_if(flows, [&](const Flow& flow) { return place.time - flow.last_time > window::silent_flow; });
  return flows;
}

UmFlows::Flow* UmFlows::nearest(Namesakes& flows, std::uint16_t arfcn, std::uint8_t timeslots) {
  const auto rank = [&](const Flow& flow) {
    return std::tuple(flow.arfcn == arfcn, (flow.timeslots & timeslots) != 0, flow.last_use);
  };
  const auto best = std::max_element(flows.begin(), flows.end(), [&](const Flow& one, const Flow& other) {
    return rank(one) < rank(other);
  });
  return best != flows.end() ? &*best : nullptr;
}

UmFlows::Flow& UmFlows::open(Namesakes& flows) {
  if (flows.size() < most_namesakes) return flows.emplace_back();
  return *std::min_element(flows.begin(), flows.end(), [](const Flow& one, const Flow& other) {
    return one.last_use < other.last_use;
  }) = {};
}

void UmFlows::touch(Flow& flow, const BlockPlace& place) {
  flow.last_time = place.time;
  flow.last_use = ++uses_;
}

void UmFlows::add(const BlockPlace& place, Direction direction, DataUnit unit, Sink sink) {
  make_room();
  Namesakes& flows = namesakes(place, {direction, unit.tfi});
  Flow* flow = nearest(flows, place.arfcn, timeslot_bit(place));
  if (flow == nullptr) flow = &open(flows);
  const bool is_on_its_channel = flow->arfcn == place.arfcn && (flow->timeslots & timeslot_bit(place)) != 0;
  const bool is_under_way = !flow->blocks.has_ended() && place.time - flow->last_time < window::block_pause;
  const std::optional<DataUnit> whole =
      unit.half == DataUnit::Half::whole ? unit : flow->blocks.join_halves(unit, place.frame);
  const std::optional<UnitContents> contents = whole ? contents_of(*whole) : std::nullopt;

  const bool has_other_owner =
      contents && contents->tlli && flow->owner && flow->owner->tlli != contents->tlli;
  if (has_other_owner || (contents && flow->blocks.contradicts(*whole, *contents))) {
    if (!is_on_its_channel && is_under_way) {
      flow = &open(flows);
    } else {
      if (has_other_owner) flow->blocks.draw_line();
      flow->blocks.start_again();
      if (!flow->was_assigned) flow->owner.reset();
    }
  }
  // A flow spans timeslots, and may hop.
  flow->arfcn = place.arfcn;
  flow->timeslots |= timeslot_bit(place);
  touch(*flow, place);
  if (!contents) return;
  if (contents->tlli) flow->owner = {*contents->tlli, place.frame};
  flow->was_assigned &= whole->bsn != 0 || flow->blocks.holds(*whole);
  flow->blocks.add(*whole, *contents, place.frame,
                   [&](const Assembled& frame) { return sink(frame, flow->owner); });
}

std::optional<std::uint32_t> UmFlows::assign(const BlockPlace& place, const Assignment& assignment) {
  make_room();
  std::optional<FlowOwner> owner;
  std::optional<Flow> renamed;
  if (assignment.addressed_flow) {
    Namesakes& flows = namesakes(place, *assignment.addressed_flow);
    if (Flow* addressed = nearest(flows, place.arfcn, timeslot_bit(place))) {
      owner = addressed->owner;
      touch(*addressed, place);
      if (assignment.addressed_flow->direction == assignment.flow.direction) {
        renamed = std::move(*addressed);
        flows.erase(flows.begin() + (addressed - flows.data()));
      }
    }
  }
  if (assignment.tlli || owner) owner = {assignment.tlli ? *assignment.tlli : owner->tlli, place.frame};

  const std::uint16_t arfcn = assignment.arfcn.value_or(place.arfcn);
  const std::uint8_t timeslots = assignment.timeslots.value_or(timeslot_bit(place));
  Namesakes& flows = namesakes(place, assignment.flow);
  Flow* flow = nearest(flows, arfcn, timeslots);
  if (assignment.is_acknowledgement) {
    if (flow != nullptr && !flow->owner) flow->owner = owner;
    return assignment.tlli;
  }
  // With the same owner it is a repeat, or a new flow. The blocks will tell.
  const auto is_same = [&](const Flow& other) {
    return owner && other.owner && other.owner->tlli == owner->tlli;
  };
  if (const auto same = std::find_if(flows.begin(), flows.end(), is_same); same != flows.end() && !renamed) {
    renamed = std::move(*same);
    renamed->blocks.draw_line();
    flows.erase(same);
  }
  // Two flows with one TFI have no timeslot in common.
  std::erase_if(flows, [&](const Flow& other) {
    return other.blocks.has_ended() || (other.arfcn == arfcn && (other.timeslots & timeslots) != 0);
  });
  flow = &open(flows);
  if (renamed) flow->blocks = std::move(renamed->blocks);
  flow->owner = owner;
  flow->was_assigned = true;
  flow->arfcn = arfcn;
  flow->timeslots = timeslots;
  touch(*flow, place);
  return owner ? std::optional(owner->tlli) : std::nullopt;
}

void UmFlows::make_room() {
  if (++uses_ < next_count_) return;
  next_count_ = uses_ + uses_between_counts;
  for (;;) {
    std::vector<std::uint64_t> uses;
    std::size_t units = 0;
    for (const auto& [key, flows] : flows_) {
      for (const Flow& flow : flows) {
        uses.push_back(flow.last_use);
        units += flow.blocks.size();
      }
    }
    const bool has_room =
        uses.size() + uses_between_counts <= most_flows && units + uses_between_counts <= most_units;
    if (!has_room) {
      const auto middle = uses.begin() + static_cast<std::ptrdiff_t>(uses.size() / 2);
      std::nth_element(uses.begin(), middle, uses.end());
      for (auto& [key, flows] : flows_)
        std::erase_if(flows, [&](const Flow& flow) { return flow.last_use <= *middle; });
    }
    std::erase_if(flows_, [](const auto& entry) { return entry.second.empty(); });
    if (has_room) return;
  }
}

}  // namespace gmm
