#pragma once

/// The built-in problems as a user would type them.

#include <string>

#include "apint/registry.hpp"
#include "tests/support/text.hpp"

namespace apint {

struct Twins {
  Problem builtin;
  EquationText text;
};

inline Twins twins_of(const std::string& type, std::size_t n, double epsilon) {
  const Parameters keys{{"epsilon", epsilon}, {"grid_points", n},       {"F", 1.5},
                        {"g", 0.7},           {"hyperviscosity", 1e-4}, {"frequency_ratio", 2}};
  EquationText text{.domain = {whole_turn},
                    .grid_points = n,
                    .parameters = {keys.begin(), keys.end()},
                    .definitions = {{"c", "1/sqrt(F)"}, {"mu", "hyperviscosity"}}};
  if (type == "rsw1d") {
    text.equations = {{"v1", "(v2 - c*dx(h))/epsilon - v1*dx(v1) - mu*dx(v1,4)"},
                      {"v2", "-v1/epsilon - v1*dx(v2) - mu*dx(v2,4)"},
                      {"h", "-c*dx(v1)/epsilon - dx(h*v1) - mu*dx(h,4)"}};
    return {rsw1d().make(keys), text};
  }
  if (type == "rsw2d") {
    text.domain = {whole_turn, whole_turn};
    text.equations = {{"v1", "(v2 - c*dx(h))/epsilon - v1*dx(v1) - v2*dy(v1) - mu*lap(lap(v1))"},
                      {"v2", "(-v1 - c*dy(h))/epsilon - v1*dx(v2) - v2*dy(v2) - mu*lap(lap(v2))"},
                      {"h", "-c*(dx(v1) + dy(v2))/epsilon - dx(h*v1) - dy(h*v2) - mu*lap(lap(h))"}};
    return {rsw2d().make(keys), text};
  }
  if (type == "kdv") {
    text.equations = {{"u", "-dx(u,3)/epsilon - 6*u*dx(u) - mu*dx(u,4)"}};
    return {kdv().make(keys), text};
  }
  if (type == "nls") {
    text.equations = {{"psi", "i*dx(psi,2)/epsilon + i*g*abs(psi)^2*psi"}};
    text.complex = {"psi"};
    return {nls().make(keys), text};
  }
  text.domain = {};
  text.definitions = {{"rho", "frequency_ratio"}, {"lambda", "rho^2 - 1"}};
  text.equations = {{"x", "px/epsilon"},
                    {"y", "py/epsilon"},
                    {"z", "rho*pz/epsilon"},
                    {"px", "-x/epsilon + lambda*x*z"},
                    {"py", "-y/epsilon + lambda*y*z"},
                    {"pz", "-rho*z/epsilon + lambda*(x^2 + y^2)/(2*rho)"}};
  return {swinging_spring().make(keys), text};
}

}  // namespace apint
