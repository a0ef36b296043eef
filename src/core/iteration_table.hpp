// The log's line for each iterate. It waits until its point has been assessed, to show the residual.
#pragma once

#include "core/log.hpp"
#include "core/result.hpp"
#include "core/sample.hpp"

namespace n4mcl::core {

class IterationTable {
 public:
  explicit IterationTable(Log& log) : log_(log) {}

  bool is_shown() const { return log_.shows(Detail::iterations); }
  void add(const Sample& sample, double violation, const Counts& counts, ConstSpan scales);
  void note_residual(const Sample& sample, double residual);
  // Writes the line that waits, if any. A negative residual is unknown.
  void flush(double residual = -1);

 private:
  Log& log_;
  Vector x_;  // Of the latest line.
  std::string waiting_;
};

}  // namespace n4mcl::core
