// The stages of the dictionary fit, and the whole on real takes.
#include "analysis/fit/dictionary/dictionary.h"

#include <gmock/gmock.h>

#include <cmath>
#include <numeric>

#include "analysis/fit/dictionary/alignment.h"
#include "analysis/fit/dictionary/grains.h"
#include "analysis/fit/dictionary/signal_space.h"
#include "base/audio/audio_reader.h"
#include "base/error.h"
#include "base/random.h"
#include "tests/support/files.h"
#include "tests/support/measure.h"

namespace thrum::test {
namespace {

using Samples = std::vector<float>;

double dot(const Coordinates& a, const Coordinates& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

TEST(Grains, SumBackToTheEvent) {
  const Samples x = white_noise(1001);
  for (const char* name : {"haar", "db4", "sym20"}) {
    const std::vector<Samples> grains = wavelet_grains(x, wavelet_order(name), 5);
    ASSERT_EQ(grains.size(), 6U);
    Samples sum(x.size());
    for (const Samples& grain : grains)
      std::ranges::transform(sum, grain, sum.begin(), std::plus());
    EXPECT_GT(snr_db(sum, x), 120) << name;
  }
  EXPECT_THROW(wavelet_order("db21"), Error);
}

// The transform as the paper's figure 2 draws it, with Daubechies's four taps.
TEST(Grains, AreTheInverseTransformOfEachLevelAlone) {
  const double r = std::sqrt(3.0);
  const std::vector<double> low{1 + r, 3 + r, 3 - r, 1 - r};  // times 8 / sqrt(2)
  const std::vector<double> high{low[3], -low[2], low[1], -low[0]};
  const auto filter = [](const Samples& x, const std::vector<double>& taps, int stride) {
    Samples y(x.size());
    for (int n = 0; n < std::ssize(x); ++n) {
      for (int t = 0; t < 4; ++t) y[n] += taps[t] / 8 * x[(n + x.size() - t * stride) % x.size()];
    }
    return y;
  };
  const Samples x = white_noise(200);
  const std::vector<Samples> grains = wavelet_grains(x, wavelet_order("db2"), 3);
  Samples approximation = excerpt(x, 0, 400);
  for (int level = 0; level < 3; ++level) {
    Samples grain = filter(filter(approximation, high, 1 << level), high, -(1 << level));
    for (int back = level; back-- > 0;) grain = filter(grain, low, -(1 << back));
    EXPECT_GT(snr_db(grains[level], std::span(grain).first(200)), 100) << level;
    approximation = filter(approximation, low, 1 << level);
  }
}

class Planted : public testing::Test {
 protected:
  static constexpr int kAtoms = 40;
  static constexpr int kSparsity = 3;

  Planted() {
    for (int i = 0; i < 500; ++i) {
      SparseCode& code = codes_.emplace_back();
      Coordinates& signal = signals_.emplace_back(atoms_[0].size());
      while (code.atoms.size() < kSparsity) {
        const int k = random_.below(kAtoms);
        if (std::ranges::count(code.atoms, k) > 0) continue;
        code.atoms.push_back(k);
        code.weights.push_back(std::copysign(random_.uniform(0.5, 2), random_.bipolar()));
        for (std::size_t n = 0; n < signal.size(); ++n)
          signal[n] += code.weights.back() * atoms_[k][n];
      }
    }
  }

  std::vector<Coordinates> random_atoms() {
    std::vector atoms(kAtoms, Coordinates(160));
    for (Coordinates& atom : atoms) {
      for (double& x : atom) x = random_.normal();
      const double norm = std::sqrt(dot(atom, atom));
      for (double& x : atom) x /= norm;
    }
    return atoms;
  }

  Random random_{4};
  std::vector<Coordinates> atoms_ = random_atoms();
  std::vector<SparseCode> codes_;
  std::vector<Coordinates> signals_;
};

TEST_F(Planted, PursuitRecoversTheCodesAndStopsThere) {
  const std::vector<SparseCode> found = matching_pursuit(atoms_, signals_, kSparsity + 2);
  for (std::size_t i = 0; i < codes_.size(); ++i) {
    ASSERT_THAT(found[i].atoms, testing::UnorderedElementsAreArray(codes_[i].atoms));
    for (int t = 0; t < kSparsity; ++t) {
      const auto place =
          std::ranges::find(found[i].atoms, codes_[i].atoms[t]) - found[i].atoms.begin();
      EXPECT_NEAR(found[i].weights[place], codes_[i].weights[t], 1e-9);
    }
  }
}

TEST_F(Planted, KsvdRecoversTheAtoms) {
  const LearnedDictionary learned = ksvd(random_atoms(), signals_, {kSparsity, 30, kSparsity});
  const auto recovered = std::ranges::count_if(atoms_, [&](const Coordinates& atom) {
    return std::ranges::any_of(learned.atoms,
                               [&](const Coordinates& x) { return std::abs(dot(x, atom)) > 0.99; });
  });
  EXPECT_GE(recovered, 0.9 * kAtoms);
}

TEST(SignalSpace, KeepsInnerProductsAndGivesTheSoundsBack) {
  const Samples a = white_noise(700, 1);
  const Samples b = white_noise(300, 2);
  const std::vector<Audio> sounds{{8000, {a}}, {8000, {b}}, {8000, {a}}};
  const SignalSpace space(sounds, {});
  const std::vector<Coordinates>& x = space.coordinates();
  EXPECT_EQ(x[0].size(), 2U);
  EXPECT_NEAR(dot(x[1], x[2]), std::inner_product(b.begin(), b.end(), a.begin(), 0.0), 1e-4);
  EXPECT_GT(snr_db(space.sound_at(x[1], 700).channels[0], excerpt(b, 0, 700)), 120);
}

TEST(Alignment, PutsThePeaksOfAllSourcesOnOneFrameAndCutsOnlySilence) {
  const auto take = [](int delay, int rise, double freq_hz) {
    Samples x = sine(4000, freq_hz, 48000);
    for (int n = 0; n < 4000; ++n) x[n] *= n < rise ? 1.0 * n / rise : std::exp((rise - n) / 300.0);
    return excerpt(x, -delay, 4000 + delay);
  };
  const std::vector<Samples> takes{take(0, 40, 900), take(77, 40, 900), take(9000, 40, 900),
                                   take(5, 300, 2000), take(600, 300, 2000)};
  const std::vector<std::span<const float>> spans(takes.begin(), takes.end());
  const auto begins = align_takes(spans, std::vector{0, 0, 0, 1, 1}, 48000, 100000);
  std::vector<std::ptrdiff_t> peaks;
  for (std::size_t i = 0; i < takes.size(); ++i) {
    const Samples event = excerpt(takes[i], begins[i], 5000);
    peaks.push_back(std::ranges::max_element(event, {}, [](float v) { return std::abs(v); }) -
                    event.begin());
    EXPECT_NEAR(std::pow(rms(event), 2) * 5000, std::pow(rms(takes[i]), 2) * takes[i].size(), 1e-6);
  }
  EXPECT_THAT(peaks, testing::Each(peaks[0]));
  EXPECT_LT(peaks[0], 480);
}

TEST(FitDictionary, RealTakesComeCloserWithEachSparsity) {
  THRUM_NEEDS_RECORDINGS();
  std::vector<Recording> recordings;
  for (const char* set : {"clap", "hihat-graded", "kick", "knock-a", "knock-b", "snare", "tom"}) {
    const std::string folder = recording_path("takes") / set;
    for (const std::string& file : gather_audio_files({&folder, 1}))
      recordings.push_back({file, read_audio(file), true});
  }
  double last = 22;
  for (const int sparsity : {7, 14, 21}) {
    DictionaryFit fit = fit_dictionary(
        recordings, {.sparsity = sparsity, .frames = 2048, .splitting = Splitting::kNever});
    EXPECT_EQ(fit.atom_count, std::lround(0.6 * recordings.size()));
    std::ranges::sort(fit.snr_db);
    EXPECT_GT(fit.snr_db[fit.snr_db.size() / 2], last) << sparsity;
    last = fit.snr_db[fit.snr_db.size() / 2];
  }
}

}  // namespace
}  // namespace thrum::test
