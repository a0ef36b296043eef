// The columns of MATPOWER's tables, numbered and named as in its `caseformat`, and checked access to them.
#pragma once

#include <string>

#include "dispatch/matpower/matrix.hpp"
#include "dispatch/network.hpp"

namespace n4mcl::dispatch {

struct Column {
  int number;  // from 1
  const char* name;
};

namespace bus_column {
inline constexpr Column number{1, "bus number"}, type{2, "bus type"}, active_demand{3, "Pd"},
    reactive_demand{4, "Qd"}, conductance{5, "Gs"}, susceptance{6, "Bs"}, angle{9, "Va"},
    most_voltage{12, "Vmax"}, least_voltage{13, "Vmin"};
}

namespace generator_column {
inline constexpr Column bus{1, "generator's bus"}, active{2, "Pg"}, reactive{3, "Qg"},
    most_reactive{4, "Qmax"}, least_reactive{5, "Qmin"}, status{8, "status"}, most_active{9, "Pmax"},
    least_active{10, "Pmin"}, first_knee{11, "Pc1"}, second_knee{12, "Pc2"}, first_floor{13, "Qc1min"},
    first_ceiling{14, "Qc1max"}, second_floor{15, "Qc2min"}, second_ceiling{16, "Qc2max"};
}

namespace branch_column {
inline constexpr Column from{1, "from bus"}, to{2, "to bus"}, resistance{3, "r"}, reactance{4, "x"},
    charging{5, "b"}, rating{6, "rateA"}, tap{9, "tap ratio"}, shift{10, "phase shift"}, status{11, "status"},
    least_angle{12, "angmin"}, most_angle{13, "angmax"};
}

namespace dc_line_column {
inline constexpr Column from_bus{1, "from bus"}, to_bus{2, "to bus"}, status{3, "status"}, flow{4, "Pf"},
    reactive_from{6, "Qf"}, reactive_to{7, "Qt"}, least_flow{10, "Pmin"}, most_flow{11, "Pmax"},
    least_reactive_from{12, "QminF"}, most_reactive_from{13, "QmaxF"}, least_reactive_to{14, "QminT"},
    most_reactive_to{15, "QmaxT"}, fixed_loss{16, "loss0"}, loss_share{17, "loss1"};
}

namespace cost_column {
inline constexpr Column model{1, "cost model"}, count{4, "number of cost terms"};
}

// One row of a table. Every accessor throws a CaseError that names the line, the column and the value.
class Record {
 public:
  explicit Record(const Row& row) : row_(row) {}

  bool has(Column column) const;
  double limit(Column column) const;  // may be infinite
  double number(Column column) const;
  int integer(Column column, int least, int most) const;
  Range range(Column lower, Column upper) const;

  [[noreturn]] void refuse(const std::string& cause) const;
  [[noreturn]] void refuse(Column column, const std::string& complaint) const;

 private:
  const Row& row_;
};

}  // namespace n4mcl::dispatch
