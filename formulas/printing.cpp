#include "formulas/printing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formulas/syntax.hpp"

namespace apint::formulas {
namespace {

using Kind = Atom::Kind;

class Printer {
 public:
  Printer(const Algebra& algebra, std::span<const std::string> fields, std::size_t width)
      : algebra_(algebra), fields_(fields), width_(width) {}

  std::string whole(const Sum& sum) && {
    print(sum);
    return text_.size() > width_ ? std::string(start_of(text_, width_ - 3)) + "..." : text_;
  }

 private:
  void print(const Sum& sum) {
    if (sum.empty()) text_ += "0";
    // Written out, shared atoms could take exponential time.
    for (std::size_t j = 0; j < sum.size() && text_.size() <= width_; ++j) {
      const Term& term = sum[j];
      const double size = std::abs(term.factor);
      const bool is_number = term.atom == unit && term.op == identity;
      text_ += term.factor < 0 ? (j > 0 ? " - " : "-") : (j > 0 ? " + " : "");
      if (is_number || size != 1) text_ += fmt::format("{:g}{}", size, is_number ? "" : "*");
      if (!is_number) print(algebra_.op(term.op), algebra_.atom(term.atom));
    }
  }

  void print(const Operator& op, const Atom& operand) {
    std::string closing;
    const auto close_with = [&closing](const std::string& end) { closing = end + closing; };
    for (const auto& [name, order] : {std::pair("dx(", op.dx), std::pair("dy(", op.dy)}) {
      if (order == 0) continue;
      text_ += name;
      close_with(order == 1 ? ")" : fmt::format(",{})", order));
    }
    for (const std::size_t multiplier : op.multipliers) {
      close_with(")");
      if (multiplier < Operator::first_custom) {
        text_ += multiplier == Operator::mean ? "mean(" : "inv_lap(";
        continue;
      }
      const Multiplier& g = algebra_.multipliers()[multiplier - Operator::first_custom];
      const bool is_real = algebra_.sum(g.g_im).empty();
      const auto& all = algebra_.multipliers();
      if (std::find(all.begin(), all.end(), Multiplier{g.g_re, g.g_im, true}) != all.end()) {
        text_ += g.is_imaginary_part ? "im(" : "re(";
        close_with(")");
      }
      text_ += "fourier(";
      if (!algebra_.sum(g.g_re).empty()) print(algebra_.sum(g.g_re));
      if (!is_real) {
        text_ += algebra_.sum(g.g_re).empty() ? "i*" : " + i*";
        print_operand(g.g_im);
      }
      text_ += ", ";
    }
    print(operand);
    text_ += closing;
  }

  void print(const Atom& atom) {
    if (atom.kind == Kind::product || atom.kind == Kind::sealed)
      return print_product(atom.operands);
    if (atom.operands.empty()) {
      text_ += atom.kind == Kind::field ? fields_[atom.index]
               : atom.kind == Kind::one ? "1"
               : atom.kind == Kind::time
                   ? "t"
                   : fmt::format("{}{}", atom.kind == Kind::wavenumber ? "k" : "",
                                 atom.index == 0 ? 'x' : 'y');
      return;
    }
    const std::string_view name = atom.kind == Kind::function  ? functions()[atom.index].name
                                  : atom.kind == Kind::largest ? "max"
                                                               : "min";
    text_ += fmt::format("{}(", is_name(name) ? name : "");
    for (std::size_t j = 0; j < atom.operands.size(); ++j) {
      if (is_name(name)) {
        text_ += j > 0 ? ", " : "";
        print(algebra_.sum(atom.operands[j]));
      } else {
        text_ += j == 0 ? "" : j == 1 ? fmt::format(" {} ", name) : " : ";
        print_operand(atom.operands[j]);
      }
    }
    text_ += ")";
  }

  void print_product(const std::vector<SumId>& factors) {
    for (auto first = factors.begin(); first != factors.end();) {
      const auto last = std::upper_bound(first, factors.end(), *first);
      text_ += first == factors.begin() ? "" : "*";
      print_operand(*first);
      if (last - first > 1) text_ += fmt::format("^{}", last - first);
      first = last;
    }
  }

  /// In brackets, unless it reads as one thing.
  void print_operand(SumId id) {
    const Sum& sum = algebra_.sum(id);
    const bool is_simple =
        number_in(sum).value_or(-1) >= 0 ||
        (sum.size() == 1 && sum[0].factor == 1 &&
         (sum[0].op != identity || algebra_.atom(sum[0].atom).kind != Kind::product));
    text_ += is_simple ? "" : "(";
    print(sum);
    text_ += is_simple ? "" : ")";
  }

  const Algebra& algebra_;
  std::span<const std::string> fields_;
  std::size_t width_;
  std::string text_;
};

}  // namespace

std::string text_of(const Algebra& algebra, const Sum& sum, std::span<const std::string> fields,
                    std::size_t width) {
  return Printer(algebra, fields, width).whole(sum);
}

}  // namespace apint::formulas
