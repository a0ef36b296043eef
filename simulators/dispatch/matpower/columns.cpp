#include "dispatch/matpower/columns.hpp"

#include <cmath>
#include <sstream>

#include "dispatch/matpower/case_error.hpp"

namespace n4mcl::dispatch {
namespace {

std::string title(Column column) {
  return std::string(column.name) + " (column " + std::to_string(column.number) + ")";
}

}  // namespace

bool Record::has(Column column) const { return static_cast<size_t>(column.number) <= row_.entries.size(); }

double Record::limit(Column column) const {
  if (!has(column)) refuse("the row ends before " + title(column));
  const double value = row_.entries[column.number - 1];
  if (std::isnan(value)) refuse(title(column) + " is not a number");
  return value;
}

double Record::number(Column column) const {
  const double value = limit(column);
  if (std::isinf(value)) refuse(column, "must be finite");
  return value;
}

int Record::integer(Column column, int least, int most) const {
  const double value = limit(column);
  if (value < least || value > most || value != std::floor(value)) {
    refuse(column, "must be a whole number from " + std::to_string(least) + " to " + std::to_string(most));
  }
  return static_cast<int>(value);
}

Range Record::range(Column lower, Column upper) const {
  const Range range{limit(lower), limit(upper)};
  if (range.lower > range.upper) refuse(lower, "must not exceed " + title(upper));
  if (range.lower == unlimited) refuse(lower, "leaves no room");
  if (range.upper == -unlimited) refuse(upper, "leaves no room");
  return range;
}

void Record::refuse(const std::string& cause) const { throw CaseError(row_.line, cause); }

void Record::refuse(Column column, const std::string& complaint) const {
  std::ostringstream cause;
  cause.precision(12);
  cause << title(column) << " is " << row_.entries[column.number - 1] << ", but " << complaint;
  refuse(cause.str());
}

}  // namespace n4mcl::dispatch
