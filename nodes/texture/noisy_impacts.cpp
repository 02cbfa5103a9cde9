// noisy_impacts: scatters the noisy impact of Moffat and Reiss, "Perceptual Evaluation of
// Synthesized Sound Effects", table 1: subbands of noise, each with its own amplitude and decay.
#include <cmath>
#include <limits>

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

  // `above` is the first point past `freq`.
  Point at(double freq, std::vector<Point>::const_iterator above) const {
    if (above == points.begin() || above == points.end()) {
      const Point& end = above == points.begin() ? points.front() : points.back();
      return {freq, end.decay, end.gain - kSkirtSlope * std::abs(freq - end.freq)};
    }
    const Point& below = above[-1];
    const double part = (freq - below.freq) / (above->freq - below.freq);
    return {freq, below.decay + part * (above->decay - below.decay),
            below.gain + part * (above->gain - below.gain)};
  }
};

class NoisyImpacts final : public ParticleNode {
 public:
  explicit NoisyImpacts(const Setup& setup)
      : ParticleNode(setup),
        design_(std::make_shared<const Design>(setup)),
        pool_(setup),
        has_mono_(setup.used(0)),
        white_level_(static_cast<float>(std::sqrt(setup.rate() / kReferenceRate))) {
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
    bool sounding = false;                // in this stretch
    std::array<std::uint64_t, 2> keys{};  // of its white noise
    int played = 0;                       // its frames that the filters have had
    NoiseMix mix{};                       // of a stretch that takes several blocks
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
    BandGroup::Row rates;  // of decay, in 60 dB a second
    double longest = -std::numeric_limits<double>::max();
    auto above = design_->points.begin();
    for (int band = 0; band < kSubbands; ++band) {
      const double freq = design_->centres[band] - shift;
      while (above != design_->points.end() && above->freq <= freq) ++above;
      const Point point = design_->at(freq, above);
      rates[band] = static_cast<float>(-point.decay);
      atom.power[band] = static_cast<float>(point.gain + ripple * impact.random.bipolar());
      longest = std::max(longest, point.decay);
    }
    exponentiate(rates);
    exponentiate(atom.power);
    const double stretched_rate = impact.stretch * rate();
    for (int band = 0; band < kSubbands; ++band) {
      const double gain = impact.gain * atom.power[band];
      atom.power[band] = static_cast<float>(std::min(gain * gain, 1e20));
      atom.fall[band] = static_cast<float>(-2 * kNepersPerDecay / stretched_rate * rates[band]);
    }
    exponentiate(atom.fall);
    atom.life = impact.decays * std::exp(longest) * stretched_rate;

    if (!sound_.started) start_noise(impact.random.bits());
    if (!sound_.sounding) open_stretch({});
    add_noise(atom, impact.offset, stereo(), *mix_);
  }

  int sources() const { return stereo() ? 2 : 1; }

  // The filters stand still between sounds, so each impact finds them at their full level.
  void start_noise(std::uint64_t seed) {
    sound_.started = true;
    sound_.random = Random(seed);
    sound_.filters = {};
    for (int frames = 0; frames < kSettleSeconds * rate(); frames += kStretchFrames) {
      draw_keys();
      skip_to(kStretchFrames);
    }
  }

  void draw_keys() {
    for (int i = 0; i < sources(); ++i) sound_.keys[i] = sound_.random.bits();
    sound_.played = 0;
  }

  void open_stretch(std::span<NoiseAtom> atoms) {
    sound_.sounding = true;
    draw_keys();
    open_noises(atoms, stereo(), *mix_);
  }

  NoiseSource source(int index, int end, std::span<float> white) {
    const int frames = end - sound_.played;
    fill_white_noise(sound_.keys[index], sound_.played, white_level_, white.data(), frames);
    return {&design_->filters, &sound_.filters[index], white.first(frames)};
  }

  void skip_to(int frame) {
    alignas(64) std::array<float, kStretchFrames> white;
    for (int i = 0; i < sources(); ++i) settle_noise(source(i, frame, white));
    sound_.played = frame;
  }

  void clear() noexcept override {
    pool_.clear();
    sound_.started = sound_.sounding = false;
  }

  void begin_stretch() noexcept override {
    sound_.sounding = false;
    pool_.drop_finished();
    if (!pool_.playing().empty()) open_stretch(pool_.playing());
  }

  void emit(const Ports& io, int offset, int frames) noexcept override {
    if (!sound_.sounding) {
      for (int port = 0; port < (stereo() ? 3 : 1); ++port) io.out(port).set(0);
      return;
    }
    if (sound_.played > offset) sound_.played = offset;  // the clock has jumped
    if (sound_.played < offset) skip_to(offset);
    alignas(64) std::array<std::array<float, kStretchFrames>, 2> white;
    std::array<NoiseSource, 2> noises{};
    for (int i = 0; i < sources(); ++i) noises[i] = source(i, offset + frames, white[i]);
    play_noises(*mix_, offset, std::span(noises).first(sources()),
                has_mono_ ? io.out(0).write() : nullptr, stereo() ? io.out(1).write() : nullptr,
                stereo() ? io.out(2).write() : nullptr);
    sound_.played += frames;
  }

  void adopt_state(const Node& old) noexcept override {
    const auto& other = static_cast<const NoisyImpacts&>(old);
    continue_particles(other);
    pool_.continue_from(other.pool_);
    sound_ = other.sound_;
  }

  std::shared_ptr<const Design> design_;
  AtomPool<NoiseAtom> pool_;
  bool has_mono_;
  float white_level_;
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
