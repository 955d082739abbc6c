#include "decode_command.h"

#include <poll.h>
#include <unistd.h>

#include <filesystem>
#include <map>

#include "console.h"
#include "diff.h"
#include "element_header.h"
#include "gmm/carriers.h"
#include "paste/paste_reader.h"
#include "peel.h"

namespace gmm::cli {
namespace {

template <class Enum>
Enum chosen(const char* option, std::string word, const std::map<std::string, Enum>& words,
            const char* usual) {
  for (char& letter : word)
    letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  std::erase_if(word,
                [](char letter) { return letter == '-' || letter == '_' || letter == '/' || letter == ' '; });
  if (word.empty() || word == "unknown") return Enum::unknown;
  if (!words.contains(word))
    throw InputError(std::string(option) + " takes " + usual + ", not '" + word + "'");
  return words.at(word);
}

Subject kind_from(const HexOptions& options) {
  constexpr Direction up = Direction::uplink, down = Direction::downlink;
  Subject kind;
  kind.context.direction = chosen<Direction>("--direction", options.direction,
                                             {{"ul", up},
                                              {"up", up},
                                              {"uplink", up},
                                              {"mo", up},
                                              {"dl", down},
                                              {"down", down},
                                              {"downlink", down},
                                              {"mt", down}},
                                             "ul or dl");
  kind.context.mode = chosen<Mode>("--mode", options.mode,
                                   {{"gb", Mode::gb},
                                    {"agb", Mode::gb},
                                    {"2g", Mode::gb},
                                    {"gprs", Mode::gb},
                                    {"gsm", Mode::gb},
                                    {"geran", Mode::gb},
                                    {"iu", Mode::iu},
                                    {"iups", Mode::iu},
                                    {"3g", Mode::iu},
                                    {"umts", Mode::iu},
                                    {"utran", Mode::iu}},
                                   "gb or iu");
  // Pasted hex mostly comes from a log, which may pad it.
  kind.context.logged = true;
  if (options.element.empty()) return kind;
  kind.element = find_element(options.element);
  if (kind.element != nullptr) return kind;
  std::string names;
  for (const Element* element : all_elements()) names.append(names.empty() ? "" : ", ").append(element->name);
  throw InputError("there is no element '" + options.element + "'; the names are " + names);
}

/// Turns what was pasted into subjects, and tells the user what it took for granted on the way.
class Intake {
 public:
  Intake(const HexOptions& options, std::function<void(const Subject&)> take)
      : options_(options), kind_(kind_from(options)), take_(std::move(take)) {}

  /// `name` leads each message about it.
  void read_argument(std::string_view text, const std::string& name = {}) {
    name_ = name;
    names_lines_ = text.find('\n') != text.npos;
    PasteReader reader(kind_, true, [&](const Pasted& pasted) { add(pasted); });
    read(reader, read_from(text));
  }

  void read_stream(int descriptor, const std::string& name = {}) {
    name_ = name;
    names_lines_ = true;
    PasteReader reader(kind_, false, [&](const Pasted& pasted) { add(pasted); });
    // In a live pipe, a message does not wait for the next line to show that it has ended.
    read(reader, [&, source = read_from(descriptor)](char* buffer, std::size_t size) {
      constexpr int patience_in_ms = 250;
      std::cout.flush();
      if (pollfd input{descriptor, POLLIN, 0}; ::poll(&input, 1, patience_in_ms) == 0) reader.pause();
      std::cout.flush();
      return source(buffer, size);
    });
  }

  [[nodiscard]] int status() const { return status_; }

 private:
  static void read(PasteReader& reader, ByteSource source) {
    LineReader lines(std::move(source));
    try {
      while (const auto line = lines.next_view()) reader.add_line(*line);
    } catch (const InputError&) {
      reader.finish();
      throw;
    }
    reader.finish();
  }

  void add(const Pasted& pasted) {
    place_ = name_ + (names_lines_ ? "line " + std::to_string(pasted.line) + ", " : "");
    if (!pasted.error.empty()) return fail(pasted.error);
    if (pasted.octets.size() > longest_message)
      return fail("the message has " + std::to_string(pasted.octets.size()) + " octets; the limit is " +
                  std::to_string(longest_message));
    if (!pasted.remark.empty()) tell(place_ + pasted.remark);
    Subject subject = kind_;
    subject.octets = pasted.octets;
    subject.element != nullptr ? add_element(subject) : add_message(subject);
  }

  void add_element(Subject& subject) {
    const auto header = header_of(*subject.element, subject.octets, subject.context);
    if (options_.strips_header) {
      tell(place_ + (header ? "the value is read without " + header->words
                            : "there is no identifier or length to take off"));
      if (header) subject.octets = header->value;
    } else if (header && header->is_likely) {
      tell(place_ + "the value seems to start with " + header->words +
           ", which --element does not expect; add --strip-header to take that off");
    }
    take_(subject);
  }

  void add_message(const Subject& subject) {
    const Peeled peeled = peel(subject);
    if (peeled.carriers.empty()) return take_(subject);
    if (peeled.messages.empty()) return fail("this is " + peeled.carriers + ", and " + peeled.remark);
    for (const Subject& message : peeled.messages) {
      const Context& context = message.context;
      tell(place_ + "the message is read from within " + peeled.carriers +
           (context.direction != Direction::unknown ? std::string(", direction ") + name_of(context.direction)
                                                    : "") +
           (context.mode != Mode::unknown ? std::string(", mode ") + name_of(context.mode) : "") +
           (peeled.remark.empty() ? "" : "; " + peeled.remark));
      take_(message);
    }
  }

  void fail(const std::string& what) { status_ = complain(place_ + what); }

  const HexOptions& options_;
  Subject kind_;
  std::function<void(const Subject&)> take_;
  std::string name_, place_;
  bool names_lines_ = false;
  int status_ = 0;
};

void read_side(Intake& intake, const std::string& argument, const std::string& name) {
  std::error_code error;
  if (argument == "-") return intake.read_stream(STDIN_FILENO, name);
  if (!std::filesystem::exists(argument, error)) return intake.read_argument(argument, name);
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(
      std::fopen(argument.c_str(), "re"), [](std::FILE* open) { return std::fclose(open); });
  if (!file) throw InputError("cannot open " + argument);
  intake.read_stream(::fileno(file.get()), name);
}

}  // namespace

int run_decode(const HexOptions& options) {
  std::size_t count = 0;
  Intake intake(options, [&](const Subject& subject) {
    std::cout << (options.json || count == 0 ? "" : "\n")
              << (options.json ? describe_as_json(subject)
                               : describe_as_text(subject, options.is_brief ? Length::brief : Length::full));
    ++count;
  });
  std::string hex;
  for (const std::string& word : options.hex) hex.append(hex.empty() ? "" : " ").append(word);
  options.hex.empty() || hex == "-" ? intake.read_stream(STDIN_FILENO) : intake.read_argument(hex);
  if (count != 0 || intake.status() != 0) return intake.status();
  return complain(options.hex.empty() ? "standard input has no hex digits" : "HEX has no hex digits");
}

int run_diff(const HexOptions& options) {
  std::vector<Subject> sides;
  Intake intake(options, [&](const Subject& subject) { sides.push_back(subject); });
  for (const std::size_t side : {0, 1}) {
    const std::string name = side == 0 ? "A" : "B";
    read_side(intake, options.hex.at(side), name + ": ");
    if (intake.status() != 0) return intake.status();
    if (sides.size() != side + 1)
      return complain(name + " has " + std::to_string(sides.size() - side) +
                      " messages or values; diff takes one on each side");
  }
  if (sides[0].element == nullptr && !holds_gmm(sides[0].octets) && !holds_gmm(sides[1].octets))
    return complain(
        "neither is a GMM message; to compare capabilities, add --element ra_cap or --element net_cap");
  const std::vector<std::string> lines = differences(sides[0], sides[1]);
  for (const std::string& line : lines) std::cout << printable(line) << '\n';
  if (lines.empty()) std::cout << "No differences\n";
  return lines.empty() ? 0 : 1;
}

}  // namespace gmm::cli
