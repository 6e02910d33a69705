#include <cstdint>
#include <cstdlib>
#include <sstream>
#include <stdexcept>

#include "formulas/text_equation.hpp"

/// The lines are the equations of u and of a complex z, the definitions of a and b, and a
/// diagnostic. In 0, 1 and 2 dimensions they give a problem whose N can be evaluated, or a fault.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  std::istringstream lines(std::string(reinterpret_cast<const char*>(data), size));
  const auto next = [&lines](const char* name) {
    std::string line;
    return apint::NamedFormula{name, std::getline(lines, line) ? line : "0"};
  };
  apint::EquationText text{.grid_points = 4, .parameters = {{"epsilon", 0.1}}, .complex = {"z"}};
  text.equations = {next("u"), next("z")};
  text.definitions = {next("a"), next("b")};
  text.diagnostics = {next("size")};
  for (; text.domain.size() <= 2; text.domain.push_back({-1, 2})) {
    try {
      const apint::TextEquation equation(text);
      if (equation.describe().empty()) std::abort();
      const apint::Problem problem = equation.problem();
      const std::vector<double> values(problem.fields.size() * problem.points(), 0.5);
      apint::State u(problem.modes());
      apint::State term(problem.modes());
      problem.from_fields(values, u);
      problem.nonlinear(u, term);
      problem.diagnostics[0].value(1, values);
      if (equation.fitted(values, 1).problem.fields != problem.fields) std::abort();
    } catch (const apint::InputError&) {
    } catch (const std::invalid_argument&) {
    }
  }
  return 0;
}
