#include "integrators/solver.hpp"

#include <algorithm>
#include <cmath>

#include "integrators/in_lanes.hpp"
#include "integrators/level.hpp"
#include "integrators/stepper_cache.hpp"
#include "libcore/errors.hpp"
#include "libcore/subnormals.hpp"
#include "libcore/symbols.hpp"

namespace apint {
namespace {

using Crossings = std::span<const Crossing>;

/// A built-in method, one state after another.
auto one_by_one(const Scheme& scheme, const StepSetup<Vector>& setup) {
  return
      [stepper = scheme.single(setup), v = Vector(setup.problem.modes())](Crossings batch) mutable {
        const FlushSubnormals flush;
        for (const Crossing& crossing : batch) {
          v.copy_from(crossing.u);
          stepper(crossing.time, v);
          v.copy_to(crossing.u);
        }
      };
}

/// A user's method, which counts time from the start of its slice.
auto by_propagator(const Method& method, MethodSetup setup, const TimedTerm& term) {
  const auto start = std::make_shared<double>();
  setup.nonlinear = [term, start](ConstModes u, Modes out) { term(*start, u, out); };
  setup.nonlinear_at = [term, start](double t, ConstModes u, Modes out) {
    term(*start + t, u, out);
  };
  return [propagator = method.make(setup), start](Crossings batch) {
    const FlushSubnormals flush;
    for (const Crossing& crossing : batch) {
      *start = crossing.time;
      propagator(crossing.u, crossing.slice);
    }
  };
}

/// Changes to the average's own variable for the length of a slice, if it has one.
Advance in_variable_of(const std::optional<Average>& average, double length, Advance advance) {
  if (!average || !average->enter) return advance;
  return [enter = average->enter, leave = average->leave, length,
          advance = std::move(advance)](Crossings batch) {
    const FlushSubnormals flush;
    for (const Crossing& crossing : batch) enter(crossing.time, crossing.u);
    advance(batch);
    for (const Crossing& crossing : batch) leave(crossing.time + length, crossing.u);
  };
}

Propagator propagator_of(Advance advance, double length) {
  return [advance = std::move(advance), length](Modes u, int slice) {
    const Crossing crossing{u, slice, slice * length};
    advance({&crossing, 1});
  };
}

}  // namespace

SolverSpec nested_solver(Nested nested, double slice_length) {
  const Integrator method{
      {.name = "parareal", .order = nested.fine.method.order, .knows_time = true}};
  return {.method = method,
          .step = slice_length,
          .nested = std::make_shared<const Nested>(std::move(nested))};
}

const SolverSpec& innermost(const SolverSpec& solver) {
  return solver.nested ? innermost(solver.nested->fine) : solver;
}

Solver::Solver(const Problem& problem, SolverSpec spec, const Comm& group)
    : problem_(&problem), spec_(std::move(spec)) {
  if (spec_.nested) {
    inner_ =
        std::make_shared<InnerLevel>(group, problem, *spec_.nested, spec_.lanes, spec_.step.at(0));
    why_no_lanes_ = inner_->level().fine().why_no_lanes();
    return;
  }
  const Method& method = spec_.method;
  if (problem.nonlinear_at && !method.knows_time) {
    throw InputError("the equation depends on t, and the method " + method.name +
                     " does not pass the time on to it");
  }
  const FlushSubnormals flush;
  if (spec_.averaging) {
    average_ =
        make_average(problem, *spec_.averaging, method.averages_forward, group, *evaluations_);
  }
  if (spec_.lanes) choose_lane_term();
}

void Solver::choose_lane_term() {
  const Scheme* scheme = spec_.method.scheme.get();
  if (spec_.method.adaptive) {
    why_no_lanes_ = spec_.method.name + " chooses its steps for each slice";
  } else if (scheme == nullptr || !scheme->batch) {
    why_no_lanes_ = "the method " + spec_.method.name + " takes one state at a time";
  } else if (average_) {
    why_no_lanes_ = "the fine solver averages, and the terms of its average fill the lanes already";
  } else {
    LaneChoice choice = choose_lanes(*problem_);
    lane_term_ = std::move(choice.term);
    why_no_lanes_ = std::move(choice.why_not);
  }
}

int Solver::width() const {
  return lane_term_ ? static_cast<int>(Batch::width) : 1;
}

/// The level that was set up serves its own length. For another, this rank sets one up alone.
Advance Solver::by_inner_level(double length) const {
  const auto level = length == spec_.step.at(0)
                         ? inner_
                         : std::make_shared<InnerLevel>(Comm::alone(), *problem_, *spec_.nested,
                                                        spec_.lanes, length);
  return [level, counted = evaluations_.get()](Crossings batch) {
    for (const Crossing& crossing : batch) level->cross(crossing, *counted);
  };
}

Advance Solver::make(double length, const Grade& grade, bool lanes) const {
  if (inner_) return by_inner_level(length);
  const FlushSubnormals flush;
  if (lanes && lane_term_)
    return in_lanes(*spec_.method.scheme, *problem_, *lane_term_, *evaluations_, length,
                    grade.step);
  if (!grade.step.varies()) return in_steps(length, grade.step.count(length, 0), grade.tolerance);
  StepperCache<std::int64_t, Advance> steppers(
      problem_->modes(), [this, length, tolerance = grade.tolerance](std::int64_t steps) {
        return in_steps(length, steps, tolerance);
      });
  return [steppers = std::move(steppers), length, step = grade.step](Crossings batch) mutable {
    for (const Crossing& crossing : batch)
      steppers[step.count(length, crossing.time)]({&crossing, 1});
  };
}

Advance Solver::in_steps(double length, std::int64_t steps, double tolerance) const {
  const FlushSubnormals flush;
  const Problem& problem = *problem_;
  const double step = length / static_cast<double>(steps);
  const Scheme* scheme = spec_.method.scheme.get();
  const auto plain = [&problem, count = &evaluations_->nonlinear](double t, ConstModes u,
                                                                  Modes out) {
    ++*count;
    evaluate_term(problem, t, u, out);
  };
  if (scheme == nullptr) {
    return in_variable_of(average_, length,
                          by_propagator(spec_.method, {problem, {}, step, steps, tolerance},
                                        average_ ? average_->term : plain));
  }
  const std::size_t modes = problem.modes();
  return in_variable_of(average_, length,
                        one_by_one(*scheme, {problem,
                                             average_ ? vector_term(modes, average_->term)
                                                      : vector_term(modes, plain),
                                             step,
                                             {steps},
                                             tolerance}));
}

SliceSolver Solver::slice_solver(double length) const {
  std::vector<Advance> grades;
  for (const Grade& grade : spec_.grades()) grades.push_back(make(length, grade, true));
  const auto count = static_cast<int>(grades.size());
  return {[grades = std::move(grades), count](Crossings batch, int iteration) {
            grades[std::clamp(iteration, 1, count) - 1](batch);
          },
          width(), count, evaluations_.get()};
}

SliceSolver Solver::slice_solver(double length, std::int64_t steps) const {
  return {[advance = make(length, {length / static_cast<double>(steps), spec_.tolerance}, true)](
              Crossings batch, int) { advance(batch); },
          width(), 1, evaluations_.get()};
}

Advance Solver::one_at_a_time(double length) const {
  return make(length, {spec_.step, spec_.tolerance}, false);
}

Propagator Solver::propagator(double length) const {
  return propagator_of(one_at_a_time(length), length);
}

Propagator Solver::propagator(double length, std::int64_t steps) const {
  return propagator_of(make(length, {length / static_cast<double>(steps), spec_.tolerance}, false),
                       length);
}

}  // namespace apint
