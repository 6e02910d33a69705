#pragma once

#include <vector>

#include "formulas/algebra.hpp"

namespace apint::formulas {

/// Collects sums, but for those that are a combination of earlier ones.
class Span {
 public:
  /// `kind` is that of the variables that stand for the members. Unless `combines`, only multiples
  /// of a member are found.
  Span(Algebra& algebra, Atom::Kind kind, bool combines)
      : algebra_(&algebra), kind_(kind), combines_(combines) {}

  /// The sum in the members' stand-ins. It becomes a member if it must.
  Sum express(const Sum& sum);

  /// Takes in the shortest first, so that those become the members.
  void include(std::vector<Sum> sums);

  [[nodiscard]] const std::vector<Sum>& members() const { return members_; }
  /// Every distinct sum that was expressed, up to a factor.
  [[nodiscard]] std::vector<Sum> seen() const;

 private:
  /// A row of the echelon form, and what it is in the stand-ins.
  struct Row {
    Sum sum;
    Term pivot;
    Sum meaning;
  };

  Sum express_new(const Sum& sum);
  Sum add_member(const Sum& sum);

  Algebra* algebra_;
  Atom::Kind kind_;
  bool combines_;
  std::vector<Sum> members_;
  std::vector<Row> rows_;
  std::map<Sum, Sum, Algebra::ByBits> known_;
};

}  // namespace apint::formulas
