#include "piping.h"

#include <condition_variable>
#include <thread>
#include <utility>

#include "guard.h"
#include "key_file.h"
#include "routing.h"
#include "session.h"
#include "tracking/ledger/windows.h"

namespace gmm::plugin {
namespace {

struct ProtocolCount {
  std::uint64_t frames = 0, last_match = 0;
};

struct Piping {
  pipe::Writer writer;
  bool only_layers;
  std::uint64_t matches = 0;
  /// By the id of the protocol.
  std::unordered_map<int, ProtocolCount> protocols{};
  std::jthread flusher{};
};
std::optional<Piping> piping;

// Nothing tells a dissector that tshark is about to wait for its next frame.
void flush_now_and_then(const std::stop_token& stop) {
  std::mutex unused;
  std::unique_lock lock(unused);
  while (!std::condition_variable_any().wait_for(lock, stop, window::pipe_flush,
                                                 [&] { return stop.stop_requested(); }))
    std::fflush(stdout);
}

void send_match(const packet_info* pinfo) {
  ++piping->matches;
  wmem_list_foreach(
      pinfo->layers,
      [](void* protocol, void* /*data*/) {
        ProtocolCount& count = piping->protocols[GPOINTER_TO_INT(protocol)];
        count.frames += std::exchange(count.last_match, piping->matches) != piping->matches ? 1 : 0;
      },
      nullptr);
  piping->writer.match({time_of(pinfo).value_or(Time{}), pinfo->fd->file_off, pinfo->num,
                        pinfo->fd->cap_len != pinfo->fd->pkt_len});
}

void send_end() {
  for (const auto& [id, count] : piping->protocols)
    piping->writer.protocol(proto_get_protocol_filter_name(id), count.frames);
  piping->writer.end();
  piping.reset();
  std::fflush(stdout);
}

void start_piping(std::string_view arguments) {
  const auto next = [&] {
    arguments.remove_prefix(std::min<std::size_t>(1, arguments.size()));
    const std::string_view word = arguments.substr(0, arguments.find(','));
    arguments.remove_prefix(word.size());
    return word;
  };
  const std::string_view mark = next(), options = next();
  const std::string filter(arguments.substr(std::min<std::size_t>(1, arguments.size())));
  static char buffer[1 << 16];
  std::setvbuf(stdout, buffer, _IOFBF, sizeof buffer);
  piping = {{mark, stdout}, options.find(pipe::only_layers) != options.npos};
  const KeyFile keys = read_key_file(session->key_file);
  piping->writer.start({session->settings.tracks, session->settings.trusts_capture, keys.contents});
  if (!keys.error.empty()) piping->writer.failure("cannot read the key file: " + keys.error);
  if (piping->only_layers) bypass_dissectors();
  if (options.find(pipe::from_pipe) != options.npos) piping->flusher = std::jthread(flush_now_and_then);
  GString* error = register_tap_listener(
      "frame", &piping, filter.empty() ? nullptr : filter.c_str(), TL_REQUIRES_ERROR_PACKETS, nullptr,
      [](void*, packet_info* pinfo, epan_dissect_t*, const void*, tap_flags_t) {
        guarded([&] { send_match(pinfo); });
        return TAP_PACKET_REDRAW;
      },
      [](void*) { guarded(send_end); }, nullptr);
  if (error == nullptr) return;
  piping->writer.failure(error->str);
  g_string_free(error, TRUE);
}

void start_guarded(const char* argument) {
  if (session) guarded([&] { start_piping(argument + pipe::tap_name.size()); });
}

}  // namespace

void register_piping() {
  static stat_tap_ui command{REGISTER_STAT_GROUP_GENERIC,  nullptr, pipe::tap_name.data(),
                             start_command<start_guarded>, 0,       nullptr};
  register_stat_tap_ui(&command, nullptr);
}

pipe::Writer* layer_pipe() { return piping ? &piping->writer : nullptr; }

bool only_pipes() { return piping && piping->only_layers; }

}  // namespace gmm::plugin
