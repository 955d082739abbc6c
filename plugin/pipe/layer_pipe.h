// How the plugin hands each frame's layers to gmm-check, on tshark's standard output. Both come from one
// build, so this is no public format.
#pragma once

#include <cstdio>
#include <functional>
#include <string>

#include "gmm/scanner.h"

namespace gmm::pipe {

/// The argument of -z is `gmm,layers,MARK,OPTIONS,FILTER`. A script may make tshark print too, so each record
/// starts with the mark, which no packet can know.
inline constexpr std::string_view tap_name = "gmm,layers";
inline constexpr std::size_t mark_size = 8;
inline constexpr std::string_view version = GMM_VERSION " layers 1";

/// Letters in OPTIONS: nothing else reads the dissection; the capture comes from a pipe, which may fall idle.
inline constexpr char only_layers = 'o', from_pipe = 'p';

/// What the preferences come to, which only tshark knows.
struct Preferences {
  bool tracks = true, trusts_capture = false;
  /// The contents of the key file, which may be a pipe that cannot be read again. Empty if none is named.
  std::optional<std::string_view> key_file{};
};

/// A frame that the display filter, if there is one, has let through. Under -2 all of these follow the
/// layers.
struct Match {
  Time time{};
  std::int64_t offset_in_file = 0;
  std::uint32_t frame = 0;
  std::uint32_t is_cut = 0;
};

/// The records, in the order in which they can come.
class Records {
 public:
  virtual void start(const Preferences& preferences) = 0;
  virtual void frame(const Envelope& envelope, std::span<const Layer> layers) = 0;
  /// A read filter has dropped the last frame.
  virtual void drop() = 0;
  virtual void match(const Match& match) = 0;
  /// Under -M: tshark has forgotten all, and counts its frames from 1 again.
  virtual void reset() = 0;
  /// The plugin could not do its work.
  virtual void failure(std::string_view reason) = 0;
  /// How many of the matches have it.
  virtual void protocol(std::string_view name, std::uint64_t frames) = 0;
  virtual void end() = 0;

 protected:
  ~Records() = default;
};

class Writer final : public Records {
 public:
  Writer(std::string_view mark, std::FILE* out) : out_(out), record_(mark) {}

  void start(const Preferences& preferences) override;
  void frame(const Envelope& envelope, std::span<const Layer> layers) override;
  void drop() override;
  void match(const Match& match) override;
  void reset() override;
  void failure(std::string_view reason) override;
  void protocol(std::string_view name, std::uint64_t frames) override;
  void end() override;

 private:
  template <class... Values>
  void write(std::uint8_t kind, const Values&... values);
  void find_places(std::span<const Layer> layers);

  std::FILE* out_;
  std::string record_, sources_, places_;
  std::vector<const Layer*> by_address_;
};

/// Reads until the source ends. Throws InputError if the records are not of this build.
void read(std::string_view mark, const std::function<std::size_t(char*, std::size_t)>& source,
          Records& records);

}  // namespace gmm::pipe
