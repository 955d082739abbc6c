#include "tree_builder.h"

#include "gmm/catalogue.h"
#include "network_names.h"

namespace gmm::plugin {
namespace {

static_assert(std::is_trivially_destructible_v<TreeBuilder>, "Wireshark's exceptions skip destructors");

constexpr std::int64_t nanoseconds_per_second = 1'000'000'000;

}  // namespace

void set_label(proto_item* item, packet_info* pinfo, std::string_view label) {
  std::size_t length = std::min<std::size_t>(label.size(), ITEM_LABEL_LENGTH - 1);
  while (length < label.size() && (label[length] & 0xc0) == 0x80) --length;
  field_info* info = PITEM_FINFO(item);
  if (info->rep == nullptr) info->rep = wmem_new(pinfo->pool, item_label_t);
  info->rep->representation[label.copy(info->rep->representation, length)] = '\0';
  mark_label_value(*info->rep, length);
}

void call_contained(dissector_handle_t dissector, tvbuff_t* tvb, packet_info* pinfo, proto_tree* tree) {
  const char* volatile protocol = pinfo->current_proto;
  TRY { call_dissector_only(dissector, tvb, pinfo, tree, nullptr); }
  CATCH_NONFATAL_ERRORS { show_exception(tvb, pinfo, tree, EXCEPT_CODE, GET_MESSAGE); }
  ENDTRY;
  pinfo->current_proto = protocol;
}

bool expert_info_is_wanted() {
  static const int tap = find_tap_id("expert");
  static const header_field_info* const protocol = proto_registrar_get_byname("_ws.expert");
  return have_tap_listener(tap) || protocol->ref_type != HF_REF_TYPE_NONE;
}

TreeBuilder::TreeBuilder(tvbuff_t* tvb, int offset, packet_info* pinfo, proto_tree* parent)
    : tvb_(tvb), offset_(offset), pinfo_(pinfo), visible_(is_shown(parent)) {
  levels_.push_back({parent, nullptr});
}

TreeBuilder::Place TreeBuilder::place_of(Span bits) const {
  const std::uint32_t first = bits.start / 8;
  return {offset_ + static_cast<int>(first),
          bits.size == 0 ? 0 : static_cast<int>((bits.end() + 7) / 8 - first)};
}

void TreeBuilder::open(const RegisteredField& field, Span bits) {
  if (!wanted(field)) {
    levels_.push_back({tree(), nullptr});
    return;
  }
  const Place place = place_of(bits);
  proto_item* heading = proto_tree_add_item(tree(), field.info->id, tvb_, place.start, place.length, ENC_NA);
  levels_.push_back({proto_item_add_subtree(heading, field.subtree), heading});
}

bool TreeBuilder::begin_element(const Element& element, Span bits) {
  const RegisteredElement& known = registered(element);
  open(known.heading, bits);
  return visible_ || (tree() != nullptr && known.is_wanted());
}

void TreeBuilder::end_element(std::string_view summary) {
  proto_item* heading = levels_.back().heading;
  levels_.resize(levels_.size() - 1);
  if (heading == nullptr || summary.empty() || !visible_) return;
  set_label(heading, pinfo_, gmm::heading(PITEM_FINFO(heading)->hfinfo->name, summary).view());
}

void TreeBuilder::begin_group(const Item& item) {
  open(registered(item), item.bits);
  if (item.field.origin == Origin::derived) proto_item_set_generated(levels_.back().heading);
}

void TreeBuilder::end_group(Span bits, std::string_view summary) {
  if (proto_item* heading = levels_.back().heading) proto_item_set_len(heading, place_of(bits).length);
  end_element(summary);
}

proto_item* TreeBuilder::add_value(const Item& item, const RegisteredField& field) {
  const auto [start, length] = place_of(item.bits);
  const int id = field.info->id;
  const auto number = static_cast<std::uint32_t>(item.number);
  const auto add_text = [&, start = start, length = length](const char* text) {
    return text != nullptr ? proto_tree_add_string(tree(), id, tvb_, start, length, text) : nullptr;
  };
  nstime_t time{};
  switch (item.form == Item::Form::presence_bit ? FieldType::number : item.field.type) {
    case FieldType::signed_number:
      return proto_tree_add_int(tree(), id, tvb_, start, length, static_cast<std::int32_t>(item.number));
    case FieldType::text: return add_text(item.text.data());
    case FieldType::country: return add_text(country_name(pinfo_, number));
    case FieldType::network: return add_text(operator_name(pinfo_, number));
    case FieldType::duration:
      return proto_tree_add_double(tree(), id, tvb_, start, length, static_cast<double>(item.number) / 1000);
    case FieldType::interval:
      time = {item.number / nanoseconds_per_second, static_cast<int>(item.number % nanoseconds_per_second)};
      return proto_tree_add_time(tree(), id, tvb_, start, length, &time);
    case FieldType::timestamp:
      time.secs = item.number;
      return proto_tree_add_time(tree(), id, tvb_, start, length, &time);
    case FieldType::octets:
    case FieldType::utra_rrc:
    case FieldType::eutra_rrc: return proto_tree_add_item(tree(), id, tvb_, start, length, ENC_NA);
    default: return proto_tree_add_uint(tree(), id, tvb_, start, length, number);
  }
}

void TreeBuilder::field(const Item& item) {
  if (tree() == nullptr) return;
  const RegisteredField& known = registered(item);
  if (!wanted(known)) {
    if (holds_rrc(item.field.type)) decode_container(item, tree());
    return;
  }
  proto_item* added = add_value(item, known);
  if (added == nullptr) return;
  field_info* info = PITEM_FINFO(added);
  const bool derived = item.field.origin == Origin::derived || item.field.origin == Origin::quirk;
  const bool whole_octets = item.bits.start % 8 == 0 && item.bits.size % 8 == 0;
  if (derived) info->flags |= FI_GENERATED;
  if (!whole_octets && item.bits.size < 64)
    info->flags |= FI_BITS_OFFSET(item.bits.start % 8) | FI_BITS_SIZE(item.bits.size);
  // Wireshark makes a label when it is needed, but knows neither the bits nor the short form.
  const bool is_number = item.field.type == FieldType::number || item.field.type == FieldType::hex;
  if (item.form == Item::Form::twin) {
    info->flags |= FI_HIDDEN;
  } else if (visible_ && ((is_number && !whole_octets && !derived) || item.field.name[0] == '.' ||
                          item.field.type == FieldType::duration)) {
    Text label;
    item.write_label(label);
    set_label(added, pinfo_, label.view());
  }
  if (holds_rrc(item.field.type)) decode_container(item, proto_item_add_subtree(added, known.subtree));
}

// A container that RRC cannot read is its own fault; the rest of the message is still shown.
void TreeBuilder::decode_container(const Item& item, proto_tree* subtree) {
  static dissector_handle_t utra = find_dissector("rrc.irat.irat_ho_info");
  static dissector_handle_t eutra = find_dissector("lte-rrc.ue_eutra_cap");
  dissector_handle_t dissector = item.field.type == FieldType::utra_rrc ? utra : eutra;
  if (dissector == nullptr || subtree == nullptr) return;
  const Place place = place_of(item.bits);
  const Boolean writable = col_get_writable(pinfo_->cinfo, -1);
  col_set_writable(pinfo_->cinfo, -1, FALSE);
  call_contained(dissector, tvb_new_subset_length(tvb_, place.start, place.length), pinfo_, subtree);
  col_set_writable(pinfo_->cinfo, -1, writable);
}

void TreeBuilder::finding(const Finding& finding) {
  if (attribution_.are_dropped) return;
  open(registered(Item{finding_field::group}), finding.bits);
  const bool repeated =
      attribution_.are_repeated ||
      (attribution_.tracker != nullptr && attribution_.tracker->was_reported(attribution_.message, finding));
  const auto is_wanted = [&](const Field& part) { return wanted(registered(Item{part})); };
  const bool in_words = visible_ || expert_info_is_wanted() || is_wanted(finding_field::sentence);
  const Text sentence = in_words ? finding.sentence() : Text();
  const auto add = [&](const Field& part, std::string_view text) {
    field({.field = part, .bits = finding.bits, .text = text});
  };
  const auto hide_last = [&](const Field& part) {
    if (is_wanted(part)) proto_item_set_hidden(tree()->last_child);
  };

  proto_item* heading = levels_.back().heading;
  add_expert_info(finding, sentence, repeated);
  add(finding_field::rule, finding.name());
  add(finding_field::kind, name_of(finding.kind()));
  add(finding_field::clause, finding.clause());
  if (finding.side() != Side::unknown) add(finding_field::side, name_of(finding.side()));
  add(finding_field::sentence, sentence.view());
  hide_last(finding_field::sentence);
  if (finding.excuse) add(finding_field::doubt, name_of(finding.excuse.doubt));
  field({.field = finding_field::repeated, .number = repeated ? 1 : 0});
  if (!repeated) hide_last(finding_field::repeated);
  field({.field = finding_field::subscriber, .number = attribution_.subscriber});
  hide_last(finding_field::subscriber);
  proto_item_set_generated(heading);
  end_element(visible_ ? (Text() << name_of(finding.kind()) << ", clause " << finding.clause() << ". "
                                 << sentence.view())
                             .view()
                       : "");
}

void TreeBuilder::add_expert_info(const Finding& finding, const Text& sentence, bool repeated) {
  const RegisteredRule rule = registered(finding);
  const char* words = sentence.empty() ? finding.name() : sentence.c_str();
  // The expert dialog counts, so a copy gets the rule's field but no entry there.
  if (repeated) {
    proto_item_set_generated(proto_tree_add_none_format(tree(), rule.info->hf_info.hfinfo.id, tvb_, 0, 0,
                                                        "%s: %s", finding.clause(), words));
    return;
  }
  expert_add_info_format(pinfo_, tree(), rule.field, "%s: %s", finding.clause(), words);
}

}  // namespace gmm::plugin
