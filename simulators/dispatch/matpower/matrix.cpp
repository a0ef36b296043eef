#include "dispatch/matpower/matrix.hpp"

#include <cmath>
#include <string>

#include "dispatch/matpower/case_error.hpp"

namespace n4mcl::dispatch {
namespace {

// More than any table that a file of 64 MB lists. It keeps a short file from filling the memory.
constexpr double most_entries = 4e7;

void require_room(double rows, double columns, int line) {
  if (!(rows * columns <= most_entries)) throw CaseError(line, "this statement builds too large a matrix");
}

Matrix zeros(std::size_t rows, std::size_t columns, int line) {
  require_room(rows, columns, line);
  return Matrix(columns == 0 ? 0 : rows, Row{line, std::vector<double>(columns)});
}

std::string shape(std::size_t rows, std::size_t columns) {
  return std::to_string(rows) + " by " + std::to_string(columns);
}

CaseError mismatch(std::size_t rows, std::size_t columns, const Matrix& other, int line) {
  return {line, "the sizes " + shape(rows, columns) + " and " + shape(other.size(), width(other)) +
                    " do not agree"};
}

double repeated_entry(const Matrix& matrix, std::size_t row, std::size_t column) {
  return matrix[matrix.size() == 1 ? 0 : row].entries[width(matrix) == 1 ? 0 : column];
}

}  // namespace

Matrix range(double first, double step, double last, int line) {
  constexpr double rounding = 1e-10;  // of a step: 0:0.1:0.3 reaches 0.3
  const double count = step == 0 ? 0 : std::floor((last - first) / step + rounding) + 1;
  if (count < 1) return {};
  require_room(1, count, line);
  Matrix result = zeros(1, static_cast<std::size_t>(count), line);
  for (std::size_t k = 0; k < width(result); ++k) result[0].entries[k] = first + step * k;
  return result;
}

Matrix transposed(const Matrix& matrix, int line) {
  Matrix result = zeros(width(matrix), matrix.size(), line);
  for (std::size_t i = 0; i < result.size(); ++i) {
    for (std::size_t j = 0; j < matrix.size(); ++j) result[i].entries[j] = matrix[j].entries[i];
  }
  return result;
}

Matrix combined(const Matrix& left, const Matrix& right,
                const std::function<double(double, double)>& operation, int line) {
  const auto common = [&](std::size_t first, std::size_t second) {
    if (first != second && first != 1 && second != 1) throw mismatch(left.size(), width(left), right, line);
    return first == 1 ? second : first;
  };
  Matrix result = zeros(common(left.size(), right.size()), common(width(left), width(right)), line);
  for (std::size_t i = 0; i < result.size(); ++i) {
    for (std::size_t j = 0; j < width(result); ++j) {
      result[i].entries[j] = operation(repeated_entry(left, i, j), repeated_entry(right, i, j));
    }
  }
  return result;
}

void append_columns(Matrix& matrix, const Matrix& more, int line) {
  if (more.empty()) return;
  if (matrix.empty()) matrix.resize(more.size(), Row{line, {}});
  if (matrix.size() != more.size()) throw mismatch(matrix.size(), width(matrix), more, line);
  require_room(matrix.size(), width(matrix) + width(more), line);
  for (std::size_t i = 0; i < more.size(); ++i) {
    matrix[i].entries.insert(matrix[i].entries.end(), more[i].entries.begin(), more[i].entries.end());
  }
}

void append_rows(Matrix& matrix, Matrix more) {
  if (more.empty()) return;
  if (!matrix.empty() && width(more) != width(matrix)) {
    throw CaseError(more[0].line, "this row has " + std::to_string(width(more)) +
                                      " entries, but the first row of its table, on line " +
                                      std::to_string(matrix[0].line) + ", has " +
                                      std::to_string(width(matrix)));
  }
  require_room(matrix.size() + more.size(), width(more), more[0].line);
  for (Row& row : more) matrix.push_back(std::move(row));
}

std::vector<std::size_t> indices(const Matrix& subscripts, std::size_t extent, int line) {
  std::vector<std::size_t> result;
  for (std::size_t column = 0; column < width(subscripts); ++column) {
    for (const Row& row : subscripts) {
      const double subscript = row.entries[column];
      if (subscript < 1 || subscript > extent || subscript != std::floor(subscript)) {
        throw CaseError(line, "a subscript is not a whole number from 1 to " + std::to_string(extent));
      }
      result.push_back(static_cast<std::size_t>(subscript) - 1);
    }
  }
  return result;
}

Matrix extract(const Matrix& matrix, const Block& block, int line) {
  Matrix result = zeros(block.rows.size(), block.columns.size(), line);
  for (std::size_t i = 0; i < result.size(); ++i) {
    for (std::size_t j = 0; j < width(result); ++j) {
      result[i].entries[j] = matrix[block.rows[i]].entries[block.columns[j]];
    }
  }
  return result;
}

// A number fills the block, and a row may stand for a column.
void assign(Matrix& matrix, const Block& block, const Matrix& values, int line) {
  const std::size_t rows = block.rows.size();
  const std::size_t columns = block.columns.size();
  require_room(rows, columns, line);
  const bool turned = (rows == 1 || columns == 1) && values.size() == columns && width(values) == rows;
  if (!is_scalar(values) && !turned && (values.size() != rows || width(values) != columns)) {
    throw mismatch(rows, columns, values, line);
  }
  for (std::size_t i = 0; i < rows; ++i) {
    for (std::size_t j = 0; j < columns; ++j) {
      matrix[block.rows[i]].entries[block.columns[j]] =
          turned ? repeated_entry(values, j, i) : repeated_entry(values, i, j);
    }
  }
}

}  // namespace n4mcl::dispatch
