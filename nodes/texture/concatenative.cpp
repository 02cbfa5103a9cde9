// concatenative: walks through the grains of a recording. After each half grain it draws the next
// from those most like the one that would follow (Moffat and Reiss, "Perceptual evaluation of
// synthesized sound effects", section 3.5).
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "nodes/texture/grain_table.h"
#include "nodes/texture/joins.h"
#include "nodes/texture/splicer.h"

namespace thrum {
namespace {

enum { kGrains = Splicer::kParamCount, kContinuity };

constexpr int kHops = GrainTable::kHopsPerHalf;
// What was played a moment ago is exp(-kStaleBias) times as likely as what was played a whole
// recording ago. Without it the walk circles among a few grains that are like many others.
constexpr float kStaleBias = 8;

GrainTable load_table(const Setup& setup, const SpliceSource& source) {
  const std::string& path = setup.paths(kGrains)[0];
  GrainTable table =
      setup.locate_errors(kGrains, [&] { return decode_grain_table(setup.read_file(path), path); });
  if (table.halves() != source.frames() / table.hop - kHops + 1) {
    setup.fail(kGrains, fmt::format("'{}' was made for a recording of another length than '{}'",
                                    path, setup.paths(Splicer::kFile)[0]));
  }
  return table;
}

class Concatenative final : public BufferedNode<Concatenative> {
 public:
  explicit Concatenative(const Setup& setup)
      : splicer_(setup),
        table_(setup.shared<GrainTable>(
            fmt::format("{} {}", splicer_.source().frames(), setup.paths(kGrains)[0]),
            [&] { return load_table(setup, splicer_.source()); })),
        history_((table_->halves() - 1) / kHops + 1) {
    setup.claim_memory(history_.cells() * sizeof(std::int64_t));
  }

  void process(const Ports& io, Block block) noexcept override {
    splicer_.process(io, block, [&](int frame) { return next_half(io.in(kContinuity)[frame]); });
  }

  void reset() noexcept override {
    splicer_.reset();
    history_.clear();
    run_frames_ = 0;
  }

  void continue_from(const Concatenative& old) noexcept {
    reset();
    if (table_->hop != old.table_->hop) return;
    splicer_.continue_from(old.splicer_);
    history_.copy(old.history_);
    run_frames_ = old.run_frames_;
  }

  SteadyValue steady_value(std::span<const SteadyValue> in) const override {
    return quiet_if(in[Splicer::kGain] == 0.0F);
  }

 private:
  SpliceSegment next_half(double continuity_seconds) {
    const SpliceSource& source = splicer_.source();
    const int frames = table_->half_frames();
    const int from = splicer_.started() ? static_cast<int>(splicer_.end() / table_->hop)
                                        : random().below(table_->halves() - kHops);
    // Runs of one length would pulse.
    const bool runs_on =
        run_frames_ < continuity_seconds * source.rate * random().uniform(0.5, 2) &&
        from + kHops < table_->halves();
    const int half = runs_on ? from : draw(table_->rows[from]);
    run_frames_ = frames + (half == from ? run_frames_ : 0);
    history_.play(half / kHops);
    const std::int64_t start = std::int64_t{half} * table_->hop;
    const bool linear = table_->plain || half == from;
    return {.start = start,
            .frames = frames,
            .fade = frames,
            .coherence = linear ? 1 : source.coherence(splicer_.end(), start, frames)};
  }

  // Equation 3, over the sum of its own numerators.
  int draw(const GrainTable::Row& row) {
    std::array<double, GrainTable::kNeighbours> sums;
    double sum = 0;
    for (std::size_t i = 0; i < row.size(); ++i) {
      const float staleness = staleness_ahead(row[i].half);
      sums[i] = sum += row[i].weight * (table_->plain ? 1 : std::exp(kStaleBias * staleness));
    }
    const double drawn = sum * random().uniform();
    return row[std::upper_bound(sums.begin(), sums.end() - 1, drawn) - sums.begin()].half;
  }

  // Looking well ahead draws the walk to the quiet start of a swell that it has not played lately.
  float staleness_ahead(int half) const {
    float sum = 0;
    for (const int cells : {1, 5, 14, 30}) {
      sum += history_.staleness(std::min(half / kHops + cells, history_.cells() - 1));
    }
    return sum / 4;
  }

  Splicer splicer_;
  std::shared_ptr<const GrainTable> table_;
  PlayHistory history_;
  std::int64_t run_frames_ = 0;  // since the last join
};

}  // namespace

NodeType concatenative_type() {
  ParamList params = Splicer::params("The recording.");
  params.add(
      {{kGrains, Param::file("grains", 1, "The table that `thrum fit concatenative` made for it.")
                     .required()},
       {kContinuity,
        Param::signal("continuity", Unit::kSeconds, 0, {0, 10},
                      "About how long the recording plays on after a join. At 0 every half grain "
                      "is drawn.")}});
  return {
      .name = "concatenative",
      .category = "texture",
      .help =
          "Plays the grains of a recording without end, in a new order. Each is drawn from the ten "
          "whose start is most like the end of the last.",
      .params = std::move(params),
      .outputs = Splicer::outputs(),
      .example = "file: sample.wav, grains: grains.safetensors, continuity: 30 ms",
      .create = create_node<Concatenative>,
  };
}

}  // namespace thrum
