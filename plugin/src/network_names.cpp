#include "network_names.h"

#include <array>
#include <string_view>

namespace gmm::plugin {
namespace {

using Name = std::array<char, 96>;

struct KnownNetwork {
  std::uint32_t plmn = UINT32_MAX;
  Name country{}, name{};
};

// The label reads "Mobile Network Code (MNC): Orange (01)".
std::string_view name_in_label(std::string_view label, std::size_t digits) {
  const auto start = label.find(": ");
  const auto end = label.rfind(" (");
  if (start == std::string_view::npos || end == std::string_view::npos || end <= start + 2) return {};
  // Wireshark guesses the number of digits; a name for the other number is another network's.
  if (label.size() - end - 3 != digits) return {};
  const std::string_view name = label.substr(start + 2, end - start - 2);
  return name == "Unknown" || name == "Unassigned" ? std::string_view() : name;
}

// The tables are not exported, only a routine that adds to a tree. It gets a tree of its
// own, so that the frame gains no e212 fields.
void look_up(packet_info* pinfo, KnownNetwork& known) {
  const std::array<header_field_info*, 3> touched = {proto_registrar_get_byname("e212"),
                                                     proto_registrar_get_byname("e212.mcc"),
                                                     proto_registrar_get_byname("e212.mnc")};
  std::array<hf_ref_type, 3> references{};
  for (std::size_t i = 0; i < touched.size(); ++i) references[i] = touched[i]->ref_type;

  const std::uint8_t octets[] = {static_cast<std::uint8_t>(known.plmn >> 16),
                                 static_cast<std::uint8_t>(known.plmn >> 8),
                                 static_cast<std::uint8_t>(known.plmn)};
  epan_dissect_t* scratch = epan_dissect_new(const_cast<epan_t*>(pinfo->epan), TRUE, TRUE);
  tvbuff_t* tvb = tvb_new_real_data(octets, sizeof octets, sizeof octets);
  dissect_e212_mcc_mnc(tvb, pinfo, scratch->tree, 0, E212_NONE, TRUE);
  for (proto_node* node = scratch->tree->first_child; node != nullptr; node = node->next) {
    char label[ITEM_LABEL_LENGTH];
    const auto copy_name = [&](Name& name, std::size_t digits) {
      name_in_label(label_of(*node->finfo, label), digits).copy(name.data(), name.size() - 1);
    };
    if (node->finfo->hfinfo == touched[1]) copy_name(known.country, 3);
    if (node->finfo->hfinfo == touched[2]) copy_name(known.name, octets[1] >> 4 == 0xf ? 2 : 3);
  }
  epan_dissect_free(scratch);
  tvb_free(tvb);
  // Freeing a tree clears the marks of the filter that is being applied.
  for (std::size_t i = 0; i < touched.size(); ++i) touched[i]->ref_type = references[i];
}

const KnownNetwork& network_of(packet_info* pinfo, std::uint32_t plmn) {
  static std::array<KnownNetwork, 251> cache;
  KnownNetwork& known = cache[plmn % cache.size()];
  if (known.plmn != plmn) {
    known = {plmn};
    look_up(pinfo, known);
  }
  return known;
}

const char* unless_empty(const Name& name) { return name[0] != '\0' ? name.data() : nullptr; }

}  // namespace

const char* country_name(packet_info* pinfo, std::uint32_t mcc) {
  // Any network of the country will do: MNC 00.
  const std::uint32_t plmn = (mcc / 10 % 10) << 20 | (mcc / 100 % 10) << 16 | (0xf0 | mcc % 10) << 8;
  return unless_empty(network_of(pinfo, plmn).country);
}

const char* operator_name(packet_info* pinfo, std::uint32_t plmn) {
  return unless_empty(network_of(pinfo, plmn).name);
}

}  // namespace gmm::plugin
