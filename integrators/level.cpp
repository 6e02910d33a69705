#include "integrators/level.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "libcore/linear.hpp"

namespace apint {
namespace {

int coarse_group_size_of(const Comm& comm, const SolverSpec& coarse) {
  return coarse.averaging ? std::min(coarse.averaging->ranks, comm.size()) : 1;
}

DriverOptions options_of(const Nested& nested) {
  DriverOptions options;
  options.slices = nested.slices;
  options.iterations = nested.iterations;
  return options;
}

Evaluations evaluations_of(const Level& level) {
  const Evaluations& coarse = level.coarse().evaluations();
  const Evaluations& fine = level.fine().evaluations();
  return {coarse.nonlinear + fine.nonlinear, coarse.averaged + fine.averaged};
}

/// Rough seconds for the mean slice in each grade, from sizes alone.
std::vector<double> rough_seconds(const Solver& solver, double slice_length, int slices) {
  const SolverSpec& spec = solver.spec();
  if (const InnerLevel* inner = solver.inner()) {
    const RoughCosts& rough = *inner->level().solvers().rough;
    const auto grades = static_cast<int>(rough.fine.size());
    double seconds = rough.coarse;
    for (int k = 1; k <= std::min(spec.nested->iterations, spec.nested->slices); ++k) {
      seconds += rough.coarse + rough.fine[grade_of(k, grades)];
    }
    return {spec.nested->slices * seconds};
  }
  const auto modes = static_cast<double>(solver.problem().modes());
  double step = spec.method.stages * (1e-8 + 5e-10 * modes * std::log2(modes + 1));
  if (solver.average() && solver.average()->evaluation == Evaluation::quadrature) {
    step *= static_cast<double>(spec.averaging->samples);
  }
  // An adaptive method takes about a step for each radian of the fastest wave.
  const double fewest = spec.method.adaptive ? slice_length * fastest_rate(solver.problem()) : 1;
  std::vector<double> seconds;
  for (const Grade& grade : spec.grades())
    seconds.push_back(step * std::max(fewest, grade.step.counts(slice_length, slices).mean));
  return seconds;
}

/// With this step, unless the solver is parareal.
Load load_of(const SolverSpec& solver, const StepSize& step, double length, int slices, int width) {
  // For parareal as a solver, the first inner slice stands for the others.
  const StepSize& varying = solver.nested ? innermost(solver).step : step;
  if (!varying.varies() || innermost(solver).method.adaptive) return {};
  std::vector<double> steps(slices);
  for (int n = 0; n < slices; ++n) {
    steps[n] = static_cast<double>(varying.count(length, n * length));
  }
  return {std::move(steps), width};
}

}  // namespace

Level::Level(const Comm& comm, const Problem& problem, SolverSpec coarse, SolverSpec fine,
             int slices, double slice_length)
    : slices_(slices),
      coarse_group_(comm.consecutive_groups(coarse_group_size_of(comm, coarse))),
      fine_group_(comm.interleaved_groups(fine.nested ? slices : comm.size())) {
  const int coarse_group_size = coarse_group_size_of(comm, coarse);
  coarse.lanes = false;  // A sweep has one state at a time.
  for (SolverSpec* spec : {&coarse, &fine}) {
    if (spec->nested) spec->step = slice_length;
  }
  // An inner level is set up by all the ranks that share it, so nothing that can fail comes before
  // it.
  comm.together([&] {
    solvers_.fine = fine_.emplace(problem, std::move(fine), fine_group_).slice_solver(slice_length);
    solvers_.coarse =
        coarse_.emplace(problem, std::move(coarse), coarse_group_).slice_solver(slice_length);
  });
  solvers_.slice_length = slice_length;
  if (coarse_->average() && coarse_->average()->evaluation == Evaluation::quadrature) {
    solvers_.coarse_group_size = coarse_group_size;
  }
  if (const InnerLevel* inner = fine_->inner()) {
    solvers_.inner_cost_model = [inner] { return inner->cost_model(); };
  }
  solvers_.rough = {
      rough_seconds(*coarse_, slice_length, slices).back() / solvers_.coarse_group_size,
      rough_seconds(*fine_, slice_length, slices),
      loads_of(coarse_->spec(), fine_->spec(), slice_length, slices, fine_->width())};
}

const Solver& Level::innermost() const {
  return fine_->inner() != nullptr ? fine_->inner()->level().innermost() : *fine_;
}

double Level::serial_steps() const {
  return mean_steps(fine_->spec(), slice_length(), slices_);
}

Propagator Level::serial_fine() const {
  if (!innermost().spec().step.varies())
    return innermost().propagator(slice_length(), std::llround(serial_steps()));
  return [advance = through_inner_slices(), length = slice_length()](Modes u, int slice) {
    const Crossing crossing{u, slice, slice * length};
    advance({&crossing, 1});
  };
}

/// Each innermost slice takes the steps that it takes in parareal, from the same time.
Advance Level::through_inner_slices() const {
  if (fine_->inner() == nullptr) return fine_->one_at_a_time(slice_length());
  const Level& inner = fine_->inner()->level();
  return [advance = inner.through_inner_slices(), &inner](std::span<const Crossing> batch) {
    for (const Crossing& outer : batch) {
      for (int n = 0; n < inner.slices(); ++n) {
        const Crossing crossing{outer.u, outer.slice * inner.slices() + n,
                                outer.time + n * inner.slice_length()};
        advance({&crossing, 1});
      }
    }
  };
}

InnerLevel::InnerLevel(const Comm& group, const Problem& problem, const Nested& nested, bool lanes,
                       double length)
    : level_(
          group, problem, nested.coarse,
          [&] {
            SolverSpec fine = nested.fine;
            fine.lanes = lanes;
            return fine;
          }(),
          nested.slices, length / nested.slices),
      driver_(group, State(problem.modes()), level_.solvers(), options_of(nested)) {}

void InnerLevel::cross(const Crossing& crossing, Evaluations& counted) {
  const Evaluations before = evaluations_of(level_);
  driver_.cross(crossing);
  const Evaluations after = evaluations_of(level_);
  counted.nonlinear += after.nonlinear - before.nonlinear;
  counted.averaged += after.averaged - before.averaged;
}

double mean_steps(const SolverSpec& solver, double slice_length, double slices) {
  if (!solver.nested) return solver.step.counts(slice_length, slices).mean;
  const int inner = solver.nested->slices;
  return inner * mean_steps(solver.nested->fine, slice_length / inner, slices * inner);
}

Loads loads_of(const SolverSpec& coarse, const SolverSpec& fine, double slice_length, int slices,
               int width) {
  Loads loads{load_of(coarse, coarse.step, slice_length, slices, 1)};
  for (const Grade& grade : fine.grades())
    loads.by_grade.push_back(load_of(fine, grade.step, slice_length, slices, width));
  return loads;
}

}  // namespace apint
