// The derivatives that differences must find, variable by variable, and the groups of variables that can be
// moved at once because no function depends on two of them (Curtis, Powell and Reid, 1974).
#pragma once

#include "core/sample.hpp"

namespace n4mcl::core {

class Columns {
 public:
  explicit Columns(const Problem& problem);

  // Of a table with one for each derivative.
  std::size_t entries() const { return starts_.back(); }
  // The variable's part of such a table has a place for each of these, in order. The objective is always the
  // first.
  std::span<const int> functions(int variable) const {
    if (is_dense_) return functions_;
    return std::span(functions_).subspan(starts_[variable], starts_[variable + 1] - starts_[variable]);
  }
  Span part(Vector& table, int variable) const {
    return Span(table).subspan(starts_[variable], functions(variable).size());
  }
  // The places of those within the range that do depend on the variable.
  FunctionRange places(int variable, FunctionRange range) const;

  // The table by functions, without its zeros. Rows outside the range are left empty.
  void transpose(const Vector& table, FunctionRange range, Gradients& rows) const;

  const std::vector<std::vector<int>>& groups() const { return groups_; }

 private:
  void index(const Problem& problem);
  void colour(const Problem& problem);

  struct Entry {
    int variable;
    std::size_t place;  // In a table.
  };

  bool is_dense_;
  int function_count_;
  std::vector<std::size_t> starts_;
  std::vector<int> functions_;            // Those of one variable if all are alike.
  std::vector<char> moves_objective_;     // One a variable.
  std::vector<std::vector<Entry>> rows_;  // Empty if dense.
  std::vector<std::vector<int>> groups_;
};

}  // namespace n4mcl::core
