#include "input/merger.h"

#include <fcntl.h>
#include <sys/resource.h>

#include <cstring>
#include <filesystem>
#include <queue>
#include <thread>

#include "input/probes.h"
#include "input/wiretap.h"

namespace gmm::check {
namespace {

std::size_t most_open_files() {
  constexpr rlim_t for_other_uses = 32, enough = 900;
  rlimit limit{};
  ::getrlimit(RLIMIT_NOFILE, &limit);
  return std::clamp(limit.rlim_cur, for_other_uses + 1, enough + for_other_uses) - for_other_uses;
}

/// A file is open only from its first frame's turn to its last, so a ring needs one descriptor at a time.
class Merger {
 public:
  Merger(std::vector<MergedFile>& files, Origins& origins)
      : files_(files), origins_(origins), readers_(files.size()) {}

  void write_to(int descriptor) {
    FrameWriter writer(descriptor);
    for (std::uint32_t file = 0; file < files_.size(); ++file) look_at_start(file);
    while (!turns_.empty()) {
      Turn turn = turns_.top();
      turns_.pop();
      if (!reopen(turn.file)) continue;
      FrameReader& reader = *readers_[turn.file];
      bool goes_on = true;
      const std::uint32_t probe =
          probes_.of(turn.file, files_[turn.file].path, std::chrono::seconds(turn.time.first));
      while (goes_on && (turns_.empty() || !(turn > turns_.top()))) {
        const FrameWriter::Written written = writer.write(reader, probe);
        if (written == FrameWriter::Written::reader_is_gone) return;
        count(turn.file, written);
        goes_on = advance(turn.file);
        if (goes_on) turn.time = reader.time().value_or(turn.time);
      }
      goes_on ? turns_.push(turn) : probes_.end(turn.file, std::chrono::seconds(turn.time.first));
      if (goes_on && open_files_ >= most_open_) set_aside(turn.file);
    }
  }

 private:
  using Stamp = std::pair<std::int64_t, int>;
  /// Of two frames with one stamp, that of the older file goes first, whatever the order of the arguments.
  struct Turn {
    Stamp time, start_of_file;
    std::string_view path;
    std::uint32_t file;

    bool operator>(const Turn& other) const {
      return std::tie(time, start_of_file, path) > std::tie(other.time, other.start_of_file, other.path);
    }
  };

  void look_at_start(std::uint32_t file) {
    if (!reopen(file)) return;
    const Stamp start = readers_[file]->time().value_or(Stamp());
    turns_.push({start, start, files_[file].path, file});
    set_aside(file);
  }

  void count(std::uint32_t file, FrameWriter::Written written) {
    const std::uint32_t frame = ++files_[file].frames;
    if (written == FrameWriter::Written::yes) origins_.add({file, frame});
    if (written == FrameWriter::Written::wrong_link_type)
      files_[file].fault = {"its link type cannot be merged. Check it without --merge"};
  }

  /// Leaves the file at its first frame that is not written yet. False if it has none.
  bool reopen(std::uint32_t file) {
    if (readers_[file]) return true;
    readers_[file] = std::make_unique<FrameReader>(files_[file].path);
    ++open_files_;
    for (std::uint32_t frame = 0; frame <= files_[file].frames; ++frame) {
      if (!advance(file)) return false;
    }
    return true;
  }

  bool advance(std::uint32_t file) {
    if (readers_[file]->next()) return true;
    // A ring's newest file may have nothing in it yet.
    std::error_code unknown;
    if (readers_[file]->error() != 0 && std::filesystem::file_size(files_[file].path, unknown) != 0)
      files_[file].fault = fault_of(readers_[file]->error());
    close(file);
    return false;
  }

  // A pipe cannot be opened again.
  void set_aside(std::uint32_t file) {
    if (std::error_code unknown;
        files_[file].path != "-" && std::filesystem::is_regular_file(files_[file].path, unknown))
      close(file);
  }

  void close(std::uint32_t file) {
    readers_[file].reset();
    --open_files_;
  }

  std::vector<MergedFile>& files_;
  Origins& origins_;
  Probes probes_;
  std::vector<std::unique_ptr<FrameReader>> readers_;
  std::priority_queue<Turn, std::vector<Turn>, std::greater<>> turns_;
  std::size_t open_files_ = 0, most_open_ = most_open_files();
};

}  // namespace

std::optional<ReadFault> read_merged(const TsharkOptions& options, std::vector<MergedFile>& files,
                                     Origins& origins, CaptureReader& reader) {
  set_up_wiretap();
  int ends[2];
  if (::pipe2(ends, O_CLOEXEC) != 0)
    return ReadFault{std::string("cannot make a pipe: ") + std::strerror(errno)};
  ::fcntl(ends[1], F_SETPIPE_SZ, 1 << 20);
  const std::jthread merging([&] { Merger(files, origins).write_to(ends[1]); });
  // Where tshark has ended early, this ends the thread too.
  const std::unique_ptr<int, void (*)(const int*)> closer(&ends[0], [](const int* end) { ::close(*end); });
  return read_stream(options, ends[0], reader);
}

}  // namespace gmm::check
