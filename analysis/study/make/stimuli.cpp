#include "analysis/study/make/stimuli.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cctype>
#include <cmath>
#include <memory>
#include <new>
#include <span>

#include "analysis/measure/loudness.h"
#include "base/audio/audio.h"
#include "base/audio/levels.h"
#include "base/random.h"

namespace thrum::study {
namespace {

constexpr std::size_t kMaxSamples = std::size_t{1} << 28;
constexpr double kCeilingDb = -1;

void amplify(Audio& audio, double gain_db) {
  const double gain = std::pow(10, gain_db / 20);
  for (std::vector<float>& channel : audio.channels) {
    for (float& sample : channel) sample = static_cast<float>(sample * gain);
  }
}

double peak_db(const Audio& audio) { return 20 * std::log10(peak_of(audio)); }

// Minus infinity for silence, or for less than 400 ms.
double loudness_lufs(const Audio& audio) {
  LoudnessMeter meter(audio.rate, std::vector<std::string>(audio.channels.size()), false);
  std::vector<const float*> channels(audio.channels.size());
  std::ranges::transform(audio.channels, channels.begin(), [](const auto& x) { return x.data(); });
  meter.add(channels, static_cast<int>(audio.frames()));
  return meter.lufs();
}

// The absolute gate makes loudness not quite follow gain, so a second pass corrects the first.
void bring_to(Audio& audio, double target_lufs) {
  for (int pass = 0; pass < 2; ++pass) {
    const double lufs = loudness_lufs(audio);
    if (std::isfinite(lufs)) amplify(audio, target_lufs - lufs);
  }
}

// Brings every clip to `target_lufs`, or all of them as much lower as keeps the highest peak 1 dB
// under full scale. Returns the loudness reached. No clip may be silent.
double match_loudness(std::span<Audio> clips, double target_lufs) {
  double excess_db = 0;
  for (Audio& clip : clips) {
    amplify(clip, -peak_db(clip));  // lifts a faint clip over the gate
    bring_to(clip, target_lufs);
    excess_db = std::max(excess_db, peak_db(clip) - kCeilingDb);
  }
  if (excess_db > 0) {
    for (Audio& clip : clips) bring_to(clip, target_lufs - excess_db);
  }
  return target_lufs - excess_db;
}

std::string file_name_part(const std::string& name) {
  std::string word;
  for (const char c : name) {
    const auto byte = static_cast<unsigned char>(c);
    if (word.size() >= 60 && (byte & 0xC0) != 0x80) break;  // between characters only
    word += byte >= 0x80 || std::isalnum(byte) ? c : '-';
  }
  return word;
}

void check_size(std::size_t samples, const Design& design) {
  if (samples <= kMaxSamples) return;
  throw Error(
      fmt::format("the study's clips last over {:.0f} minutes in all; use fewer or shorter ones",
                  kMaxSamples / design.rate / design.channels / 60));
}

class Layout {
 public:
  explicit Layout(const Design& design) : design_(design) { study_.key.design = design; }

  void add_round(const Group& group, int series, std::vector<Audio> clips) {
    for (std::size_t i = 0; i < clips.size(); ++i) {
      const Sound& sound = group.sounds[i];
      Stimulus stimulus{"",         series,     page_,           group.name,
                        sound.name, sound.role, sound.synthetic, group.label};
      if (design_.kind == Kind::kMushra && sound.role == Role::kReference) {
        Stimulus open = stimulus;
        open.role = Role::kOpenReference;
        add(open, clips[i]);
      }
      add(stimulus, std::move(clips[i]));
      if (!design_.side_by_side()) ++page_;
    }
    if (design_.side_by_side()) ++page_;
  }

  // Each series has a check of its own, or the page's source would show which clip all share.
  void add_checks() {
    for (int series = 0; series < design_.series; ++series) {
      const Group& host = design_.groups[series % design_.groups.size()];
      add({"", series, page_++, host.name, "Attention check", Role::kCheck, true},
          noise_burst(design_, derive_seed(design_.seed, series)));
    }
  }

  // Clips that are heard one at a time all get one length, or sizes would sort them into groups.
  void pad_to_longest() {
    std::size_t longest = 0;
    for (const Audio& clip : study_.clips) longest = std::max(longest, clip.frames());
    check_size(longest * study_.clips.size() * design_.channels, design_);
    for (Audio& clip : study_.clips) set_length(clip, longest);
  }

  RenderedStudy finish() {
    add({"", Stimulus::kUnscored, page_, "", "Level tones", Role::kLevel, true},
        level_tones(design_));
    study_.key.loudness_lufs = match_loudness(study_.clips, design_.loudness_lufs);
    return std::move(study_);
  }

 private:
  void add(Stimulus stimulus, Audio clip) {
    check_size(samples_ += clip.frames() * design_.channels, design_);
    stimulus.file = fmt::format("{:03}_{}{}{}.wav", study_.clips.size() + 1,
                                stimulus.group.empty() ? "" : file_name_part(stimulus.group) + "_",
                                file_name_part(stimulus.sound),
                                stimulus.role == Role::kOpenReference ? "_open" : "");
    study_.key.stimuli.push_back(std::move(stimulus));
    study_.clips.push_back(std::move(clip));
  }

  const Design& design_;
  RenderedStudy study_;
  int page_ = 0;
  std::size_t samples_ = 0;
};

// A hash of all that gives an answer its meaning. The title, the instructions and the screening
// rules may change within an edition.
std::string fingerprint(const RenderedStudy& study) {
  const Design& design = study.key.design;
  std::uint64_t hash = static_cast<std::uint64_t>(design.kind);
  const auto add = [&](const std::string& text) { hash = derive_seed(hash, text + '\n'); };
  add(fmt::format("{} {} {}", design.replay, design.pages_per_listener.value_or(0), design.rate));
  for (const Scale& scale : design.scales) {
    add(fmt::format("{}\n{}\n{}", scale.name, scale.ask, scale.highest));
    std::ranges::for_each(scale.words, add);
  }
  for (const Question& question : design.questions) {
    add(question.name + '\n' + question.ask);
    std::ranges::for_each(question.options, add);
  }
  for (const Stimulus& clip : study.key.stimuli) {
    add(fmt::format("{} {} {} {}\n{}\n{}\n{}", clip.series, clip.page, static_cast<int>(clip.role),
                    clip.synthetic, clip.group, clip.sound, clip.label));
  }
  for (const Audio& clip : study.clips) {
    for (const std::vector<float>& channel : clip.channels) {
      for (const float sample : channel)
        hash = Random(hash ^ std::bit_cast<std::uint32_t>(sample)).bits();
    }
  }
  return fmt::format("f{:016x}", hash);
}

// Refuses a study before any work is done, if its stated durations alone are too long.
void check_planned_size(const Design& design) {
  double seconds = 0;
  for (const Group& group : design.groups) {
    const Sequence& sequence = group.sequence;
    seconds += sequence.duration_seconds.value_or((sequence.hits - 1) * sequence.interval_seconds) *
               static_cast<double>(group.sounds.size()) * sequence.repeats * design.series;
  }
  check_size(static_cast<std::size_t>(seconds * design.rate) * design.channels, design);
}

}  // namespace

RenderedStudy render_study(const Design& design, const Sources& sources) {
  check_planned_size(design);
  Layout layout(design);
  for (std::size_t g = 0; g < design.groups.size(); ++g) {
    const Group& group = design.groups[g];
    const GroupClips clips(design, group, sources);
    const int scored = design.series * group.sequence.repeats;
    const int rounds = scored + (design.training ? 1 : 0);
    for (int round = 0; round < rounds; ++round) {
      sources.progress((g + 1.0 * round / rounds) / design.groups.size());
      const int series = round < scored ? round / group.sequence.repeats : Stimulus::kUnscored;
      layout.add_round(group, series, clips.render(round));
    }
  }
  if (design.attention_check) layout.add_checks();
  if (!design.side_by_side()) layout.pad_to_longest();
  RenderedStudy study = layout.finish();
  study.key.fingerprint = fingerprint(study);
  return study;
}

}  // namespace thrum::study
