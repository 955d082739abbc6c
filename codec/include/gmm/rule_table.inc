// Every rule: GMM_RULE(name, kind, effect, trait, clause, sentence).
// In a sentence, {element} and {field} are names; {seen} and {wanted} are numbers, with "x" in hex and with
// " named" beside their meaning; with " identity" they are a P-TMSI or a TLLI;
// {frame} names the frame in `wanted`; {allowed} lists the codes of the field that break
// no rule; {cause} is `seen` as a cause, or `element` if there is none; {reading} says what the receiver makes of the code.
// Where the clause is "element" or a list, each finding carries the one that applies.
// clang-format off

// Framing (clause 8, TS 24.007)
GMM_RULE(message_too_short, violation, ignored, none, "8.2",
  "The message ends before its type; two octets are the least.")
GMM_RULE(not_gmm, violation, ignored, none, "10.2",
  "The protocol discriminator is {seen named}; that of GMM is 8.")
GMM_RULE(skip_indicator_set, violation, ignored, none, "10.3.1",
  "The skip indicator is {seen}; in GMM it is 0.")
GMM_RULE(unknown_message_type, violation, bad_type, none, "8.4",
  "Message type {seenx} is not one of GMM's.")
GMM_RULE(wrong_direction, violation, bad_type, none, "8.4",
  "{element} was sent by the side that may only receive it.")
GMM_RULE(mandatory_element_missing, violation, syntax, none, "8.5",
  "The message ends before {element}, which is mandatory.")
GMM_RULE(mandatory_element_cut, violation, syntax, none, "8.5",
  "The message ends inside {element}: {seen} of its {wanted} octets are there.")
GMM_RULE(optional_element_cut, violation, syntax, none, "8.7.1",
  "The message ends inside {element}: {seen} of its {wanted} octets are there.")
GMM_RULE(element_too_short, violation, syntax, none, "8.5, 8.7.1, element",
  "{element} has a value of length {seen}; the least is {wanted}.")
GMM_RULE(element_too_long, note, none, none, "24.007 11.4.2",
  "{element} has a value of length {seen}, where {wanted} is the most that is defined. The receiver skips the rest.")
GMM_RULE(comprehension_required, violation, syntax, none, "8.5",
  "Element {seenx} is unknown in this message, and identifiers 0x00 to 0x0f must be understood.")
GMM_RULE(unknown_element, note, none, none, "8.6.1",
  "Element {seenx} is unknown in this message. The receiver skips it.")
GMM_RULE(element_out_of_sequence, violation, none, none, "8.6.2",
  "{element} comes after {field}, but belongs before it. The receiver skips it, without a status.")
GMM_RULE(element_repeated, violation, none, none, "8.6.3",
  "{element} comes again, but is allowed once. The receiver uses the first, without a status.")
GMM_RULE(misframed_rest, note, syntax, none, "24.007 11.2.4",
  "These octets do not read as sound elements either. That counts as part of the fault before them, which has probably shifted them.")
GMM_RULE(conditional_element_missing, violation, conditional, none, "8.7.2",
  "RAND comes without a ciphering key sequence number; the two go together.")
GMM_RULE(conditional_element_unexpected, violation, conditional, none, "8.7.2",
  "A ciphering key sequence number comes without RAND; the two go together.")
GMM_RULE(trailing_padding, note, none, none, "8.6.1",
  "The last {seen} octets look like padding from the modem log, and are not read as elements.")
GMM_RULE(cut_by_capture, note, none, none, "8.1",
  "Cut by the capture: the last {seen} octets were sent but not recorded, so they are not checked.")
GMM_RULE(cut_by_damage, note, none, none, "8.1",
  "The frame is damaged: a length in it claims {seen} more octets than it has. They are not checked.")
GMM_RULE(message_too_long, note, none, none, "8.1",
  "The message has {seen} octets. It is not decoded or checked: the limit is {wanted}.")

// Values of any element
GMM_RULE(reserved_value, violation, syntax, none, "element",
  "{field} is {seen}, a reserved value; allowed are {allowed}.")
GMM_RULE(forbidden_value, violation, none, none, "element",
  "{field} is {seen}, which may not be sent; allowed are {allowed}. {reading}.")
GMM_RULE(fallback_value, note, none, none, "element",
  "{field} is {seen}, which has no meaning of its own; defined are {allowed}. {reading}.")
GMM_RULE(withdrawn_value, legacy, none, none, "element",
  "{field} is {seen named}, which only earlier releases allowed.")
GMM_RULE(spare_bits_set, violation, none, none, "element",
  "Spare bits of {element} hold {seenx}; they are sent as 0. The receiver ignores them.")
GMM_RULE(unknown_bits_set, note, none, phone, "element",
  "{element} has bits set that Release 18 does not define, perhaps those of a later release. The receiver ignores them.")
GMM_RULE(list_entry_cut, violation, syntax, none, "element",
  "The last entry of {element} is incomplete; a list holds whole entries.")

// Identities and areas
GMM_RULE(identity_digit_invalid, violation, syntax, none, "10.5.1.4",
  "Digit {seen} of the {field} is not one of 0 to 9; a filler may only come last.")
GMM_RULE(identity_parity_wrong, violation, syntax, none, "10.5.1.4",
  "The odd/even flag of the {field} disagrees with its end: an even number of digits ends in the filler 0xf, an odd number does not.")
GMM_RULE(identity_length_wrong, violation, syntax, none, "10.5.1.4",
  "The {field} has {seen} digits; it needs at least {wanted}.")
GMM_RULE(tmsi_prefix_wrong, violation, none, none, "10.5.1.4",
  "The first octet of {element} is {seenx}; before a TMSI or P-TMSI it is 0xf4. The receiver may refuse the identity.")
GMM_RULE(identity_type_wrong, violation, syntax, none, "10.5.1.4",
  "{element} holds an identity of type {seen named}; this place takes {field}.")
GMM_RULE(no_identity_malformed, violation, none, none, "10.5.1.4",
  "The type is 'no identity', which takes three octets with all digits 0; here they are not. The network learns no identity either way.")
GMM_RULE(imei_check_digit_sent, note, none, phone, "10.5.1.4",
  "The IMEI ends in {seen}; its last digit should be sent as 0, not as the check digit. The receiver ignores it.")
GMM_RULE(allocated_ptmsi_invalid, violation, none, none, "23.003 2.4",
  "The allocated P-TMSI is 0xffffffff, which may not be allocated: the MS takes it for no identity.")
GMM_RULE(plmn_digit_invalid, violation, none, none, "element",
  "The MCC or MNC of {element} has a digit outside 0 to 9, so the receiver cannot tell the network.")
GMM_RULE(new_rai_deleted, violation, none, none, "10.5.5.15",
  "The network assigns a RAI that counts as deleted; it needs decimal digits and a LAC other than 0x0000 and 0xfffe. The MS is left without a valid RAI.")
GMM_RULE(nsapi_reserved, violation, none, none, "10.5.7.1, 10.5.7.7, 10.5.5.11",
  "{element} names NSAPI {seen}; only 5 to 15 can have a PDP context. The receiver ignores it.")

// Network information
GMM_RULE(time_invalid, violation, syntax, none, "10.5.3.8, 10.5.3.9",
  "{field} of {element} is not a decimal number in its range.")
GMM_RULE(network_name_broken, violation, syntax, none, "10.5.3.5a",
  "{element} has {seen} octets of UCS2 text; each character takes two.")
GMM_RULE(emergency_number_invalid, note, none, none, "10.5.3.13",
  "An emergency number is empty or has a filler before its end, so it cannot be dialled.")

// Capabilities
GMM_RULE(gea1_offered, legacy, none, capability, "10.5.5.12",
  "The MS offers GEA/1, which is broken and which Release 18 forbids it to offer.")
GMM_RULE(a5_2_offered, legacy, none, capability, "10.5.5.12a, 10.5.1.6",
  "The MS offers A5/2, which is broken and which Release 18 forbids it to offer.")
GMM_RULE(geran_iu_mode_offered, legacy, none, capability, "10.5.5.12a, 10.5.1.7",
  "GERAN Iu mode capabilities are present; Release 18 sends this presence bit as 0. The receiver skips them.")
GMM_RULE(ra_cap_gsm900_repeated, violation, none, capability, "10.5.5.12a",
  "More than one of GSM P, GSM E and GSM R is listed; only the widest may be. The receiver cannot tell which holds.")
GMM_RULE(ra_cap_1800_with_1900, note, none, capability, "10.5.5.12a",
  "GSM 1800 and GSM 1900 are both listed; they share channel numbers, so the MS should give one.")
GMM_RULE(ra_cap_starts_with_list, violation, none, capability, "10.5.5.12a",
  "The first access technology type is 1111; the first entry must be a full one. The receiver has no capabilities to apply to the list.")
GMM_RULE(ra_cap_entry_overrun, violation, none, capability, "10.5.5.12a",
  "An entry declares {wanted} bits, but only {seen} are left in {element}. The receiver cannot rely on it.")
GMM_RULE(ra_cap_nothing_to_inherit, violation, none, capability, "10.5.5.12a",
  "An entry takes its multislot capability from an earlier entry, but none has one. The receiver is left without a multislot class.")
GMM_RULE(ra_cap_a5_omitted, note, none, capability, "10.5.5.12a",
  "The first entry has no A5 bits, so there are none to inherit. The MS may leave them out: the network does not use them.")
GMM_RULE(ra_cap_unknown_technology, note, none, capability, "10.5.5.12a",
  "Access technology type {seen} is unknown. The receiver ignores the entry.")
GMM_RULE(ra_cap_short_struct, note, none, capability, "10.5.5.12a",
  "{element} ends inside a field or a list, or is shorter than usual. The receiver takes what is missing as not supported.")
GMM_RULE(ra_cap_dtm_class_mismatch, violation, none, capability, "10.5.5.12a",
  "{field} stands for class {seen}; with this DTM high multislot class it must stand for {wanted}. A receiver of an earlier release gets a wrong class.")
GMM_RULE(ra_cap_dtm_without_egprs, violation, none, capability, "10.5.5.12a",
  "A DTM EGPRS multislot class is given without an EGPRS multislot class; only an MS that supports EGPRS may give it. The network cannot assign EGPRS.")
GMM_RULE(ra_cap_single_slot_dtm_missing, violation, none, capability, "10.5.5.12a",
  "An extended DTM multislot class is given, so single slot DTM must be 1, but it is 0. The network may ignore the bit.")
GMM_RULE(ra_cap_extended_allocation_missing, violation, none, capability, "10.5.5.12a",
  "{field} {seen} has three or more uplink timeslots, which requires extended dynamic allocation; its bit is 0. The network cannot assign them all.")
GMM_RULE(ra_cap_eutra_interworking, violation, none, capability, "10.5.5.12a",
  "GERAN to E-UTRA support is {seen}; without E-UTRA FDD or TDD it must be 0. The network cannot move the MS to E-UTRA.")
GMM_RULE(ra_cap_sharing_without_earfcn, violation, none, capability, "10.5.5.12a",
  "GERAN network sharing is offered without the extended EARFCN range, which must come with it. The network cannot use that range.")
GMM_RULE(ra_cap_field_ignored, note, none, capability, "10.5.5.12a",
  "{field} is given without the capability that it builds on. The receiver ignores it.")

// Ciphering
GMM_RULE(weak_cipher_selected, security, none, network, "10.5.5.3, 10.5.1.14",
  "The network selects GEA/{seen}, which can be broken from recorded traffic; GEA/3 and GEA/4 are the stronger choices.")
GMM_RULE(no_ciphering, security, none, network, "10.5.5.3, 10.5.1.14",
  "The network selects no ciphering in A/Gb mode, so signalling and user data go over the air in clear.")

// Whole messages
GMM_RULE(force_to_standby_in_iu, violation, none, none, "10.5.5.7",
  "Force to standby is {seen}; in Iu mode it is always 0 (Not indicated). The MS ignores it.")
GMM_RULE(service_message_on_gb, violation, bad_type, none, "4.7.13",
  "{element} is sent in A/Gb mode; the service request procedure exists in Iu mode only.")
GMM_RULE(iu_update_without_ptmsi, violation, none, none, "9.4.14.5",
  "The request has no P-TMSI, which Iu mode requires. The network cannot tell from the message who sent it.")
GMM_RULE(cell_notification_missing, legacy, none, network, "4.7.3.1.3, 4.7.5.1.3",
  "The accept has no Cell Notification, which A/Gb mode has required since Release 99. The MS will not use LLC NULL frames for cell updates.")
GMM_RULE(cell_notification_in_iu, note, none, network, "4.7.3.1.3, 4.7.5.1.3",
  "The accept has a Cell Notification, which only has a meaning in A/Gb mode. The MS ignores it.")
GMM_RULE(tmsi_status_not_combined, note, none, phone, "9.4.1.3, 9.4.14.4",
  "TMSI status is sent outside a combined procedure, where it has no use. The network ignores it.")
GMM_RULE(network_capability_missing, legacy, none, phone, "9.4.14.6",
  "The request has no MS network capability, which only early releases could leave out. The network keeps what it knew.")
GMM_RULE(pdp_status_not_returned, legacy, none, network, "9.4.15.10, 9.4.21.1",
  "The accept has no PDP context status, which current releases demand. The MS keeps any context that the network has lost.")
GMM_RULE(pdp_status_missing, note, none, phone, "9.4.14.7, 9.4.20.1",
  "The request should have a PDP context status. Without it the network cannot drop contexts that the MS has lost.")
GMM_RULE(signature_without_ptmsi, note, none, none, "9.4.1.1",
  "An old P-TMSI signature comes without a P-TMSI; it belongs to one. The network has no use for it.")
GMM_RULE(companion_missing, note, none, none, "9.4.1, 9.4.9, 9.4.10, 9.4.14",
  "{element} comes without {field}, and the receiver cannot use it alone.")
GMM_RULE(auts_mismatch, violation, none, none, "9.4.10a",
  "The cause is {seen named}; the message has AUTS if the cause is 21, and only then. The network cannot resynchronise.")
GMM_RULE(failure_cause_unusual, note, none, none, "9.4.10a",
  "The cause is {seen named}; an authentication failure has 20 (MAC failure), 21 (Synch failure) or 23 (GSM authentication unacceptable).")
GMM_RULE(detach_cause_ignored, note, none, none, "4.7.4.2.2",
  "Cause {seen named} is sent with a detach type other than 're-attach not required'. The MS ignores it.")
GMM_RULE(isr_with_power_saving, violation, none, none, "4.7.5.1.3",
  "The accept activates ISR and also grants T3324; with power saving, ISR must stay off.")
GMM_RULE(congestion_without_t3346, legacy, none, none, "4.7.3.1.4, 4.7.5.1.4, 4.7.13.4",
  "Cause 22 (Congestion) comes without T3346, which Release 10 added. The MS takes it as any other failure, and does not back off.")
GMM_RULE(emergency_attach_without_follow_on, violation, none, none, "4.7.3.1.1",
  "An emergency attach must have the follow-on request set; it is 0. The network may release the connection before the call.")
GMM_RULE(emergency_attach_saves_power, violation, none, none, "4.7.2.9, 4.7.2.10",
  "An emergency attach has the element {element}; it may ask for neither power saving nor extended DRX.")
GMM_RULE(emergency_attach_on_gb, note, none, none, "4.7.3",
  "An emergency attach is sent in A/Gb mode; emergency bearer services exist in UTRAN Iu mode only.")

// Across messages
GMM_RULE(ptmsi_not_allocated, violation, none, none, "4.7.3.1.3",
  "The MS attached with its {field} in {frame}, so the accept must allocate a P-TMSI; it has none. The MS stays without a temporary identity.")
GMM_RULE(combined_result_unrequested, violation, none, none, "4.7.3.2, 4.7.5.2",
  "The result is combined, but the request in {frame} was for GPRS only. The MS did not ask for non-GPRS services.")
GMM_RULE(npdu_numbers_not_returned, violation, none, none, "4.7.5.1.3",
  "The accept in {frame} had Receive N-PDU numbers, so the complete must return those of the MS; it has none. The network cannot resume the transfer exactly.")
GMM_RULE(inter_rat_container_not_returned, violation, none, none, "4.7.3.1.3, 4.7.5.1.3",
  "The accept in {frame} asked for the inter-RAT container, but the complete has none. The network cannot prepare a PS handover to Iu mode.")
GMM_RULE(inter_rat_container_unsupported, note, none, none, "4.7.3.1.3, 4.7.5.1.3",
  "The accept asks for the inter-RAT container, but the request in {frame} did not offer PS handover to UTRAN.")
GMM_RULE(complete_not_due, note, none, none, "4.7.3.1.3, 4.7.5.1.3",
  "The accept in {frame} had nothing that calls for a complete. The network does not expect one.")
GMM_RULE(complete_missing, violation, none, none, "4.7.3.1.3, 4.7.5.1.3",
  "The accept in {frame} calls for a complete, but the MS sent none.")
GMM_RULE(answer_missing, violation, none, none, "4.7.3.1.3, 4.7.4.1.2, 4.7.4.2.2, 4.7.5.1.3, 4.7.6.2, 4.7.7.2, 4.7.8.2, 4.7.13.3",
  "The {element} in {frame} calls for an answer, but got none.")
GMM_RULE(ptmsi_not_as_given, violation, none, none, "4.7.3.1.3, 4.7.5.1.3, 4.7.6",
  "The MS uses P-TMSI {seen identity}, but was given {wanted identity} and must use that. The network may not recognise it.")
GMM_RULE(signature_not_as_given, violation, none, none, "4.7.1.3, 4.7.3.1.3, 4.7.5.1.3, 4.7.6",
  "The P-TMSI signature is not as {frame} left it: the MS keeps the last one given until it has used it up, and sends none if it has none. The network must authenticate the MS again.")
GMM_RULE(rai_not_as_given, violation, none, none, "4.7.3.1.3, 4.7.5.1.3, 4.7.6",
  "The old RAI is not the one given in {frame}, which the MS had to store. The network may look for the MS in the wrong place.")
GMM_RULE(deleted_identity_used, violation, none, none, "4.7.3.1.4, 4.7.3.1.5, 4.7.3.2.4, 4.7.4.2.2, 4.7.5.1.4, 4.7.5.2.4, 4.7.7.5, 4.7.9.1.2, 4.7.13.4",
  "The MS uses its {field} again, which {cause} in {frame} made it delete. It must attach with its IMSI.")
GMM_RULE(imsi_attach_not_requested, violation, none, none, "4.7.3.2.3.2, 4.7.5.2.3.2, 4.7.5.2.4, 4.7.4.2.2",
  "The update type is {seen named}; after {frame} it must be 2 (Combined RA/LA updating with IMSI attach). The MS stays detached from non-GPRS services.")
GMM_RULE(retry_while_barred, violation, none, none, "4.7.3.1.4, 4.7.3.2.4, 4.7.4.2.2, 4.7.5.1.4, 4.7.5.2.4, 4.7.7.5, 4.7.13.4",
  "The MS tries again, although {cause} in {frame} barred {field}.")
GMM_RULE(request_while_deregistered, violation, none, none, "4.2.4, 4.7.5, 4.7.13, 6.1.1",
  "{element} comes from an MS that has not been attached since the {field} in {frame}; it must attach first.")
GMM_RULE(too_many_retransmissions, violation, none, none, "4.7.3.1.5, 4.7.3.1.6, 4.7.4.1.4, 4.7.4.2.4, 4.7.5.1.5, 4.7.5.1.6, 4.7.6.4, 4.7.7.6, 4.7.8.4",
  "This is transmission {seen} of the {element} in {frame}; after five the sender must abort the procedure.")
GMM_RULE(retransmission_early, violation, none, none, "11.2.2",
  "{element} is sent again after {seen} ms; {field} runs for {wanted} ms by default.")
GMM_RULE(collision_mishandled, note, none, none, "4.7.3.1.5, 4.7.5.1.5",
  "{element} continues the procedure of {frame}, which had to give way when it collided with another. An answer may be missing from the capture.")
GMM_RULE(protocol_error_not_rejected, note, none, none, "4.7.3.1.6, 4.7.5.1.6, 4.7.13.6",
  "The {element} in {frame} had a protocol error, which calls for a reject with cause 96, 99, 100 or 111. Clause 8 lets the network try to treat it all the same.")
GMM_RULE(power_off_answered, violation, none, none, "4.7.4.1.2",
  "The detach in {frame} was for power off, which the network does not answer. The MS is no longer listening.")
GMM_RULE(cipher_not_offered, violation, none, none, "4.7.7, 4.7.7c",
  "The network selects GEA/{seen}, which the MS did not offer in {frame}. The MS cannot use it.")
GMM_RULE(reference_not_echoed, violation, none, none, "10.5.5.19",
  "The A&C reference number is {seen}; it must repeat that of the request, {wanted}. The network cannot match the response.")
GMM_RULE(imeisv_not_returned, violation, none, none, "10.5.5.10",
  "The request in {frame} asked for the IMEISV, but the response has none. The network must ask again.")
GMM_RULE(imeisv_unrequested, note, none, none, "10.5.5.10",
  "The response has an IMEISV, for which the request in {frame} did not ask.")
GMM_RULE(challenge_not_answered, violation, none, none, "4.7.7.2",
  "The request in {frame} had a RAND, but the response has no result for it. The network cannot authenticate the MS.")
GMM_RULE(identity_not_as_requested, violation, none, none, "10.5.5.9",
  "The response has an identity of type {seen named}; the request asked for {wanted named}. The network must ask again.")
GMM_RULE(replayed_capability_differs, violation, none, none, "10.5.5.12, 10.5.5.12a",
  "{element} is not what the MS sent in {frame}; it must be an exact copy. The MS must suspect that its request was altered.")

// An accept against its request
GMM_RULE(power_saving_unrequested, violation, none, none, "4.7.3.1.3, 4.7.5.1.3",
  "The accept grants T3324, but the request in {frame} did not ask for power saving. The network may stop paging an MS that still listens.")
GMM_RULE(extended_drx_unrequested, violation, none, none, "4.7.3.1.3, 4.7.5.1.3",
  "The accept grants extended DRX, but the request in {frame} did not ask for it. The two may disagree about when the MS can be paged.")
GMM_RULE(t3312_extended_unsupported, violation, none, none, "4.7.2.2",
  "The accept has an extended T3312, but the request in {frame} did not say that the MS supports it. Such an MS keeps the short value.")
GMM_RULE(sms_only_cause_unrequested, violation, none, none, "4.7.3.2.3.2, 4.7.5.2.3.2",
  "The accept has cause 28 (SMS provided via GPRS in this routing area), but the request in {frame} did not ask for SMS only. The MS loses its non-GPRS services.")
GMM_RULE(gprs_only_without_cause, violation, none, none, "9.4.2.5, 9.4.15.6",
  "The request in {frame} was combined and the result is GPRS only, so the accept must give a cause; it has none. The MS asks again after T3311.")
GMM_RULE(tmsi_outside_combined, note, none, none, "9.4.2.4, 9.4.15.3",
  "The accept gives or takes a TMSI, but the request in {frame} was for GPRS only; the element belongs to the combined procedures.")
GMM_RULE(accept_of_other_procedure, violation, none, none, "4.7.3.1.3, 4.7.5.1.3",
  "{element} answers the {field} in {frame}. The MS ignores it, and answers GMM status with cause 98.")
GMM_RULE(accept_after_reject, violation, none, none, "4.7.3.1.4, 4.7.5.1.4",
  "{element} follows the reject in {frame}, with no request in between. The MS ignores it, and answers GMM status with cause 98.")
GMM_RULE(ptmsi_given_twice, note, none, none, "4.7.6",
  "P-TMSI {seen identity} is given to this IMSI, while the one last seen in {frame} holds it in the same routing area. That MS may have left unseen.")
GMM_RULE(accept_not_resent, violation, none, none, "4.7.3.1.6, 4.7.5.1.6",
  "The accept has another P-TMSI or signature than the one in {frame}, which still waits for its complete and had to be sent again as it was. The two sides may end up with different identities.")
GMM_RULE(rai_not_of_cell, violation, none, network, "4.7.3.1.3, 4.7.5.1.3",
  "The accept gives another routing area than that of the cell which the request in {frame} came from. The MS will update again at once.")
GMM_RULE(context_not_dropped, violation, none, none, "4.7.5.1.3, 4.7.13.3",
  "The accept lists NSAPI {seen} as active, but the MS called it inactive in {frame}, so the network had to drop it. The network keeps a context that nobody uses.")
GMM_RULE(allocated_ptmsi_of_vlr, violation, none, network, "23.003 2.4",
  "The allocated P-TMSI is {seen identity}; its two top bits must be 11, since the other values belong to the VLR. The MS cannot tell paging for one from paging for the other.")
GMM_RULE(timer_not_stopped, violation, none, none, "4.7.3.1.3, 4.7.4.2.3, 4.7.5.1.3, 4.7.6.3, 4.7.7.3, 4.7.8.3",
  "{element} is sent again, although the answer in {frame} had to stop {field}.")
GMM_RULE(llc_numbers_restarted, violation, none, none, "44.064 8.4.1",
  "The network's N(U) goes back to 0 where {seen} was due, with no reset of LLC. The MS may discard this frame and the next ones as copies.")

// What each side has stored
GMM_RULE(ptmsi_not_used, violation, none, none, "4.7.3.1.1",
  "The MS attaches with its IMSI, but holds P-TMSI {seen identity} from {frame} and must use that. It gives its identity away on the air.")
GMM_RULE(key_number_not_as_stored, violation, none, none, "4.7.7.4, 4.7.7c",
  "The key sequence number is {seen}, which is not as {frame} left it; 7 stands for no key. The network must authenticate the MS again.")
GMM_RULE(tmsi_status_wrong, violation, none, none, "9.4.1.3, 9.4.14.4",
  "The MS {element}, although {frame} left it {field}. The VLR decides by this whether to give a new one.")
GMM_RULE(periodic_update_early, violation, none, none, "4.7.2.2",
  "The periodic update comes {seen} s after the accept in {frame}, before the T3312 of that accept can have run out.")
GMM_RULE(fixed_capability_changed, violation, none, none, "10.5.5.12",
  "'EMM combined procedures' is {seen}, which is not as in the attach in {frame}; the MS may not change it.")
GMM_RULE(gsm_challenge_taken_by_usim, violation, none, none, "4.7.7b",
  "The MS answers a GSM challenge in Iu mode, but has shown a USIM in {frame} and so had to refuse it. It cannot tell whether the network is genuine.")
GMM_RULE(mbms_not_offered, violation, none, none, "4.7.5",
  "The MS asks for MBMS multicast, which the accept in {frame} did not offer.")
GMM_RULE(ended_context_claimed, violation, none, none, "4.7.5.1.3, 4.7.13.3",
  "The MS lists NSAPI {seen} as active, although {frame} ended that context and no activation has followed. Its data will not get through.")
GMM_RULE(drx_not_as_stored, violation, none, none, "4.7.5.1.3",
  "The SGSN gives the BSS another DRX parameter than the MS gave in {frame}. The BSS may page the MS while it is not listening.")

// When and how the MS asks
GMM_RULE(retry_before_t3346, violation, none, none, "4.7.3.1.5, 4.7.5.1.5, 4.7.13.5",
  "{element} comes {seen} s after the reject in {frame}, while T3346 runs.")
GMM_RULE(retry_before_t3311, violation, none, none, "4.7.3.1.5, 4.7.5.1.5",
  "{element} comes {seen} s after {frame}, where an attempt failed; the MS must first wait 15 s for T3311.")
GMM_RULE(retry_before_t3302, violation, none, none, "4.7.3.1.5, 4.7.5.1.5",
  "{element} comes {seen} s after {frame}, where {field} started T3302.")
GMM_RULE(periodic_update_in_new_area, violation, none, none, "4.7.5.1",
  "The update is periodic, but the cell is not in the routing area of the old RAI; a new area takes a normal or a combined update. The network may not look for the context elsewhere.")
GMM_RULE(update_not_first, violation, none, none, "4.7.5.1",
  "{element} comes from a new routing area; there the first message must be the update request.")
GMM_RULE(attach_loop, note, none, phone, "4.7.3",
  "For {seen} attaches in a row, the network has detached the MS within a minute of accepting it. Each attach succeeds, but the MS has no service.")
GMM_RULE(update_loop, note, none, phone, "4.7.5",
  "This is update {seen} in a row that comes within a minute of the accept before it. Each succeeds, but something keeps sending the MS back.")
GMM_RULE(tlli_of_wrong_kind, violation, none, none, "4.7.1.4.1",
  "{element} comes on TLLI {seen identity}; it takes {field}.")
GMM_RULE(service_request_while_not_updated, violation, none, none, "4.7.13",
  "A Service request comes after the reject in {frame} took away the status 'updated'; the MS must update its routing area first.")
GMM_RULE(detach_without_ptmsi, legacy, none, phone, "4.7.4.1.1",
  "The MS has a P-TMSI, but leaves it out of the request, as Release 98 did.")
GMM_RULE(status_cause_unexpected, note, none, none, "8.4, 8.5, 8.7.2",
  "The status has cause {seen named}; the fault in {frame} calls for {field}.")

// What each side may send in its state, and what it owes
GMM_RULE(traffic_while_not_updated, violation, none, none, "4.1.3.1.3, 4.1.3.1.3.2, 4.7.5, 4.7.13, 6.1.1",
  "{element} follows the {field} in {frame}; the MS must hold it back until it has normal service again.")
GMM_RULE(second_service_request, legacy, none, none, "4.7.13.1",
  "The MS asks again while its Service request in {frame} waits for an answer; current releases forbid that.")
GMM_RULE(periodic_update_missing, violation, none, none, "4.7.2.2",
  "{element} comes after a silence that is longer than T3312; the MS had to update first. The network may have stopped paging it.")
GMM_RULE(request_missing, violation, none, none, "4.7.3.1.5, 4.7.4.2.2, 4.7.5.1.4, 4.7.5.1.5, 4.7.13.4",
  "After the {element} in {frame} the MS owes {field}, but none comes in time. It stays without service.")
GMM_RULE(repeat_missing, violation, none, none, "4.7.3.1.5, 4.7.3.1.6, 4.7.4.1.4, 4.7.4.2.4, 4.7.5.1.5, 4.7.5.1.6, 4.7.6.4, 4.7.7.6, 4.7.8.4",
  "The {element} in {frame} got no answer, and is not sent again when {field} runs out; its sender may give up only after five transmissions.")
GMM_RULE(sent_while_deregistered, violation, none, none, "4.1.3.3, 4.7.9.1.1",
  "{element} goes to an MS that has not been registered since the {field} in {frame}. The MS does not act on it.")
GMM_RULE(paging_missing, violation, none, none, "4.7.2.1.1",
  "{element} goes to an MS whose READY timer has run out, and the network has not paged it. The MS may be in another cell by now.")
GMM_RULE(accept_during_detach, violation, none, none, "4.7.4.2.4",
  "The network accepts an update despite the {field} in {frame}; its own detach goes first. The MS ends up detached, and the network takes it for attached.")
GMM_RULE(reject_after_accept, violation, none, none, "4.7.3.1.3, 4.7.5.1.3",
  "{element} follows the accept in {frame}, with no request in between; only a detach takes an accept back. The MS ignores it, and stays attached.")
GMM_RULE(replaced_identity_used, violation, none, none, "4.7.1.4.1, 4.7.1.5",
  "{element} uses {seen identity}, although the MS has confirmed {wanted identity} in its place. The frame may not reach its receiver.")
GMM_RULE(combined_while_barred, violation, none, none, "4.7.3.2.3.2, 4.7.4.2.2, 4.7.5.2.3.2",
  "{element} is combined, although cause 2 (IMSI unknown in HLR) in {frame} made the SIM invalid for non-GPRS services until power off.")
GMM_RULE(nri_not_of_tmsi, note, none, none, "10.5.5.31",
  "The NRI container is {seen}, which is not bits 23 to 14 of the TMSI given in {frame}. Unless the MSC has given another through MM, the SGSN picks the wrong MSC.")
GMM_RULE(service_type_without_reason, violation, none, none, "4.7.13",
  "The service type is '{element}', but {field}.")
GMM_RULE(request_without_follow_on, legacy, none, none, "4.7.13",
  "A Service request comes on the connection whose accept in {frame} said 'no follow-on proceed'; current releases make the MS wait for the release.")
GMM_RULE(dropped_context_signalled, violation, none, none, "4.7.5.1.3, 4.7.13",
  "The network signals the end of the context with NSAPI {seen}, which the MS called inactive in {frame}; it had to drop it in silence. The MS answers with SM status.")
GMM_RULE(llc_number_reused, violation, none, none, "44.064 8.4.1",
  "N(U) {seen} is that of another message, in {frame}. The MS drops this one as a copy.")

// Authentication and integrity
GMM_RULE(vector_not_renewed, violation, none, none, "4.7.7.6",
  "The RAND is the one that the MS refused with a synch failure in {frame}; the network had to resynchronise and get new vectors. The MS refuses it again.")
GMM_RULE(stored_response_not_sent, violation, none, none, "4.7.7.2",
  "The MS reports a synch failure for the RAND that it answered in {frame}; it had to send the stored response again.")
GMM_RULE(ciphering_not_agreed, violation, none, none, "4.7.7.4",
  "The frame is ciphered, although there has been no cipher since {frame}, and the network has not asked for one. The MS cannot read it.")
GMM_RULE(extension_to_gsm_challenge, violation, none, none, "9.4.10.3",
  "The response has a RES extension, but the request in {frame} had no AUTN; the answer to a GSM challenge has four octets.")
GMM_RULE(integrity_not_offered, violation, none, none, "4.7.7.1",
  "The network selects GIA/{seen}, which the MS did not offer in {frame}. The MS cannot use it.")
GMM_RULE(mac_missing, violation, none, none, "4.7.7.1, 4.7.7.2",
  "{element} has no message authentication code, although the MS offered integrity protection in {frame} and this authentication starts it. The receiver ignores the message.")
GMM_RULE(accept_without_response, security, none, none, "4.7.7.3",
  "The accept comes although the challenge in {frame} got no response. The network has not checked the MS.")
GMM_RULE(accept_after_wrong_response, security, none, none, "4.7.7.5",
  "The accept comes although the response in {frame} does not match the vector. The network lets in an MS that has not proven who it is.")
GMM_RULE(accept_despite_hlr, security, none, none, "4.7.3.1.4, 4.7.5.1.4",
  "The accept stands, although the HLR refused the subscriber in {frame}. The MS takes itself for attached, with no subscription behind that.")
GMM_RULE(ciphered_with_old_key, violation, none, none, "4.7.7.3",
  "The network ciphers with the key of an earlier challenge; it must take the new one into use once it has the response. The MS cannot read this frame.")
GMM_RULE(key_number_reused, legacy, none, network, "4.7.7.4",
  "The new key gets sequence number {seen}, which the MS gave for its old key in {frame}; current releases demand another, so that the two keys can be told apart.")

// Security across messages
GMM_RULE(clear_after_ciphering, security, none, network, "4.7.1.2",
  "{element} is in clear, although GEA/{seen} was agreed in {frame} and this message must be ciphered. A probe that deciphers would show the same.")
GMM_RULE(accept_without_authentication, security, none, none, "4.7.7",
  "The MS had no key in {frame}, and no authentication was seen before this accept. Nothing shows that either side has checked the other.")
GMM_RULE(accept_after_failed_authentication, security, none, none, "4.7.7.6",
  "The MS refused the challenge in {frame} with cause {seen named}, and no new one was answered before this accept.")
GMM_RULE(accept_before_security_mode, security, none, none, "4.1.1.1.1",
  "{element} comes on a connection that has had no security mode control, so it has no integrity protection. The MS must not act on it.")
GMM_RULE(identities_then_reject, security, none, none, "4.7.8",
  "After the request in {frame} the network took the {field}, and now rejects the MS. No authentication was seen, so the MS cannot tell who asked.")
GMM_RULE(imsi_then_reject, note, none, none, "4.7.8",
  "After the request in {frame} the network took the IMSI, and now rejects the MS with no authentication seen. Networks turn away visitors in this way.")
GMM_RULE(rand_reused, security, none, none, "4.7.7",
  "The RAND is that of {frame}, which was answered. For one SIM, the same RAND gives the same result and the same key.")
GMM_RULE(ptmsi_never_changes, security, none, network, "4.7.6",
  "P-TMSI {seen identity} has outlasted three or more accepted procedures in a row. It lets a listener follow the MS.")

// The ciphering of LLC, as a deciphered frame shows it
GMM_RULE(overflow_counter_unexpected, note, none, network, "44.064 A.2.1",
  "The frame is ciphered with overflow counter {seen}, but it follows the one before it, so {wanted} is due. A receiver that counts rightly cannot read it.")
GMM_RULE(iov_ui_reversed, note, none, network, "44.064 6.4.1.6",
  "The frame is ciphered with IOV-UI {seenx}; the value sent was {wantedx}, with its octets the other way round. A receiver that takes it as sent cannot read the frame.")
GMM_RULE(iov_ui_kept_over_new_key, note, none, network, "44.064 8.9.2",
  "The frame has a new key, but still IOV-UI {seenx}, which was sent before the challenge. A receiver that goes back to the default of 0 cannot read it.")
GMM_RULE(iov_ui_not_used, note, none, network, "44.064 8.9.2",
  "The frame is ciphered with IOV-UI 0, although {wantedx} was sent. Unless a later XID command is missing, the MS cannot read it.")
