#include "formulas/tape.hpp"

#include <algorithm>
#include <type_traits>
#include <utility>

namespace apint::formulas {
namespace {

constexpr std::size_t in_cache_line = cache_line / sizeof(double);
/// A dozen registers of this length stay in the first-level cache.
constexpr std::size_t usual_block = 256;

template <std::size_t count>
using Fixed = std::integral_constant<std::size_t, count>;

template <class Count, class Formula, class... Operands>
void assign(Count count, double* out, Formula formula, const Operands*... operands) {
  const std::size_t packed = count - count % simd::lanes;
  for (std::size_t j = 0; j < packed; j += simd::lanes) {
    simd::store(formula(simd::load(operands + j)...), out + j);
  }
  for (std::size_t j = packed; j < count; ++j) out[j] = formula(operands[j]...);
}

}  // namespace

Tape::Tape(Program program, std::vector<GridOperation> operations, std::size_t grid_size)
    : program_(std::move(program)),
      operations_(std::move(operations)),
      block_(operations_.empty() ? usual_block : grid_size),
      scratch_(program_.scratch * round_up(block_, in_cache_line)) {}

void Tape::operator()(std::span<const double> in, std::span<double> out) {
  // An ODE has one point, or one for each lane, and then the loops cost more than their bodies.
  if (out.size() == program_.outputs) return run(Fixed<1>{}, in.data(), out.data(), 1, 1);
  if (out.size() == program_.outputs * simd::lanes) {
    return run(Fixed<simd::lanes>{}, in.data(), out.data(), simd::lanes, simd::lanes);
  }
  const std::size_t points = out.size() / program_.outputs;
  for (std::size_t first = 0; first < points; first += block_) {
    const std::size_t count = std::min(block_, points - first);
    run(count, in.empty() ? nullptr : &in[first], &out[first], points,
        round_up(count, in_cache_line));
  }
}

/// Inputs and outputs lie `points` apart, and scratch registers `room` apart.
template <class Count>
void Tape::run(Count count, const double* in, double* out, std::size_t points, std::size_t room) {
  using Code = Instruction::Code;
  const std::array<const double*, 3> files{in, out, scratch_.data()};
  const std::array<double*, 3> targets{nullptr, out, scratch_.data()};
  const std::array<std::size_t, 3> strides{points, points, room};
  const auto locate = [&strides](const auto& starts, Register r) {
    const auto file = static_cast<std::size_t>(r.file);
    return starts[file] + r.index * strides[file];
  };

  for (const Instruction& step : program_.instructions) {
    const auto at = [&](std::size_t operand) { return locate(files, step.operands[operand]); };
    double* result = locate(targets, step.result);
    const double k = step.factor;
    const double s = step.shift;
    const auto scale = [k, s](auto a) { return k * a + s; };
    const auto add = [k](auto a, auto b) { return k * a + b; };
    const auto multiply = [k, s](auto a, auto b) { return k * a * b + s; };
    const auto multiply_add = [k](auto a, auto b, auto c) { return k * a * b + c; };
    switch (step.code) {
      case Code::fill:
        std::fill(result, result + count, s);
        break;
      case Code::scale:
        assign(count, result, scale, at(0));
        break;
      case Code::add:
        assign(count, result, add, at(0), at(1));
        break;
      case Code::multiply:
        assign(count, result, multiply, at(0), at(1));
        break;
      case Code::multiply_add:
        assign(count, result, multiply_add, at(0), at(1), at(2));
        break;
      case Code::function:
        functions_[step.which].on(count, at(0), at(1), at(2), result);
        break;
      case Code::whole_grid:
        operations_[step.which]({at(0), count}, {result, count});
        break;
    }
  }
}

}  // namespace apint::formulas
