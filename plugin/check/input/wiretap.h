// Capture files through Wireshark's own library, with the differences between its versions.
#pragma once

#include <unistd.h>
#include <wiretap/wtap.h>
#include <ws_version.h>
#include <wsutil/wslog.h>

#include <cstring>
#include <map>
#include <mutex>
#include <string>

#include "input/tshark.h"

namespace gmm::check {

#define GMM_FRAME_HOLDS_OCTETS (WIRESHARK_VERSION_MAJOR * 100 + WIRESHARK_VERSION_MINOR >= 406)

inline void set_up_wiretap() {
  static std::once_flag once;
  std::call_once(once, [] {
    ws_log_set_level(LOG_LEVEL_ERROR);
    wtap_init(FALSE);
  });
}

/// For FrameReader::error().
[[nodiscard]] inline ReadFault fault_of(int error) {
  if (error > 0)
    return {std::string("cannot read the file: ") + std::strerror(error) +
            ". Check its path and permissions"};
  if (error == WTAP_ERR_SHORT_READ) return cut_at_end();
  return {std::string("it is not a capture file, or it is damaged (") + wtap_strerror(error) +
          "). Copy or capture it again"};
}

/// Reads a file of any format and compression that Wireshark knows, frame by frame.
class FrameReader {
 public:
  explicit FrameReader(const std::string& path)
      : file_(wtap_open_offline(path.c_str(), WTAP_TYPE_AUTO, &error_, &details_, FALSE)) {
    constexpr std::size_t usual_size = 2048;
#if GMM_FRAME_HOLDS_OCTETS
    wtap_rec_init(&frame_, usual_size);
#else
    wtap_rec_init(&frame_);
    ws_buffer_init(&octets_, usual_size);
#endif
  }
  ~FrameReader() {
    wtap_rec_cleanup(&frame_);
#if !GMM_FRAME_HOLDS_OCTETS
    ws_buffer_free(&octets_);
#endif
    if (file_ != nullptr) wtap_close(file_);
    g_free(details_);
  }
  FrameReader(const FrameReader&) = delete;
  FrameReader& operator=(const FrameReader&) = delete;

  /// False at the end, and after a fault.
  bool next() {
    if (file_ == nullptr) return false;
    wtap_rec_reset(&frame_);
    gint64 offset = 0;
#if GMM_FRAME_HOLDS_OCTETS
    return wtap_read(file_, &frame_, &error_, &details_, &offset);
#else
    return wtap_read(file_, &frame_, &octets_, &error_, &details_, &offset) != 0;
#endif
  }
  /// Empty for a frame without a stamp.
  [[nodiscard]] std::optional<std::pair<std::int64_t, int>> time() const {
    if ((frame_.presence_flags & WTAP_HAS_TS) == 0) return {};
    return std::pair{frame_.ts.secs, frame_.ts.nsecs};
  }
  /// An errno, a WTAP_ERR_ code, or 0.
  [[nodiscard]] int error() const { return error_; }

 private:
  friend class FrameWriter;

  int error_ = 0;
  char* details_ = nullptr;
  wtap* file_;
  wtap_rec frame_{};
#if !GMM_FRAME_HOLDS_OCTETS
  Buffer octets_{};
#endif
};

/// Writes pcapng, with one interface for each link type and source.
class FrameWriter {
 public:
  /// The link type, the probe, and the interface in its files.
  using Source = std::tuple<int, std::uint32_t, std::uint32_t>;

  /// It closes the descriptor. The `earlier` sources of another writer keep their numbers.
  explicit FrameWriter(int descriptor, const std::vector<Source>& earlier = {}) {
    wtap_dump_params parameters{};
    parameters.encap = WTAP_ENCAP_PER_PACKET;
    parameters.tsprec = WTAP_TSPREC_NSEC;
    wtapng_iface_descriptions_t first{g_array_new(FALSE, FALSE, sizeof(wtap_block_t))};
    // The library does not start without an interface.
    wtap_block_t interface = new_interface({WTAP_ENCAP_ETHERNET, 0, 0});
    g_array_append_val(first.interface_data, interface);
    parameters.idb_inf = &first;
    file_ = wtap_dump_fdopen(descriptor, wtap_pcapng_file_type_subtype(), WTAP_UNCOMPRESSED, &parameters,
                             &error_, &details_);
    wtap_block_array_free(first.interface_data);
    if (file_ == nullptr) ::close(descriptor);
    for (const Source& source : earlier) {
      if (file_ != nullptr && !interfaces_.contains(source)) add_interface(source);
    }
  }
  ~FrameWriter() {
    if (file_ != nullptr) wtap_dump_close(file_, nullptr, &error_, &details_);
    g_free(details_);
  }
  FrameWriter(const FrameWriter&) = delete;
  FrameWriter& operator=(const FrameWriter&) = delete;

  enum class Written : std::uint8_t { yes, no_packet, wrong_link_type, reader_is_gone };

  /// `probe` is the same for files that one probe has written one after the other.
  Written write(FrameReader& source, std::uint32_t probe) {
    wtap_rec& frame = source.frame_;
    if (file_ == nullptr) return Written::reader_is_gone;
    if (frame.rec_type != REC_TYPE_PACKET) return Written::no_packet;
    const int link_type = frame.rec_header.packet_header.pkt_encap;
    const bool has_interface = (frame.presence_flags & WTAP_HAS_INTERFACE_ID) != 0;
    const Source key{link_type, probe, has_interface ? frame.rec_header.packet_header.interface_id : 0};
    if (!interfaces_.contains(key)) {
      if (wtap_dump_can_write_encap(wtap_pcapng_file_type_subtype(), link_type) == 0)
        return Written::wrong_link_type;
      add_interface(key);
    }
    frame.rec_header.packet_header.interface_id = interfaces_[key];
    frame.presence_flags |= WTAP_HAS_INTERFACE_ID;
#if GMM_FRAME_HOLDS_OCTETS
    if (wtap_dump(file_, &frame, &error_, &details_)) return Written::yes;
#else
    if (wtap_dump(file_, &frame, ws_buffer_start_ptr(&source.octets_), &error_, &details_) != 0)
      return Written::yes;
#endif
    return error_ > 0 || error_ == WTAP_ERR_SHORT_WRITE ? Written::reader_is_gone : Written::wrong_link_type;
  }

  void flush() {
    if (file_ != nullptr) wtap_dump_flush(file_, &error_);
  }

  [[nodiscard]] std::vector<Source> sources() const {
    std::vector<Source> all(interfaces_.size());
    for (const auto& [source, number] : interfaces_) all[number] = source;
    return all;
  }

 private:
  void add_interface(const Source& source) {
    wtap_block_t interface = new_interface(source);
    wtap_dump_add_idb(file_, interface, &error_, &details_);
    wtap_block_unref(interface);
  }

  wtap_block_t new_interface(const Source& source) {
    interfaces_.emplace(source, interfaces_.size());
    wtap_block_t block = wtap_block_create(WTAP_BLOCK_IF_ID_AND_INFO);
    auto* facts = static_cast<wtapng_if_descr_mandatory_t*>(wtap_block_get_mandatory_data(block));
    facts->wtap_encap = std::get<0>(source);
    facts->time_units_per_second = std::nano::den;
    facts->tsprecision = WTAP_TSPREC_NSEC;
    facts->snap_len = 0;
    wtap_block_add_uint8_option(block, OPT_IDB_TSRESOL, 9);
    return block;
  }

  std::map<Source, std::uint32_t> interfaces_;
  int error_ = 0;
  char* details_ = nullptr;
  wtap_dumper* file_ = nullptr;
};

}  // namespace gmm::check
