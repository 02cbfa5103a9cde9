// One class, Transfer, walks the model for both the writer and the reader, so the two cannot
// disagree, and both check every number's range.
#include "nodes/gesture/model.h"

#include <fmt/core.h>

#include <cmath>

#include "nodes/common/golomb.h"

namespace thrum::gesture {
namespace {

constexpr std::string_view kMagic = "thrum gesture ";
constexpr std::string_view kVersion = "1\n";
constexpr int kMaxTakes = 1024;
constexpr int kMaxItems = 1 << 20;
// What the file counts in.
constexpr double kPitchStep = 1.0 / 4800;
constexpr double kLevelStep = 0.5;
constexpr double kPhaseStep = 1.0 / 32;
constexpr double kSpreadStep = 0.001;
constexpr int kMaxOctaves = 15;
// A rise of this much is an attack.
constexpr int kAttackDb = 6;
constexpr int kLongestLeadTicks = 8;  // by which an attack comes before its step

void check(std::int64_t value, std::int64_t min, std::int64_t max) {
  if (value >= min && value <= max) return;
  throw Error(fmt::format("it holds {} where a number from {} to {} belongs", value, min, max));
}

struct Writer {
  void number(GolombContext& context, int value, int min, int max) {
    check(value, min, max);
    codes.put(context, value - min);
  }
  void change(GolombContext& context, int value, int from, int min, int max) {
    check(value, min, max);
    codes.put_signed(context, value - from);
  }
  static int max_count() { return kMaxItems; }

  GolombWriter codes;
};

struct Reader {
  void number(GolombContext& context, int& value, int min, int max) {
    store(std::int64_t{min} + codes.get(context), value, min, max);
  }
  void change(GolombContext& context, int& value, int from, int min, int max) {
    store(std::int64_t{from} + codes.get_signed(context), value, min, max);
  }
  static void store(std::int64_t read, int& value, int min, int max) {
    check(read, min, max);
    value = static_cast<int>(read);
  }
  int max_count() const {
    return static_cast<int>(std::min<std::size_t>(kMaxItems, codes.bits_left()));
  }

  GolombReader codes;
};

// Steps are joined by ramps that lie evenly about their borders, which keeps their energies.
Curve envelope_of(const Layer& layer, int cell_ticks) {
  const std::vector<Step>& steps = layer.steps;
  const auto amplitude = [](const Step& step) {
    return step.level_db == kSilentDb ? 0 : static_cast<float>(std::pow(10, step.level_db / 20.0));
  };
  Curve curve{{0, 0}};
  const auto add = [&](int tick, float value) {
    if (tick > curve.back().tick) curve.push_back({tick, value});
  };
  add(std::min(2 * layer.attack_ticks, steps[0].cells * cell_ticks / 2), amplitude(steps[0]));
  int tick = 0;
  for (std::size_t i = 0; i + 1 < steps.size(); ++i) {
    const Step& before = steps[i];
    const Step& after = steps[i + 1];
    tick += before.cells * cell_ticks;
    const int rise_db = after.level_db - before.level_db;
    const bool is_abrupt = rise_db >= kAttackDb || rise_db <= -4 * kAttackDb;
    const int most = std::min(before.cells, after.cells) * cell_ticks / 2;
    const int reach = is_abrupt ? std::min(most, layer.attack_ticks) : most;
    add(tick - (rise_db >= kAttackDb ? std::min(reach, kLongestLeadTicks) : reach),
        amplitude(before));
    add(tick + reach, amplitude(after));
  }
  add(tick + steps.back().cells * cell_ticks, amplitude(steps.back()));
  return curve;
}

template <class Coder>
class Transfer {
 public:
  explicit Transfer(Coder& coder) : coder_(coder) {}

  void model(Model& model) {
    resize(other_, model.takes, 1, kMaxTakes);
    for (Take& each : model.takes) take(each);
    if (flag(model.room.has_value())) take(model.room ? *model.room : model.room.emplace());
    model.is_run = flag(model.is_run);
    events(model);
    resize(other_, model.joins, 0);
    const int ticks = model.takes[0].ticks;
    int from = 0;
    for (Join& join : model.joins) {
      coder_.number(times_, join.from, from, ticks);
      coder_.number(lengths_, join.to, 0, ticks - 1);
      from = join.from;
    }
    Spread& spread = model.spread;
    for (float* octaves : {&spread.length_octaves, &spread.warp_octaves, &spread.pitch_octaves,
                           &spread.contour_octaves, &spread.interval_octaves}) {
      real(other_, *octaves, kSpreadStep, 0, 0, 1);
    }
    real(other_, spread.colour_db, kSpreadStep, 0, 0, 12);
  }

 private:
  template <class List>
  void resize(GolombContext& context, List& list, int min, int max = kMaxItems) {
    int count = static_cast<int>(list.size());
    coder_.number(context, count, min, std::min(max, coder_.max_count()));
    list.resize(count);
  }

  bool flag(bool value) {
    int number = value ? 1 : 0;
    coder_.number(flags_, number, 0, 1);
    return number == 1;
  }

  // As a change from `from`, in whole steps.
  void real(GolombContext& context, float& value, double step, float from, double min, double max) {
    const auto steps = [&](double x) { return static_cast<int>(std::lround(x / step)); };
    int count = steps(value);
    coder_.change(context, count, steps(from), steps(min), steps(max));
    value = static_cast<float>(count * step);
  }

  void take(Take& take) {
    coder_.number(lengths_, take.ticks, 1, ticks_left_);
    ticks_left_ -= take.ticks;
    for (std::size_t i = 0; i < kLayers.size(); ++i) layer(take.layers[i], kLayers[i], take);
    resize(other_, take.tones, 0);
    int start = 0;
    for (Tone& each : take.tones) start = tone(each, start, take.ticks);
  }

  void layer(Layer& layer, const LayerShape& shape, const Take& take) {
    resize(other_, layer.steps, 1);
    int cells_left = take.ticks / shape.cell_ticks + 1;
    int level_db = kSilentDb / 2;
    for (Step& step : layer.steps) {
      coder_.number(step_cells_, step.cells, 1, cells_left);
      coder_.change(step_levels_, step.level_db, level_db, kSilentDb, kLoudestDb);
      cells_left -= step.cells;
      level_db = step.level_db;
    }
    coder_.number(other_, layer.attack_ticks, 1, kMaxTicks);
    layer.envelope = envelope_of(layer, shape.cell_ticks);
    coder_.number(flags_, layer.window, shape.min_window, kWindows - 1);
    const int frames = take.frames(layer.window);
    layer.spectrum.assign(static_cast<std::size_t>(frames) * shape.bands, 0);
    std::size_t next = 0;
    tiling(layer, shape.bands, {0, frames, 0, shape.bands}, next);
  }

  // A leaf's level is a change from that of the frame before, or at first of the band below.
  void tiling(Layer& layer, int bands, const Tile& tile, std::size_t& next) {
    if (next == layer.tiling.size()) layer.tiling.emplace_back();
    Tiling& node = layer.tiling[next++];
    int split = static_cast<int>(node.split);
    coder_.number(splits_, split, 0, 2);
    node.split = static_cast<Tiling::Split>(split);
    if (node.split != Tiling::Split::kNone) {
      const bool in_time = node.split == Tiling::Split::kTime;
      check(in_time ? tile.frames : tile.bands, 2, kMaxTicks);
      for (const Tile& half : in_time ? tile.halves_in_time() : tile.halves_in_frequency()) {
        tiling(layer, bands, half, next);
      }
      return;
    }
    std::int8_t* corner = &layer.spectrum[static_cast<std::size_t>(tile.frame) * bands + tile.band];
    const int from = tile.frame > 0  ? corner[tile.bands / 2 - bands]
                     : tile.band > 0 ? corner[-1]
                                     : 0;
    coder_.change(tile_levels_, node.level_db, from, kSilentDb, kLoudestDb);
    for (int frame = 0; frame < tile.frames; ++frame) {
      std::fill_n(corner + static_cast<std::ptrdiff_t>(frame) * bands, tile.bands, node.level_db);
    }
  }

  struct CurveKind {
    double step;
    double min;
    double max;
    float last_start = 0;  // the first value of the last such curve
    GolombContext counts{};
    GolombContext first_values{};
    GolombContext spans{};
    GolombContext values{};
  };

  void curve(Curve& curve, CurveKind& kind, int earliest, int latest) {
    resize(kind.counts, curve, 2);
    coder_.number(times_, curve[0].tick, earliest, latest);
    real(kind.first_values, curve[0].value, kind.step, kind.last_start, kind.min, kind.max);
    kind.last_start = curve[0].value;
    for (std::size_t i = 1; i < curve.size(); ++i) {
      coder_.number(kind.spans, curve[i].tick, curve[i - 1].tick + 1, latest);
      real(kind.values, curve[i].value, kind.step, curve[i - 1].value, kind.min, kind.max);
    }
  }

  // Returns its start.
  int tone(Tone& tone, int earliest, int latest) {
    curve(tone.pitch, pitches_, earliest, latest);
    resize(harmonics_, tone.harmonics, 1, kMaxHarmonic);
    int number = 0;
    for (Harmonic& harmonic : tone.harmonics) {
      coder_.number(harmonics_, harmonic.number, number + 1, kMaxHarmonic);
      real(phases_, harmonic.phase, kPhaseStep, 0, -1, 1);
      curve(harmonic.level_db, levels_, tone.pitch.front().tick, tone.pitch.back().tick);
      number = harmonic.number;
    }
    return tone.pitch[0].tick;
  }

  void events(Model& model) {
    resize(other_, model.events, 1);
    const int last = static_cast<int>(model.events.size()) - 1;
    coder_.number(other_, model.typical, 0, last);
    int earliest = 0;
    for (Event& event : model.events) {
      coder_.number(other_, event.take, 0, model.is_run ? 0 : std::ssize(model.takes) - 1);
      const int ticks = model.takes[event.take].ticks;
      coder_.number(times_, event.start, earliest, ticks - 1);
      coder_.number(lengths_, event.end, event.start + 1, ticks);
      coder_.change(step_levels_, event.level_db, 0, kSilentDb, kLoudestDb);
      event.plays_alone = flag(event.plays_alone);
      resize(harmonics_, event.substitutes, 0, last);
      for (int& other : event.substitutes) coder_.number(other_, other, 0, last);
      if (model.is_run) earliest = event.end;
    }
    check(model.events[model.typical].plays_alone ? 1 : 0, 1, 1);
  }

  Coder& coder_;
  int ticks_left_ = kMaxTicks;
  GolombContext flags_;
  GolombContext times_;
  GolombContext lengths_;
  GolombContext step_cells_;
  GolombContext step_levels_;
  GolombContext splits_;
  GolombContext tile_levels_;
  GolombContext harmonics_;
  GolombContext phases_;
  GolombContext other_;
  CurveKind pitches_{kPitchStep, 0, kMaxOctaves};
  CurveKind levels_{kLevelStep, kSilentDb, kLoudestDb};
};

}  // namespace

int window_frames(int window, double rate) {
  return 1 << std::lround(std::log2(2 * hop_ticks(window) * rate / kTickRate));
}

std::string encode(Model model) {
  Writer writer;
  Transfer(writer).model(model);
  return std::string(kMagic).append(kVersion) + std::move(writer.codes).finish();
}

Model decode(std::string_view bytes, const std::string& path) {
  try {
    if (!bytes.starts_with(kMagic)) throw Error("'thrum fit gesture' did not write it");
    bytes.remove_prefix(kMagic.size());
    if (!bytes.starts_with(kVersion)) throw Error("it needs a newer Thrum");
    Reader reader{GolombReader(bytes.substr(kVersion.size()))};
    Model model;
    Transfer(reader).model(model);
    if (reader.codes.bits_left() >= 8) throw Error("it goes on past its end");
    return model;
  } catch (const Error& error) {
    throw Error(fmt::format("cannot read '{}' as a gesture: {}", path, error.cause()));
  }
}

}  // namespace thrum::gesture
