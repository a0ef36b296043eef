#include "curved/curved_method.hpp"

#include "curved/knob.hpp"
#include "curved/planner.hpp"

namespace n4mcl::curved {
namespace {
using core::Sample;
using core::Status;
using core::Task;

struct Method {
  Method(core::Context& c, Sample& start, core::Gradients& g)
      : context(c),
        monitor(c.monitor),
        channel(c.channel),
        n(c.problem.variables),
        mi(c.problem.inequalities),
        m(c.problem.constraints()),
        x(start),
        gradients(g),
        trial(c.problem),
        models(c.problem, c.monitor.scales()),
        planner(c, models),
        dual(n + m),
        penalties(m),
        taken(n) {}
  core::FrameStack& frames() { return context.frames(); }

  double precision() const {
    return context.settings.differences == core::Differences::none ? 1e-14
           : channel.gradients_are_rough()                         ? 1e-7
                                                                   : 1e-10;
  }

  void update_held() {
    bool all = true;
    for (int i = 1; i <= mi; ++i) all = all && (x.values[i] <= 0 || monitor.allowance(i) > 0);
    planner.held = all;
  }

  core::Assessment assess(ConstSpan multipliers) {
    const ConstSpan scales = monitor.scales();
    linalg::copy(multipliers, dual); linalg::scale(1 / planner.damp, dual);
    for (int j = 0; j < n; ++j) {
      const double distance =
          (dual[j] > 0 ? context.problem.upper[j] - x.x[j] : x.x[j] - context.problem.lower[j]) / scales[j];
      dual[j] = distance < planner.radius * 0.79 ? dual[j] / scales[j] : 0;
    }
    return monitor.assess(x, gradients, dual);
  }

  double merit(const Sample& s) const {
    double sum = use_objective ? s.values[0] : 0;
    for (int i = 0; i < m; ++i) if (!planner.is_hard(i)) sum += penalties[i] * planner.violation(i, s.values[i + 1]);
    return sum;
  }

  // Sets the merit for the plan and returns its slope.
  double prepare_merit() {
    use_objective = !planner.restoring && x.has_objective();
    saved.resize(m);
    double priced = 0, plain = 0;
    noise = use_objective ? models.objective_rounding() : 0;
    for (int i = 0; i < m; ++i) {
      const double wanted = KNOB(penalty, 1.5) * std::abs(KNOB(trusted, 1) ? planner.trusted[i] : planner.first_multipliers[n + i] / planner.damp);
      if (use_objective)
        penalties[i] = saved[i] = std::max(wanted, wanted + KNOB(memory, 0.5) * (saved[i] - wanted));
      else
        penalties[i] = planner.weights[i];
      const double change =
          planner.violation(i, models.value(i)) -
          planner.violation(i, models.value(i) + models.jacobian()[i].dot(planner.first_step));
      priced += penalties[i] * change;
      plain += planner.weights[i] * change;
    }
    double slope = priced - (use_objective ? linalg::dot(models.gradient(), planner.first_step) : 0);
    if (use_objective && plain > 0) {
      const double force = models.objective_slope() > 0 ? models.objective_slope() : 1;
      const double extra =
          std::max(KNOB(least_penalty, 1e-3) * force, -2 * slope / plain * (priced > 10 * noise));
      linalg::add_multiple(extra, planner.weights, penalties);
      slope += extra * plain;
    }
    for (int i = 0; i < m; ++i)
      if (!planner.is_hard(i)) noise += penalties[i] * models.rounding(i);
    return slope;
  }

  void place_trial() {
    const ConstSpan scales = monitor.scales();
    for (int j = 0; j < n; ++j) {
      const double d = planner.step[j], lower = context.problem.lower[j], upper = context.problem.upper[j];
      trial.x[j] = d <= (lower - x.x[j]) / scales[j]   ? lower
                   : d >= (upper - x.x[j]) / scales[j] ? upper
                                                       : x.x[j] + d * scales[j];
      taken[j] = (trial.x[j] - x.x[j]) / scales[j];
    }
    trial.forget();
  }

  Task<bool> search() {
    double reach = planner.reach, damp = 1;
    int corrections = 0, undefined = 0, pinched_rejections = 0;
    double last_miss = linalg::infinity;
    double slope = prepare_merit();
    for (int attempt = 0;; ++attempt) {
      planner.recentre();
      for (int k = 0; k < KNOB(free_shrinks, 2) && planner.strayed && !planner.restoring; ++k) {
        if (planner.stiffness >= KNOB(stiff, 0.5) * 0.2) {
        radius = 0.5 * linalg::largest_magnitude(planner.first_step);
        reach *= 0.5;
        if (KNOB(damp, 0)) damp = planner.damp * 0.5;
        }
        planner.stiffness = std::min(KNOB(stiff_cap, 4), std::max(KNOB(stiff, 0.5), 4 * planner.stiffness));
        if (!planner.plan(x, radius, reach, damp)) co_return false;
        reach = planner.reach;
        slope = prepare_merit();
        planner.recentre();
      }
      place_trial();
      const double size = linalg::largest_magnitude(taken);
      double relative = 0;
      for (int j = 0; j < n; ++j)
        relative = std::max(
            relative, std::abs(trial.x[j] - x.x[j]) / std::max(std::abs(x.x[j]), 1e-3 * monitor.scales()[j]));
      if (relative <= 2e-16 || attempt > 40) co_return false;
      if (slope <= noise && (++noisy > 5 || slope < -100 * noise)) co_return false;
      bool defined = co_await channel.evaluate(trial);
      double shrink = undefined == 0 ? KNOB(undefined, 0.5) : 0.3;
      if (defined) {
        bool holds = true, only_pinched = true;
        double miss = 0;
        for (int i = 0; i < m; ++i) {
          const double v = planner.violation(i, trial.values[i + 1]);
          if (v > 0 && planner.is_hard(i)) holds = false, only_pinched = only_pinched && planner.pinched[i];
          miss = std::max(miss, v * planner.weights[i]);
        }
        const bool known = trial.has_objective() || !use_objective;
        double fall = known ? merit(x) - merit(trial) : 0;
        const bool monotone = planner.held && m == mi;
        bool good = holds && known &&
                    (fall >= KNOB(armijo, 1e-4) * slope || (slope <= 10 * noise && fall >= -10 * noise));
        if (monotone && monitor.holds_inequalities(x) && x.has_objective() && known)
          good = good && (trial.values[0] <= x.values[0] || monitor.violation(x) > 0);
        double old_miss = 0;
        for (int i = 0; i < m; ++i)
          old_miss = std::max(old_miss, planner.violation(i, x.values[i + 1]) * planner.weights[i]);
        if (miss > std::max(KNOB(miss_growth, 2) * old_miss, KNOB(miss_cap, 1e9) * linalg::norm(taken)) &&
            size > 1e-6)
          good = false;
        TRACE("  trial |d| %.2e f %.12g viol %.2e fall %.2e slope %.2e holds %d good %d\n", size,
              trial.values[0], monitor.violation(trial), fall, slope, holds, good);
        if (good) {
          monitor.offer(trial);
          defined = co_await channel.differentiate(trial, trial_gradients);
          if (defined) {
            at_once = attempt == 0;
            const double ratio = fall / slope;
            if (attempt > corrections)
              radius = std::max(radius, (ratio > KNOB(good, 0.25) ? KNOB(regrow, 2) : 1) * size);
            else if (ratio > KNOB(good, 0.25))
              radius = std::max(radius, (at_once ? KNOB(grow, 3) : KNOB(grow_corrected, 1.5)) * size);
            else if (ratio < KNOB(poor, 0.05))
              radius = std::min(radius, std::max(size, KNOB(poor_shrink, 0.5) * radius));
            radius = std::min(radius, std::max(KNOB(radius_cap, 1e9) * size, 1e-3));
            if (slope > 10 * noise) noisy = 0;
            co_return true;
          }
        } else {
          planner.note_trial(trial);
          if (!holds && only_pinched && ++pinched_rejections >= 3) {
            for (int i = 0; i < mi; ++i)
              if (planner.pinched[i]) monitor.concede(i + 1);
          }
          // The fall had the constraints come out as planned.
          double hoped = 0;
          if (use_objective) {
            hoped = known ? x.values[0] - trial.values[0] : slope;
            for (int i = 0; i < m; ++i) {
              const double planned =
                  (1 - reach) * (planner.violation(i, x.values[i + 1]) > 0 ? x.values[i + 1] : 0);
              hoped += penalties[i] * (planner.violation(i, x.values[i + 1]) - std::abs(planned));
              if (known) hoped -= planner.multipliers[n + i] / planner.damp * (trial.values[i + 1] - planned);
            }
          } else
            hoped = planner.restoring ? (holds ? -1 : fall) : slope;
          if (hoped > KNOB(hope, 0.05) * slope && corrections < KNOB(corrections, 3) &&
              miss < 0.5 * last_miss && miss > 0 &&
              miss < KNOB(correctable, 1) * linalg::norm(taken) + old_miss) {
            ++corrections;
            last_miss = miss;
            planner.correct(trial);
            linalg::copy(planner.step, taken);
            planner.recentre();
            if (planner.step != taken) continue;
          }
          if (KNOB(keep_excess, 1))
            planner.correct(trial);
          else
            linalg::fill(planner.excess, 0);
          const double judged = holds ? fall : hoped;
          shrink = judged < slope ? std::clamp(0.5 * slope / (slope - judged), KNOB(shrink_low, 0.1),
                                               KNOB(shrink_high, 0.5))
                                  : 0.5;
          if (!holds) shrink = std::min(shrink, 0.5);
          if (!(shrink > 0)) shrink = 0.1;
 if (KNOB(lm, 0.3) && use_objective && judged < 0.5 * slope) planner.extra += KNOB(lm, 0.3) * 2 * std::min(0.5 * slope - judged, KNOB(lm_cap, 5) * slope) / linalg::dot(taken, taken);
        }
      }
      if (!defined) ++undefined;
      radius = shrink * size;
      if (!planner.restoring)
        reach *= shrink;
      else
        planner.steer = !KNOB(unsteer, 1) || !defined;
      last_miss = linalg::infinity;
      if (KNOB(correct_again, 1)) corrections = std::min(corrections, (int)KNOB(corrections, 3) - 1);
      if (KNOB(damp, 0) && !planner.restoring) damp = planner.damp * shrink;
 if (!planner.plan(x, radius, reach, damp)) co_return false;
 reach = planner.reach;
      slope = prepare_merit();
    }
  }

  Task<Status> run() {
    models.centre(x, gradients);
    radius = KNOB(radius0, 1);
    bool fresh = true;
    while (true) {
      if (monitor.is_unbounded(x)) co_return Status::unbounded;
      update_held();
      planner.steer = true;
      bool planned = planner.plan(x, radius, 1);
      if (planned && !planner.held) {
        bool conceded = false;
        for (int i = 0; i < mi; ++i)
          if (planner.pinched[i] && monitor.allowance(i + 1) == 0 &&
              monitor.violation(x) <= monitor.tolerances().equality)
            conceded |= monitor.concede(i + 1);
        if (conceded) continue;
      }
      core::Assessment a;
      if (planned) a = assess(planner.first_multipliers);
      const double size = monitor.objective_size(x.values[0]);
      TRACE("it %d f %.12g viol %.2e res %.2e gap %.2e gain %.2e R %.2e |d| %.2e sigma %.2e %s changes %d\n",
            context.counts.iterations, x.values[0], monitor.violation(x), a.error.residual, a.error.gap,
            planner.gain, radius, linalg::norm(planner.first_step), planner.sigma,
            planner.restoring ? "restoring" : "", planner.solver.changes());
      if (KNOB(trace, 0) > 1) {
        for (double v : x.x) TRACE(" %.6g", v);
        TRACE(" |");
        for (double v : planner.first_multipliers) TRACE(" %.3g", v);
        TRACE("\n");
      }
      const bool small_gain = planner.gain <= KNOB(gain, 1e-7) * size;
      if (a.converged && small_gain) co_return Status::converged;
      if (monitor.is_out_of_iterations()) co_return Status::iteration_limit;
      bool moved = false;
      bool stuck = false;
      if (planned && planner.pure && planner.restoring) {
        const double slope = prepare_merit();
        stuck = slope <= 1e-8 * merit(x) * std::min(1.0, radius);
      }
      const bool near_end =
          channel.gradients_are_rough() && a.error.residual < 1e-3 && planner.gain < 1e-5 * size;
      if (planned && !stuck && !near_end) moved = co_await search();
      if (moved) {
        std::swap(x, trial);
        std::swap(gradients, trial_gradients);
        models.move(taken, x, gradients, precision());
        planner.learn_step(taken, at_once);
        co_await monitor.accept(x);
        if (linalg::largest_magnitude(taken) > 1e-6) fresh = false;
        continue;
      }
      if (channel.sharpen_gradients()) {
        const bool defined = co_await channel.differentiate(x, trial_gradients);
        if (defined) {
          std::swap(gradients, trial_gradients);
          models.centre(x, gradients);
        }
        radius = std::max(radius, 1e-3);
        noisy = 0;
        continue;
      }
      if (a.converged) {
        assess(planner.first_multipliers);
        co_return Status::converged;
      }
      if (stuck) {
        assess(planner.first_multipliers);
        co_return Status::infeasible;
      }
      if (fresh) co_return Status::stalled;
      TRACE("restart\n");
      fresh = true;
      noisy = 0;
      models.forget_curvature();
      planner.forget();
      linalg::fill(planner.excess, 0);
      radius = 1e-2;
    }
  }

  core::Context& context;
  core::Monitor& monitor;
  core::Channel& channel;
  int n, mi, m;
  Sample& x;
  core::Gradients& gradients;
  Sample trial;
  core::Gradients trial_gradients;
  Models models;
  Planner planner;
  Vector dual, penalties, saved, taken;
  double radius = 1, noise = 0;
  int noisy = 0;
  bool use_objective = true, at_once = true;
};

}  // namespace

core::Task<core::Status> solve(core::Context& context, core::Sample& start, core::Gradients& gradients) {
  Method method(context, start, gradients);
  const Status s = co_await method.run();
 if (KNOB(stats, 0)) std::fprintf(stderr, "%ld/%ld/%ld", stats[0], stats[1], stats[2]);
 co_return s;
}

}  // namespace n4mcl::curved
