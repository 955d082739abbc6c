#include "pipe/layer_pipe.h"

#include <cstring>
#include <utility>

#include "text_input.h"

namespace gmm::pipe {
namespace {

// A record is the mark, its size, its kind and its values. A value of varying size follows its size.
enum RecordKind : std::uint8_t {
  of_start,
  of_frame,
  of_drop,
  of_match,
  of_reset,
  of_failure,
  of_protocol,
  of_end
};
using Size = std::uint32_t;
constexpr std::size_t header_size = mark_size + sizeof(Size);
// Above a key file and above Wireshark's longest frame.
constexpr Size longest_record = 1 << 30;

struct FrameHead {
  Time time;
  std::uint32_t frame, from_port, to_port, source;
  std::uint64_t has_time;
};

struct LayerPlace {
  Size kind, start, size, uncaptured, value;
};

std::string_view as_text(Bytes octets) {
  return {reinterpret_cast<const char*>(octets.data()), octets.size()};
}
Bytes as_octets(std::string_view text) {
  return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

template <class Value>
void append(std::string& record, const Value& value) {
  if constexpr (std::is_convertible_v<Value, std::string_view>) {
    append(record, static_cast<Size>(value.size()));
    record.append(value);
  } else {
    static_assert(std::has_unique_object_representations_v<Value>);
    record.append(reinterpret_cast<const char*>(&value), sizeof value);
  }
}

[[noreturn]] void refuse() {
  throw cli::InputError(
      "tshark loads a plugin of another build than this gmm-check. Install both from one build");
}

class RecordValues {
 public:
  explicit RecordValues(std::string_view record) : rest_(record) {}

  [[nodiscard]] bool is_done() const { return rest_.empty(); }
  template <class Value>
  Value take() {
    Value value;
    std::memcpy(&value, take_octets(sizeof value).data(), sizeof value);
    return value;
  }
  std::string_view text() { return take_octets(take<Size>()); }

 private:
  std::string_view take_octets(std::size_t size) {
    if (size > rest_.size()) refuse();
    return std::exchange(rest_, rest_.substr(size)).substr(0, size);
  }

  std::string_view rest_;
};

void read_frame(RecordValues& values, std::vector<Layer>& layers, Records& records) {
  const auto head = values.take<FrameHead>();
  const Envelope envelope{head.frame,
                          head.has_time != 0 ? std::optional(head.time) : std::nullopt,
                          {as_octets(values.text()), head.from_port},
                          {as_octets(values.text()), head.to_port},
                          false,
                          head.source};
  const Bytes sources = as_octets(values.text());
  layers.clear();
  for (RecordValues places(values.text()); !places.is_done();) {
    const auto place = places.take<LayerPlace>();
    if (place.kind > static_cast<Size>(last_layer_kind) ||
        std::size_t{place.start} + place.size > sources.size())
      refuse();
    layers.push_back({static_cast<LayerKind>(place.kind),
                      place.size != 0 ? sources.subspan(place.start, place.size) : Bytes(), place.uncaptured,
                      place.value});
  }
  records.frame(envelope, layers);
}

void read_start(RecordValues& values, Records& records) {
  if (values.text() != version) refuse();
  Preferences preferences{values.take<std::uint8_t>() != 0, values.take<std::uint8_t>() != 0};
  if (values.take<std::uint8_t>() != 0) preferences.key_file = values.text();
  records.start(preferences);
}

void read_record(RecordValues values, std::vector<Layer>& layers, bool& has_started, Records& records) {
  const auto kind = values.take<std::uint8_t>();
  if (std::exchange(has_started, true) == (kind == of_start)) refuse();
  switch (kind) {
    case of_start: return read_start(values, records);
    case of_frame: return read_frame(values, layers, records);
    case of_drop: return records.drop();
    case of_match: return records.match(values.take<Match>());
    case of_reset: return records.reset();
    case of_failure: return records.failure(values.text());
    case of_protocol: {
      const std::string_view name = values.text();
      return records.protocol(name, values.take<std::uint64_t>());
    }
    case of_end: return records.end();
    default: refuse();
  }
}

}  // namespace

// One call writes it all, so that nothing else that tshark prints gets into it.
template <class... Values>
void Writer::write(std::uint8_t kind, const Values&... values) {
  record_.resize(header_size);
  record_ += static_cast<char>(kind);
  (append(record_, values), ...);
  const auto size = static_cast<Size>(record_.size() - header_size);
  std::memcpy(&record_[mark_size], &size, sizeof size);
  std::fwrite(record_.data(), 1, record_.size(), out_);
}

// The scanner tells by their addresses which layer lies within which. So layers that overlap are sent as one.
void Writer::find_places(std::span<const Layer> layers) {
  by_address_.clear();
  for (const Layer& layer : layers) by_address_.push_back(&layer);
  std::ranges::sort(by_address_, {}, [](const Layer* layer) { return layer->octets.data(); });
  sources_.clear();
  places_.resize(layers.size() * sizeof(LayerPlace));
  std::uintptr_t end_of_sent = 0;
  for (const Layer* layer : by_address_) {
    const std::size_t size = layer->octets.size();
    const auto start = reinterpret_cast<std::uintptr_t>(layer->octets.data());
    const std::size_t overlap = end_of_sent - std::min(start, end_of_sent);
    const LayerPlace place{static_cast<Size>(layer->kind), static_cast<Size>(sources_.size() - overlap),
                           static_cast<Size>(size), static_cast<Size>(layer->uncaptured), layer->value};
    sources_.append(as_text(layer->octets.subspan(std::min(overlap, size))));
    end_of_sent = std::max(end_of_sent, start + size);
    std::memcpy(&places_[static_cast<std::size_t>(layer - layers.data()) * sizeof place], &place,
                sizeof place);
  }
}

void Writer::start(const Preferences& preferences) {
  write(of_start, version, preferences.tracks, preferences.trusts_capture, preferences.key_file.has_value(),
        preferences.key_file.value_or(""));
}

void Writer::frame(const Envelope& envelope, std::span<const Layer> layers) {
  find_places(layers);
  write(of_frame,
        FrameHead{envelope.time.value_or(Time{}), envelope.frame, envelope.from.port, envelope.to.port,
                  envelope.source, envelope.time.has_value()},
        as_text(envelope.from.address), as_text(envelope.to.address), sources_, places_);
}

void Writer::drop() { write(of_drop); }
void Writer::match(const Match& match) { write(of_match, match); }
void Writer::reset() { write(of_reset); }
void Writer::failure(std::string_view reason) { write(of_failure, reason); }
void Writer::protocol(std::string_view name, std::uint64_t frames) { write(of_protocol, name, frames); }
void Writer::end() { write(of_end); }

void read(std::string_view mark, const std::function<std::size_t(char*, std::size_t)>& source,
          Records& records) {
  std::string buffer(1 << 16, '\0');
  std::vector<Layer> layers;
  bool has_started = false;
  for (std::size_t filled = 0; const std::size_t count = source(&buffer[filled], buffer.size() - filled);) {
    std::string_view rest(buffer.data(), filled + count);
    while (rest.size() >= header_size) {
      if (!rest.starts_with(mark)) {
        rest.remove_prefix(std::min(rest.find(mark), rest.size() - mark_size + 1));
        continue;
      }
      const auto size = RecordValues(rest.substr(mark_size)).take<Size>();
      if (size > longest_record) refuse();
      if (rest.size() < header_size + size) break;
      read_record(RecordValues(rest.substr(header_size, size)), layers, has_started, records);
      rest.remove_prefix(header_size + size);
    }
    filled = rest.size();
    if (rest.data() != buffer.data()) std::memmove(buffer.data(), rest.data(), filled);
    if (filled == buffer.size()) buffer.resize(2 * filled);
  }
}

}  // namespace gmm::pipe
