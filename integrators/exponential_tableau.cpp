#include "integrators/exponential_tableau.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "integrators/phi.hpp"

namespace apint {

PhiSum psi(int l, double c) {
  return {{{std::pow(c, l), static_cast<std::size_t>(l), c}}};
}

PhiSum operator*(double factor, PhiSum sum) {
  for (PhiSum::Part& part : sum.parts) part.factor *= factor;
  return sum;
}

PhiSum operator+(PhiSum a, const PhiSum& b) {
  a.parts.insert(a.parts.end(), b.parts.begin(), b.parts.end());
  return a;
}

PhiSum operator-(PhiSum a, PhiSum b) {
  return std::move(a) + -1 * std::move(b);
}

Tableau exponential_tableau(const std::vector<ExponentialStage>& stages) {
  std::vector<double> nodes{0};
  for (const ExponentialStage& stage : stages) {
    if (stage.a.size() + 1 != nodes.size()) {
      throw std::logic_error("a stage needs a weight for each earlier one but the first");
    }
    nodes.push_back(stage.c);
  }
  nodes.pop_back();

  const auto weights = [stages](Complex z, Tableau::Weights& rows) {
    std::vector<std::pair<double, PhiValues>> known;
    known.reserve(stages.size());
    const auto phi_at = [&](double c, std::size_t l) {
      const auto found = std::ranges::find(known, c, &std::pair<double, PhiValues>::first);
      const auto& entry =
          found != known.end() ? *found : known.emplace_back(c, phi_functions(c * z));
      return entry.second.at(l);
    };
    for (std::size_t i = 0; i < stages.size(); ++i) {
      const auto& [c, a] = stages[i];
      Complex later = 0;
      for (std::size_t j = 0; j < a.size(); ++j) {
        for (const auto& part : a[j].parts) rows[i][j + 2] += part.factor * phi_at(part.c, part.l);
        later += rows[i][j + 2];
      }
      rows[i][0] = phi_at(c, 0);
      rows[i][1] = c * phi_at(c, 1) - later;
    }
  };
  return {std::move(nodes), weights};
}

}  // namespace apint
