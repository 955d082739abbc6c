// One thing that an analysis has found in a frame, and how it is shown.
#pragma once

#include <algorithm>

#include "gmm/scanner.h"

namespace gmm {

/// Stands in for std::ranges::subrange, which clang 14 cannot compile.
template <class Iterator>
struct Slice {
  Iterator first, last;

  [[nodiscard]] Iterator begin() const { return first; }
  [[nodiscard]] Iterator end() const { return last; }
  [[nodiscard]] bool empty() const { return first == last; }
};

/// The items whose `member` is `key`. They must be sorted by it.
template <class Items, class Key, class Member>
[[nodiscard]] Slice<typename Items::const_iterator> items_with(const Items& items, Key key, Member member) {
  return {std::ranges::lower_bound(items, key, {}, member), std::ranges::upper_bound(items, key, {}, member)};
}

struct Entry {
  enum class What : std::uint8_t {
    message,
    element,         ///< Outside a message
    ciphered,        ///< An LLC frame of signalling that stays so
    other_protocol,  ///< SM or SMS in a frame that was deciphered or reassembled
    related,         ///< Anything else that concerns a subscriber
    iu_release,      ///< Of anybody's connection, and only with AnalysisSettings::keeps_carriages
  };

  Time time{};
  /// For its keeper: 1 + the place of its octets, or the number of its recovered frame; else 0.
  std::size_t kept = 0;
  std::uint32_t frame = 0;
  /// Within the data source of its layer, or within its recovered frame.
  std::uint32_t offset = 0;
  /// The tracker's record, or 0. For an element without one: that of the message before it in the frame.
  MessageId tracked = 0;
  /// Once it is final.
  SubscriberId subscriber = 0;
  /// In Results: 1 + the place of the procedure that it starts.
  std::uint32_t procedure = 0;
  std::uint16_t size = 0;
  /// Octets that were sent after those.
  std::uint16_t uncaptured = 0;
  std::optional<MessageType> type{};
  Related related{};
  /// Those that its message declares.
  Radios radios{};

  What what : 3 = What::message;
  /// For a related frame, uplink means towards the SGSN.
  Direction direction : 2 = Direction::unknown;
  Quotation quoted_in : 3 = Quotation::none;
  bool is_tracked : 1 = false;
  /// For an element: it came with a copy.
  bool is_copy : 1 = false;
  /// Once it is final.
  bool is_retransmission : 1 = false;
  bool is_redirected : 1 = false;
  bool is_recovered : 1 = false;
  bool is_decoded_elsewhere : 1 = false;
  Closed closed : 3 = Closed::no_key;

  // Of an element
  /// Its place in main_elements().
  std::uint8_t element : 3 = 0;
  std::uint8_t first_bit : 3 = 0;
  ElementCarrier carrier : 3 = ElementCarrier::none;
  /// No other stands between it and the message or the start of the frame.
  bool is_first_element : 1 = false;

  // Its Context, in less room
  Direction certain_direction : 2 = Direction::unknown;
  Direction likely_direction : 2 = Direction::unknown;
  Mode mode : 2 = Mode::unknown;
  Combined combined : 2 = Combined::unknown;
  bool logged : 1 = false;
  bool length_unstated : 1 = false;
  bool checksum_wrong : 1 = false;
  bool carrier_damaged : 1 = false;

  void set_context(const Context& context);
  void set_element(const Element& main_element);
  [[nodiscard]] Context context() const;
  [[nodiscard]] EmbeddedElement embedded() const;

  /// Of a message.
  [[nodiscard]] const char* name() const { return type ? name_of(*type) : "Message without a type"; }
  [[nodiscard]] bool is_quoted() const { return quoted_in != Quotation::none; }
  [[nodiscard]] bool is_first_sighting() const { return what == What::message && !is_copy && !is_quoted(); }
  [[nodiscard]] bool is_gmm_or_sm() const {
    return what == What::message || is_session_management(related.matter);
  }
  /// A GMM message or a related frame, the first time that it is seen.
  [[nodiscard]] bool is_step() const { return is_first_sighting() || (what == What::related && !is_copy); }
  /// Of the related frames, only those of SM and paging belong to a procedure.
  [[nodiscard]] bool is_background() const {
    return what == What::related && !is_gmm_or_sm() && related.matter != Matter::paging;
  }
};

/// A Recovered, wherever it is kept.
struct RecoveredView {
  Bytes frame{};
  std::uint8_t algorithm = 0;
  std::span<const std::uint32_t> blocks{}, other_frames{};
  InlineVector<Finding, 3> findings{};
};

/// What an entry holds. It lasts for one call of a listener.
struct EntryContents {
  Bytes octets;
  const RecoveredView& recovered;
  /// Null unless it is a message.
  const Message* message;
  /// Those within it, as far as a decode keeps them.
  const Findings& findings;
  /// All within it that count: none of a quotation, and none that an earlier sighting had.
  std::span<const Finding> new_findings;
  /// What the tracker knows of it by now. Empty unless it `is_tracked`.
  const MessageReport& report;
};

/// The place of an entry on its link, as far as the carrier says.
struct Carriage : Sighting {
  Mode mode{};
  bool resets_llc = false;
  std::optional<std::uint8_t> ranap_procedure{};
};

/// Decodes a message or an element anew for an observer, without what the MS must do.
void show_contents(const Entry& entry, Bytes octets, Observer& observer, CapabilityCache* cache = nullptr);
/// How it was quoted, ciphered or split into blocks.
void show_carriage(const Entry& entry, const RecoveredView& recovered, Observer& observer);
/// What the MS must do, if the message has reached it.
void show_reaction(const Entry& entry, const EntryContents& contents, Observer& observer);

/// Like "Attach reject: PLMN not allowed (11)", for a message or a related frame.
[[nodiscard]] Text label_of(const Entry& entry, const EntryContents& contents);
/// The same behind a mark such as "[copy] ".
[[nodiscard]] Text summary_of(const Entry& entry, const EntryContents& contents);
/// What heads its tree, behind the name of the protocol.
[[nodiscard]] Text title_of(const Entry& entry, const EntryContents& contents);
/// What a message or an element adds to the frame's line in a list of frames.
[[nodiscard]] Text info_of(const Entry& entry, const EntryContents& contents);

}  // namespace gmm
