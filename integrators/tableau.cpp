#include "integrators/tableau.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>
#include <utility>

#include "integrators/stepper.hpp"
#include "libcore/fields.hpp"
#include "libcore/linear.hpp"
#include "libcore/product_sum.hpp"

namespace apint {
namespace {

constexpr std::size_t most_stages = 10;

/// Weight times source, where source 0 is u and source j is N_j.
struct Product {
  std::size_t weight, source;
};

/// For each stage, the weight of each source.
template <class Diagonal>
using Weights = std::vector<std::vector<Diagonal>>;

Weights<Vector> weights_for(const Tableau& tableau, const Problem& problem, double h) {
  const std::size_t stages = tableau.nodes.size();
  Tableau::Weights at_mode;
  Weights<Vector> all;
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
  return all;
}

Weights<Batch> weights_for(const Tableau& tableau, const Problem& problem, simd::Pack h) {
  Weights<Vector> one = weights_for(tableau, problem, h[0]);
  Weights<Batch> all;
  for (const auto& row : one) all.emplace_back(row.size(), Batch(problem.modes()));
  for (std::size_t lane = 0; lane < Batch::width; ++lane) {
    if (lane > 0 && h[lane] != h[lane - 1]) one = weights_for(tableau, problem, h[lane]);
    for (std::size_t i = 0; i < one.size(); ++i) {
      for (std::size_t j = 0; j < one[i].size(); ++j) all[i][j].set_lane(lane, one[i][j].modes());
    }
  }
  return all;
}

std::span<const double> numbers_in(const Vector& weight) {
  return parts_of(weight.modes());
}

std::span<const double> numbers_in(const Batch& weight) {
  return {reinterpret_cast<const double*>(weight.data()), 2 * Batch::width * weight.size()};
}

/// A tableau for one problem and step. Weights of 0 are left out, and equal ones stored once.
template <class Diagonal>
struct Rows {
  explicit Rows(Weights<Diagonal> all) : products(all.size()) {
    for (std::size_t i = 0; i < all.size(); ++i) {
      for (std::size_t j = 0; j < all[i].size(); ++j) {
        const std::span<const double> weight = numbers_in(all[i][j]);
        if (j > 0 && max_norm(weight) == 0) continue;
        const auto same = std::ranges::find_if(
            weights, [&](const Diagonal& w) { return std::ranges::equal(numbers_in(w), weight); });
        products[i].push_back({static_cast<std::size_t>(same - weights.begin()), j});
        if (same == weights.end()) weights.push_back(std::move(all[i][j]));
      }
    }
  }

  std::vector<Diagonal> weights;
  std::vector<std::vector<Product>> products;
};

/// Σ weight · value over pairs of arguments.
template <class... Rest>
APINT_INLINE simd::Pack sum_of_products(simd::Pack weight, simd::Pack value, Rest... rest) {
  const std::array pairs{simd::in_register(weight), simd::in_register(value),
                         simd::in_register(rest)...};
  simd::ProductSum sum(pairs[0], pairs[1]);
  for (std::size_t j = 2; j < pairs.size(); j += 2) sum.add(pairs[j], pairs[j + 1]);
  return sum.value();
}

/// A weight is a Complex that all lanes share, or Lanes.
template <class Weight, class... Rest>
APINT_INLINE simd::Lanes sum_of_products(const Weight& weight, const simd::Lanes& value,
                                         const Rest&... rest) {
  if constexpr (sizeof...(rest) == 0) {
    return simd::mul(weight, value);
  } else {
    return simd::mul_add(weight, value, sum_of_products(rest...));
  }
}

template <class V, class Steps>
class TableauStep {
 public:
  TableauStep(const Tableau& tableau, const StepSetup<V, Steps>& setup)
      : nonlinear_(setup.nonlinear),
        rows_(weights_for(tableau, setup.problem, setup.step)),
        stage_(setup.problem.modes()),
        slopes_(tableau.nodes.size(), stage_) {
    for (const double node : tableau.nodes) times_.push_back(node * setup.step);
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
  std::vector<typename Steps::Length> times_;
  Rows<typename Steps::Diagonal> rows_;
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
