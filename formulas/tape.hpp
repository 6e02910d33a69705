#pragma once

/// A list of instructions that is run on many points at once.

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "formulas/functions.hpp"
#include "libcore/simd.hpp"

namespace apint::formulas {

/// One quantity, with a value for each point.
struct Register {
  enum class File : std::uint8_t { input, output, scratch };

  File file = File::scratch;
  std::uint32_t index = 0;
};

struct Instruction {
  /// With the operands a, b, c, the factor k and the shift s:
  enum class Code : std::uint8_t {
    fill,          ///< s
    scale,         ///< k a + s
    add,           ///< k a + b
    multiply,      ///< k a b + s
    multiply_add,  ///< k a b + c
    function,      ///< functions()[which](a, b, c)
    whole_grid     ///< the tape's operation number `which`, on all points of a
  };

  Code code = Code::fill;
  std::uint32_t which = 0;
  double factor = 1, shift = 0;
  std::array<Register, 3> operands{};
  Register result{};
};

struct Program {
  std::vector<Instruction> instructions{};
  std::size_t inputs = 0, outputs = 0, scratch = 1;
};

using GridOperation = std::function<void(std::span<const double> in, std::span<double> out)>;

class Tape {
 public:
  /// A program with operations on the whole grid runs on exactly `grid_size` points.
  explicit Tape(Program program, std::vector<GridOperation> operations = {},
                std::size_t grid_size = 0);

  /// Each array holds one quantity after another, with equally many points for each. The value at
  /// a point does not depend on how many there are. Allocates nothing.
  void operator()(std::span<const double> in, std::span<double> out);

 private:
  template <class Count>
  void run(Count count, const double* in, double* out, std::size_t points, std::size_t room);

  Program program_;
  std::vector<GridOperation> operations_;
  std::span<const Function> functions_ = functions();
  /// So many points pass through all instructions before the next do.
  std::size_t block_;
  AlignedVector<double> scratch_;
};

}  // namespace apint::formulas
