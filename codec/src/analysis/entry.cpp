#include "gmm/entry.h"

#include "gmm/catalogue.h"

namespace gmm {
namespace {

void flag_violation(Text& info, const EntryContents& contents) {
  const auto flag_first = [&](const auto& list) {
    const auto* found = std::ranges::find(list, Kind::violation, &Finding::kind);
    if (found != list.end()) info << "[violates " << found->clause() << "] ";
    return found != list.end();
  };
  if (!flag_first(contents.findings)) flag_first(contents.report.findings);
}

}  // namespace

void Entry::set_context(const Context& context) {
  certain_direction = context.direction;
  likely_direction = context.likely_direction;
  mode = context.mode;
  combined = context.combined;
  logged = context.logged;
  uncaptured = static_cast<std::uint16_t>(std::min<std::size_t>(context.uncaptured, UINT16_MAX));
  length_unstated = context.length_unstated;
  checksum_wrong = context.checksum_wrong;
  carrier_damaged = context.carrier_damaged;
}

void Entry::set_element(const Element& main_element) {
  what = What::element;
  element =
      std::ranges::find(main_elements(), &main_element, &MainElement::element) - main_elements().begin();
}

Context Entry::context() const {
  return {.direction = certain_direction,
          .mode = mode,
          .likely_direction = likely_direction,
          .combined = combined,
          .logged = logged,
          .uncaptured = uncaptured,
          .length_unstated = length_unstated,
          .checksum_wrong = checksum_wrong,
          .carrier_damaged = carrier_damaged};
}

EmbeddedElement Entry::embedded() const {
  return {main_elements()[element].element,
          {first_bit, 8U * (size + uncaptured - (first_bit != 0 ? 1U : 0U))},
          carrier_damaged};
}

void show_contents(const Entry& entry, Bytes octets, Observer& observer, CapabilityCache* cache) {
  if (entry.what == Entry::What::element) {
    Findings findings;
    decode_embedded(entry.embedded(), octets, findings, &observer, cache);
  } else if (entry.what == Entry::What::message) {
    Context context = entry.context();
    context.omits_reaction = true;
    context.capability_cache = cache;
    static_cast<void>(decode_message(octets, context, &observer));
  }
}

void show_carriage(const Entry& entry, const RecoveredView& recovered, Observer& observer) {
  if (entry.is_quoted()) observer.field({.field = quoted_field, .text = name_of(entry.quoted_in)});
  if (entry.is_redirected && entry.what == Entry::What::message)
    observer.field({.field = redirected_field, .number = 1});
  if (entry.what == Entry::What::ciphered) {
    observer.field({.field = ciphered_field, .number = 1});
    observer.field({.field = closed_field, .text = name_of(entry.closed)});
  }
  if (recovered.algorithm != 0)
    observer.field({.field = recovered_field::deciphered, .number = recovered.algorithm});
  if (recovered.blocks.empty()) return;
  observer.begin_group({.field = recovered_field::blocks});
  Text summary;
  for (const std::uint32_t block : recovered.blocks) {
    observer.field({.field = recovered_field::block, .number = block});
    if (observer.wants_summaries()) summary.next() << '#' << block;
  }
  observer.field({.field = recovered_field::block_count, .number = std::ssize(recovered.blocks)});
  observer.field({.field = recovered_field::length, .number = std::ssize(recovered.frame)});
  observer.end_group({}, summary.view());
}

void show_reaction(const Entry& entry, const EntryContents& contents, Observer& observer) {
  if (contents.message != nullptr && !entry.is_quoted() && !entry.is_redirected)
    show_reaction(*contents.message, entry.context(), {0, 8U * entry.size}, observer);
}

Text label_of(const Entry& entry, const EntryContents& contents) {
  if (contents.message == nullptr) return name_of(entry.related);
  const Text details = headline(*contents.message);
  Text label;
  label << entry.name() << (details.empty() ? "" : ": ") << details.view();
  return label;
}

Text summary_of(const Entry& entry, const EntryContents& contents) {
  Text line;
  line << (entry.is_quoted()                        ? "[quoted] "
           : contents.report.duplicate_of != 0      ? "[copy] "
           : contents.report.retransmission_of != 0 ? "[sent again] "
                                                    : "")
       << label_of(entry, contents).view();
  return line;
}

Text title_of(const Entry& entry, const EntryContents& contents) {
  Text title;
  if (entry.what == Entry::What::element) {
    title << "elements in " << name_of(entry.carrier);
  } else {
    title << (entry.is_quoted() ? "quoted " : "") << label_of(entry, contents).view();
  }
  return title;
}

Text info_of(const Entry& entry, const EntryContents& contents) {
  Text info;
  if (entry.is_quoted()) {
    info << " [quotes " << entry.name() << "] ";
    return info;
  }
  if (contents.message != nullptr) {
    if (!entry.is_decoded_elsewhere)
      info << (entry.is_recovered ? " (GMM) " : "(GMM) ") << entry.name() << ' ';
    if (const Text details = headline(*contents.message); !details.empty())
      info << "- " << details.view() << ' ';
    if (entry.is_redirected) info << "[redirected] ";
  }
  flag_violation(info, contents);
  return info;
}

}  // namespace gmm
