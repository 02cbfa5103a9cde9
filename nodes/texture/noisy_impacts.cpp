// noisy_impacts: scatters the noisy impact of Moffat and Reiss, "Perceptual Evaluation of
// Synthesized Sound Effects", table 1: subbands of noise, each with its own amplitude and decay.
#include <cmath>

#include "nodes/dsp/synthesis/generators.h"
#include "nodes/texture/particles.h"

namespace thrum {
namespace {

enum { kBands = particle::kOwn, kRipple };

constexpr int kSubbands = BandGroup::kLanes;
constexpr double kLowHz = 20;
constexpr double kHighHz = 20000;
constexpr double kSkirtSlope = 2;  // 12 dB an octave
// The narrowest subband takes this long to reach its level.
constexpr double kSettleSeconds = 0.02;

// Natural logarithms, between which the spectrum is straight.
struct Point {
  double freq = 0;
  double decay = 0;
  double gain = 0;
};

struct Design {
  BandGroup filters;
  std::array<double, kSubbands> centres{};
  std::vector<Point> points;

  explicit Design(const Setup& setup)
      : filters(design_band_filters(BandScale::kErb, kSubbands, kLowHz, kHighHz, setup.rate())[0]) {
    const std::vector<double> hz = band_edges(BandScale::kErb, 2 * kSubbands, kLowHz, kHighHz);
    for (int band = 0; band < kSubbands; ++band) centres[band] = std::log(hz[2 * band + 1]);
    for (const std::vector<double>& row : setup.table(kBands)) {
      points.push_back({std::log(row[0]), std::log(row[1]), std::log(std::max(row[2], 1e-9))});
    }
    if (points.empty()) setup.fail(kBands, "'bands' needs at least one row");
    std::ranges::stable_sort(points, {}, &Point::freq);
  }

  Point at(double freq) const {
    const auto above = std::ranges::upper_bound(points, freq, {}, &Point::freq);
    if (above == points.begin() || above == points.end()) {
      const Point& end = above == points.begin() ? points.front() : points.back();
      return {freq, end.decay, end.gain - kSkirtSlope * std::abs(freq - end.freq)};
    }
    const Point& below = above[-1];
    const double part = (freq - below.freq) / (above->freq - below.freq);
    return {freq, std::lerp(below.decay, above->decay, part),
            std::lerp(below.gain, above->gain, part)};
  }
};

class NoisyImpacts final : public ParticleNode {
 public:
  explicit NoisyImpacts(const Setup& setup)
      : ParticleNode(setup), design_(std::make_shared<const Design>(setup)), pool_(setup) {
    setup.claim_memory(sizeof(Sound));
  }

  std::unique_ptr<Node> clone() const override { return std::make_unique<NoisyImpacts>(*this); }

  // A whole stretch is mixed on the stack, which all such nodes share and so find in the cache.
  void process(const Ports& io, Block block) noexcept override {
    NoiseMix whole;
    mix_ = block.frames == kStretchFrames ? &whole : &sound_.mix;
    ParticleNode::process(io, block);
    mix_ = nullptr;
  }

 private:
  struct Sound {
    std::array<BandGroup::State, 2> filters{};
    Random random{0};
    bool started = false;
    bool sounding = false;  // in this stretch
    NoiseMix mix{};         // of a stretch that takes several blocks
  };

  void add(const Ports& io, Impact& impact) noexcept override {
    if (pool_.room() == 0) return;
    NoiseAtom& atom = pool_.add();
    atom = {.age = impact.age,
            .attack_slope = impact.attack_slope,
            .left = impact.left,
            .right = impact.right};
    const double shift = std::log(impact.pitch);
    const double ripple = std::log(io.in(kRipple)[impact.frame]);
    for (int band = 0; band < kSubbands; ++band) {
      const Point point = design_->at(design_->centres[band] - shift);
      const double decay_frames = std::exp(point.decay) * impact.stretch * rate();
      const double gain = impact.gain * std::exp(point.gain + ripple * impact.random.bipolar());
      atom.power[band] = static_cast<float>(std::min(gain * gain, 1e20));
      atom.fall[band] = static_cast<float>(std::exp(-2 * kNepersPerDecay / decay_frames));
      atom.life = std::max(atom.life, kDecaysPerLife * decay_frames);
    }
    if (!sound_.started) start_noise(impact.random.bits());
    if (!sound_.sounding) open_stretch();
    add_noises({&atom, 1}, impact.offset, stereo(), *mix_);
  }

  void start_noise(std::uint64_t seed) {
    sound_.started = true;
    sound_.random = Random(seed);
    sound_.filters = {};
    for (int frames = 0; frames < kSettleSeconds * rate(); frames += kStretchFrames) make_noise();
  }

  // The filters stand still between sounds, so each impact finds them at their full level.
  void make_noise() {
    alignas(64) std::array<float, kStretchFrames> white;
    alignas(64) BandGroup::Row gains;
    gains.fill(static_cast<float>(std::sqrt(rate() / kReferenceRate)));
    for (int i = 0; i < (stereo() ? 2 : 1); ++i) {
      NoiseMix::Rows& rows = i == 0 ? mix_->first : mix_->second;
      fill_white_noise(sound_.random.bits(), 0, 1, white.data(), kStretchFrames);
      run_band_filters(design_->filters, sound_.filters[i], white, {&gains, 1}, rows.data(), false);
    }
  }

  void open_stretch() {
    sound_.sounding = true;
    mix_->left = {};
    if (stereo()) mix_->right = mix_->cross = {};
    make_noise();
  }

  void clear() noexcept override {
    pool_.clear();
    sound_.started = sound_.sounding = false;
  }

  void begin_stretch() noexcept override {
    sound_.sounding = false;
    pool_.drop_finished();
    if (pool_.playing().empty()) return;
    open_stretch();
    add_noises(pool_.playing(), 0, stereo(), *mix_);
  }

  void emit(const Ports& io, int offset, int frames) noexcept override {
    if (sound_.sounding) {
      return play_noises(*mix_, offset, frames, io.out(0).write(),
                         stereo() ? io.out(1).write() : nullptr,
                         stereo() ? io.out(2).write() : nullptr);
    }
    for (int port = 0; port < (stereo() ? 3 : 1); ++port) io.out(port).set(0);
  }

  void adopt_state(const Node& old) noexcept override {
    const auto& other = static_cast<const NoisyImpacts&>(old);
    continue_particles(other);
    pool_.continue_from(other.pool_);
    sound_ = other.sound_;
  }

  std::shared_ptr<const Design> design_;
  AtomPool<NoiseAtom> pool_;
  NoiseMix* mix_ = nullptr;  // during process()
  Sound sound_;
};

}  // namespace

NodeType noisy_impacts_type() {
  return {
      .name = "noisy_impacts",
      .category = "texture",
      .help =
          "Scatters crackles, splashes, claps and grit. Each impact is noise in 16 subbands that "
          "decay at their own speeds, with its own level, pitch, decay and place.",
      .params = particle_params().add(
          {{kBands,
            Param::table(
                "bands",
                {Param::number("freq", Unit::kHertz, 1000, {1, 96000}, "The frequency.").required(),
                 Param::number("decay", Unit::kSeconds, 0.05, {1e-5, 60},
                               "The time to fall 60 dB there."),
                 Param::number("gain", Unit::kGain, 1, {0, 1000},
                               "The first level there; 1 is that of white noise.")},
                256,
                "Points on the spectrum of one impact. It is straight between them, in dB "
                "and octaves, and falls 12 dB an octave beyond the ends.")
                .required()},
           {kRipple,
            Param::signal("ripple", Unit::kGain, 1, {1, 100},
                          "Each impact moves each subband's gain within this factor either way, "
                          "such as 6 dB.")}}),
      .outputs = particle_outputs(),
      .example =
          "rate: 200, trigger: hit, count: 12, gain: -14 dB, gain_range: 12 dB, pitch_range: 5 st, "
          "bands: [{freq: 2 kHz, decay: 50 ms}, {freq: 9 kHz, decay: 25 ms, gain: -6 dB}]",
      .create = create_node<NoisyImpacts>,
  };
}

}  // namespace thrum
