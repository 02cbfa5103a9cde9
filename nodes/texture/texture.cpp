// texture: plays the sound that `thrum fit texture` synthesised from statistics, without end, by
// joining segments of it where their levels match.
#include <algorithm>

#include "nodes/texture/joins.h"
#include "nodes/texture/splicer.h"

namespace thrum {
namespace {

enum { kStatistics = Splicer::kParamCount, kStretch, kDetune };

constexpr double kCellSeconds = 0.04;  // also the length of a crossfade
constexpr int kMinCells = 16;
constexpr int kContextCells = 6;
constexpr int kExitsTried = 3;

int cell_frames_of(const SpliceSource& source) {
  return static_cast<int>(std::min(kCellSeconds * source.rate, 1.0 * source.frames() / kMinCells));
}

class Texture final : public BufferedNode<Texture> {
 public:
  explicit Texture(const Setup& setup)
      : splicer_(setup),
        cell_frames_(cell_frames_of(splicer_.source())),
        joins_(setup.shared<JoinMap>(setup.paths(Splicer::kFile)[0], [&] { return map_joins(); })),
        history_(joins_->cells()) {
    setup.claim_memory(history_.cells() * sizeof(std::int64_t));
    for (const std::string& path : setup.paths(kStatistics)) {
      setup.locate_errors(kStatistics, [&] { return setup.read_file(path); });
    }
  }

  void process(const Ports& io, Block block) noexcept override {
    splicer_.process(io, block, [&](int frame) {
      return next_segment(io.in(kStretch)[frame], io.in(kDetune)[frame]);
    });
  }

  void reset() noexcept override {
    splicer_.reset();
    history_.clear();
  }

  void continue_from(const Texture& old) noexcept {
    splicer_.continue_from(old.splicer_);
    history_.copy(old.history_);
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    return quiet_if(in[Splicer::kGain] == 0.0F);
  }

 private:
  JoinMap map_joins() const {
    const SpliceSource& source = splicer_.source();
    return {band_powers(source.mono, source.rate, cell_frames_, cell_frames_), kContextCells};
  }

  SpliceSegment next_segment(double seconds, double detune) {
    // The last cell is played only while it fades.
    const int last = joins_->cells() - 1;
    const int run = std::clamp<int>(seconds * splicer_.source().rate / cell_frames_, 2, last / 2);
    const int limit = last - run / 2;
    const int from = static_cast<int>(splicer_.end() / cell_frames_);
    const JoinMap::Choice choice{.first = 0, .limit = limit, .run = run, .may_stay = from < limit};
    const int first =
        splicer_.started() ? joins_->draw(from, choice, history_, random()) : random().below(limit);
    const int exit = steadiest_exit(first, run, last);
    for (int cell = first; cell < exit; ++cell) history_.play(cell);
    const std::int64_t start = std::int64_t{first} * cell_frames_;
    return {.start = start,
            .frames = std::int64_t{exit - first} * cell_frames_,
            .fade = cell_frames_,
            .coherence = splicer_.source().coherence(splicer_.end(), start, cell_frames_),
            .speed = 1 + detune * random().bipolar()};
  }

  // A crossfade would blunt a crack or a drop that it fell on.
  int steadiest_exit(int first, int run, int last) {
    int best = -1;
    for (int i = 0; i < kExitsTried; ++i) {
      const int exit = std::min(last, first + run / 2 + random().below(run + 1));
      if (best < 0 || joins_->transience(exit) < joins_->transience(best)) best = exit;
    }
    return best;
  }

  Splicer splicer_;
  int cell_frames_;
  std::shared_ptr<const JoinMap> joins_;
  PlayHistory history_;
};

}  // namespace

NodeType texture_type() {
  ParamList params = Splicer::params(
      "The sound to draw on: what `thrum fit texture` synthesised, or any steady recording.");
  params.add({{kStatistics,
               Param::file(
                   "statistics", 1,
                   "What `thrum resynthesize` makes `file` from. It is not played; naming it keeps "
                   "it with the patch.")},
              {kStretch, Param::signal("stretch", Unit::kSeconds, 0.8, {0.1, 30},
                                       "The mean time between joins.")},
              {kDetune, Param::signal("detune", Unit::kNone, 0.02, {0, Splicer::kMaxDetune},
                                      "Each segment plays up to this fraction faster or slower, so "
                                      "that none repeats exactly.")}});
  return {
      .name = "texture",
      .category = "texture",
      .help =
          "Plays a statistical texture without end. Segments of its file follow at random, joined "
          "where their levels match, and every part gets an equal share of the time.",
      .params = std::move(params),
      .outputs = Splicer::outputs(),
      .example = "file: sample.wav, stretch: 100 ms, pitch: -2 st",
      .create = create_node<Texture>,
  };
}

}  // namespace thrum
