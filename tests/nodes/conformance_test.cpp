// What every registered node must do. Each test starts from the example in the node's descriptor.
#include <fmt/core.h>
#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <algorithm>
#include <cmath>
#include <mutex>
#include <numbers>

#include "base/yaml/yaml.h"
#include "nodes/dsp/resampling/resample.h"
#include "nodes/registry.h"
#include "tests/support/example_files.h"
#include "tests/support/measure.h"
#include "tests/support/play.h"
#include "tests/support/realtime.h"

namespace thrum::test {
namespace {

using Kind = Param::Kind;
using Channels = std::vector<Samples>;
using Settings = std::vector<std::string>;

// Bursts of noise below 18 kHz between exact silences: the same sound at any rate.
Samples source(double rate, double seconds) {
  Samples x = resample(white_noise(36000 * seconds), 36000, rate);
  for (std::size_t i = 0; i < x.size(); ++i) {
    const double within = std::fmod(i / rate, 0.4) / 0.25;
    x[i] *= within < 1 ? 0.3 * std::min(1.0, 8 * std::sin(std::numbers::pi * within)) : 0;
  }
  return x;
}

double difference(const Channels& a, const Channels& b) {
  double most = 0;
  for (std::size_t i = 0; i < a.size(); ++i) most = std::max(most, max_difference(a[i], b[i]));
  return most;
}

class Conformance : public testing::TestWithParam<std::string> {
 protected:
  static constexpr int kFrames = 30000;

  const NodeType& type() const { return *builtin_nodes().find(GetParam()); }

  // `copies` nodes play side by side; the outputs are those of the last.
  std::shared_ptr<const Program> compile(const Settings& settings, double rate = 48000,
                                         int copies = 1) const {
    std::string text =
        "thrum: 1\ninputs: {source: {type: audio}, wild: {type: audio}, hit: {type: trigger},\n"
        "  other: {type: trigger}, knob: {default: 0}}\nnodes:\n";
    for (int i = 1; i < copies; ++i) {
      text += fmt::format("  copy{}: {{type: {}, {}}}\n", i, type().name, type().example);
    }
    text += fmt::format("  it: {{type: {}, {}}}\noutputs:\n", type().name, type().example);
    if (copies > 1) text += "  copies: copy1." + type().outputs[0].name;
    for (int i = 2; i < copies; ++i) text += fmt::format(" + copy{}.{}", i, type().outputs[0].name);
    for (const Port& port : type().outputs) text += fmt::format("\n  {0}: it.{0}", port.name);
    return compile_text(text, "test.yaml", builtin_nodes(), {rate, settings, example_file});
  }

  static Playing score(double rate = 48000, double seconds = 1) {
    Playing how{.rate = rate, .audio = {source(rate, seconds), white_noise(rate * seconds, 7)}};
    const std::vector<std::tuple<double, std::string, float>> bar{
        {0.00, "hit", 1},      {0.07, "knob", 0.8F}, {0.11, "hit", 0.5F}, {0.13, "hit", 0.7F},
        {0.19, "other", 1},    {0.23, "knob", -1},   {0.43, "hit", 0.9F}, {0.43, "knob", 0.3F},
        {0.53, "other", 0.6F}, {0.59, "knob", 0}};
    for (int second = 0; second < seconds; ++second) {
      for (const auto& [time, input, value] : bar) {
        how.cues.push_back({std::lround((second + time) * rate), input, value});
      }
    }
    return how;
  }

  static Channels run(const std::shared_ptr<const Program>& program, const Playing& how,
                      int frames = kFrames) {
    Instance instance(program, how.seed);
    Channels result = play(instance, frames, how);
    EXPECT_EQ(instance.drain_faults(), std::vector<std::string>{});
    return result;
  }

  // The example's value for a parameter, or its default.
  std::string usual(const Param& param) const {
    const Yaml example = parse_yaml('{' + type().example + '}', "example");
    const Yaml* value = example.find(param.name);
    return value != nullptr ? value->text : fmt::format("{}", param.default_value);
  }

  // The example; then with each option and flag; with its spare triggers wired; and with all its
  // signals moved, first in steps and then smoothly.
  std::vector<Settings> variants() const {
    std::vector<Settings> all{{}};
    Settings triggers;
    Settings stepped;
    Settings moving;
    for (const Param& param : type().params) {
      const std::string set = "it." + param.name + '=';
      for (const std::string& option : param.options) all.push_back({set + option});
      if (param.kind == Kind::kFlag)
        all.push_back({set + (usual(param) == "0" ? "true" : "false")});
      if (param.kind == Kind::kTrigger && usual(param) == "0") triggers.push_back(set + "other");
      if (param.kind != Kind::kSignal) continue;
      const std::string swing =
          fmt::format("{0}({1}) + (({1}) * 0.3 + 0.001) * ", set, usual(param));
      stepped.push_back(swing + "knob");
      moving.push_back(swing + "source");
    }
    for (const Settings& settings : {triggers, stepped, moving}) {
      if (!settings.empty()) all.push_back(settings);
    }
    return all;
  }

  // Each number at each end of its range, alone and all together; and swinging between the ends
  // at random on every frame.
  std::vector<Settings> extremes() const {
    std::vector<Settings> all(3);
    for (const Param& param : type().params) {
      const std::string set = "it." + param.name + '=';
      const double low = std::max(param.range.min, -1e6);
      const double high = std::min(param.range.max, 1e6);
      if (param.kind == Kind::kAudio) all.push_back({set + "wild * 1e6"});
      if (param.kind != Kind::kSignal && param.kind != Kind::kNumber &&
          param.kind != Kind::kInteger) {
        continue;
      }
      all.push_back({set + fmt::format("{}", low)});
      all.push_back({set + fmt::format("{}", high)});
      if (param.kind != Kind::kSignal) continue;
      const std::string wild = fmt::format("{}{} + wild * {}", set, (low + high) / 2, high - low);
      all.push_back({wild});
      all[0].push_back(set + fmt::format("{}", low));
      all[1].push_back(set + fmt::format("{}", high));
      all[2].push_back(wild);
    }
    for (const Param& param : type().params) {
      for (const std::string& option : param.options) {
        all.push_back(all[2]);
        all.back().push_back("it." + param.name + '=' + option);
      }
    }
    return all;
  }
};

TEST_P(Conformance, IsDescribed) {
  EXPECT_TRUE(type().help.ends_with('.'));
  EXPECT_NE(type().category, "");
  for (const Port& port : type().outputs) EXPECT_TRUE(port.help.ends_with('.')) << port.name;
  for (const Param& param : type().params) {
    EXPECT_TRUE(param.help.ends_with('.')) << param.name;
    EXPECT_GE(param.default_value, param.range.min) << param.name;
    EXPECT_LE(param.default_value, param.range.max) << param.name;
  }
}

TEST_P(Conformance, ExampleSounds) {
  for (const Samples& channel : run(compile({}), score())) EXPECT_GT(peak(channel), 0.001);
}

TEST_P(Conformance, BlockSizesAgree) {
  for (const Settings& settings : variants()) {
    const auto program = compile(settings);
    Playing how = score();
    const Channels expected = run(program, how);
    for (const int block : {1, 64, 441, 4096, 0}) {
      how.block = block;
      EXPECT_LE(difference(run(program, how), expected), 1e-5)
          << "block " << block << testing::PrintToString(settings);
    }
  }
}

// Sound is compared in bands of two octaves, except those more than 30 dB under the whole. A
// trigger is compared by its count, and a control signal by its level.
TEST_P(Conformance, RatesAgree) {
  constexpr double kSeconds = 8;
  const auto levels = [&](double rate) {
    const Channels channels = run(compile({}, rate), score(rate, kSeconds), rate * kSeconds);
    std::vector<double> found;
    for (std::size_t port = 0; port < channels.size(); ++port) {
      const Samples& x = channels[port];
      if (type().outputs[port].is_trigger) {
        found.push_back(decibels(std::ranges::count_if(x, [](float v) { return v != 0; })));
        continue;
      }
      const std::vector<double> edges{0, 320, 1250, 5000, 16000};
      found.push_back(band_level_db(x, 0, edges.back(), rate));
      const double floor = found.back() - 30;
      for (std::size_t band = 0; band + 1 < edges.size(); ++band) {
        found.push_back(std::max(floor, band_level_db(x, edges[band], edges[band + 1], rate)));
      }
    }
    return found;
  };
  const std::vector<std::vector<double>> found{levels(44100), levels(48000), levels(96000)};
  for (std::size_t i = 0; i < found[0].size(); ++i) {
    const auto [low, high] = std::minmax({found[0][i], found[1][i], found[2][i]});
    EXPECT_LE(high - low, 0.5) << "figure " << i << " of " << testing::PrintToString(found);
  }
}

TEST_P(Conformance, ExtremesStayFinite) {
  for (const double rate : {8000, 48000, 192000}) {
    const Playing how = score(rate);
    for (const Settings& settings : extremes()) {
      SCOPED_TRACE(testing::PrintToString(settings) + fmt::format(" at {} Hz", rate));
      std::shared_ptr<const Program> program;
      try {
        program = compile(settings, rate);
      } catch (const Error&) {
        // Fixed values may contradict each other, as a low edge above the high one does.
        EXPECT_EQ(testing::PrintToString(settings).find("wild"), std::string::npos);
        continue;
      }
      for (const Samples& channel : run(program, how, 6000)) EXPECT_LT(peak(channel), 1e15);
    }
  }
}

TEST_P(Conformance, NeverAllocatesOrLocks) {
  const Samples sound = source(48000, 1);
  Samples out(kFrames);
  const std::array in{sound.data(), sound.data()};
  const std::array outs{out.data()};
  std::vector<Event> events;
  events.reserve(200);
  for (int i = 0; i < 200; ++i) events.push_back({i * 97, 2 + i % 3, 0.5F, i % 2 * 50});
  for (const Settings& settings : variants()) {
    const auto program = compile(settings);
    Instance instance(program);
    Instance successor(program);
    const RealtimeCounter counter;
    instance.process(in, outs, kFrames, events);
    successor.adopt(instance);
    successor.process({}, outs, kFrames);
    successor.restart(1);
    const std::size_t allocations = counter.allocations();
    const std::size_t locks = counter.locks();
    EXPECT_EQ(allocations, 0U) << testing::PrintToString(settings);
    EXPECT_EQ(locks, 0U) << testing::PrintToString(settings);
  }
}

// The reference is the same source compiled with no SIMD; each node's own tests hold that to a
// closed form or a plain loop.
TEST_P(Conformance, SimdTargetsAgree) {
  std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
  ASSERT_NE(targets.back() & (HWY_SCALAR | HWY_EMU128), 0);
  const Playing how = score();
  for (const Settings& settings : variants()) {
    Channels plain;
    for (auto target = targets.rbegin(); target != targets.rend(); ++target) {
      hwy::SetSupportedTargetsForTest(*target);
      const Channels made = run(compile(settings), how, 12000);
      hwy::SetSupportedTargetsForTest(0);
      if (plain.empty()) plain = made;
      for (std::size_t port = 0; port < made.size(); ++port) {
        EXPECT_LE(max_difference(made[port], plain[port]), 2e-4 * std::max(1.0, peak(plain[port])))
            << hwy::TargetName(*target) << testing::PrintToString(settings);
      }
    }
  }
}

TEST_P(Conformance, IsUnchangedByItsNeighbours) {
  for (const int copies : {3, 21}) {
    const Settings settings = variants().back();
    Channels together = run(compile(settings, 48000, copies), score(), 12000);
    together.erase(together.begin());
    EXPECT_EQ(difference(together, run(compile(settings), score(), 12000)), 0) << copies;
  }
}

TEST_P(Conformance, LowDetailKeepsTheLevelInAnyBlocks) {
  const auto program = compile(variants().back());
  const auto at_low_detail = [&](int block) {
    Playing how = score();
    how.block = block;
    Instance instance(program, how.seed);
    instance.set_detail(0);
    return play(instance, kFrames, how);
  };
  const Channels low = at_low_detail(128);
  EXPECT_LE(difference(at_low_detail(0), low), 1e-5);
  EXPECT_NEAR(decibels(rms(low[0]) / rms(run(program, score())[0])), 0, 1.5);
}

TEST_P(Conformance, RestartsLikeNew) {
  for (const Settings& settings : variants()) {
    const auto program = compile(settings);
    Instance instance(program, 5);
    play(instance, 21001, score());
    instance.restart(0);
    EXPECT_EQ(difference(play(instance, kFrames, score()), run(program, score())), 0)
        << testing::PrintToString(settings);
  }
}

TEST_P(Conformance, CarriesOnThroughALiveEdit) {
  for (const Settings& settings : variants()) {
    Instance before(compile(settings));
    play(before, 7001, score());
    Instance after(compile(settings), 9);
    after.adopt(before);
    EXPECT_LE(difference(play(after, 12000, score()), play(before, 12000, score())), 1e-5)
        << testing::PrintToString(settings);
  }
}

// A render relies on both: a one-shot does fall silent, and it stays so.
TEST_P(Conformance, FallsSilentIfItSaysItWill) {
  Instance instance(compile({}));
  play(instance, 7000, score());
  const bool endless = instance.endless();
  for (int second = 0; second < (endless ? 1 : 120) && !instance.silent(); ++second) {
    play(instance, 48000);
  }
  EXPECT_NE(instance.silent(), endless);
  if (endless) return;
  for (const Samples& channel : play(instance, 48000)) EXPECT_LT(peak(channel), 1e-4);
}

INSTANTIATE_TEST_SUITE_P(Nodes, Conformance, testing::ValuesIn(names_of(builtin_nodes().types())),
                         [](const auto& test) { return test.param; });

TEST(RealtimeCounter, CountsAllocationsAndLocks) {
  std::mutex mutex;
  const RealtimeCounter counter;
  const Samples noise = white_noise(100);
  const std::scoped_lock lock(mutex);
  const std::size_t allocations = counter.allocations();
  const std::size_t locks = counter.locks();
  EXPECT_EQ(allocations, 1U);
  EXPECT_EQ(locks, 1U);
}

}  // namespace
}  // namespace thrum::test
