#pragma once

#include <pugixml.hpp>

#include "base/wording.h"
#include "report/report.h"

namespace gmm::check {

/// An element of the page. pugixml escapes all that it is given, so text stays text.
class Node {
 public:
  explicit Node(pugi::xml_node node) : node_(node) {}

  Node add(const char* tag, std::string_view text = {}) {
    Node child(node_.append_child(tag));
    if (!text.empty()) child.node_.text() = std::string(text).c_str();
    return child;
  }
  Node& set(const char* name, const std::string& value) {
    node_.append_attribute(name) = value.c_str();
    return *this;
  }
  Node& set(const char* name, double value) {
    node_.append_attribute(name).set_value(value, 6);
    return *this;
  }
  Node& styled(const std::string& name) { return set("class", name); }

  Node add_link(const std::string& anchor, std::string_view text) {
    return add("a", text).set("href", '#' + anchor);
  }

  /// A chart is as wide as its place on the page, so it counts across in percent, and down in pixels.
  Node add_chart(double height, const std::string& description) {
    return add("svg")
        .set("width", "100%")
        .set("height", height)
        .set("role", "img")
        .set("aria-label", description);
  }
  Node add_box(double x, double y, double width, double height, const std::string& style) {
    return add("rect")
        .set("x", in_percent(x))
        .set("y", y)
        .set("width", in_percent(width))
        .set("height", height)
        .styled(style);
  }
  Node add_label(double x, double y, std::string_view text, const std::string& style) {
    return add("text", text).set("x", in_percent(x)).set("y", y).styled(style);
  }
  /// Returns the rows below the headings.
  std::vector<Node> add_table(const TextTable& rows, const char* style = "plain") {
    std::vector<Node> added;
    Node table = add("div").styled(style).add("table");
    for (const auto& cells : rows) {
      Node row = table.add("tr");
      for (const std::string& cell : cells) row.add(&cells == rows.data() ? "th" : "td", cell);
      if (&cells != rows.data()) added.push_back(row);
    }
    return added;
  }
  void add_remark(std::string_view text) { add("p", text).styled("remark"); }

 private:
  static std::string in_percent(double share) { return decimal(share, 2) + '%'; }

  pugi::xml_node node_;
};

}  // namespace gmm::check
