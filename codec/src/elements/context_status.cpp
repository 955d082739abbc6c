#include "gmm/elements/context_status.h"

#include <bit>

#include "layout/layout.h"

namespace gmm {
namespace {

constexpr std::uint16_t spare_nsapis = 0x1f;

// The lowest bit of each octet is the lowest NSAPI.
void show_members(Layout& walk, Bytes bitmap, std::uint32_t start, unsigned first, const Field& field) {
  if (!walk.shows()) return;
  const Field member = field.from(Origin::computed).many().heads();
  walk.show(member, {}, std::nullopt);
  for (std::uint32_t i = 0; i < 8 * bitmap.size(); ++i) {
    if ((bitmap[i / 8] >> i % 8 & 1) != 0) walk.show(member, {start + (i ^ 7), 1}, first + i);
  }
  if (Text* summary = walk.summary(); summary != nullptr && summary->empty()) *summary << "none";
}

void nsapi_bitmap(Layout& walk, NsapiBitmap& value, const char* low, const char* high, const Field& member) {
  const Span first = walk.number(value.nsapi_0_to_7, 8, {low, "NSAPI 7 to 0", {}, FieldType::hex});
  walk.number(value.nsapi_8_to_15, 8, {high, "NSAPI 15 to 8", {}, FieldType::hex});
  const std::uint8_t bitmap[] = {static_cast<std::uint8_t>(value.mask()),
                                 static_cast<std::uint8_t>(value.mask() >> 8)};
  show_members(walk, bitmap, first.start, 0, member);
  if (const unsigned spare = value.nsapi_0_to_7.value_or(0) & spare_nsapis; spare != 0) {
    walk.report({.rule = Rule::nsapi_reserved,
                 .bits = {first.start + 3, 5},
                 .seen = static_cast<std::uint32_t>(std::countr_zero(spare))});
  }
}

}  // namespace

std::uint16_t NsapiBitmap::mask() const {
  return static_cast<std::uint16_t>((nsapi_8_to_15.value_or(0) << 8 | nsapi_0_to_7.value_or(0)) &
                                    ~spare_nsapis);
}

bool NsapiBitmap::add(unsigned nsapi) {
  if (nsapi < 5 || nsapi > 15) return false;
  Code& octet = nsapi < 8 ? nsapi_0_to_7 : nsapi_8_to_15;
  octet = octet.value_or(0) | 1U << nsapi % 8;
  return true;
}

void layout(Layout& walk, PdpContextStatus& value) {
  nsapi_bitmap(walk, value, "pdp_status.nsapi_0_to_7", "pdp_status.nsapi_8_to_15",
               {"pdp_status.active_nsapi", "Active NSAPI"});
}

void layout(Layout& walk, UplinkDataStatus& value) {
  nsapi_bitmap(walk, value, "uplink_data.nsapi_0_to_7", "uplink_data.nsapi_8_to_15",
               {"uplink_data.pending_nsapi", "NSAPI with data waiting"});
}

void layout(Layout& walk, MbmsContextStatus& value) {
  const Span bits = walk.octets(value.bitmap, {"mbms_status.bitmap", "NSAPI 128 and up"});
  show_members(walk, value.bitmap, bits.start, 128, {"mbms_status.active_nsapi", "Active NSAPI"});
}

void layout(Layout& walk, ReceiveNpduNumbers& value) {
  walk.list(value.entries, {Repeat::Until::end, 12}, Field{"npdu.entry", "Context"}.heads(),
            [&](auto& entry) {
              const Span nsapi = walk.number(entry.nsapi, 4, {"npdu.nsapi", "NSAPI"});
              walk.number(entry.number, 8, {"npdu.number", "Receive N-PDU number"});
              if (entry.nsapi < 5)
                walk.report({.rule = Rule::nsapi_reserved, .bits = nsapi, .seen = entry.nsapi.value_or(0)});
              if (Text* summary = walk.summary())
                *summary << "NSAPI " << entry.nsapi.value_or(0) << " at " << entry.number.value_or(0);
            });
  if (walk.cut()) return;
  if (value.entries.size() % 2 != 0) {
    walk.spare(value.padding, 4, "npdu.padding");
  } else if (walk.remaining() != 0 && !value.entries.empty()) {
    walk.report({.rule = Rule::list_entry_cut, .bits = {walk.position(), walk.remaining()}});
  }
}

}  // namespace gmm
