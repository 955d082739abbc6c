#include "input/cell_reader.h"

#include <gtest/gtest.h>

namespace gmm::test {
namespace {

template <class Value>
Value first_cell(std::string_view cells) {
  std::vector<std::uint8_t> room;
  Value value{};
  check::CellReader(cells, room).read(value);
  return value;
}

TEST(CellReader, ReadsNumbersOf64BitsAndNoLarger) {
  EXPECT_EQ(first_cell<std::int64_t>("\t9223372036854775807"), INT64_MAX);
  EXPECT_EQ(first_cell<std::int64_t>("\t-9223372036854775808\t1"), INT64_MIN);
  EXPECT_THROW(first_cell<std::int64_t>("\t9223372036854775808"), cli::InputError);
  EXPECT_THROW(first_cell<std::int64_t>("\t-9223372036854775809"), cli::InputError);
}

TEST(CellReader, TakesOnly0And1AsAFlag) {
  EXPECT_TRUE(first_cell<bool>("\t1\t0"));
  EXPECT_FALSE(first_cell<bool>("\t0"));
  EXPECT_THROW(first_cell<bool>("\t10"), cli::InputError);
  EXPECT_THROW(first_cell<bool>("\t2"), cli::InputError);
}

}  // namespace
}  // namespace gmm::test
