// Each target parses its input, checks what the parser promises, and plays the result briefly.
#include "targets.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include "analysis/compare/npy.h"
#include "analysis/study/analyze/answers.h"
#include "base/audio/tensors.h"
#include "graph/engine/instance.h"
#include "graph/patch/formula.h"
#include "graph/patch/patch.h"
#include "nodes/registry.h"
#include "nodes/texture/grain_table.h"
#include "runtime/score/score.h"

namespace thrum::fuzz {
namespace {

constexpr int kFrames = 300;
constexpr std::size_t kMaxNodesPlayed = 200;

void require(bool kept, const char* promise) {
  if (!kept) throw std::logic_error(promise);
}

// The one file that the patch can name is "file".
std::shared_ptr<const Program> compile(std::string_view text, std::string_view file = "",
                                       std::vector<std::string> settings = {}) {
  const FileReader read = [file](const std::string& path) {
    if (path != "file") throw Error("there is no such file");
    return std::string(file);
  };
  return compile_text(text, "patch", builtin_nodes(),
                      {.settings = std::move(settings), .read = read});
}

void play(const std::shared_ptr<const Program>& program) {
  if (program->node_count > kMaxNodesPlayed) return;
  const std::vector<float> steady(kFrames, 0.5F);
  const std::vector<const float*> in(program->inputs.size(), steady.data());
  std::vector<float> samples(program->outputs.size() * kFrames);
  std::vector<float*> out;
  for (std::size_t at = 0; at < samples.size(); at += kFrames) out.push_back(&samples[at]);
  Instance(program).process(in, out, kFrames, default_score(program->inputs).events);
  require(std::ranges::all_of(samples, [](float x) { return std::isfinite(x); }),
          "what a patch plays is finite");
}

void formula(std::string_view bytes) {
  const std::string text(bytes);
  int depth = 0;
  for (const Term& term : parse_formula({.kind = Yaml::Kind::kScalar, .text = text})) {
    depth += 1 - arity(term.op);
    require(depth > 0 && term.offset < text.size(), "each operator has its operands and its place");
  }
  require(depth == 1, "a formula has one value");
  play(compile(R"(thrum: 1
inputs: {x: {default: 2}, hit: {type: trigger}, mic: {type: audio}}
nodes: {both: {type: pan, in: mic}, it: {type: filter}}
outputs: {out: it, left: both.left, idle: hit})",
               "", {"it.in=" + text}));
}

// What follows a line of "=====" is a second file.
void patch(std::string_view bytes) {
  constexpr std::string_view kDivider = "\n=====\n";
  const std::size_t end = bytes.find(kDivider);
  const bool has_file = end != std::string_view::npos;
  play(compile(bytes.substr(0, end), has_file ? bytes.substr(end + kDivider.size()) : ""));
}

void check_score(std::string_view bytes, const std::string& path) {
  constexpr double kRate = 48000;
  static const std::vector<Input> inputs = parse_patch(R"(thrum: 1
inputs:
  hit: {type: trigger}
  snare: {type: trigger, note: 38}
  size: {default: 1, min: 0.25, max: 4, cc: 74}
  pitch: {default: 440 Hz, midi: freq}
  held: {midi: gate}
  wood: {type: choice, options: [oak, pine], cc: 20}
  mic: {type: audio}
outputs: {out: 0})",
                                                       "patch")
                                               .inputs;
  std::int64_t frame = 0;
  for (const Event& event : parse_score(bytes, path, inputs, kRate).events) {
    require(event.frame >= frame && event.frame <= kMaxRenderSeconds * kRate,
            "events are sorted, and within the longest render");
    require(event.input >= 0 && event.input < std::ssize(inputs) && std::isfinite(event.value),
            "an event gives an input a finite value");
    frame = event.frame;
  }
}

void score(std::string_view bytes) { check_score(bytes, "score.csv"); }

void midi(std::string_view bytes) { check_score(bytes, "score.mid"); }

void tensors(std::string_view bytes) {
  const TensorFile file = decode_tensors(bytes, "file");
  const std::string encoded = encode_tensors(file);
  require(encode_tensors(decode_tensors(encoded, "file")) == encoded, "tensors survive rewriting");
  const auto play_as = [&](const std::string& type) {
    play(compile("{thrum: 1, nodes: {it: {type: " + type + ", file: file}}, outputs: {out: it}}",
                 bytes));
  };
  if (file.tensors.contains("freq_hz")) play_as("sms");
  if (file.tensors.contains("gram")) play_as("dictionary_player");
  if (file.tensors.contains("neighbours")) decode_grain_table(bytes, "file");
}

void npy(std::string_view bytes) {
  const Vectors table = decode_npy(bytes, "file");
  require(!table.values.empty() && table.values.size() <= bytes.size(),
          "a table has values, and no more than its file has bytes");
}

void design(std::string_view bytes) {
  for (const study::Group& group : study::parse_design(bytes, "study").groups) {
    require(!group.sounds.empty() && group.sequence.hits > 0, "each group has something to play");
  }
}

void answers(std::string_view bytes) {
  study::Key key{.id = "key",
                 .stimuli = {{.token = "a", .series = 0}, {.token = "b", .series = 0}}};
  key.design.scales.emplace_back();
  key.design.questions.emplace_back().options = {"yes", "no"};
  const study::Listener listener = study::parse_answers(bytes, "answers", {&key, 1});
  require(listener.judgements.size() == key.stimuli.size(), "each clip is judged once");
  for (const study::Judgement& judgement : listener.judgements) {
    require(judgement.values.at(0) >= 0 && judgement.values[0] <= 100, "a rating is on its scale");
  }
}

constexpr std::array<Target, 8> kTargets{{{"formula", formula},
                                          {"patch", patch},
                                          {"score", score},
                                          {"midi", midi},
                                          {"tensors", tensors},
                                          {"npy", npy},
                                          {"study", design},
                                          {"answers", answers}}};

}  // namespace

std::span<const Target> targets() { return kTargets; }

}  // namespace thrum::fuzz
