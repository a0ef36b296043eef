#include "dispatch/matpower/case_file.hpp"

#include <array>
#include <cerrno>
#include <cmath>
#include <fstream>
#include <map>
#include <system_error>

#include "dispatch/matpower/elements.hpp"
#include "dispatch/matpower/encoding.hpp"
#include "dispatch/matpower/statements.hpp"

namespace n4mcl::dispatch {
namespace {

constexpr int largest_bus_number = std::numeric_limits<int>::max();
constexpr size_t largest_file_megabytes = 64;  // far more than any network that dense algebra can solve

// Joins the tables into a network, leaving out what is out of service or tied to an isolated bus.
class NetworkBuilder {
 public:
  explicit NetworkBuilder(Fields fields) : fields_(std::move(fields)) {}

  Network build() {
    refuse_dc_lines();
    read_base_power();
    read_buses();
    read_generators();
    read_branches();
    require_references();
    return std::move(network_);
  }

 private:
  const Field& table(const std::string& name) const {
    const auto found = fields_.find(name);
    if (found == fields_.end()) throw CaseError(CaseError::whole_file, "the case has no field " + name);
    return found->second;
  }

  void refuse_dc_lines() const {
    if (!fields_.contains("dcline")) return;
    for (const Row& row : table("dcline").rows) {
      const Record record(row);
      if (record.number({3, "status"}) > 0) record.refuse("DC lines (dcline) in service are not supported");
    }
  }

  void read_base_power() {
    const auto& [line, rows] = table("baseMVA");
    if (rows.size() == 1 && rows[0].entries.size() == 1) network_.base_power = rows[0].entries[0];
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
        bus_lines_.push_back(row.line);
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

  void require_references() const {
    const std::vector<std::optional<double>> angles = island_angles(network_);
    for (size_t bus = 0; bus < angles.size(); ++bus) {
      if (angles[bus]) continue;
      throw CaseError(bus_lines_[bus],
                      "no branch in service leads from bus " + std::to_string(network_.buses[bus].number) +
                          " to a reference bus; give one bus of its island type 3, or all type 4");
    }
  }

  Fields fields_;
  Network network_;
  std::map<int, std::optional<int>> bus_indices_;  // by bus number
  std::vector<int> bus_lines_;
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
