#include "problems/network.hpp"

#include <filesystem>

#include "dispatch/matpower/case_error.hpp"
#include "dispatch/matpower/case_file.hpp"
#include "dispatch/problem.hpp"
#include "problems/text.hpp"

namespace n4mcl::benchmark {
namespace {

class NetworkFunctions : public Functions {
 public:
  explicit NetworkFunctions(const std::string& path)
      : network_(dispatch::read_case_file(path)), model_(network_), problem_(dispatch::problem_of(model_)) {
    for (const std::vector<int>& row : problem_.pattern) pattern_.add_row(row);
  }

  const SimulatedProblem& problem() const { return problem_; }
  void evaluate(ConstSpan x, Span values) override { simulate(N4MCL_QUERY_VALUES, x, values, {}); }
  void differentiate(ConstSpan x, Span derivatives) override {
    simulate(N4MCL_QUERY_GRADIENTS, x, {}, derivatives);
  }

 private:
  void simulate(int query, ConstSpan x, Span values, Span derivatives) {
    n4mcl_request plain{};
    plain.query = query;
    plain.variables = static_cast<int>(x.size());
    plain.functions = static_cast<int>(problem_.pattern.size());
    plain.x = x.data();
    plain.values = values.data();
    plain.gradients = derivatives.data();
    plain.pattern_starts = pattern_.first.data();
    Request request(plain);
    problem_.simulator(request);
  }

  dispatch::Network network_;
  dispatch::PowerFlow model_;
  SimulatedProblem problem_;
};

}  // namespace

Problem read_network(const std::string& path) try {
  const auto functions = std::make_shared<NetworkFunctions>(path);
  Problem problem;
  problem.name = std::filesystem::path(path).stem();
  problem.start = functions->problem().start;
  problem.lower = functions->problem().lower;
  problem.upper = functions->problem().upper;
  problem.inequalities = functions->problem().inequalities;
  problem.equalities = functions->problem().equalities;
  problem.functions = functions;
  return problem;
} catch (const dispatch::CaseError& error) {
  throw InputError(path + ": " + error.what());
}

}  // namespace n4mcl::benchmark
