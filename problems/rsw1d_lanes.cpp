#include "libcore/lanes/coset_fft.hpp"
#include "problems/rsw1d_term.hpp"

namespace apint {
namespace {

using simd::Lanes;
using simd::Pack;
using simd::unrolled;

/// Multiplies the three fields of a coset by the first. read(field) gives a field's spectrum, and
/// write(field, spectrum) takes that of its product.
template <int Q, class Read, class Write>
APINT_INLINE void multiply_coset(Read read, Write write) {
  std::array<Pack, Q> v1;
  write(0, simd::through_grid<Q>(read(0), [&](int j, Pack value) APINT_INLINE_LAMBDA {
          v1[j] = value;
          return value * value;
        }));
  for (int field = 1; field < 3; ++field) {
    write(field, simd::through_grid<Q>(read(field), [&](int j, Pack value) APINT_INLINE_LAMBDA {
            return v1[j] * value;
          }));
  }
}

/// For at most Q wavenumbers, on three cosets of Q points. As 3 and Q have no common divisor, the
/// cosets need no twiddles, and the pass of 3 is made together with the change of basis.
///
/// Column k of a coset holds the wavenumbers k and k − Q. Two cosets take the places of the modes k
/// and Q − k in the output, which keeps a whole step within the first-level cache. The columns 0
/// and Q/2 are real, and share one place.
template <int Q>
class SmallWater final : public LaneTerm {
 public:
  explicit SmallWater(const WaterShape& shape)
      : size_(shape.branch_size), padded_(size_ < Q ? 3 * Q : 0) {
    for (std::size_t k = 0; k < Q; ++k) waves_[k] = shape.wave(k, k == 0 ? 1 : 0.5, 1.0 / (3 * Q));
  }

  void evaluate(const Batch::Time& /*t*/, const Batch& u, Batch& out) override {
    if (size_ == Q) return evaluate(u.data(), out.data());
    for (std::size_t branch = 0; branch < 3; ++branch) {
      Lanes* to = &padded_[branch * Q];
      std::fill(std::copy_n(u.data() + branch * size_, size_, to), to + Q, Lanes{});
    }
    evaluate(padded_.data(), padded_.data());
    for (std::size_t branch = 0; branch < 3; ++branch) {
      std::copy_n(&padded_[branch * Q], size_, out.data() + branch * size_);
    }
  }

 private:
  using Three = simd::Column<3>;
  static constexpr int half = Q / 2;

  /// With ω³ = 1, coset r gets the wavenumbers k and k − Q times ω^(rk) and ω^(r(k − Q)).
  template <int residue>
  static constexpr int other = (residue + 2 * Q) % 3;

  [[gnu::noinline]] void evaluate(const Lanes* u, Lanes* out) {
    const auto fields = [&](int k) APINT_INLINE_LAMBDA {
      return waves_[k].fields(u[k], u[Q + k], u[2 * Q + k]);
    };
    const auto put = [&](int k, const Three& c) APINT_INLINE_LAMBDA {
      const Three n = waves_[k].slopes(c[0], c[1], c[2]);
      unrolled<3>([&](auto branch) APINT_INLINE_LAMBDA { out[branch * Q + k] = n[branch]; });
    };
    const auto store = [&](int field, int k, int mirror, const Three& cosets) APINT_INLINE_LAMBDA {
      out[field * Q + k] = cosets[0];
      out[field * Q + mirror] = cosets[1];
      third_[field * half + k] = cosets[2];
    };
    const auto load = [&](int field, int k, int mirror) APINT_INLINE_LAMBDA {
      return Three{out[field * Q + k], out[field * Q + mirror], third_[field * half + k]};
    };

    Three low = fields(0);
    Three high = fields(half);
    unrolled<3>([&](auto f) APINT_INLINE_LAMBDA {
      const Three end = to_cosets<half % 3>(high[f], conj(high[f]));
      const Pack mean = low[f].re;
      store(f, 0, half, {Lanes{mean, end[0].re}, Lanes{mean, end[1].re}, Lanes{mean, end[2].re}});
    });
    by_residue([&](int k, auto residue) APINT_INLINE_LAMBDA {
      const Three a = fields(k);
      const Three b = fields(Q - k);
      unrolled<3>([&](auto f) APINT_INLINE_LAMBDA {
        store(f, k, Q - k, to_cosets<residue>(a[f], conj(b[f])));
      });
    });

    multiply(out, out, 1, Q);
    multiply(out + half, out + Q, -1, Q);
    multiply(third_.data(), third_.data(), 1, half);

    unrolled<3>([&](auto f) APINT_INLINE_LAMBDA {
      const Three ends = load(f, 0, half);
      low[f] = {ends[0].re + ends[1].re + ends[2].re, Pack{}};
      high[f] = simd::dft<-1, 3>({Lanes{ends[0].im, Pack{}}, Lanes{ends[1].im, Pack{}},
                                  Lanes{ends[2].im, Pack{}}})[half % 3];
    });
    put(0, low);
    put(half, high);
    by_residue([&](int k, auto residue) APINT_INLINE_LAMBDA {
      Three a, b;
      unrolled<3>([&](auto f) APINT_INLINE_LAMBDA {
        const Three sums = simd::dft<-1, 3>(load(f, k, Q - k));
        a[f] = sums[residue];
        b[f] = conj(sums[other<residue>]);
      });
      put(k, a);
      put(Q - k, b);
    });
  }

  /// Calls visit(k, k mod 3) for 0 < k < Q/2, the second as a constant.
  template <class Visit>
  APINT_INLINE static void by_residue(Visit visit) {
#pragma GCC unroll 1
    for (int first = 1; first < half; first += 3) {
      unrolled<3>([&](auto j) APINT_INLINE_LAMBDA {
        if (half % 3 == 1 || first + j < half)
          visit(first + j, std::integral_constant<int, (1 + j) % 3>{});
      });
    }
  }

  /// A transform of 3 with the entries a and b, and a zero.
  template <int residue>
  APINT_INLINE static Three to_cosets(Lanes a, Lanes b) {
    constexpr bool has_first = residue == 0 || other<residue> == 0;
    constexpr double sine =
        ((residue == 0 ? other<residue> : residue) == 1 ? 0.5 : -0.5) * std::numbers::sqrt3;
    const Lanes even = !has_first ? -0.5 * (a + b) : residue == 0 ? a - 0.5 * b : b - 0.5 * a;
    const Lanes odd = times_i(!has_first ? a - b : residue == 0 ? b : a);
    return {a + b, even + sine * odd, even - sine * odd};
  }

  /// For a coset whose column k is at columns[k · step], with fields `stride` apart.
  [[gnu::noinline]] static void multiply(Lanes* ends, Lanes* columns, std::ptrdiff_t step,
                                         std::ptrdiff_t stride) {
    multiply_coset<Q>(
        [&](int f) APINT_INLINE_LAMBDA {
          simd::Spectrum<Q> x;
          x[0].re = ends[f * stride].re;
          x[half].re = ends[f * stride].im;
          unrolled<half - 1>(
              [&](auto j) APINT_INLINE_LAMBDA { x[j + 1] = columns[f * stride + (j + 1) * step]; });
          return x;
        },
        [&](int f, const simd::Spectrum<Q>& x) APINT_INLINE_LAMBDA {
          ends[f * stride] = {x[0].re, x[half].re};
          unrolled<half - 1>(
              [&](auto j) APINT_INLINE_LAMBDA { columns[f * stride + (j + 1) * step] = x[j + 1]; });
        });
  }

  std::array<Lanes, std::size_t{3} * half> third_{};
  std::array<WaterWave<double>, Q> waves_{};
  std::size_t size_;
  AlignedVector<Lanes> padded_;
};

/// For any number of wavenumbers.
class LargeWater final : public LaneTerm {
 public:
  explicit LargeWater(const WaterShape& shape)
      : fft_(coset * smooth_size((3 * shape.branch_size + coset - 1) / coset)),
        tables_(3 * fft_.size()) {
    std::vector<bool> is_taken(fft_.size());
    for (std::size_t k = 0; k < shape.branch_size; ++k) {
      const auto slot = fft_.slot_of(k);
      waves_.push_back(
          {slot, shape.wave(k, slot.share, 1.0 / static_cast<double>(coset * fft_.cosets()))});
      is_taken[slot.index] = true;
    }
    for (std::size_t index = 0; index < fft_.size(); ++index) {
      if (!is_taken[index]) padding_.push_back(index);
    }
  }

  void evaluate(const Batch::Time& /*t*/, const Batch& u, Batch& out) override {
    const std::size_t size = waves_.size();
    const std::size_t stride = fft_.size();
    Lanes* tables = tables_.data();
    const Lanes* from = u.data();
    for (const auto& [slot, wave] : waves_) {
      const simd::Column<3> c = wave.fields(from[0], from[size], from[2 * size]);
      for (std::size_t j = 0; j < 3; ++j)
        tables[j * stride + slot.index] = slot.is_conjugate ? conj(c[j]) : c[j];
      ++from;
    }
    for (std::size_t j = 0; j < 3; ++j) {
      for (const std::size_t index : padding_) tables[j * stride + index] = Lanes{};
      fft_.to_cosets(tables + j * stride);
    }
    for (std::size_t row = 0; row < fft_.cosets(); ++row) {
      multiply_coset<coset>([&](std::size_t j)
                                APINT_INLINE_LAMBDA { return fft_.read(tables + j * stride, row); },
                            [&](std::size_t j, const simd::Spectrum<coset>& x)
                                APINT_INLINE_LAMBDA { fft_.write(x, tables + j * stride, row); });
    }
    for (std::size_t j = 0; j < 3; ++j) fft_.from_cosets(tables + j * stride);
    Lanes* to = out.data();
    for (const auto& [slot, wave] : waves_) {
      const Lanes* c = tables + slot.index;
      const simd::Column<3> n = slot.is_conjugate
                                    ? wave.slopes(conj(c[0]), conj(c[stride]), conj(c[2 * stride]))
                                    : wave.slopes(c[0], c[stride], c[2 * stride]);
      for (std::size_t j = 0; j < 3; ++j) to[j * size] = n[j];
      ++to;
    }
  }

 private:
  static constexpr int coset = 32;

  CosetFft<coset> fft_;
  AlignedVector<Lanes> tables_;
  std::vector<std::pair<CosetFft<coset>::Slot, WaterWave<double>>> waves_;
  std::vector<std::size_t> padding_;
};

}  // namespace

std::shared_ptr<LaneTerm> water_in_lanes(const WaterShape& shape) {
  if (shape.branch_size <= 8) return std::make_shared<SmallWater<8>>(shape);
  if (shape.branch_size <= 16) return std::make_shared<SmallWater<16>>(shape);
  if (shape.branch_size <= 32) return std::make_shared<SmallWater<32>>(shape);
  return std::make_shared<LargeWater>(shape);
}

}  // namespace apint
