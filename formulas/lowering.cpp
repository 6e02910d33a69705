#include "formulas/lowering.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

namespace apint::formulas {
namespace {

using Code = Instruction::Code;
using File = Register::File;
using Kind = Atom::Kind;

/// Emits instructions whose results each have a scratch register of their own, numbered as they
/// are. What was computed once is used again.
class Lowering {
 public:
  Lowering(const Algebra& algebra, std::span<const Atom> inputs) : algebra_(algebra) {
    for (const Atom& input : inputs) {
      atoms_[input] = {File::input, static_cast<std::uint32_t>(program().inputs++)};
    }
  }

  void add_output(const Sum& output) {
    Register found = value_of(output);
    if (found.file != File::scratch || result_of(found).file == File::output) {
      found = emit({.code = Code::scale, .operands = {found}});
    }
    result_of(found) = {File::output, static_cast<std::uint32_t>(program().outputs++)};
  }

  Lowered finish() && {
    share_scratch();
    return std::move(lowered_);
  }

 private:
  /// factor · a, or factor · a · b
  struct Addend {
    double factor;
    Register a;
    std::optional<Register> b{};
  };

  Register value_of(const Sum& sum) {
    if (const auto known = sums_.find(sum); known != sums_.end()) return known->second;
    const double shift = constant_part(sum);
    std::optional<Register> total;
    for (const auto& [k, a, b] : addends_of(sum)) {
      if (total) {
        total = b ? emit({.code = Code::multiply_add, .factor = k, .operands = {a, *b, *total}})
                  : emit({.code = Code::add, .factor = k, .operands = {a, *total}});
      } else if (b || k != 1 || shift != 0) {
        total = emit({.code = b ? Code::multiply : Code::scale,
                      .factor = k,
                      .shift = shift,
                      .operands = {a, b.value_or(a)}});
      } else {
        total = a;
      }
    }
    return sums_[sum] = total ? *total : emit({.code = Code::fill, .shift = shift});
  }

  /// All but the constant. Operators that act on the same values do so as one.
  std::vector<Addend> addends_of(const Sum& sum) {
    std::vector<Addend> addends;
    std::map<OperatorId, Sum> operands;
    for (const Term& term : sum) {
      if (term.op != identity) {
        operands[term.op].push_back({term.atom, identity, term.factor});
      } else if (term.atom != unit) {
        addends.push_back(addend_of(term));
      }
    }
    std::map<Sum, Sum, Algebra::ByBits> operators;
    for (const auto& [op, operand] : operands) {
      operators[operand / operand[0].factor].push_back({unit, op, operand[0].factor});
    }
    for (const auto& [operand, op] : operators) {
      addends.push_back({op[0].factor, on_grid({.op = op / op[0].factor}, value_of(operand))});
    }
    // One that needs no arithmetic can start the sum for free.
    std::stable_partition(addends.begin(), addends.end(),
                          [](const Addend& addend) { return addend.factor == 1 && !addend.b; });
    return addends;
  }

  Addend addend_of(const Term& term) {
    const Atom& atom = algebra_.atom(term.atom);
    if (atom.kind == Kind::product) {
      const std::span<const SumId> factors = atom.operands;
      return {term.factor, product_of(factors.first(factors.size() - 1)), value_of(factors.back())};
    }
    if (atom.kind == Kind::sealed) return {term.factor, value_of(atom.operands[0])};
    if (!atom.operands.empty() && !atoms_.contains(atom)) {
      const Register value = atom.kind == Kind::function
                                 ? call(atom)
                                 : on_grid({.kind = atom.kind}, value_of(atom.operands[0]));
      atoms_[atom] = value;
    }
    return {term.factor, atoms_.at(atom)};
  }

  Register value_of(SumId id) { return value_of(algebra_.sum(id)); }

  Register product_of(std::span<const SumId> factors) {
    Register product = value_of(factors[0]);
    for (std::size_t count = 2; count <= factors.size(); ++count) {
      const Register next = value_of(factors[count - 1]);
      const auto [entry, is_new] = products_.try_emplace({factors.data(), factors.data() + count});
      if (is_new) entry->second = emit({.code = Code::multiply, .operands = {product, next}});
      product = entry->second;
    }
    return product;
  }

  Register call(const Atom& atom) {
    Instruction step{.code = Code::function, .which = static_cast<std::uint32_t>(atom.index)};
    for (std::size_t j = 0; j < step.operands.size(); ++j) {
      step.operands[j] = value_of(atom.operands[std::min(j, atom.operands.size() - 1)]);
    }
    return emit(step);
  }

  Register on_grid(GridStep step, Register operand) {
    lowered_.grid_steps.push_back(std::move(step));
    return emit({.code = Code::whole_grid,
                 .which = static_cast<std::uint32_t>(lowered_.grid_steps.size() - 1),
                 .operands = {operand}});
  }

  Register emit(Instruction step) {
    step.result = {File::scratch, static_cast<std::uint32_t>(program().instructions.size())};
    program().instructions.push_back(step);
    return step.result;
  }

  static std::span<Register> operands_of(Instruction& step) {
    const std::size_t count = step.code == Code::fill                                     ? 0
                              : step.code == Code::scale || step.code == Code::whole_grid ? 1
                              : step.code == Code::add || step.code == Code::multiply     ? 2
                                                                                          : 3;
    return std::span(step.operands).first(count);
  }

  /// Gives a register to a new result once its value has been read for the last time.
  void share_scratch() {
    std::vector<Instruction>& steps = program().instructions;
    std::vector<std::size_t> reads(steps.size());
    for (Instruction& step : steps) {
      for (const Register operand : operands_of(step)) {
        if (operand.file == File::scratch) ++reads[operand.index];
      }
    }
    std::vector<std::uint32_t> idle{0};
    for (Instruction& step : steps) {
      if (step.result.file == File::scratch) {
        if (idle.empty()) idle.push_back(static_cast<std::uint32_t>(program().scratch++));
        step.result.index = idle.back();
        idle.pop_back();
      }
      for (Register& operand : operands_of(step)) {
        if (operand.file != File::scratch) continue;
        const bool is_last = --reads[operand.index] == 0;
        operand = result_of(operand);
        if (is_last && operand.file == File::scratch) idle.push_back(operand.index);
      }
    }
  }

  Register& result_of(Register emitted) { return program().instructions[emitted.index].result; }
  Program& program() { return lowered_.program; }

  const Algebra& algebra_;
  Lowered lowered_;
  std::map<Atom, Register> atoms_;
  std::map<Sum, Register, Algebra::ByBits> sums_;
  std::map<std::vector<SumId>, Register> products_;
};

}  // namespace

Lowered lower(const Algebra& algebra, std::span<const Atom> inputs, std::span<const Sum> outputs) {
  Lowering lowering(algebra, inputs);
  for (const Sum& output : outputs) lowering.add_output(output);
  return std::move(lowering).finish();
}

}  // namespace apint::formulas
