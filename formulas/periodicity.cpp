#include "formulas/periodicity.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <set>
#include <utility>

#include "formulas/plain/evaluator.hpp"
#include "libcore/fields.hpp"

namespace apint::formulas {
namespace {

using plain::Step;
using plain::StepId;

/// Shares of a value's variation: a larger misfit of a coefficient is warned of, and a larger jump
/// of an operand refused.
constexpr double notable_misfit = 1e-3, intolerable_jump = 1e-2;
/// Of its size. A sine of a thousand waves has lost three digits at the end of the domain.
constexpr double rounding_of_coefficient = 1e-10;

/// How far values on the grid are from others that they should equal.
struct Misfit {
  double gap = 0, variation = 0, size = 0;

  [[nodiscard]] bool exceeds(double share) const {
    return gap > share * variation && gap > rounding_of_coefficient * size;
  }
  /// False also if the values are 0 or NaN, and so tell nothing.
  [[nodiscard]] bool is_rounding() const {
    return size > 0 && gap <= rounding_of_coefficient * size;
  }
  [[nodiscard]] double share() const { return gap < variation ? gap / variation : 1; }

  void take_in(const plain::Values& values) {
    size = worse(size, plain::size_of(values));
    for (const plain::Number z : values)
      variation = std::max(variation, std::abs(plain::rounded(z - values[0])));
  }
};

std::string quotation(const plain::Source& source) {
  constexpr std::size_t longest = 60;
  std::string text(start_of(source.text, longest));
  std::replace_if(
      text.begin(), text.end(), [](char c) { return c >= '\t' && c <= '\r'; }, ' ');
  return fmt::format("\"{}{}\"", text, source.text.size() > longest ? "..." : "");
}

std::string described(const plain::Source& source) {
  return fmt::format("{} in {}.{}", quotation(source), source.section, source.name);
}

char axis_name(std::size_t axis) {
  return static_cast<char>('x' + axis);
}

/// For each step, whether its author has given it jumps in space.
std::vector<bool> piecewise_steps(const std::vector<Step>& steps) {
  const std::set<std::string_view> jumping{
      "<",     "<=",   ">",    ">=",    "==",        "!=",  "sign",
      "floor", "ceil", "rint", "round", "heaviside", "mod", "fmod"};
  std::vector<bool> is_piecewise;
  is_piecewise.reserve(steps.size());
  for (const Step& step : steps) {
    is_piecewise.push_back(
        (step.axes != 0 && step.function != nullptr && jumping.contains(step.function->name)) ||
        std::ranges::any_of(step.operands, [&](StepId id) { return bool{is_piecewise[id]}; }));
  }
  return is_piecewise;
}

class Examination {
 public:
  Examination(const EquationText& text, const plain::Graph& graph, std::span<const Snapshot> path,
              double duration)
      : text_(text),
        graph_(graph),
        steps_(graph.steps()),
        path_(path),
        duration_(duration),
        sizes_(field_sizes(path, graph.right_sides().size())),
        evaluator_(graph, text.domain, text.grid_points),
        formulas_(graph.right_sides()),
        is_periodic_(steps_.size(), true) {
    formulas_.insert(formulas_.end(), graph.diagnostics().begin(), graph.diagnostics().end());
    for (double& size : sizes_) size = size > 0 ? size : 1;
  }

  std::vector<std::string> warnings() && {
    for (std::size_t axis = 0; axis < text_.domain.size(); ++axis) examine_period(axis);
    examine_resolution();
    return std::move(warnings_);
  }

 private:
  /// Fields of the usual size that vanish nowhere, and vary by so large a share.
  plain::Arguments generic_arguments(double time, double variation, double shift = 0) {
    plain::Arguments arguments{time, evaluator_.coordinates(shift)};
    const plain::FourierGrid& grid = evaluator_.grid();
    for (const double size : sizes_) {
      plain::Values& field =
          arguments.fields.emplace_back(variation == 0 ? 1 : grid.size(), size / 2);
      for (std::size_t j = 0; j < field.size(); ++j) {
        for (std::size_t axis = 0; axis < text_.domain.size(); ++axis) {
          const double angle = 2 * std::numbers::pi * static_cast<double>(grid.position(j, axis)) /
                               static_cast<double>(text_.grid_points);
          field[j] += variation * size *
                      std::sin(angle + static_cast<double>(arguments.fields.size() + axis));
        }
      }
    }
    return arguments;
  }

  /// For each step that varies along the axis, how it differs between the two ends.
  std::map<StepId, Misfit> jumps(std::span<const StepId> wanted, plain::Arguments arguments,
                                 std::size_t axis) {
    std::vector<std::size_t> edge;
    for (std::size_t j = 0; j < evaluator_.grid().size(); ++j) {
      if (evaluator_.grid().position(j, axis) == 0) edge.push_back(j);
    }
    std::map<StepId, Misfit> misfits;
    std::map<StepId, plain::Values> at_start;
    evaluator_(wanted, arguments, [&](StepId id, const plain::Values& values) {
      if (!steps_[id].varies_along(axis)) return;
      misfits[id].take_in(values);
      for (const std::size_t j : edge) at_start[id].push_back(plain::at_point(values, j));
    });
    for (const std::size_t j : edge) arguments.coordinates[axis][j] = text_.domain[axis].to;
    evaluator_(wanted, arguments, [&](StepId id, const plain::Values& values) {
      if (!steps_[id].varies_along(axis)) return;
      plain::Values& gaps = at_start[id];
      for (std::size_t j = 0; j < edge.size(); ++j) gaps[j] -= plain::at_point(values, edge[j]);
      misfits[id].gap = plain::size_of(gaps);
    });
    return misfits;
  }

  /// The largest ones that vary along the axis.
  [[nodiscard]] std::vector<StepId> parts_without_fields(std::size_t axis) const {
    std::vector<StepId> parts = formulas_;
    for (const Step& step : steps_) {
      if (step.has_fields || !step.is_pointwise()) {
        parts.insert(parts.end(), step.operands.begin(), step.operands.end());
      }
    }
    std::erase_if(
        parts, [&](StepId id) { return steps_[id].has_fields || !steps_[id].varies_along(axis); });
    return parts;
  }

  void examine_period(std::size_t axis) {
    const double time = 0.382 * duration_;
    // The parts without fields are cheap, and mostly show that all is well.
    const std::vector<StepId> parts = parts_without_fields(axis);
    std::map<StepId, Misfit> misfits = jumps(parts, generic_arguments(time, 0), axis);
    if (std::ranges::all_of(parts, [&](StepId id) { return misfits[id].is_rounding(); })) return;
    misfits = jumps(formulas_, generic_arguments(time, 0.2), axis);
    for (const auto& [id, misfit] : misfits) {
      if (misfit.exceeds(notable_misfit)) is_periodic_[id] = false;
    }
    // From each whole formula and each operand down to the coefficient that spoils its period.
    std::set<StepId> open(graph_.right_sides().begin(), graph_.right_sides().end());
    for (const auto& [id, misfit] : misfits) {
      if (steps_[id].kind >= Step::Kind::derivative) open.insert(steps_[id].operands.back());
    }
    bool has_warned = false;
    while (!open.empty()) {
      const StepId id = open.extract(std::prev(open.end())).value();
      const Step& step = steps_[id];
      if (!step.varies_along(axis) || misfits[id].is_rounding()) continue;
      if (step.is_pointwise() && (step.has_fields || !(misfits[id].size > 0))) {
        open.insert(step.operands.begin(), step.operands.end());
      } else if (!step.has_fields && misfits[id].exceeds(notable_misfit)) {
        if (!std::exchange(has_warned, true)) refuse_jumping_operands(axis);
        warn(
            fmt::format("{} is not periodic in {}, so it jumps where the ends of the domain meet; "
                        "the solution holds only while its term vanishes there",
                        described(step.source), axis_name(axis)));
      }
    }
  }

  void refuse_jumping_operands(std::size_t axis) {
    const std::vector<bool> is_piecewise = piecewise_steps(steps_);
    const auto points = static_cast<std::ptrdiff_t>(evaluator_.grid().size());
    for (const Snapshot& snapshot : path_.first(std::min<std::size_t>(path_.size(), 2))) {
      plain::Arguments arguments{snapshot.time, evaluator_.coordinates()};
      for (auto start = snapshot.fields.begin(); start != snapshot.fields.end(); start += points) {
        arguments.fields.emplace_back(start, start + points);
      }
      const std::map<StepId, Misfit> misfits = jumps(formulas_, std::move(arguments), axis);
      for (const auto& entry : misfits) {
        const Step& step = steps_[entry.first];
        if (step.kind != Step::Kind::derivative || step.index != axis) continue;
        const StepId operand = step.operands[0];
        if (is_piecewise[operand] || !misfits.at(operand).exceeds(intolerable_jump)) continue;
        throw TextError({TextFault{
            {std::string(step.source.section), std::string(step.source.name)},
            fmt::format("at column {0}: the operand {1} is not periodic in {2}, so it has no "
                        "spectral derivative; expand it by the product rule, so that d{2} acts on "
                        "the fields and on {2} in terms of their own",
                        step.source.column, quotation(step.source), axis_name(axis))}});
      }
    }
  }

  /// The largest parts without fields, less their factors in t alone. In place of one that is not
  /// periodic, as in cos(9 x + u), the smallest part around it that is.
  [[nodiscard]] std::vector<StepId> coefficients() const {
    std::set<StepId> open(graph_.right_sides().begin(), graph_.right_sides().end());
    std::vector<StepId> found;
    while (!open.empty()) {
      const StepId id = open.extract(std::prev(open.end())).value();
      const Step& step = steps_[id];
      const auto is_uniform = [&](StepId operand) { return steps_[operand].axes == 0; };
      const bool is_divisible =
          step.has_fields || (step.has_time && step.kind == Step::Kind::sum) ||
          (step.kind == Step::Kind::product && std::ranges::any_of(step.operands, is_uniform));
      if (is_divisible) open.insert(step.operands.begin(), step.operands.end());
      const bool restores_period =
          step.is_pointwise() && std::ranges::any_of(step.operands, [&](StepId operand) {
            return !is_periodic_[operand];
          });
      if (step.axes != 0 && is_periodic_[id] && (!is_divisible || restores_period)) {
        found.push_back(id);
      }
    }
    return found;
  }

  /// Compares each with its interpolant between the points, which shows aliasing too.
  void examine_resolution() {
    constexpr double shift = 0.381966;
    const std::vector<StepId> ids = coefficients();
    const bool has_time = std::ranges::any_of(ids, [&](StepId id) { return steps_[id].has_time; });
    plain::FourierGrid& grid = evaluator_.grid();
    const auto moving = [&](std::size_t j) {
      double waves = 0;
      for (std::size_t axis = 0; axis < text_.domain.size(); ++axis) waves += grid.waves(j, axis);
      return std::polar(
          1.0, 2 * std::numbers::pi * waves * shift / static_cast<double>(text_.grid_points));
    };
    std::vector<Misfit> misfits(ids.size());
    for (const double share :
         has_time ? std::vector{0.0, 0.146, 0.382, 0.618, 1.0} : std::vector{0.0}) {
      const std::vector<plain::Values> values =
          evaluator_(ids, generic_arguments(share * duration_, 0));
      const std::vector<plain::Values> between =
          evaluator_(ids, generic_arguments(share * duration_, 0, shift));
      for (std::size_t n = 0; n < ids.size(); ++n) {
        plain::Values gaps = grid.filtered(values[n], moving);
        for (std::size_t j = 0; j < gaps.size(); ++j) gaps[j] -= plain::at_point(between[n], j);
        misfits[n].gap = std::max(misfits[n].gap, plain::size_of(gaps));
        misfits[n].take_in(values[n]);
        misfits[n].take_in(between[n]);
      }
    }
    for (std::size_t n = 0; n < ids.size(); ++n) {
      if (!misfits[n].exceeds(notable_misfit)) continue;
      warn(
          fmt::format("the grid does not resolve {}: about {:.2g} of it is lost or aliases to "
                      "longer waves; use more grid_points, or make it smooth and periodic",
                      described(steps_[ids[n]].source), misfits[n].share()));
    }
  }

  void warn(std::string warning) {
    constexpr std::size_t most_warnings = 8;
    if (warnings_.size() < most_warnings) warnings_.push_back(std::move(warning));
  }

  const EquationText& text_;
  const plain::Graph& graph_;
  const std::vector<Step>& steps_;
  std::span<const Snapshot> path_;
  double duration_;
  std::vector<double> sizes_;
  plain::Evaluator evaluator_;
  std::vector<StepId> formulas_;
  std::vector<bool> is_periodic_;
  std::vector<std::string> warnings_;
};

}  // namespace

std::vector<std::string> examine_on_grid(const EquationText& text, const plain::Graph& graph,
                                         std::span<const Snapshot> path, double duration) {
  const auto has_coordinate = [](const Step& step) {
    return step.axes != 0 && !step.source.text.empty();
  };
  if (text.domain.empty() || std::ranges::none_of(graph.steps(), has_coordinate)) return {};
  return Examination(text, graph, path, duration).warnings();
}

}  // namespace apint::formulas
