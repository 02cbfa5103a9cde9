// sms: plays a model of sinusoidal tracks and noise (Serra and Smith, "Spectral modeling
// synthesis"), at any speed and pitch, and jumps between similar moments so that it never ends.
#include <algorithm>
#include <cmath>
#include <utility>

#include "graph/node/node_type.h"
#include "graph/node/signal_math.h"
#include "nodes/texture/joins.h"
#include "nodes/texture/spectral_voices.h"

namespace thrum {
namespace {

enum { kFile, kSpeed, kPitch, kFreeze, kWander, kSeek, kPosition, kSines, kNoise, kGain };

constexpr int kChunkFrames = SpectralChunk::kFrames;
constexpr double kFadeSeconds = 0.06;
constexpr double kCellSeconds = 0.045;
constexpr double kStillSpeed = 0.2;
constexpr int kContextCells = 6;
constexpr int kRunCells = 20;  // how far a jump looks ahead

struct LoadedModel {
  SpectralModel model;
  int cell_frames;
  JoinMap joins;
};

std::vector<BandPowers> cell_powers(const SpectralModel& model, int cell_frames) {
  const std::vector<double> edges = band_edges(BandScale::kErb, SpectralModel::kBands,
                                               SpectralModel::kLowHz, SpectralModel::kHighHz);
  // The last frame only ends the one before it.
  std::vector<BandPowers> cells((model.frames() - 1) / cell_frames);
  for (std::size_t frame = 0; frame < cells.size() * cell_frames; ++frame) {
    BandPowers& powers = cells[frame / cell_frames];
    for (int band = 0; band < SpectralModel::kBands; ++band) {
      const float level = model.noise[frame * SpectralModel::kBands + band];
      powers[broad_band_of(edges[band])] +=
          level * level * (edges[band + 1] - edges[band]) / (kReferenceRate / 2);
    }
    for (std::size_t i = frame * model.slots; i < (frame + 1) * model.slots; ++i) {
      powers[broad_band_of(model.freqs_hz[i])] += model.amplitudes[i] * model.amplitudes[i] / 2;
    }
  }
  return cells;
}

LoadedModel load_model(const Setup& setup) {
  const std::string& path = setup.paths(kFile)[0];
  SpectralModel model = setup.locate_errors(
      kFile, [&] { return decode_spectral_model(setup.read_file(path), path); });
  const int cell_frames = std::clamp<int>(std::lround(kCellSeconds / model.hop_seconds), 1,
                                          model.frames() / SpectralModel::kMinFrames);
  JoinMap joins(cell_powers(model, cell_frames), kContextCells);
  return {std::move(model), cell_frames, std::move(joins)};
}

struct Playhead {
  double place = 0;  // in frames of the model
  TrackOscillators tracks;
};

struct SmsState {
  bool started = false;
  Playhead now;
  Playhead fading;
  double fade = 1;            // the share of the power that `now` has
  double wait = 0;            // for the next jump, in mean gaps between jumps
  double seek_position = -1;  // a position that `seek` asked for
  int cell = -1;              // the last that was marked as played
  SpectralChunk chunk;
  int unread = 0;
};

class Sms final : public BufferedNode<Sms> {
 public:
  explicit Sms(const Setup& setup)
      : rate_(setup.rate()),
        loaded_(
            setup.shared<LoadedModel>(setup.paths(kFile)[0], [&] { return load_model(setup); })),
        noise_(setup),
        history_(loaded_->joins.cells()) {
    setup.claim_memory(history_.cells() * sizeof(std::int64_t));
  }

  void process(const Ports& io, Block block) noexcept override {
    float* out = io.out().write();
    for (int frame = 0; frame < block.frames; ++frame) {
      if (io.in(kSeek)[frame] != 0) state_.seek_position = io.in(kPosition)[frame];
      if (state_.unread == 0) render_chunk(io, frame);
      out[frame] = state_.chunk.samples[kChunkFrames - state_.unread--];
    }
    scale(io.out(), io.in(kGain), block.frames);
  }

  void reset() noexcept override {
    state_ = {};
    noise_.reset();
    history_.clear();
  }

  void continue_from(const Sms& old) noexcept {
    reset();
    if (last_place() != old.last_place()) return;
    state_ = old.state_;
    noise_.continue_from(old.noise_);
    history_.copy(old.history_);
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    return quiet_if(in[kGain] == 0.0F);
  }

 private:
  double last_place() const { return loaded_->joins.cells() * loaded_->cell_frames - 1e-3; }

  void render_chunk(const Ports& io, int frame) {
    const bool frozen = io.in(kFreeze)[frame] >= 0.5F;
    advance(frozen ? 0 : io.in(kSpeed)[frame], frozen ? 0 : io.in(kWander)[frame]);
    const SpectralModel& model = loaded_->model;
    const float pitch = io.in(kPitch)[frame];
    const auto share = static_cast<float>(state_.fade);
    BandedNoise::Levels powers{};
    BandedNoise::add_powers(model, state_.now.place, share, powers);
    if (share < 1) BandedNoise::add_powers(model, state_.fading.place, 1 - share, powers);
    noise_.render(powers, pitch, io.in(kNoise)[frame], random(), state_.chunk);
    const auto add_tracks = [&](Playhead& playhead, float power) {
      playhead.tracks.add(model, playhead.place, pitch / rate_,
                          io.in(kSines)[frame] * std::sqrt(power), state_.chunk);
    };
    add_tracks(state_.now, share);
    add_tracks(state_.fading, 1 - share);
    state_.unread = kChunkFrames;
  }

  // Moves the playheads on by a chunk, and jumps if it is time to.
  void advance(double speed, double jumps_per_second) {
    const double seconds = kChunkFrames / rate_;
    const double frames_per_second = speed / loaded_->model.hop_seconds;
    for (Playhead* playhead : {&state_.now, &state_.fading}) {
      playhead->place =
          std::clamp(playhead->place + frames_per_second * seconds, 0.0, last_place());
    }
    state_.wait -= jumps_per_second * seconds;
    const double ahead = state_.now.place + frames_per_second * kFadeSeconds;
    const bool near_end = ahead < 0 || ahead > last_place();
    // A jump waits until the last one's fade has reached silence.
    if (state_.fade < 1) {
      state_.fade = std::min(1.0, state_.fade + seconds / kFadeSeconds);
    } else if (state_.seek_position >= 0) {
      jump(std::exchange(state_.seek_position, -1) * last_place());
    } else if (!state_.started) {
      jump(random().uniform() * last_place());
    } else if (near_end || state_.wait <= 0) {
      // A nearly stopped playhead must jump, or it would face the same choice for ever.
      wander(speed < 0, !near_end && std::abs(speed) > kStillSpeed);
    }
    const int cell = static_cast<int>(state_.now.place) / loaded_->cell_frames;
    if (cell != std::exchange(state_.cell, cell)) history_.play(cell);
  }

  void wander(bool backwards, bool may_stay) {
    const int cells = loaded_->joins.cells();
    const int run = std::min(kRunCells, cells / 2);
    const JoinMap::Choice choice{.first = backwards ? run : 0,
                                 .limit = backwards ? cells : cells - run,
                                 .run = backwards ? -run : run,
                                 .may_stay = may_stay};
    const int cell = loaded_->joins.draw(state_.cell, choice, history_, random());
    state_.wait = random().uniform(0.5, 1.5);
    if (cell != state_.cell) jump(state_.now.place + (cell - state_.cell) * loaded_->cell_frames);
  }

  void jump(double place) {
    state_.fading = state_.now;
    state_.now.place = std::clamp(place, 0.0, last_place());
    state_.now.tracks.restart(random());
    state_.fade = state_.started ? 0 : 1;
    state_.wait = random().uniform(0.5, 1.5);
    state_.started = true;
  }

  double rate_;
  std::shared_ptr<const LoadedModel> loaded_;
  BandedNoise noise_;
  PlayHistory history_;
  SmsState state_;
};

}  // namespace

NodeType sms_type() {
  return {
      .name = "sms",
      .category = "texture",
      .help =
          "Plays a recording's sinusoidal tracks and noise, with independent speed and pitch. It "
          "starts "
          "anywhere, and before either end it jumps to a similar moment.",
      .params =
          {{kFile, Param::file("file", 1, "The model that `thrum fit sms` wrote.").required()},
           {kSpeed,
            Param::signal(
                "speed", Unit::kNone, 1, {-8, 8},
                "The playback speed, which leaves the pitch alone. Below 0 it runs backwards.")},
           {kPitch, Param::signal("pitch", Unit::kRatio, 1, {0.125, 8},
                                  "Scales the frequencies of the tracks and of the noise.")},
           {kFreeze,
            Param::signal("freeze", Unit::kNone, 0, {0, 1},
                          "From 0.5 up it holds the moment, whatever `speed` and `wander`.")},
           {kWander, Param::signal("wander", Unit::kHertz, 1, {0, 15},
                                   "Jumps per second, each to a similar moment if there is one.")},
           {kSeek, Param::trigger("seek", "Jumps to `position`.")},
           {kPosition, Param::signal("position", Unit::kNone, 0, {0, 1},
                                     "Where `seek` goes, from the model's start to its end.")},
           {kSines, Param::signal("sines", Unit::kGain, 1, {0, 100}, "The level of the tracks.")},
           {kNoise, Param::signal("noise", Unit::kGain, 1, {0, 100}, "The level of the noise.")},
           {kGain, Param::signal("gain", Unit::kGain, 1, {-1000, 1000}, "Scales the sound.")}},
      .outputs = {{"out", "The sound."}},
      .example = "file: sms.safetensors, speed: 0.5, pitch: 3 st, wander: 2 Hz",
      .create = create_node<Sms>,
  };
}

}  // namespace thrum
