#include "dispatch/matpower/case_file.hpp"

#include <array>
#include <cerrno>
#include <cmath>
#include <fstream>
#include <map>
#include <system_error>

#include "dispatch/islands.hpp"
#include "dispatch/matpower/costs.hpp"
#include "dispatch/matpower/elements.hpp"
#include "dispatch/matpower/encoding.hpp"
#include "dispatch/matpower/statements.hpp"

namespace n4mcl::dispatch {
namespace {

constexpr int largest_bus_number = std::numeric_limits<int>::max();
constexpr size_t largest_file_megabytes = 64;  // enough for some 200,000 buses

// Joins the tables into a network, leaving out what is out of service or tied to an isolated bus.
class NetworkBuilder {
 public:
  explicit NetworkBuilder(Fields fields) : fields_(std::move(fields)) {}

  Network build() {
    read_base_power();
    read_buses();
    read_generators();
    read_branches();
    read_dc_lines();
    settle_islands(network_);
    return std::move(network_);
  }

 private:
  const Field& table(const std::string& name) const {
    const auto found = fields_.find(name);
    if (found == fields_.end()) throw CaseError(CaseError::whole_file, "the case has no field " + name);
    return found->second;
  }

  void read_base_power() {
    const auto& [line, rows] = table("baseMVA");
    if (is_scalar(rows)) network_.base_power = rows[0].entries[0];
    if (!std::isnormal(network_.base_power) || network_.base_power < 0) {
      throw CaseError(line, "baseMVA must be one positive number");
    }
  }

  void read_buses() {
    for (const Row& row : table("bus").rows) {
      const Record record(row);
      const int number = record.integer(bus_column::number, 1, largest_bus_number);
      const auto [entry, is_new] = bus_indices_.try_emplace(number);
      if (!is_new) record.refuse(bus_column::number, "an earlier row has that number");
      if (std::optional<Bus> bus = read_bus(record, network_.base_power)) {
        bus->number = number;
        entry->second = network_.buses.size();
        network_.buses.push_back(*bus);
      }
    }
    if (network_.buses.empty()) throw CaseError(table("bus").line, "no bus is in service");
  }

  // Nothing for an isolated bus.
  std::optional<int> bus_index(const Record& record, Column column) const {
    const auto found = bus_indices_.find(record.integer(column, 1, largest_bus_number));
    if (found == bus_indices_.end()) record.refuse(column, "the bus table has no such bus");
    return found->second;
  }

  void read_generators() {
    const Matrix& rows = table("gen").rows;
    const Matrix& costs = table("gencost").rows;
    const bool has_reactive_costs = costs.size() == 2 * rows.size();
    if (costs.size() != rows.size() && !has_reactive_costs) {
      throw CaseError(table("gencost").line, "gencost has " + std::to_string(costs.size()) + " rows for " +
                                                 std::to_string(rows.size()) +
                                                 " generators; it needs as many, or twice as many");
    }
    for (size_t k = 0; k < rows.size(); ++k) {
      const Record record(rows[k]);
      const std::optional<int> bus = bus_index(record, generator_column::bus);
      if (record.number(generator_column::status) <= 0 || !bus) continue;
      Generator& generator = network_.generators.emplace_back(read_generator(record, network_.base_power));
      generator.row = k + 1;
      generator.bus = *bus;
      generator.active_cost = read_cost(Record(costs[k]));
      if (has_reactive_costs) generator.reactive_cost = read_cost(Record(costs[rows.size() + k]));
    }
    if (network_.generators.empty()) throw CaseError(table("gen").line, "no generator is in service");
  }

  void read_branches() {
    const Matrix& rows = table("branch").rows;
    for (size_t k = 0; k < rows.size(); ++k) {
      const Record record(rows[k]);
      const std::optional<int> from = bus_index(record, branch_column::from);
      const std::optional<int> to = bus_index(record, branch_column::to);
      if (record.integer(branch_column::status, 0, 1) == 0 || !from || !to) continue;
      if (from == to) record.refuse(branch_column::to, "the branch also starts there");
      Branch& branch = network_.branches.emplace_back(read_branch(record, network_.base_power));
      branch.row = k + 1;
      branch.from = *from;
      branch.to = *to;
    }
  }

  void read_dc_lines() {
    if (!fields_.contains("dcline")) return;
    const Matrix& rows = table("dcline").rows;
    const Matrix& costs = fields_["dclinecost"].rows;
    for (size_t k = 0; k < rows.size(); ++k) {
      const Record record(rows[k]);
      if (record.number(dc_line_column::status) <= 0) continue;
      const std::optional<int> from_bus = bus_index(record, dc_line_column::from_bus);
      const std::optional<int> to_bus = bus_index(record, dc_line_column::to_bus);
      if (!from_bus || !to_bus) continue;
      if (!costs.empty() && costs.size() != rows.size()) {
        throw CaseError(table("dclinecost").line, "dclinecost needs as many rows as dcline");
      }
      auto [from, to] = read_dc_terminals(record, network_.base_power);
      from.row = to.row = k + 1;
      from.bus = *from_bus;
      to.bus = *to_bus;
      // The cost is of the flow, which is minus what the terminal feeds in.
      if (!costs.empty()) from.active_cost = read_cost(Record(costs[k])).mirrored();
      DcLine& line = network_.dc_lines.emplace_back(read_dc_losses(record, network_.base_power));
      line.from = network_.generators.size();
      line.to = line.from + 1;
      network_.generators.insert(network_.generators.end(), {from, to});
    }
  }

  Fields fields_;
  Network network_;
  std::map<int, std::optional<int>> bus_indices_;  // by bus number
};

}  // namespace

Network parse_case(std::string_view bytes) { return NetworkBuilder(read_fields(plain_text(bytes))).build(); }

Network read_case_file(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  std::string bytes;
  std::array<char, 1 << 16> block{};
  while (file) {
    file.read(block.data(), block.size());
    bytes.append(block.data(), file.gcount());
    if (bytes.size() > largest_file_megabytes << 20) {
      throw CaseError(CaseError::whole_file,
                      "the file is larger than " + std::to_string(largest_file_megabytes) + " MB");
    }
  }
  if (!file.eof()) {
    throw CaseError(CaseError::whole_file, "cannot read the file: " + std::generic_category().message(errno));
  }
  return parse_case(bytes);
}

}  // namespace n4mcl::dispatch
