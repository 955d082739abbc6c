#include "network_names.h"

#include <array>
#include <string_view>

namespace gmm::plugin {
namespace {

struct KnownOperator {
  std::uint32_t plmn = UINT32_MAX;
  char name[96]{};
};

// The label reads "Mobile Network Code (MNC): Orange (01)".
std::string_view name_in_label(std::string_view label, std::size_t mnc_digits) {
  const auto start = label.find(": ");
  const auto end = label.rfind(" (");
  if (start == std::string_view::npos || end == std::string_view::npos || end <= start + 2) return {};
  // Wireshark guesses the number of digits; a name for the other number is another network's.
  if (label.size() - end - 3 != mnc_digits) return {};
  const std::string_view name = label.substr(start + 2, end - start - 2);
  return name == "Unknown" ? std::string_view() : name;
}

// The operator tables are not exported, only a routine that adds to a tree. It gets a tree of its
// own, so that the frame gains no e212 fields.
void look_up(packet_info* pinfo, KnownOperator& known) {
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
  std::string_view name;
  for (proto_node* node = scratch->tree->first_child; node != nullptr; node = node->next) {
    if (node->finfo->hfinfo == touched[2] && node->finfo->rep != nullptr) {
      name = name_in_label(node->finfo->rep->representation, octets[1] >> 4 == 0xf ? 2 : 3);
    }
  }
  known.name[name.copy(known.name, sizeof known.name - 1)] = '\0';
  epan_dissect_free(scratch);
  tvb_free(tvb);
  // Freeing a tree clears the marks of the filter that is being applied.
  for (std::size_t i = 0; i < touched.size(); ++i) touched[i]->ref_type = references[i];
}

}  // namespace

const char* country_name(std::uint32_t mcc) {
  static const header_field_info* const field = proto_registrar_get_byname("e212.mcc");
  if (field == nullptr || (field->display & BASE_EXT_STRING) == 0) return nullptr;
  const char* name =
      try_val_to_str_ext(mcc, static_cast<value_string_ext*>(const_cast<void*>(field->strings)));
  return name != nullptr && std::string_view(name) != "Unassigned" ? name : nullptr;
}

const char* operator_name(packet_info* pinfo, std::uint32_t plmn) {
  static std::array<KnownOperator, 251> cache;
  KnownOperator& known = cache[plmn % cache.size()];
  if (known.plmn != plmn) {
    known.plmn = plmn;
    look_up(pinfo, known);
  }
  return known.name[0] != '\0' ? known.name : nullptr;
}

}  // namespace gmm::plugin
