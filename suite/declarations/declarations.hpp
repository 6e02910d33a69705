#pragma once

/// What a descriptor says about showing its result: figures and claims.

#include <optional>
#include <string>
#include <vector>

#include "suite/declarations/expression.hpp"

namespace apint {
class Keys;
}

namespace apint::declarations {

struct Axis {
  std::string label;
  bool log = false;
};

/// A point from each run of a name or a group that meets a condition.
struct Query {
  std::string runs{};
  Expression condition{}, x{}, y{};
};

struct Series : Query {
  enum class Take { all, max, min };
  std::string label{};
  Take take = Take::all;
  bool fit = false;
  std::optional<double> moving_average{};
};

/// A grey line that is drawn from a formula in x.
struct Guide {
  std::string label;
  Expression y;
};

struct DeclaredFigure {
  enum class Type { curves, convergence, probe };
  std::string name{};
  Type type = Type::curves;
  std::optional<std::string> title{}, caption{};
  Axis x{}, y{};
  std::vector<Guide> guides{};
  std::vector<Series> series{};
};

/// One number that a claim reads from a result.
struct Term : Query {
  enum class Take { max, min, slope };
  std::string name{};
  std::optional<std::string> result{};
  Take take = Take::max;
};

struct Claim {
  enum class Better { neither, higher, lower };
  std::string text{}, paper{}, where{}, subject{}, reason{};
  double value = 0;
  std::optional<double> least{}, most{};
  Better better = Better::neither;
  std::vector<Term> terms{};
  Expression observed{};
  std::optional<Expression> assumed{};
  std::string assumption{};
};

/// The question that a result answers. A report has a part for each.
enum class Topic { equations, paper, integrators, speedup };

struct Declarations {
  Topic topic = Topic::equations;
  std::vector<DeclaredFigure> figures{};
  std::vector<Claim> claims{};
};

/// The keys "topic", "figures" and "claims" of a descriptor. The runs they name need not exist.
Declarations declare_figures_and_claims(Keys& top);

}  // namespace apint::declarations
