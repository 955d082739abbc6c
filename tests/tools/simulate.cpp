// gmm-simulate: scores the tracker on a simulated network, or writes such a network's capture.
#include <iostream>
#include <set>

#include "simulator/score.h"
#include "support/files.h"

namespace gmm::test::simulator {
namespace {

void list(const char* what, const std::vector<std::size_t>& frames) {
  if (frames.empty()) return;
  std::cout << "  " << what << " in frames";
  for (std::size_t i = 0; i < std::min<std::size_t>(frames.size(), 12); ++i) std::cout << ' ' << frames[i];
  std::cout << '\n';
}

double percent(std::size_t part, std::size_t whole) {
  return whole != 0 ? 100.0 * static_cast<double>(part) / static_cast<double>(whole) : 0;
}

int score_sound_network(const Options& options) {
  const Score result = score(simulate(options), options, options.test_bench);
  std::cout << result.messages << " messages of " << options.phones << " phones, shown as "
            << result.subscribers << " subscribers\n"
            << result.false_violations.size() << " violations\n"
            << result.joined_frames.size() << " phones joined to another\n"
            << result.successes
            << " successes: " << percent(result.successes_shown_accepted, result.successes)
            << "% shown as accepted, " << percent(result.maligned_successes.size(), result.successes)
            << "% as failed\n";
  for (std::size_t i = 0; i < std::min<std::size_t>(result.false_violations.size(), 12); ++i)
    std::cout << "  " << result.false_violations[i] << '\n';
  list("joined", result.joined_frames);
  list("shown as failed", result.maligned_successes);
  return result.false_violations.empty() && result.joined_frames.empty() &&
                 100 * result.maligned_successes.size() <= result.successes
             ? 0
             : 1;
}

int score_live_run(const Options& options) {
  const LiveScore result = score_live(simulate(options), {});
  std::cout << result.told << " outcomes told, " << 100 - percent(result.other_outcomes.size(), result.told)
            << "% as in the whole capture; " << result.told_twice << " twice, " << result.never_told
            << " never\n"
            << result.added_violations.size() << " violations that the whole capture lacks\n";
  for (const auto* lines : {&result.added_violations, &result.other_outcomes}) {
    for (std::size_t i = 0; i < std::min<std::size_t>(lines->size(), 12); ++i)
      std::cout << "  " << (*lines)[i] << '\n';
  }
  return result.added_violations.empty() && result.told_twice == 0 &&
                 100 * result.other_outcomes.size() <= result.told
             ? 0
             : 1;
}

// The rows of the table in docs/rules.md.
int score_faults(Options options) {
  bool all_proven = true;
  for (const Rule rule : plantable_faults()) {
    options.fault = rule;
    Options bench = options;
    bench.test_bench = true;
    bench.reuses_ptmsis = false;
    const Capture ideal = simulate(bench);
    const Score trusted = score(ideal, bench, true);
    std::cout << "| `" << info_of(rule).name << '`';
    for (const Score& result : {trusted, score(ideal, bench), score(simulate(options), options)})
      std::cout << " | "
                << static_cast<int>(percent(result.faults - result.unproven_faults.size(), result.faults))
                << '%';
    std::cout << " |\n";
    list("not proven though trusted", trusted.unproven_faults);
    all_proven &= trusted.faults != 0 && trusted.unproven_faults.empty();
  }
  return all_proven ? 0 : 1;
}

int run(const Words& words) {
  const std::set<std::string> jobs = {"sound", "skewed", "bench", "live", "faults", "write"};
  if (words.size() < 4 || !jobs.contains(words[0]) || (words[0] == "write") != (words.size() > 4))
    throw std::runtime_error(
        "usage: gmm-simulate sound|skewed|bench|live|faults SEED FRAMES LOSS_PERCENT\n"
        "       gmm-simulate write SEED FRAMES LOSS_PERCENT FILE [RULE|bench|skewed]");
  const auto seed = static_cast<std::uint32_t>(std::stoul(words[1]));
  Options options{
      .seed = seed,
      .frames = std::stoul(words[2]),
      .probe_loss = std::stod(words[3]) / 100,
      .test_bench = words[0] == "bench" || (words.size() > 5 && words[5] != "skewed"),
      .reuses_ptmsis = seed % 2 != 0 && words[0] != "bench" && (words.size() < 6 || words[5] == "skewed")};
  if (words[0] == "skewed" || words.back() == "skewed") options.uplink_skew = std::chrono::milliseconds(-300);
  if (words[0] == "live") return score_live_run(options);
  if (words[0] != "write") return words[0] == "faults" ? score_faults(options) : score_sound_network(options);
  if (words.size() > 5 && words[5] != "bench" && words[5] != "skewed") {
    const RuleInfo* rule = find_rule(words[5]);
    if (rule == nullptr) throw std::runtime_error("there is no rule " + words[5]);
    options.fault = rule->rule;
  }
  write_file(words[4], as_pcap(simulate(options)));
  return 0;
}

}  // namespace
}  // namespace gmm::test::simulator

int main(int argc, char** argv) {
  try {
    return gmm::test::simulator::run({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
