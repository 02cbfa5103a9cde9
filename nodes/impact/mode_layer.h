// One ringing copy of a resonator bank's modes, with the values that one hit drew for them.
#pragma once

#include <cstddef>
#include <vector>

#include "base/random.h"
#include "graph/node/signal.h"
#include "nodes/dsp/synthesis/mode_kernels.h"
#include "nodes/impact/mode_set.h"

namespace thrum {

// Nothing but the constructor and copying allocates.
class ModeLayer {
 public:
  struct Controls {
    float pitch = 1;
    float stretch = 1;
    float damping = 1;
    float onset_seconds = 0;
    int kept = 0;  // the most audible modes; the others fade out

    bool operator==(const Controls&) const = default;
  };

  // Each is the largest share by which a draw may differ from the table.
  struct Spreads {
    float freq = 0;
    float decay = 0;
    float gain = 0;
    float level = 0;
  };

  // `set` must outlive the layer and its copies.
  ModeLayer(const ModeSet& set, double rate);
  static std::size_t bytes(std::size_t modes);

  const Controls& controls() const { return controls_; }
  void set_controls(const Controls& controls);
  void draw(const Spreads& spreads, Random& random);
  // Whether the frequencies or decays are drawn ones.
  bool detuned() const { return detuned_; }

  bool ringing() const;
  float power() const;
  void reset();

  // Lists the groups that have work to do from `into`, and returns the list's end. With `fed`,
  // that includes all that take input.
  ModeGroup** gather(ModeGroup** into, bool fed);
  // Call at each multiple of ModeGroup::kDriftFrames on the sample clock.
  void tick(Detail detail);

  // Takes over the ringing of `other`, which falls silent.
  void absorb(ModeLayer& other);
  // For live edits: the controls of `old`, and then the draws and ringing of one mode at a time.
  void continue_from(const ModeLayer& old);
  void continue_mode(int mode, const ModeLayer& old, int old_mode);

 private:
  struct Draw {
    float freq = 1;
    float decay = 1;
    float gain = 1;
  };

  struct Status {
    bool awake = false;
    bool takes_input = false;
    bool fed = false;      // since the last tick
    bool dropped = false;  // for being faint, until the next tuning
  };

  void tune();

  const ModeSet* set_;
  double rate_;
  std::vector<ModeGroup> groups_;
  std::vector<Status> status_;
  std::vector<Draw> draws_;
  Controls controls_;
  float peak_power_ = 0;
  bool detuned_ = false;
  bool stale_ = true;
};

}  // namespace thrum
