#include "elements/radio_classes.h"

#include <array>
#include <utility>

namespace gmm {
namespace {

/// Words that are put together while compiling.
struct Wording {
  char letters[112]{};
  std::size_t size = 0;

  constexpr Wording& operator<<(std::string_view piece) {
    for (const char letter : piece) letters[size++] = letter;
    return *this;
  }
  constexpr Wording& operator<<(unsigned number) {
    if (number >= 10) *this << number / 10;
    letters[size++] = static_cast<char>('0' + number % 10);
    return *this;
  }
};

/// `row` gives each Meaning from its place.
template <std::size_t Size, class Row>
constexpr auto table_of(Row row) {
  return [&]<std::size_t... Place>(std::index_sequence<Place...>) {
    return std::array{row(static_cast<std::uint8_t>(Place))...};
  }
  (std::make_index_sequence<Size>());
}

// TS 45.005 4.1.1
constexpr Meaning watts[] = {{22, "0.16 W (22 dBm)"}, {23, "0.2 W (23 dBm)"}, {24, "0.25 W (24 dBm)"},
                             {26, "0.4 W (26 dBm)"},  {27, "0.5 W (27 dBm)"}, {29, "0.8 W (29 dBm)"},
                             {30, "1 W (30 dBm)"},    {33, "2 W (33 dBm)"},   {36, "4 W (36 dBm)"},
                             {37, "5 W (37 dBm)"},    {39, "8 W (39 dBm)"}};
constexpr std::size_t power_classes_in_band = 6;
// In dBm by class, for the bands below 1 GHz, for 1800 and for 1900: first of GMSK, then of 8PSK.
constexpr std::uint8_t class_powers[][power_classes_in_band] = {{0, 0, 39, 37, 33, 29}, {0, 30, 24, 36},
                                                                {0, 30, 24, 33},        {0, 33, 27, 23},
                                                                {0, 30, 26, 22},        {0, 30, 26, 22}};

constexpr std::size_t row_of_powers(std::uint8_t technology, Modulation modulation) {
  return (modulation == Modulation::psk8 ? 3 : 0) + (technology == 3 ? 1 : technology == 4 ? 2 : 0);
}

constexpr auto power_words = table_of<std::size(class_powers)>([](std::uint8_t row) {
  return table_of<power_classes_in_band>([=](std::uint8_t power_class) {
    Wording words;
    const Meaning* power = find_meaning(watts, class_powers[row][power_class]);
    if (power != nullptr) words << (row < 3 ? "Class " : "E") << power_class << ", " << power->text;
    return words;
  });
});

constexpr auto power_tables = table_of<std::size(class_powers)>([](std::uint8_t row) {
  return table_of<power_classes_in_band>([=](std::uint8_t power_class) {
    const Wording& words = power_words[row][power_class];
    return Meaning(power_class, words.size != 0    ? words.letters
                                : power_class != 0 ? "No class of this band"
                                : row < 3          ? "No GSM"
                                                   : "No 8PSK in the uplink");
  });
});

struct MultislotClass {
  std::uint8_t receive, transmit, sum;
  /// Tta, Ttb, Tra and Trb, each a digit or a letter that add_time() knows.
  std::string_view times;
};

// TS 45.002 table B.1, from class 1 on
constexpr MultislotClass multislot_classes[] = {
    {1, 1, 2, "3242"}, {2, 1, 3, "3231"}, {2, 2, 3, "3231"}, {3, 1, 4, "3131"}, {2, 2, 4, "3131"},
    {3, 2, 4, "3131"}, {3, 3, 4, "3131"}, {4, 1, 5, "3121"}, {3, 2, 5, "3121"}, {4, 2, 5, "3121"},
    {4, 3, 5, "3121"}, {4, 4, 5, "2121"}, {3, 3, 0, "-h3h"}, {4, 4, 0, "-h3h"}, {5, 5, 0, "-h3h"},
    {6, 6, 0, "-h2h"}, {7, 7, 0, "-h10"}, {8, 8, 0, "-000"}, {6, 2, 0, "3h2h"}, {6, 3, 0, "3h2h"},
    {6, 4, 0, "3h2h"}, {6, 4, 0, "2h2h"}, {6, 6, 0, "2h2h"}, {8, 2, 0, "3h2h"}, {8, 3, 0, "3h2h"},
    {8, 4, 0, "3h2h"}, {8, 4, 0, "2h2h"}, {8, 6, 0, "2h2h"}, {8, 8, 0, "2h2h"}, {5, 1, 6, "2111"},
    {5, 2, 6, "2111"}, {5, 3, 6, "2111"}, {5, 4, 6, "2111"}, {5, 5, 6, "2111"}, {5, 1, 6, "21p1"},
    {5, 2, 6, "21p1"}, {5, 3, 6, "21p1"}, {5, 4, 6, "21p1"}, {5, 5, 6, "21p1"}, {6, 1, 7, "111o"},
    {6, 2, 7, "111o"}, {6, 3, 7, "111o"}, {6, 4, 7, "111o"}, {6, 5, 7, "111o"}, {6, 6, 7, "111o"}};

constexpr void add_time(Wording& words, std::string_view name, std::string_view time) {
  if (time == "-") return;
  // The first needs a timeslot only to change its frequency or its direction. The offset is one of timing
  // advance.
  words << ", " << name << " "
        << (time == "h"   ? "0 or 1"
            : time == "p" ? "1 + offset"
            : time == "o" ? "offset"
                          : time);
}

constexpr auto multislot_words = table_of<std::size(multislot_classes)>([](std::uint8_t place) {
  const auto& [receive, transmit, sum, times] = multislot_classes[place];
  const unsigned number = place + 1U;
  Wording words;
  words << "Class " << number << ": " << receive << " Rx, " << transmit << " Tx";
  if (sum != 0) words << ", " << sum << " in sum";
  words << (number >= 13 && number <= 18 ? "; type 2" : "; type 1");
  constexpr std::string_view names[] = {"Tta", "Ttb", "Tra", "Trb"};
  for (std::size_t i = 0; i < std::size(names); ++i) add_time(words, names[i], times.substr(i, 1));
  return words;
});

constexpr auto multislot_table = table_of<std::size(multislot_classes)>(
    [](std::uint8_t place) { return Meaning(place + 1, multislot_words[place].letters); });

constexpr std::size_t circuit_class_count = 18;
constexpr auto circuit_table = table_of<circuit_class_count + 1>([](std::uint8_t place) {
  return place < circuit_class_count ? multislot_table[place]
                                     : Meaning(0, 31, "Reserved", Rule::forbidden_value);
});

// Table 10.5.146. A timeslot lasts 15/26 ms.
constexpr auto switching_words = table_of<16>([](std::uint8_t code) {
  Wording words;
  return words << code + 1U << "/4 timeslot, about " << ((code + 1U) * 15000 + 52) / 104 << " us";
});
constexpr auto switching_table =
    table_of<16>([](std::uint8_t code) { return Meaning(code, switching_words[code].letters); });

}  // namespace

unsigned EffectiveCapabilities::megahertz() const {
  constexpr std::uint16_t by_technology[] = {900, 900, 900, 1800, 1900, 450, 480,
                                             850, 750, 380, 410,  900,  710, 810};
  return technology < std::size(by_technology) ? by_technology[technology] : 0;
}

Code EffectiveCapabilities::rf_power_dbm() const {
  return power_in_dbm(technology, Modulation::gmsk, rf_power);
}

Code power_in_dbm(std::uint8_t technology, Modulation modulation, Code power_class) {
  const std::uint8_t number = power_class.value_or(0);
  const std::uint8_t dbm =
      number < power_classes_in_band ? class_powers[row_of_powers(technology, modulation)][number] : 0;
  return dbm != 0 ? Code(dbm) : Code();
}

Meanings power_meanings() { return watts; }

Meanings power_class_meanings(const Layout& walk, Code technology, Modulation modulation) {
  if (!walk.shows() || !technology || *technology >= 14) return {};
  return power_tables[row_of_powers(*technology, modulation)];
}

std::optional<Timeslots> timeslots_of(Code multislot_class) {
  const std::size_t number = multislot_class.value_or(0);
  if (number == 0 || number > std::size(multislot_classes)) return {};
  const MultislotClass& row = multislot_classes[number - 1];
  return Timeslots{row.receive, row.transmit, row.sum};
}

Text& operator<<(Text& text, const Timeslots& slots) {
  text << slots.receive << " Rx, " << slots.transmit << " Tx";
  return slots.sum != 0 ? text << ", " << slots.sum << " in sum" : text;
}

Meanings multislot_meanings(const Layout& walk) { return walk.shows() ? multislot_table : Meanings(); }

Meanings circuit_multislot_meanings() { return circuit_table; }

Meanings switching_meanings() { return switching_table; }

}  // namespace gmm
