#include "input/relay.h"

#include <fcntl.h>

#include <atomic>
#include <condition_variable>
#include <fstream>
#include <mutex>
#include <thread>
#include <utility>

#include "input/wiretap.h"
#include "text_input.h"
#include "tracking/ledger/windows.h"

namespace gmm::check {
namespace {

std::uint64_t resident_pages(int process) {
  std::uint64_t all = 0, resident = 0;
  std::ifstream("/proc/" + std::to_string(process) + "/statm") >> all >> resident;
  return resident;
}

}  // namespace

struct Relay::State {
  std::string path;
  std::uint64_t most_frames = 0;
  std::atomic<bool> is_stopped = false;
  std::atomic<int> tshark = 0;

  /// For all that follows.
  std::mutex mutex;
  std::condition_variable has_changed;
  /// Empty between two tsharks.
  std::optional<FrameWriter> writer;
  std::vector<FrameWriter::Source> sources;
  std::uint64_t frames = 0, first_pages = 0;
  bool is_over = false;
  std::optional<ReadFault> fault;

  void end(std::optional<ReadFault> reason = {}) {
    if (!std::exchange(is_over, true)) fault = std::move(reason);
    writer.reset();
    has_changed.notify_all();
  }

  bool is_tshark_worn() {
    // More than a pipe holds, so tshark is under way by the first look.
    constexpr std::uint64_t frames_between_looks = 1 << 14;
    if (++frames % frames_between_looks != 0) return frames >= most_frames;
    const std::uint64_t pages = resident_pages(tshark);
    if (first_pages == 0) first_pages = pages;
    return pages > first_pages + first_pages / 6 || frames >= most_frames;
  }

  void pass_frames_on() {
    FrameReader input(is_standard_input(path) ? "-" : path);
    for (bool has_frame = true; has_frame;) {
      has_frame = input.next();
      std::unique_lock lock(mutex);
      if (!has_frame) return end(input.error() != 0 ? std::optional(fault_of(input.error())) : std::nullopt);
      has_changed.wait(lock, [&] { return writer || is_over; });
      if (is_over) return;
      const FrameWriter::Written written = writer->write(input, 0);
      if (written == FrameWriter::Written::wrong_link_type)
        return end(ReadFault{"its link type does not fit into pcapng. Check it without --live"});
      if (written == FrameWriter::Written::reader_is_gone || is_stopped) return end();
      if (!is_tshark_worn()) continue;
      sources = writer->sources();
      writer.reset();
    }
  }

  // The library does not say when it is about to wait for the input.
  void flush_now_and_then() {
    std::unique_lock lock(mutex);
    while (!has_changed.wait_for(lock, window::pipe_flush, [&] { return is_over; })) {
      if (writer) writer->flush();
      if (is_stopped) end();
    }
  }
};

Relay::Relay(const std::string& path, std::uint64_t most_frames) : state_(std::make_shared<State>()) {
  state_->path = path;
  state_->most_frames = most_frames;
}

void Relay::stop() { state_->is_stopped = true; }

std::optional<ReadFault> Relay::read(const TsharkOptions& options, CaptureReader& reader) {
  State& state = *state_;
  std::optional<ReadFault> fault = fault_of_path(state.path);
  if (fault) return fault;
  set_up_wiretap();
  TsharkOptions supervised = options;
  supervised.supervise = [&](int process) { state.tshark = process; };
  std::thread([shared = state_] { shared->pass_frames_on(); }).detach();
  const std::jthread flusher([&] { state.flush_now_and_then(); });

  for (std::unique_lock lock(state.mutex); !state.is_over;) {
    int ends[2];
    if (::pipe2(ends, O_CLOEXEC) != 0) {
      state.end(ReadFault{std::string("cannot make a pipe: ") + std::strerror(errno)});
      break;
    }
    ::fcntl(ends[1], F_SETPIPE_SZ, 1 << 18);
    state.writer.emplace(ends[1], state.sources);
    state.frames = state.first_pages = 0;
    state.has_changed.notify_all();
    lock.unlock();
    try {
      fault = read_stream(supervised, ends[0], reader);
    } catch (const cli::InputError& error) {
      fault = {error.what()};
    }
    // This frees a thread that waits for room in the pipe.
    ::close(ends[0]);
    lock.lock();
    // With its writer still there, tshark has ended by itself.
    if (fault || state.writer) state.end();
  }
  // A service manager sends its signal to tshark too.
  if (state.is_stopped && fault && fault->is_by_signal) return {};
  const std::lock_guard lock(state.mutex);
  return fault ? fault : state.is_stopped ? std::nullopt : state.fault;
}

}  // namespace gmm::check
