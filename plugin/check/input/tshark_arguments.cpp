#include "input/tshark_arguments.h"

#include <algorithm>

#include "text_input.h"

namespace gmm::check {
namespace {

// From tshark(1).
constexpr std::string_view letters_with_value = "aAbBcCdeEfFGHijJKMNoOrRsStTuUwWXyYz";
constexpr std::string_view letters_of_output = "eEjJlOPqQStTuVxz";
constexpr std::string_view words_of_output[] = {"--color", "--no-duplicate-keys", "--print",
                                                "--print-timers"};
constexpr std::string_view words_of_output_with_value[] = {"--hexdump", "--elastic-mapping-filter"};

template <class List>
bool is_among(const List& list, std::string_view word) {
  return std::find(std::begin(list), std::end(list), word) != std::end(list);
}

// Another input would be checked under the capture's name, and each tshark of a run would write the same
// file.
[[noreturn]] void refuse(const std::string& option) {
  throw cli::InputError(
      option + " cannot stand after --: " +
      (option == "-w" ? "gmm-check writes no capture. Use tshark for that" : "name the captures before --"));
}

[[noreturn]] void refuse_empty(const std::string& option) {
  throw cli::InputError((option.empty() ? "an argument" : option) +
                        " after -- has no value. If a variable stands there, check that it is set");
}

class ArgumentSorter {
 public:
  explicit ArgumentSorter(const std::vector<std::string>& words) : words_(words) {}

  TsharkArguments sort() {
    while (next_ < words_.size()) {
      const std::string& word = words_[next_++];
      if (word.empty() || (word.starts_with("--") && word.find('=') == word.size() - 1)) refuse_empty(word);
      if (word.starts_with("--")) {
        long_option(word);
      } else if (word.size() > 1 && word[0] == '-') {
        letters(word);
      } else {
        // With -r, tshark takes the words that are left as a display filter.
        sorted_.filter.append(sorted_.filter.empty() ? "" : " ").append(word);
      }
    }
    return sorted_;
  }

 private:
  std::string next_word() {
    if (next_ == words_.size() || words_[next_].empty()) refuse_empty(words_[next_ - 1]);
    return words_[next_++];
  }

  void long_option(const std::string& word) {
    const std::size_t equals = word.find('=');
    const std::string name = word.substr(0, equals);
    const auto value = [&] { return equals != std::string::npos ? word.substr(equals + 1) : next_word(); };
    if (name == "--read-file" || name == "--interface") refuse(name);
    sorted_.has_read_filter |= name == "--read-filter";
    if (name == "--display-filter") {
      sorted_.filter = value();
    } else if (is_among(words_of_output_with_value, name)) {
      value();
    } else if (!is_among(words_of_output, name)) {
      sorted_.passed.push_back(word);
      if (equals == std::string::npos && next_ < words_.size() && !words_[next_].starts_with('-'))
        sorted_.passed.push_back(next_word());
    }
  }

  void letters(const std::string& word) {
    for (std::size_t i = 1; i < word.size(); ++i) {
      const char letter = word[i];
      const bool has_value = letters_with_value.find(letter) != std::string_view::npos;
      const std::string value = !has_value ? "" : i + 1 < word.size() ? word.substr(i + 1) : next_word();
      if (letter == 'r' || letter == 'i' || letter == 'w') refuse({'-', letter});
      sorted_.has_read_filter |= letter == 'R';
      sorted_.names_profile |= letter == 'C';
      if (letter == 'Y') {
        sorted_.filter = value;
      } else if (letters_of_output.find(letter) == std::string_view::npos) {
        sorted_.passed.push_back({'-', letter});
        if (has_value) sorted_.passed.push_back(value);
      }
      if (has_value) return;
    }
  }

  const std::vector<std::string>& words_;
  std::size_t next_ = 0;
  TsharkArguments sorted_;
};

}  // namespace

TsharkArguments sort_arguments(const std::vector<std::string>& words) { return ArgumentSorter(words).sort(); }

}  // namespace gmm::check
