// Every field that the codec and the tracker can show, gathered from the layouts themselves.
#pragma once

#include <string>
#include <vector>

#include "gmm/element.h"
#include "gmm/field.h"

namespace gmm {

struct CatalogueEntry {
  enum class Topic : std::uint8_t { message, finding, reaction, tracking, element };

  Topic topic;
  /// The filter name, with "gmm.".
  std::string name;
  std::string label;
  FieldType type;
  Origin origin;
  Meanings meanings;
  /// Bits on the wire; 0 where that varies or does not apply.
  std::uint32_t width;
  /// Repeats what is shown already.
  bool hidden;
  /// The elements that have it.
  std::vector<const Element*> elements;
};

/// Built on the first call, which allocates. Decoding does not need it.
[[nodiscard]] const std::vector<CatalogueEntry>& catalogue();

/// The name of the item that heads an element's fields: "gmm.element.old_rai".
[[nodiscard]] std::string heading_name(const Element& element);

/// How an observer that shows findings as fields names them.
namespace finding_field {
inline constexpr Field group = derived_field("finding", "Finding", FieldType::group);
inline constexpr Field rule = derived_field("finding.rule", "Rule", FieldType::text);
inline constexpr Field kind = derived_field("finding.kind", "Kind", FieldType::text);
inline constexpr Field clause = derived_field("finding.clause", "Clause", FieldType::text);
inline constexpr Field side = derived_field("finding.side", "Side at fault", FieldType::text);
inline constexpr Field sentence = derived_field("finding.sentence", "Sentence", FieldType::text);
inline constexpr Field doubt = derived_field("finding.doubt", "Not proven because of", FieldType::text);
inline constexpr Field repeated = derived_field("finding.repeated", "Counted on an earlier sighting");
inline constexpr Field subscriber = derived_field("finding.subscriber", "Subscriber of the finding, or 0");
}  // namespace finding_field

/// The message in one line, for a column. It is hidden, since the heading of the tree says the same.
inline constexpr Field summary_field = derived_field("summary", "Summary", FieldType::text);
/// Heads elements that travel outside a GMM message; its value names the carrier.
inline constexpr Field carrier_field = derived_field("carrier", "Carried in", FieldType::text);
/// Marks a message that is only quoted; its value names what holds it.
inline constexpr Field quoted_field = derived_field("quoted", "Quoted in", FieldType::text);
/// Marks a reject that the radio network keeps from the MS.
inline constexpr Field redirected_field =
    derived_field("redirected", "Kept from the MS, for another operator to answer");
/// Marks an LLC frame on the GMM SAPI that cannot be read.
inline constexpr Field ciphered_field = derived_field("ciphered", "Ciphered signalling frame");
inline constexpr Field closed_field =
    derived_field("ciphered.reason", "Not deciphered because of", FieldType::text);

/// Of an LLC frame that was deciphered, or put together from RLC blocks.
namespace recovered_field {
inline constexpr Meaning algorithms[] = {{3, "GEA/3"}, {4, "GEA/4"}};
inline constexpr Field deciphered =
    derived_field("deciphered", "Deciphered with", FieldType::number, algorithms);
inline constexpr Field blocks = derived_field("llc.blocks", "RLC blocks", FieldType::group);
inline constexpr Field block = derived_field("llc.block", "Block in frame", FieldType::frame);
inline constexpr Field block_count = derived_field("llc.block_count", "Number of blocks");
inline constexpr Field length = derived_field("llc.length", "Octets in the LLC frame");
/// On the frame of a block.
inline constexpr Field reassembled_in =
    derived_field("llc.reassembled_in", "LLC frame reassembled in", FieldType::frame);
}  // namespace recovered_field

}  // namespace gmm
