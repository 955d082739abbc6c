// Writes a new baseline, which keeps the captures of the old one that the run lacks.
#pragma once

#include "baseline/baseline.h"
#include "output_file.h"

namespace gmm::check {

class BaselineUpdate {
 public:
  /// `old` is null if nothing is kept. `kept` names its captures that stay. Throws InputError with the cure
  /// if they cannot.
  BaselineUpdate(cli::OutputFile& file, BaselineFormat format, const Ignored& ignored, const Baseline* old,
                 const std::vector<std::string>& kept);

  void add(const std::string& capture, const Spool& record);
  void end();

 private:
  void copy_old(const std::string& capture);

  cli::OutputFile& file_;
  BaselineFormat format_;
  const Baseline* old_;
  /// The new records wait here, so that each takes the place of its old one and a review shows only what
  /// differs.
  Spool waiting_;
  struct Record {
    std::string capture;
    std::size_t start, end;
  };
  std::vector<Record> records_;
};

}  // namespace gmm::check
