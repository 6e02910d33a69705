// Your own equation, with the whole command line. docs/tutorial.md goes through this file.
//
//   cmake -S . -B build -DCMAKE_BUILD_TYPE=Release && cmake --build build
//   build/klein_gordon run waves.json
//
// After five iterations the error is 5.1e-06 with the averaged coarse solver, which is that of the
// fine solver, and 1.0e-02 with the standard one.

#include <apint/equation.hpp>
#include <apint/program.hpp>

using apint::Matrix;
using apint::Wavevector;

// u_t = v,  v_t = (u_xx − u)/ε² − g u³/ε
apint::Problem klein_gordon(const apint::Parameters& parameters) {
  const double epsilon = parameters.at("epsilon");
  const double g = parameters.at("g");
  return apint::make_problem(apint::PeriodicEquation{
      .fields = {"u", "v"},
      .grid_points = static_cast<std::size_t>(parameters.at("grid_points")),
      .inputs = [](Wavevector) -> Matrix {
        return {{1, 0}};
      },
      .products = apint::pointwise([](double u) { return std::array{u * u * u}; }),
      .outputs = [=](Wavevector) -> Matrix {
        return {{0}, {-g / epsilon}};
      },
      .degree = 3,
      .general_linear = [=](Wavevector k) -> Matrix {
        return {{0, 1}, {-(k.squared() + 1) / (epsilon * epsilon), 0}};
      },
      .epsilon = epsilon});
}

int main(int argc, char** argv) {
  const apint::ProblemType type{
      .name = "klein-gordon",
      .description = "the cubic Klein-Gordon equation on a periodic line",
      .parameters = {{.name = "g", .value = 1},
                     {.name = "grid_points", .value = 32, .least = 1, .integer = true}},
      .presets = {{.name = "hump", .formulas = {{"u", "exp(-1 - cos(x))"}}}},
      .make = klein_gordon};
  return apint::run_program(argc, argv, {.problems = {type}});
}
