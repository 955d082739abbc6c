#include "batch.h"

#include <unistd.h>

#include <deque>
#include <future>
#include <iostream>
#include <nlohmann/json.hpp>
#include <utility>

namespace gmm::check {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(FrameFinding, frame, subscriber, imsi, rule, kind, clause, sentence)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Difference, frame, name, expected, actual)

namespace {

using namespace std::chrono_literals;

/// One line on a terminal, which gives way to all other output.
class Progress {
 public:
  std::atomic<std::uint64_t> frames = 0;

  void draw(std::size_t done, std::size_t files) {
    const std::scoped_lock lock(mutex_);
    // In a live pipe, findings should not wait for a buffer to fill.
    std::cout.flush();
    if (!on_terminal_) return;
    std::cerr << "\rChecking: " << done << " of " << files << " files, " << frames << " frames\x1b[K";
    drawn_ = true;
  }
  /// Hold the lock while writing.
  [[nodiscard]] std::unique_lock<std::mutex> make_way() {
    std::unique_lock lock(mutex_);
    if (std::exchange(drawn_, false)) std::cerr << "\r\x1b[K";
    return lock;
  }

 private:
  std::mutex mutex_;
  bool on_terminal_ = ::isatty(STDERR_FILENO) != 0;
  bool drawn_ = false;
};

/// One capture being checked. What it finds waits in a spool until all before it are reported.
class Job final : public Listener {
 public:
  Job(const Policy& policy, const Capture& capture, Report& report, Progress& progress, bool records)
      : report_(report), progress_(progress) {
    if (records) record.emplace();
    result = std::async(std::launch::async, [&, this] {
      return check_capture(policy, capture, *this, record ? &*record : nullptr, progress.frames);
    });
  }

  void finding(const std::string& file, const FrameFinding& finding, bool fails) override {
    const std::scoped_lock lock(mutex_);
    if (held_) return held_->write(nlohmann::json::array({file, finding, fails}).dump() + '\n');
    const auto output = progress_.make_way();
    report_.finding(file, finding, fails);
  }
  void difference(const std::string& file, const Difference& difference) override {
    const std::scoped_lock lock(mutex_);
    if (held_) return held_->write(nlohmann::json::array({file, difference}).dump() + '\n');
    const auto output = progress_.make_way();
    report_.difference(file, difference);
  }

  /// Reports what was held, and from now on reports directly.
  void take_turn() {
    const std::scoped_lock lock(mutex_);
    const auto output = progress_.make_way();
    cli::LineReader lines(held_->from(), SIZE_MAX);
    while (const auto line = lines.next()) {
      const auto entry = nlohmann::json::parse(*line);
      if (entry.size() == 3) {
        report_.finding(entry[0], entry[1], entry[2]);
      } else {
        report_.difference(entry[0], entry[1]);
      }
    }
    held_.reset();
  }

 private:
  Report& report_;
  Progress& progress_;
  std::mutex mutex_;
  std::optional<Spool> held_{std::in_place};

 public:
  std::optional<Spool> record;
  /// Last, so that its destructor waits for the thread before the rest goes.
  std::future<CaptureResult> result;
};

}  // namespace

Totals check_all(const Policy& policy, const std::vector<Capture>& captures, unsigned jobs, Report& report,
                 Spool* record) {
  // Each finished job holds two files open until its turn.
  const std::size_t most_waiting = jobs + std::size_t{64};
  Progress progress;
  std::deque<Job> queue;
  std::size_t started = 0;
  const auto start_jobs = [&] {
    auto running = std::count_if(queue.begin(), queue.end(), [](const Job& job) {
      return job.result.wait_for(0s) != std::future_status::ready;
    });
    for (; started < captures.size() && running < jobs && queue.size() < most_waiting; ++running) {
      queue.emplace_back(policy, captures[started++], report, progress, record != nullptr);
    }
  };

  Totals totals;
  for (const Capture& capture : captures) {
    start_jobs();
    Job& job = queue.front();
    job.take_turn();
    while (job.result.wait_for(100ms) != std::future_status::ready) {
      start_jobs();
      progress.draw(totals.files, captures.size());
    }
    const CaptureResult result = job.result.get();
    if (record != nullptr) job.record->copy_to([&](std::string_view text) { record->write(text); });
    queue.pop_front();
    totals += result.totals;

    const auto output = progress.make_way();
    report.end_capture(cli::printable(capture.path), result);
    std::cout.flush();
    if (!result.error.empty())
      std::cerr << "gmm-check: " << cli::printable(capture.path) << ": " << result.error << ".\n";
  }
  return totals;
}

}  // namespace gmm::check
