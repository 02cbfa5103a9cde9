// The particle generator that the three kinds of impact share: when each impact falls, and how
// loud, high, long and far to the side it is.
#pragma once

#include <array>
#include <vector>

#include "graph/node/node_type.h"
#include "graph/node/setup.h"
#include "nodes/dsp/synthesis/atom_kernels.h"

namespace thrum {

static_assert(kStretchFrames == kMaxFrames);

// Every impact node starts with these parameters; its own follow from kOwn.
namespace particle {
enum {
  kRate,
  kTrigger,
  kCount,
  kBurst,
  kGain,
  kGainRange,
  kGainSkew,
  kPitch,
  kPitchRange,
  kStretch,
  kDecayRange,
  kDistribution,
  kGainTilt,
  kDecayTilt,
  kAttack,
  kPosition,
  kWidth,
  kVoices,
  kOwn
};
}  // namespace particle

ParamList particle_params();
std::vector<Port> particle_outputs();

// The rate of decay, in nepers, over a time in which the level falls 60 dB.
inline constexpr double kNepersPerDecay = 6.907755278982137;
// At full detail, an atom plays until it has fallen 72 dB.
inline constexpr double kDecaysPerLife = 1.2;

struct Impact {
  int frame = 0;   // of the block
  int offset = 0;  // the same frame, counted in its stretch
  double age = 0;  // at that frame, in frames: impacts fall between samples
  double gain = 0;
  double pitch = 1;
  double stretch = 1;
  double decays = kDecaysPerLife;  // its life
  float attack_slope = 0;
  float left = 0;
  float right = 0;
  Random random{0};  // for whatever else the atom draws
};

// A value within `range` times either way of 1, evenly in octaves.
double draw_factor(Random& random, double range);

// Atoms are rendered to the end of the stretch of kMaxFrames as soon as they are known, and leave
// only between stretches. So neither the sound nor its cost depends on the host's blocks.
class ParticleNode : public Node {
 public:
  explicit ParticleNode(const Setup& setup);

  void process(const Ports& io, Block block) noexcept override;
  void reset() noexcept final;
  SteadyValue steady_value(std::span<const SteadyValue> in) const final;
  double gap_seconds() const noexcept final;

 protected:
  double rate() const { return rate_; }
  bool stereo() const { return stereo_; }
  void continue_particles(const ParticleNode& old) noexcept { state_ = old.state_; }

 private:
  struct Burst {
    Random random{0};
    double due = 0;          // on State::now
    double mean_frames = 0;  // of an impact's delay
    float velocity = 0;
    int remaining = 0;
  };

  struct State {
    bool started = false;
    Random steady{0};
    // The integral of the rate that is left until the next impact. It is in fixed point, so that
    // whole blocks can be skipped with no change in rounding.
    std::int64_t hazard = 0;
    double now = 0;  // in frames; it stands still while nothing is due
    double next_due = 0;
    int burst_count = 0;
    std::array<Burst, 64> bursts{};
  };

  virtual void clear() noexcept = 0;
  virtual void begin_stretch() noexcept = 0;
  virtual void add(const Ports& io, Impact& impact) noexcept = 0;
  virtual void emit(const Ports& io, int offset, int frames) noexcept = 0;

  void scatter(const Ports& io, Block block);
  void start_burst(const Ports& io, int frame);
  void play_bursts(const Ports& io, Block block, int frame);
  void start_impact(const Ports& io, Block block, int frame, double age, float velocity,
                    Random& source);

  double rate_;
  bool stereo_;
  State state_;
};

// Up to a fixed number of atoms, each with an `age` and a `life`.
template <class Atom>
class AtomPool {
 public:
  explicit AtomPool(const Setup& setup) {
    const int voices = setup.integer(particle::kVoices);
    setup.claim_memory(voices * sizeof(Atom));
    atoms_.resize(voices);
  }

  std::span<Atom> playing() { return {atoms_.data(), count_}; }
  std::size_t room() const { return atoms_.size() - count_; }
  void clear() { count_ = 0; }
  // There must be room.
  Atom& add() { return atoms_[count_++]; }

  void drop_finished() {
    for (std::size_t i = count_; i-- > 0;) {
      if (atoms_[i].age >= atoms_[i].life) atoms_[i] = atoms_[--count_];
    }
  }

  void continue_from(const AtomPool& old) {
    count_ = std::min(old.count_, atoms_.size());
    std::copy_n(old.atoms_.begin(), count_, atoms_.begin());
  }

 private:
  std::vector<Atom> atoms_;
  std::size_t count_ = 0;
};

}  // namespace thrum
