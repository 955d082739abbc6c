// Every span of time that is our own choice, with its reason. The spec's timers are in timers.h.
#pragma once

#include "tracking/ledger/timers.h"

namespace gmm::window {

// The capture

/// Two probes, or the threads of a log, disagree about the order of frames by no more than this.
inline constexpr Time reordering = 2s;
/// The clocks of the two directions differ by no more than this.
inline constexpr Time clock_skew = 1s;
/// A slow probe brings a frame this long after the others. No MS starts LLC again and repeats itself sooner.
inline constexpr Time probe_lag = 10s;

/// No radio brings an answer of the network sooner, so a log that shows one has stamps of its own.
inline constexpr Time fastest_answer = 20ms;

// Copies

/// The longest that a frame may follow its twin on another path, if both have one N(U).
inline constexpr Time numbered_copy = 2min;
/// Without N(U), a copy must come before any timer could send the message again.
inline constexpr Time copy_on_another_leg = t3360.at_least();
/// A mirror port doubles a frame at once.
inline constexpr Time copy_on_same_leg = 50ms;
/// A modem logs a message in several of its layers.
inline constexpr Time copy_in_log = 500ms;

// Procedures

/// The way over the air and back. What was sent within it may cross a message.
inline constexpr Time round_trip = 5s;
/// Clocks and queues can stretch the period of a timer by this much.
inline constexpr Time timer_tolerance = 1500ms;
/// A timer of the network runs out within this of its period, as the probe sees it.
inline constexpr Time network_jitter = 500ms;
/// A phone that waits for an answer is heard again by then, even if one transmission is lost.
inline constexpr Time pause = 2 * t3310.period;
/// No sender waits longer for an answer, even with authentication in between.
inline constexpr Time latest_answer = 6 * t3310.period;
/// Longer than a procedure with all its retransmissions.
inline constexpr Time procedure = 2min;
/// A frame that the SGSN built before an update leaves it within this.
inline constexpr Time queue = 1s;
/// An SGSN that hands its phones to another gives them a T3312 below this (TS 23.236 4.5a.1).
inline constexpr Time offload_t3312 = 1min;

/// T3313 is the network's own choice. It pages again, or gives up, within this.
inline constexpr Time paging = 15s;
/// One paging goes to all cells of its area within this. A later one is a repeat.
inline constexpr Time paging_in_each_cell = 1s;
/// The radio network may take this long to report a failure, so it casts doubt on the messages before.
inline constexpr Time radio_failure = 30s;
/// A registration that lasts no longer than this, several times in a row, is a loop.
inline constexpr Time loop = 1min;

// Final results

/// A finding waits this long for the frame that would prove it, and a result for its subscriber's IMSI.
inline constexpr Time proof = 2min;
/// A phone that was given a longer T3312 is remembered for that and a quarter more.
inline constexpr Time usual_t3312 = 54min;

// The core network

/// The HLR, a GGSN or another SGSN answers sooner, however often it is asked.
inline constexpr Time core_answer = 90s;
/// A refusal of the HLR that follows an accept by more than this belongs to something else.
inline constexpr Time late_refusal = 30s;
/// An SGSN that learns of the refusal only after its accept may take this long to take the accept back.
inline constexpr Time taking_back = 5s;

/// An SGSN whose link to the HLR is down tries to connect again within this.
inline constexpr Time reconnection = 5s;

// Identities

/// Frames to a TLLI that was just replaced can still be on their way, or be sent again by T3350.
inline constexpr Time old_tlli = 10s;
/// After this, a P-TMSI that the MS had to delete more likely belongs to someone else.
inline constexpr Time deleted_ptmsi = 1h;

// Iu

/// The core network confirms a connection sooner.
inline constexpr Time iu_confirm = 10s;
/// Frames of a connection can still follow its release, or the command to release it, by this much.
inline constexpr Time iu_release = 2s;
/// A gateway passes a new connection on to its other side within this.
inline constexpr Time iu_gateway = 2s;
/// The five transmissions of the first downlink message on a connection take no longer.
inline constexpr Time iu_setup = 35s;

// Radio blocks

/// Both ends give up a silent flow after half of this (TS 44.060 13.1, 13.2).
inline constexpr Time silent_flow = 10s;
/// A flow that is under way sends several blocks within this.
inline constexpr Time block_pause = 1s;
/// The MS waits no longer for the rest of a control message. After that its RTI may be another's.
inline constexpr Time control_message = 7s;

// The commands

/// A file that starts this soon after another has ended goes on from it, if neither has the name of a ring. A
/// phone that is in a procedure is silent no longer.
inline constexpr std::chrono::seconds next_file = 30s;
/// In a live run, failures of one reason and place are one trouble if they pause no longer.
inline constexpr Time same_trouble = 10min;
/// A phone that attaches, updates or loses a context again within this, five times over, is in trouble.
inline constexpr Time restless = 2min;
/// No phone does so this fast, so the time stamps are made up or missing.
inline constexpr Time same_event = 100ms;
/// An export ends with a later frame if an unanswered request is this close to its last one. All timers and
/// their repeats run out within it.
inline constexpr Time wait_in_export = 10min;
/// On the wall clock: a shorter run gets no progress bar, and tells its violations only in the report.
inline constexpr Time progress_bar = 500ms, early_warnings = 3s;
/// On the wall clock: between two writings of the metrics.
inline constexpr Time metrics = 2s;
/// On the wall clock: a signal that follows another so soon is its echo, as from `timeout` or `sudo`.
inline constexpr Time repeated_signal = 1s;
/// On the wall clock: what has come through a pipe waits no longer in a buffer.
inline constexpr Time pipe_flush = 100ms;

}  // namespace gmm::window
