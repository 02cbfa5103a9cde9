#include "analysis/fit/gesture/gesture.h"

#include <fmt/core.h>

#include <filesystem>

#include "analysis/fit/brightness.h"
#include "analysis/fit/gesture/noise.h"
#include "analysis/fit/gesture/plan.h"
#include "analysis/fit/gesture/tones.h"
#include "analysis/measure/series.h"
#include "base/audio/levels.h"
#include "base/text.h"
#include "base/yaml/yaml_text.h"

namespace thrum {
namespace {

using namespace gesture;

// What a model may take: about a third of what a good lossy codec would.
constexpr double kBytesPerSecond = 4200;
constexpr double kBytesPerTake = 600;
constexpr int kMaxAttempts = 7;

// How takes of one source differ. With the chance of the noise itself, kColourDb gives the 2.7 dB
// by which recorded takes' bands differ.
constexpr float kLengthOctaves = 0.11;
constexpr float kWarpOctaves = 0.12;
constexpr float kColourDb = 1.8;
constexpr double kNoisePitchOctaves = 0.04;
constexpr double kSteadyPitchOctaves = 0.015;
// What glides in the recording strays by these shares of its glide, up to a limit.
constexpr double kPitchShare = 0.3;
constexpr double kContourShare = 0.2;
constexpr double kMaxGlideOctaves = 0.15;
// A machine keeps its pace.
constexpr float kLoopShare = 0.25;

struct Analysis {
  std::vector<Trace> traces;
  NoiseAnalysis noise;
};

// How far the tones move about their own pitches, by energy.
double glide_octaves(std::span<const Analysis> analyses) {
  double total = 0;
  double energy = 1e-30;
  for (const Analysis& analysis : analyses) {
    for (const Trace& trace : analysis.traces) {
      std::array<double, 3> moments{1e-30, 0, 0};
      for (const Trace::Harmonic& harmonic : trace.harmonics) {
        for (std::size_t i = 0; i < harmonic.amplitudes.size(); ++i) {
          const std::size_t frame = harmonic.first_frame + i;
          const double seconds = trace.seconds[frame] - trace.seconds[frame > 0 ? frame - 1 : 0];
          const double weight = seconds * harmonic.amplitudes[i] * harmonic.amplitudes[i];
          const double octaves = std::log2(trace.freqs_hz[frame] / trace.freqs_hz[0]);
          moments = {moments[0] + weight, moments[1] + weight * octaves,
                     moments[2] + weight * octaves * octaves};
        }
      }
      total += std::sqrt(std::max(0.0, moments[0] * moments[2] - moments[1] * moments[1]));
      energy += moments[0];
    }
  }
  return std::min(kMaxGlideOctaves, total / energy);
}

// Several events differ as they were recorded, and need less from the draws.
void set_spread(Plan& plan, double tonal_share, double glide) {
  const auto events = std::ranges::count(plan.model.events, true, &Event::plays_alone);
  const auto share = static_cast<float>(
      plan.shape == Shape::kTexture ? kLoopShare : std::max(0.5, std::pow(events, -0.3)));
  Spread& spread = plan.model.spread;
  spread.length_octaves = share * kLengthOctaves;
  spread.warp_octaves = share * kWarpOctaves;
  spread.colour_db = share * kColourDb;
  spread.pitch_octaves = std::lerp(share * kNoisePitchOctaves,
                                   kSteadyPitchOctaves + share * kPitchShare * glide, tonal_share);
  spread.contour_octaves = share * kContourShare * glide * tonal_share;
}

// As fine as its size allows.
std::string encode_within(double max_bytes, std::span<const Analysis> analyses, Model& model,
                          const std::function<void()>& poll) {
  double coarseness = 1;
  for (int attempt = 1;; ++attempt) {
    for (std::size_t i = 0; i < analyses.size(); ++i) {
      poll();
      Take& take = model.takes[i];
      take.layers = analyses[i].noise.fit(coarseness);
      take.tones = simplify_tones(analyses[i].traces, take.ticks, coarseness);
    }
    std::string bytes = encode(model);
    if (bytes.size() <= max_bytes || attempt == kMaxAttempts) return bytes;
    coarseness *= std::clamp(std::pow(bytes.size() / max_bytes, 1.5), 1.15, 2.0);
  }
}

std::string patch_text(const Plan& plan, const std::string& name, const std::string& source,
                       const std::string& file) {
  const bool loops = plan.shape == Shape::kTexture;
  const bool is_run = plan.shape == Shape::kRun;
  PatchWriter patch(name, "Noise and tones fitted to " + source);
  if (loops) {
    patch.number("level", 1, {0, 2}, "1 is the level of the recording");
    patch.number("speed", 1, {0.25, 4}, "The pace of its pulses and glides");
    patch.number("variation", 1, {0, 3}, "How far it strays from the recording");
  } else {
    add_hit_inputs(patch, is_run ? "Plays one event" : "Plays it");
    if (is_run)
      patch.input("play", {{"type", "trigger"}, {"default", "0"}},
                  "Plays a run like the recorded one");
    patch.number("length", 1, {0.25, 4}, "Stretches time and leaves the pitch");
  }
  patch.number("pitch", 1, {0.25, 4}, "Moves the pitch and leaves the time");
  if (plan.room) patch.number("room", 1, {0, 2}, "The background's level during a run");
  patch.node("sound", "gesture",
             {{"file", yaml_scalar(file)},
              {"loop", loops ? "true" : ""},
              {"trigger", loops ? "" : "hit"},
              {"play", is_run ? "play" : ""},
              {"variation", "variation"},
              {"length", loops ? "1 / speed" : "length"},
              {"pitch", "pitch"},
              {"room", plan.room ? "room" : ""},
              {"gain", (loops ? "level * " : "") + with_digits(plan.gain, 3)}});
  finish_with_brightness(patch, "sound", false, plan.sounds[0], plan.rate);
  return patch.text();
}

std::string describe(const Plan& plan) {
  const std::vector<Event>& events = plan.model.events;
  if (plan.shape == Shape::kTexture) {
    return fmt::format("it plays without end, through {}", plural(plan.model.joins.size(), "join"));
  }
  if (plan.shape == Shape::kOneShot)
    return "each hit varies " +
           (events.size() == 1 ? "the recording" : "one of " + plural(events.size(), "take"));
  return fmt::format("`hit` plays one of {}, and `play` a run of all {}",
                     plural(std::ranges::count(events, true, &Event::plays_alone), "event"),
                     events.size());
}

}  // namespace

FitResult fit_gesture(std::span<const Recording> recordings, const GestureOptions& options,
                      const FitProgress& progress) {
  Plan plan = make_plan(recordings, options);
  std::vector<Analysis> analyses;
  const auto poll = [&] {
    if (progress) progress(0.8 * analyses.size() / plan.sounds.size());
  };
  double energy = 1e-30;
  double noise_energy = 0;
  double max_bytes = 0;
  for (std::size_t i = 0; i < plan.sounds.size(); ++i) {
    std::vector<float> rest = plan.sounds[i];
    std::vector<Trace> traces = extract_tones(rest, plan.rate, poll);
    analyses.push_back({std::move(traces), {rest, plan.rate, plan.model.takes[i].ticks}});
    energy += energy_of(plan.sounds[i]);
    noise_energy += energy_of(rest);
    max_bytes += options.detail * (kBytesPerTake + kBytesPerSecond * rest.size() / plan.rate);
  }
  const double tonal_share = std::max(0.0, 1 - noise_energy / energy);
  set_spread(plan, tonal_share, glide_octaves(analyses));
  if (plan.room) plan.model.room = room_take(*plan.room, 1 / plan.gain);

  const std::string file = asset_name(options.patch_path, ".gesture");
  FitResult fit;
  fit.byte_assets = {{file, encode_within(max_bytes, analyses, plan.model, poll)}};
  fit.patch = patch_text(plan, asset_name(options.patch_path, ""),
                         std::filesystem::path(recordings[0].path).filename().string() +
                             (recordings.size() > 1 ? " and others" : ""),
                         file);
  std::size_t tones = 0;
  for (const Take& take : plan.model.takes) tones += take.tones.size();
  fit.report = plan.notes;
  fit.report.push_back(fmt::format("found {} with {:.0f} % of the energy; the rest is noise",
                                   plural(tones, "tone"), 100 * tonal_share));
  fit.report.push_back(describe(plan));
  if (progress) progress(1);
  return fit;
}

}  // namespace thrum
