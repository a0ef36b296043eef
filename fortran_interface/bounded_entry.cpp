// N2MCL0: the curved method behind the arguments of N2QN1.
//
// Its simulator computes f and the gradient together, and a run asks for them apart. So this entry remembers
// what it was told and counts the calls itself. It also applies N2QN1's stopping tests, and therefore gives
// the verdict and writes the log; the run under it is silent and never satisfied.
#include <algorithm>
#include <climits>
#include <cmath>
#include <limits>

#include "api/boundary.hpp"
#include "bounded_stopping.hpp"
#include "call.hpp"
#include "entries.hpp"
#include "run/quiet_arithmetic.hpp"

namespace n4mcl::fortran {
namespace {

using core::format;
using core::Status;

struct BoundedCall {
  N2mclSimulator simul;
  int n;
  double* x;
  double* f;
  double* g;
  const double* dxmin;
  double df1;
  double* epsabs;
  Printing printing;
  int mode;
  int iter;
  int nsim;
  const double* binf;
  const double* bsup;
  int* izs;
  float* rzs;
  double* dzs;

  std::string check() const {
    const run::QuietArithmetic quiet;
    if (std::string fault = run::check_sizes(n, 0, 0); !fault.empty()) return fault;
    if (iter < 1) return format("ITER = %d must be positive", iter);
    if (nsim < 1) return format("NSIM = %d must be positive", nsim);
    if (!(*epsabs >= 0)) return format("EPSABS = %g must be zero or more", *epsabs);
    if (mode == 1 && !(df1 >= 0)) return format("DF1 = %g must be zero or more", df1);
    for (int variable = 0; variable < n; ++variable) {
      if (std::isfinite(dxmin[variable]) && dxmin[variable] >= 0) continue;
      return format("DXMIN(%d) = %g must be finite, and zero or more", variable + 1, dxmin[variable]);
    }
    return {};
  }

  core::Problem problem() const {
    core::Problem problem;
    problem.variables = n;
    problem.start.assign(x, x + n);
    problem.lower.assign(binf, binf + n);
    problem.upper.assign(bsup, bsup + n);
    return problem;
  }

  core::Settings settings() const {
    core::Settings settings;
    settings.tolerance = std::numeric_limits<double>::epsilon();
    settings.iteration_limit = iter;
    settings.simulation_limit = INT_MAX;
    printing.configure(settings);
    if (settings.verbosity >= static_cast<int>(core::Detail::iterations)) settings.free_call_period = 1;
    settings.verbosity = 0;
    return settings;
  }
};

class BoundedRun {
 public:
  explicit BoundedRun(const BoundedCall& call)
      : call_(call),
        sink_(call.printing.sink()),
        run_(call.problem(), call.settings(), {}),
        stopping_(run_.problem(), {call.dxmin, static_cast<std::size_t>(call.n)}, *call.epsabs) {}

  // Writes X, F, G and EPSABS, and returns the verdict and the counts.
  core::Result solve() {
    while (!verdict_ && run_.advance()) {
      if (run_.exchange().query == core::Query::iterate) {
        show_iterate(run_.exchange());
      } else {
        answer(run_.exchange());
      }
    }
    core::Result result = std::move(run_.result());
    if (verdict_) {
      result.status = *verdict_;
      // The step that met the test is an iteration, though the run never heard of it.
      result.counts.iterations += static_cast<int>(verdict_ == Status::converged && simulations_ > 1);
    } else if (result.status == Status::bad_call) {
      return api::refuse(std::move(result.message), sink_);
    } else if (result.status == Status::converged) {
      result.status = Status::stalled;
    }
    result.counts.simulations = simulations_;
    report(result);
    return result;
  }

 private:
  void answer(core::Exchange& exchange) {
    const bool is_best = exchange.x == stopping_.best().x;
    if (!is_best && exchange.x != last_.x) {
      if (simulations_ == call_.nsim) {
        verdict_ = Status::simulation_limit;
        return;
      }
      simulate(exchange.x);
      verdict_ = stopping_.judge(last_);
    }
    const SimulatedPoint& point = is_best ? stopping_.best() : last_;
    exchange.answer = point.indic;
    exchange.values[core::objective] = point.f;
    std::copy(point.g.begin(), point.g.end(), exchange.gradients.entries().begin());
  }

  void simulate(const core::Vector& x) {
    if (++simulations_ == 1 && sink_) {
      sink_(format("n2mcl0: N = %d, EPSABS = %.3g, at most %d iterations and %d simulations", call_.n,
                   *call_.epsabs, call_.iter, call_.nsim));
    }
    last_.x = x;
    last_.indic = call_simulator(core::Query::both, x);
    last_.f = *call_.f;
    last_.g.assign(call_.g, call_.g + call_.n);
  }

  void show_iterate(core::Exchange& exchange) {
    if (sink_) {
      sink_(format("  iteration %5d  simulations %6d  f = %22.15e  projected gradient %9.2e",
                   run_.result().counts.iterations, simulations_, stopping_.best().f,
                   stopping_.best_gradient_size()));
    } else {
      write_best();
      exchange.answer = call_simulator(core::Query::iterate, stopping_.best().x);
    }
  }

  // As in N2QN1, the simulator works in the caller's own X, F and G.
  int call_simulator(core::Query query, const core::Vector& x) {
    std::copy(x.begin(), x.end(), call_.x);
    int indic = static_cast<int>(query);
    const int n = call_.n;
    const auto simul = [&] {
      call_.simul(&indic, &n, call_.x, call_.f, call_.g, call_.izs, call_.rzs, call_.dzs);
    };
    if (api::completes(simul)) return indic;
    has_thrown_ = true;
    return 0;
  }

  void write_best() const {
    const SimulatedPoint& best = stopping_.best();
    std::copy(best.x.begin(), best.x.end(), call_.x);
    *call_.f = best.f;
    std::copy(best.g.begin(), best.g.end(), call_.g);
  }

  void report(core::Result& result) const {
    if (has_thrown_) api::blame_exception(result);
    const bool has_point = !stopping_.best().x.empty();
    if (has_point) {
      write_best();
      *call_.epsabs = stopping_.best_gradient_size();
    }
    if (!sink_) return;
    sink_(format("n2mcl0: MODE = %d, %s", result.mode(), words(result)));
    if (has_point) sink_(format("  f = %.15e, projected gradient %.2e", *call_.f, *call_.epsabs));
    sink_(format("  %d iterations, %d simulations", result.counts.iterations, simulations_));
  }

  static const char* words(const core::Result& result) {
    switch (result.status) {
      case Status::converged:
        return "converged: the projected gradient is within EPSABS";
      case Status::simulation_limit:
        return "the limit on simulations was reached";
      case Status::stalled:
        return "f no longer falls, short of EPSABS: check the gradient, or ask for less";
      default:
        return result.message.c_str();
    }
  }

  const BoundedCall& call_;
  run::LogSink sink_;
  run::Run run_;
  BoundedStopping stopping_;
  SimulatedPoint last_;
  int simulations_ = 0;
  bool has_thrown_ = false;
  std::optional<Status> verdict_;
};

}  // namespace
}  // namespace n4mcl::fortran

using namespace n4mcl;

void n2mcl0_(N2mclSimulator simul, const int* n, double* x, double* f, double* g, const double* dxmin,
             const double* df1, double* epsabs, const int* imp, const int* io, int* mode, int* iter,
             int* nsim, const double* binf, const double* bsup, int* /*iz*/, double* /*rz*/, int* izs,
             float* rzs, double* dzs) {
  const fortran::BoundedCall call{simul, *n,    x,     f,    g,    dxmin, *df1, epsabs, {*imp, *io},
                                  *mode, *iter, *nsim, binf, bsup, izs,   rzs,  dzs};
  const core::Result result = api::contain([&call] {
    std::string fault = call.check();
    return fault.empty() ? fortran::BoundedRun(call).solve()
                         : api::refuse(std::move(fault), call.printing.sink());
  });
  *mode = result.mode();
  *iter = result.counts.iterations;
  *nsim = result.counts.simulations;
}
