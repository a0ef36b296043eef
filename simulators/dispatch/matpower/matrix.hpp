// MATLAB's real matrices, with the operations that case files apply to them. Every function throws a
// CaseError at `line` for what MATLAB would refuse, or would read as something that is not done here.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

namespace n4mcl::dispatch {

struct Row {
  int line = 0;  // where it was written, for messages
  std::vector<double> entries;
};
using Matrix = std::vector<Row>;  // of rows that are equally long, and not empty

inline Matrix scalar(double value, int line) { return {Row{line, {value}}}; }
inline std::size_t width(const Matrix& matrix) { return matrix.empty() ? 0 : matrix[0].entries.size(); }
inline bool is_scalar(const Matrix& matrix) { return matrix.size() == 1 && width(matrix) == 1; }

// first:step:last
Matrix range(double first, double step, double last, int line);
Matrix transposed(const Matrix& matrix, int line);
// Entry by entry. A single row or column is repeated to the other's size.
Matrix combined(const Matrix& left, const Matrix& right,
                const std::function<double(double, double)>& operation, int line);
void append_columns(Matrix& matrix, const Matrix& more, int line);
void append_rows(Matrix& matrix, Matrix more);

// The block matrix(rows, columns), by indices from 0.
struct Block {
  std::vector<std::size_t> rows;
  std::vector<std::size_t> columns;
};
// From MATLAB's subscripts, which count from 1 and must not pass `extent`.
std::vector<std::size_t> indices(const Matrix& subscripts, std::size_t extent, int line);
Matrix extract(const Matrix& matrix, const Block& block, int line);
void assign(Matrix& matrix, const Block& block, const Matrix& values, int line);

}  // namespace n4mcl::dispatch
