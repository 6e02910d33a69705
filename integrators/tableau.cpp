#include "integrators/tableau.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>
#include <utility>

#include "integrators/stepper.hpp"
#include "libcore/linear.hpp"
#include "libcore/product_sum.hpp"

namespace apint {
namespace {

constexpr std::size_t most_stages = 10;

/// Weight times source, where source 0 is u and source j is N_j.
struct Product {
  std::size_t weight, source;
};

/// A tableau for one problem and step. Weights of 0 are left out, and equal ones stored once.
struct Rows {
  std::vector<Vector> weights{};
  std::vector<std::vector<Product>> products{};
};

Rows rows_for(const Tableau& tableau, const Problem& problem, double h) {
  const std::size_t stages = tableau.nodes.size();
  Tableau::Weights at_mode;
  std::vector<std::vector<Vector>> all;
  for (std::size_t i = 0; i < stages; ++i) {
    at_mode.emplace_back(i + 2);
    all.emplace_back(i + 2, Vector(problem.modes()));
  }
  for (std::size_t mode = 0; mode < problem.modes(); ++mode) {
    tableau.weights(h * eigenvalue(problem, mode), at_mode);
    for (std::size_t i = 0; i < stages; ++i) {
      for (std::size_t j = 0; j < i + 2; ++j) {
        all[i][j].modes()[mode] = (j == 0 ? 1 : h) * std::exchange(at_mode[i][j], 0);
      }
    }
  }

  Rows rows{.products = std::vector<std::vector<Product>>(stages)};
  for (std::size_t i = 0; i < stages; ++i) {
    for (std::size_t j = 0; j < i + 2; ++j) {
      const ConstModes weight = all[i][j].modes();
      if (j > 0 && std::ranges::all_of(weight, [](Complex w) { return w == 0.0; })) continue;
      const auto same = std::ranges::find_if(
          rows.weights, [&](const Vector& w) { return std::ranges::equal(w.modes(), weight); });
      rows.products[i].push_back({static_cast<std::size_t>(same - rows.weights.begin()), j});
      if (same == rows.weights.end()) rows.weights.push_back(std::move(all[i][j]));
    }
  }
  return rows;
}

/// Σ weight · value over pairs of arguments.
template <class... Rest>
APINT_INLINE simd::Pack sum_of_products(simd::Pack weight, simd::Pack value, Rest... rest) {
  const std::array pairs{simd::in_register(weight), simd::in_register(value),
                         simd::in_register(rest)...};
  simd::ProductSum sum(pairs[0], pairs[1]);
  for (std::size_t j = 2; j < pairs.size(); j += 2) sum.add(pairs[j], pairs[j + 1]);
  return sum.value();
}

template <class... Rest>
APINT_INLINE simd::Lanes sum_of_products(const Complex& weight, const simd::Lanes& value,
                                         const Rest&... rest) {
  if constexpr (sizeof...(rest) == 0) {
    return simd::mul(weight, value);
  } else {
    const simd::Lanes sum = sum_of_products(rest...);
    return {sum.re + weight.real() * value.re - weight.imag() * value.im,
            sum.im + weight.real() * value.im + weight.imag() * value.re};
  }
}

template <class V>
class TableauStep {
 public:
  TableauStep(const Tableau& tableau, const StepSetup<V>& setup)
      : nonlinear_(setup.nonlinear),
        times_(tableau.nodes),
        rows_(rows_for(tableau, setup.problem, setup.step)),
        stage_(setup.problem.modes()),
        slopes_(times_.size(), stage_) {
    for (double& time : times_) time *= setup.step;
  }

  void operator()(const typename V::Time& t, V& u) {
    nonlinear_(t, u, slopes_[0]);
    for (std::size_t i = 1; i < times_.size(); ++i) {
      combine(rows_.products[i - 1], u, stage_);
      nonlinear_(t + times_[i], stage_, slopes_[i]);
    }
    combine(rows_.products.back(), u, u);
  }

 private:
  /// out = e u + h Σ a_j N_j, in one pass that is compiled for each length of a row.
  template <std::size_t length = 1>
  [[gnu::flatten]] void combine(const std::vector<Product>& row, const V& u, V& out) const {
    if constexpr (length <= most_stages) {
      if (row.size() > length) return combine<length + 1>(row, u, out);
    }
    [&]<std::size_t... k>(std::index_sequence<k...>) {
      out.assign([](const auto&... pairs) { return sum_of_products(pairs...); },
                 factor<k % 2 == 0>(row[k / 2], u)...);
    }
    (std::make_index_sequence<2 * length>{});
  }

  template <bool is_weight>
  [[nodiscard]] const auto& factor(Product product, const V& u) const {
    if constexpr (is_weight) {
      return rows_.weights[product.weight];
    } else {
      return product.source == 0 ? u : slopes_[product.source - 1];
    }
  }

  Term<V> nonlinear_;
  std::vector<double> times_;
  Rows rows_;
  V stage_;
  std::vector<V> slopes_;
};

}  // namespace

Integrator tableau_method(std::string name, std::string description, int order,
                          const Tableau& tableau) {
  if (tableau.nodes.size() > most_stages) throw std::logic_error(name + " has too many stages");
  return builtin({.name = std::move(name),
                  .description = std::move(description),
                  .order = order,
                  .stages = static_cast<int>(tableau.nodes.size())},
                 scheme([tableau](const auto& setup) {
                   return repeated(setup, TableauStep(tableau, setup));
                 }));
}

}  // namespace apint
