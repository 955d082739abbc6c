#include "verdict/batch.h"

#include <deque>
#include <future>

namespace gmm::check {

void check_all(const Policy& policy, const std::vector<Capture>& captures, unsigned jobs,
               const std::function<void(CaptureResult&)>& take) {
  using namespace std::chrono_literals;
  // A finished capture keeps its results in memory until its turn.
  const std::size_t most_waiting = 4 * std::size_t{jobs};
  std::vector<std::string> paths;
  paths.reserve(captures.size());
  for (const Capture& capture : captures) paths.push_back(capture.path);
  Progress progress(paths);
  std::deque<std::future<CaptureResult>> queue;
  std::size_t started = 0;
  const auto start_jobs = [&] {
    auto running = std::count_if(queue.begin(), queue.end(),
                                 [](auto& job) { return job.wait_for(0s) != std::future_status::ready; });
    for (; started < captures.size() && running < jobs && queue.size() < most_waiting; ++running)
      queue.push_back(std::async(std::launch::async, check_capture, std::cref(policy),
                                 std::cref(captures[started++]), std::ref(progress)));
  };

  for (start_jobs(); !queue.empty(); start_jobs()) {
    if (queue.front().wait_for(100ms) != std::future_status::ready) {
      progress.draw();
      continue;
    }
    CaptureResult result = queue.front().get();
    queue.pop_front();
    const auto output = progress.make_way();
    take(result);
  }
}

}  // namespace gmm::check
