// The phones of a run by their model, and the ciphers that the network gave them.
#pragma once

#include "report/report.h"

namespace gmm::check {

class Models {
 public:
  void add(const Results& results);

  /// One row for each TAC, with the most failures first.
  [[nodiscard]] TextTable table(const Summary& summary) const;
  [[nodiscard]] TextTable ciphers_table() const;

 private:
  struct Model {
    /// What any of its phones has said.
    std::set<std::string> ciphers{};
    std::set<unsigned> gprs_classes{}, egprs_classes{};
  };

  std::map<std::string, Model> models_;
  std::map<unsigned, std::uint64_t> chosen_ciphers_;
  std::unordered_set<std::string> imsis_;
};

}  // namespace gmm::check
