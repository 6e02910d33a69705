#include "averages/triad_walk.hpp"

#include <numeric>

namespace apint {
namespace {

/// Without the standard product's care for infinities, which triples its cost.
Complex times(Complex a, Complex b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

}  // namespace

TriadWalk::TriadWalk(const Symbols& symbols, std::span<const Harmonic> harmonics,
                     const std::vector<bool>& outputs, const std::vector<bool>& factors)
    : harmonics_(harmonics),
      width_(static_cast<int>(symbols.padded)),
      height_(symbols.dimensions == 2 ? width_ : 1),
      one_(static_cast<int>(2 * symbols.modes())),
      product_(symbols.results()),
      product_size_(symbols.results()) {
  const std::size_t d = symbols.modes();
  const std::size_t length = symbols.arguments + 1;
  input_rows_ = {length, std::vector<Complex>((2 * d + 1) * length)};
  output_rows_ = {symbols.results(), symbols.outputs};
  std::vector<Place> places(2 * d + 1);
  std::vector<bool> variables(2 * d + 1, true);
  for (std::size_t j = 0; j < d; ++j) {
    const std::size_t bar = 2 * d - 1 - j;
    places[j] = difference({symbols.waves[j].x, symbols.waves[j].y}, {});
    places[bar] = difference({}, places[j]);
    // Re(a u) = (a u + conj(a) conj(u))/2
    for (std::size_t a = 0; a < symbols.arguments; ++a) {
      input_rows_.values[j * length + a] = symbols.input(j, a) / 2.0;
      input_rows_.values[bar * length + a] = std::conj(symbols.input(j, a)) / 2.0;
    }
    variables[j] = variables[bar] = factors[j];
  }
  input_rows_.values.back() = 1;
  find_arguments();
  find_sizes(input_rows_, places);
  find_sizes(output_rows_, std::span(places).first(d));
  factors_ = sort_into_cells(input_rows_, places, variables);
  outputs_ = sort_into_cells(output_rows_, places, outputs);
}

void TriadWalk::find_arguments() {
  const auto bit = [](std::size_t argument) { return std::uint64_t{1} << argument % 64; };
  const std::size_t length = input_rows_.length;
  std::vector<std::uint64_t> cofactors(length);
  for (const Harmonic& harmonic : harmonics_) {
    for (const Monomial& monomial : harmonic.monomials) {
      cofactors[monomial.a] |= bit(monomial.b);
      cofactors[monomial.b] |= bit(monomial.a);
    }
  }
  feeds_.resize(one_ + 1);
  meets_.resize(one_ + 1);
  for (std::size_t j = 0; j < feeds_.size(); ++j) {
    for (std::size_t a = 0; a < length; ++a) {
      if (input_rows_.values[j * length + a] == 0.0) continue;
      feeds_[j] |= bit(a);
      meets_[j] |= cofactors[a];
    }
  }
}

void TriadWalk::find_sizes(Rows& rows, std::span<const Place> places) const {
  rows.sizes.resize(rows.values.size());
  std::vector<double> largest;
  for (std::size_t column = 0; column < rows.length; ++column) {
    largest.assign(static_cast<std::size_t>(width_) * height_, 0);
    for (std::size_t j = 0; j < places.size(); ++j) {
      double& size = largest[places[j].cell];
      size = std::max(size, part_sum(rows.values[j * rows.length + column]));
    }
    for (std::size_t j = 0; j < places.size(); ++j) {
      rows.sizes[j * rows.length + column] = largest[places[j].cell];
    }
  }
}

TriadWalk::Cells TriadWalk::sort_into_cells(const Rows& rows, std::span<const Place> places,
                                            const std::vector<bool>& marks) const {
  const auto row = [&](std::size_t j) { return &rows.values[j * rows.length]; };
  Cells cells{.starts = std::vector<int>(static_cast<std::size_t>(width_) * height_ + 1)};
  std::vector<int> members;
  for (std::size_t j = 0; j < marks.size(); ++j) {
    if (!marks[j] || std::all_of(row(j), row(j) + rows.length, [](Complex z) { return z == 0.0; }))
      continue;
    members.push_back(static_cast<int>(j));
    if (cells.starts[places[j].cell]++ == 0) cells.occupied.push_back(places[j]);
  }
  std::partial_sum(cells.starts.begin(), cells.starts.end(), cells.starts.begin());
  cells.members.resize(members.size());
  for (std::size_t j = members.size(); j-- > 0;) {
    cells.members[--cells.starts[places[members[j]].cell]] = members[j];
  }
  return cells;
}

void TriadWalk::multiply(const Harmonic& harmonic, int p, int q) {
  std::fill(product_.begin(), product_.end(), 0);
  std::fill(product_size_.begin(), product_size_.end(), 0);
  const Complex* in_p = &input_rows_.values[p * input_rows_.length];
  const Complex* in_q = &input_rows_.values[q * input_rows_.length];
  const double* size_p = &input_rows_.sizes[p * input_rows_.length];
  const double* size_q = &input_rows_.sizes[q * input_rows_.length];
  const double share = p == q ? 0.5 : 1;
  for (const auto& [r, a, b, c] : harmonic.monomials) {
    product_[r] += times(share * c, times(in_p[a], in_q[b]) + times(in_p[b], in_q[a]));
    product_size_[r] += part_sum(c) * (size_p[a] * size_q[b] + size_p[b] * size_q[a]);
  }
  work_ += 3 * harmonic.monomials.size();
}

Complex TriadWalk::coefficient(int i) {
  const std::size_t results = output_rows_.length;
  Complex sum = 0;
  double size = 0;
  for (std::size_t r = 0; r < results; ++r) {
    sum += times(output_rows_.values[i * results + r], product_[r]);
    size += output_rows_.sizes[i * results + r] * product_size_[r];
  }
  work_ += results;
  return part_sum(sum) <= 4e-15 * size ? 0 : sum;
}

double TriadWalk::full_work() const {
  const auto count = [](const auto& list) { return static_cast<double>(list.size()); };
  const double partners = count(factors_.members) / count(factors_.occupied);
  double work = 0;
  for (const Harmonic& harmonic : harmonics_) {
    const double pairs = partners * (harmonic.has_products ? count(factors_.members) / 2 : 1);
    work += pairs * (3 * count(harmonic.monomials) * count(outputs_.occupied) +
                     (1 + count(product_)) * count(outputs_.members));
  }
  return work;
}

}  // namespace apint
