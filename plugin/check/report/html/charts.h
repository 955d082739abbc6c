// The parts of the page that show procedures over time.
#pragma once

#include "report/html/node.h"

namespace gmm::check {

class Charts {
 public:
  void add(const Results& results);

  /// Success over time: by cause, by routing area and by cell.
  void draw_success(Node page) const;
  static void draw_response_times(Node page, const Summary& summary);

 private:
  /// A request of an MS whose outcome is known. Its texts are places in `names_`; reason 0 is success.
  struct Point {
    Time time;
    ProcedureKind kind;
    std::uint32_t reason, area, cell;
  };

  using Counts = std::map<std::uint32_t, std::uint64_t>;

  std::uint32_t place_of(std::string_view name);
  [[nodiscard]] std::size_t slice_of(Time time) const;
  [[nodiscard]] std::string start_of(std::size_t slice) const;
  void draw_causes(Node page, ProcedureKind kind) const;
  void draw_places(Node page, const char* what, std::uint32_t Point::*place, const Counts& unknown) const;

  std::deque<Point> points_;
  Counts unknown_in_areas_, unknown_in_cells_;
  std::vector<std::string> names_ = {"accepted"};
  std::map<std::string, std::uint32_t, std::less<>> places_;
  Time first_ = Time::max(), last_ = Time::min();
};

}  // namespace gmm::check
