#include "averages/average.hpp"

#include <memory>
#include <utility>

#include "averages/mean_correction.hpp"
#include "averages/quadrature.hpp"
#include "averages/triad_plan.hpp"
#include "averages/triads.hpp"

namespace apint {
namespace {

Average by_triads(const Problem& problem, TriadTable table, Evaluations& counted) {
  const double cost =
      static_cast<double>(table.terms.size()) / triads_per_evaluation(problem.modes());
  AverageInUse use{Evaluation::triads, cost + (table.slow ? 1 : 0), std::move(table.count)};
  const auto sum = std::make_shared<TriadSum>(problem.modes(), std::move(table.terms));
  if (!table.slow) {
    return {[sum, &counted](double /*t*/, ConstModes u, Modes out) {
              ++counted.averaged;
              (*sum)(u, out);
            },
            std::move(use)};
  }
  return {[sum, &counted, &problem, slow = std::move(*table.slow), in = Vector(problem.modes()),
           slope = Vector(problem.modes())](double /*t*/, ConstModes u, Modes out) mutable {
            ++counted.averaged;
            ++counted.nonlinear;
            (*sum)(u, out);
            for (const int j : slow.factors) in.modes()[j] = u[j];
            problem.nonlinear(in.modes(), slope.modes());
            for (const int i : slow.outputs) out[i] += slope.modes()[i];
          },
          std::move(use)};
}

Average by_quadrature(const Problem& problem, const AveragingRule& rule, const Comm& group,
                      Evaluations& counted) {
  // A group evaluates one average together, so one of its ranks counts it.
  const auto sum = std::make_shared<Quadrature>(problem, rule, group, counted.nonlinear);
  return {[sum, &counted, share = group.rank() == 0 ? 1 : 0](double t, ConstModes u, Modes out) {
            counted.averaged += share;
            (*sum)(t, u, out);
          },
          {.cost = static_cast<double>(rule.weights.size())}};
}

}  // namespace

Average make_average(const Problem& problem, const Averaging& averaging, bool looks_forward,
                     const Comm& group, Evaluations& counted) {
  const AveragingRule rule = averaging_rule(averaging, looks_forward);
  std::optional<TriadTable> table = triads_if_chosen(problem, averaging, rule);
  const bool has_triads = table.has_value();
  const auto evaluated = [&](const AveragingRule& some) {
    return table ? by_triads(problem, std::move(*table), counted)
                 : by_quadrature(problem, some, group, counted);
  };
  Average average = evaluated(rule);
  if (!averaging.mean_correction) return average;

  Averaging of_mean = averaging;
  of_mean.window = averaging.mean_correction->window;
  of_mean.samples = averaging.mean_correction->samples;
  AveragingRule mean_rule = averaging_rule(of_mean, false);
  mean_rule.rotates_back = false;
  // Where a result says "quadrature", no cutoff applies.
  if (has_triads) table = triads_if_chosen(problem, of_mean, mean_rule);
  const Average mean = evaluated(mean_rule);
  const auto corrected = std::make_shared<MeanCorrected>(problem, WindowedTerm{average.term, rule},
                                                         WindowedTerm{mean.term, mean_rule});
  average.use.cost += mean.use.cost;
  average.term = [corrected](double t, ConstModes y, Modes out) { corrected->evaluate(t, y, out); };
  average.enter = [corrected](double t, Modes u) { corrected->enter(t, u); };
  average.leave = [corrected](double t, Modes y) { corrected->leave(t, y); };
  return average;
}

}  // namespace apint
