// LLC (TS 44.064), whatever carries it.
#include "carriers/gb/llc.h"

#include "carriers/ciphering/cipher_setup.h"
#include "carriers/ciphering/deciphering.h"

namespace gmm {
namespace {

void add_information(Scan& scan, const LlcFrame& frame, Pdu information) {
  if (frame.is_signalling && holds_gmm(information.octets)) return scan.add_message(information);
  // A frame that is cut before its discriminator may be GMM, so it has to count as missing.
  if (information.octets.empty()) {
    if (frame.is_signalling && information.uncaptured != 0) scan.count_cut_signalling();
    // An MS answers a paging with it, or shows its new cell.
    if (frame.is_signalling && information.uncaptured == 0 && scan.recovered == nullptr)
      scan.add(Carried::What::other_signalling, {}, {Matter::empty_frame});
    return;
  }
  if (frame.is_signalling)
    return scan.add(Carried::What::other_signalling, information.octets, related_in(information.octets));
  scan.add(scan.recovered != nullptr ? Carried::What::short_message : Carried::What::related,
           information.octets, {Matter::short_message});
}

bool add_ciphered(Scan& scan, Pdu frame, const LlcFrame& read, bool is_sure) {
  const bool can_try =
      scan.quoted_in == Quotation::none && (read.is_signalling || !scan.state<KeyStore>().empty());
  const std::optional<Closed> closed = can_try ? decipher(scan, frame, read, is_sure) : Closed::no_key;
  if (!closed) {
    scan.context.carrier_damaged = false;
    ++scan.census().deciphered_frames;
    add_information(scan, read, read_llc({scan.recovered->frame}).information);
  } else if (is_sure && can_try && read.is_signalling) {
    scan.add(Carried::What::ciphered, read.information.octets, {Matter::ciphered_frame});
    scan.found.back().closed = *closed;
  } else if (is_sure && read.is_sms) {
    scan.add_related({Matter::short_message});
  }
  return !closed || is_sure;
}

bool add_llc_frame(Scan& scan, Pdu frame, const LlcFrame& read, bool is_sure) {
  const bool is_sent = scan.quoted_in == Quotation::none;
  if (read.is_xid()) {
    if (is_sent) learn_from_xid(scan, read);
    scan.add(read.resets ? Carried::What::llc_reset : Carried::What::related, {}, {Matter::xid});
    return true;
  }
  if (read.is_signalling) {
    scan.sighting.llc_sequence = read.sequence;
    scan.sighting.was_ciphered = read.ciphered;
  }
  if (read.ciphered) return add_ciphered(scan, frame, read, is_sure);
  if (is_sent) learn_from_clear_frame(scan, read);
  add_information(scan, read, read.information);
  return true;
}

void add_whole_frame(Scan& scan, Pdu frame, const LlcFrame& read) {
  scan.rest = Scan::Rest::nothing;
  if (frame.uncaptured != 0 && frame.octets.size() < llc_ui_header && !scan.context.carrier_damaged)
    scan.count_cut_signalling();
  if (!read.matters()) return read.is_any_xid ? scan.add_related({Matter::xid}) : void();
  // The FCS of a ciphered frame is ciphered too.
  if (!read.ciphered && frame.uncaptured == 0 && (!scan.trusts_capture() || scan.context.carrier_damaged)) {
    const bool is_right = has_right_fcs(frame.octets, read);
    scan.context.checksum_wrong = !is_right;
    // A right FCS vouches for the frame, whatever is wrong around it.
    scan.context.carrier_damaged &= !is_right;
  }
  add_llc_frame(scan, frame, read, true);
  scan.recovered = nullptr;
}

}  // namespace

void scan_llc(Scan& scan, Pdu frame) {
  if (!scan.started) scan.start(Sighting::Link::unknown, {});
  const LlcFrame read = read_llc(frame);
  if (scan.sighting.link != Sighting::Link::gb) return scan_bare_llc(scan, frame, read, false);
  add_whole_frame(scan, frame, read);
}

void scan_bare_llc(Scan& scan, Pdu frame, const LlcFrame& header, bool is_downlink) {
  scan.context = {
      .direction = scan.context.direction,
      .mode = Mode::gb,
      .likely_direction = header.command_bit || is_downlink ? Direction::downlink : Direction::uplink};
  // A log may have the message bare as well.
  scan.sighting.leg = mix(scan.sighting.leg, 1);
  add_whole_frame(scan, frame, header);
}

bool scan_reassembled_llc(Scan& scan, Bytes frame, const LlcFrame& header, bool is_sure) {
  return add_llc_frame(scan, {frame}, header, is_sure);
}

// A probe may decipher a frame and leave its E bit. Wireshark reads those if told to.
void take_as_deciphered(Scan& scan, Pdu message) {
  for (Carried& carried : scan.found) {
    if (carried.what != Carried::What::ciphered || carried.octets.data() != message.octets.data()) continue;
    carried.what = holds_gmm(carried.octets) ? Carried::What::message : Carried::What::other_signalling;
    carried.related = related_in(carried.octets);
  }
}

}  // namespace gmm
