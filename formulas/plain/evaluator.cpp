#include "formulas/plain/evaluator.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>

#include "libcore/fields.hpp"

namespace apint::formulas::plain {
namespace {

using Kind = Step::Kind;

constexpr double last_digits = 4 * std::numeric_limits<double>::epsilon();

}  // namespace

double size_of(const Values& a) {
  return std::accumulate(a.begin(), a.end(), 0.0, [](double size, Number z) {
    return worse(size, worse(std::abs(rounded(z).real()), std::abs(rounded(z).imag())));
  });
}

Evaluator::Evaluator(const Graph& graph, std::vector<Interval> domain, std::size_t points)
    : graph_(&graph), domain_(std::move(domain)), points_(points), grid_(points, domain_.size()) {}

std::vector<Values> Evaluator::coordinates(double shift) const {
  std::vector<Values> all;
  for (const auto& [from, to] : domain_) {
    Values& values = all.emplace_back(grid_.size());
    for (std::size_t j = 0; j < values.size(); ++j) {
      const double cells = static_cast<double>(grid_.position(j, all.size() - 1)) + shift;
      values[j] = from + (to - from) * cells / static_cast<double>(points_);
    }
  }
  return all;
}

std::vector<Values> Evaluator::operator()(std::span<const StepId> wanted,
                                          const Arguments& arguments, const Observer& observe) {
  const std::vector<Step>& steps = graph_->steps();
  std::vector<std::size_t> uses(steps.size());
  for (const StepId id : wanted) ++uses[id];
  for (StepId id = steps.size(); id-- > 0;) {
    if (uses[id] == 0) continue;
    for (const StepId operand : steps[id].operands) ++uses[operand];
  }
  dice_.reset();
  if (arguments.jitter_seed != 0) dice_.emplace(arguments.jitter_seed);
  values_.assign(steps.size(), {});
  for (StepId id = 0; id < steps.size(); ++id) {
    if (uses[id] == 0) continue;
    values_[id] = value_of(steps[id], arguments);
    if (observe) observe(id, values_[id]);
    for (const StepId operand : steps[id].operands) {
      if (--uses[operand] == 0) values_[operand] = Values();
    }
  }
  std::vector<Values> results;
  results.reserve(wanted.size());
  for (const StepId id : wanted) results.push_back(values_[id]);
  values_.clear();
  return results;
}

Values Evaluator::value_of(const Step& step, const Arguments& arguments) {
  // Odd and even seeds fall on either side of a jump that lies on a point.
  const double side = !dice_ ? 0 : arguments.jitter_seed % 2 == 0 ? last_digits : -last_digits;
  if (step.kind == Kind::number) return {step.number};
  if (step.kind == Kind::time) return {arguments.time * (1 + side)};
  if (step.kind == Kind::wavenumber) {
    Values values(step.index < domain_.size() ? grid_.size() : 1);
    for (std::size_t j = 0; j < values.size(); ++j) values[j] = wavenumber(j, step.index);
    return values;
  }
  if (step.kind == Kind::field || step.kind == Kind::coordinate) {
    const bool is_field = step.kind == Kind::field;
    Values values = (is_field ? arguments.fields : arguments.coordinates)[step.index];
    const double size = size_of(values);
    for (Number& value : values) value += size * (is_field ? jitter() : side);
    return values;
  }
  return step.is_pointwise() ? pointwise(step) : on_grid(step);
}

Values Evaluator::pointwise(const Step& step) {
  std::size_t count = 1;
  for (const StepId id : step.operands) count = std::max(count, values_[id].size());
  const bool is_rounded =
      step.kind == Kind::function || (step.takes_complex && step.kind == Kind::power) ||
      (step.kind == Kind::quotient && graph_->steps()[step.operands[1]].is_complex);
  const bool is_jittered = dice_ && is_rounded && !step.has_wavenumbers;
  Values values(count);
  Values operands(step.operands.size());
  for (std::size_t j = 0; j < count; ++j) {
    for (std::size_t n = 0; n < operands.size(); ++n) {
      operands[n] = at_point(values_[step.operands[n]], j);
    }
    values[j] = value_at_point(step, operands);
    // A real whole number is the exact value of a comparison or a rounding.
    if (is_jittered && (step.is_complex || values[j] != std::floor(values[j].real()))) {
      values[j] *= 1.0L + jitter(step);
    }
  }
  return values;
}

Values Evaluator::on_grid(const Step& step) {
  Values f = values_[step.operands.back()];
  if (dice_) {
    const Real size = size_of(f);
    for (Number& value : f) value += size * jitter(step);
  }
  if (step.kind == Kind::mean) {
    const Number sum = std::accumulate(f.begin(), f.end(), Number());
    return {sum / static_cast<Real>(f.size()) + Real{size_of(f)} * jitter(step)};
  }
  if (step.kind == Kind::largest || step.kind == Kind::least) {
    const double sign = step.kind == Kind::largest ? 1 : -1;
    return {sign * std::accumulate(f.begin(), f.end(), -HUGE_VAL, [sign](double most, Number z) {
              return worse(most, sign * rounded(z).real());
            })};
  }
  Values values = grid_.filtered(f, [&](std::size_t j) {
    Number factor = 1;
    if (step.kind == Kind::multiplier) {
      factor = at_point(values_[step.operands[0]], j);
    } else if (step.kind == Kind::derivative) {
      const Number ik{0, wavenumber(j, step.index)};
      for (int n = 0; n < step.order; ++n) factor *= ik;
    } else {
      double square = 0;
      for (std::size_t axis = 0; axis < domain_.size(); ++axis) {
        square += wavenumber(j, axis) * wavenumber(j, axis);
      }
      factor = j == 0 ? 0 : -1 / square;
    }
    // A multiplier need only be finite on the waves of the state.
    return std::isfinite(factor.real() + factor.imag()) ? factor : 0;
  });
  if (!step.is_complex) {
    for (Number& value : values) value.imag(0);
  }
  return values;
}

double Evaluator::wavenumber(std::size_t j, std::size_t axis) const {
  if (axis >= domain_.size()) return 0;
  return 2 * std::numbers::pi / (domain_[axis].to - domain_[axis].from) * grid_.waves(j, axis);
}

Number Evaluator::jitter(const Step& step) {
  return {jitter(), step.is_complex ? jitter() : 0};
}

double Evaluator::jitter() {
  return dice_ ? last_digits * (std::ldexp(static_cast<double>((*dice_)()), -31) - 1) : 0;
}

}  // namespace apint::formulas::plain
