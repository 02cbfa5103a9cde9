// Groups of instances, and the level of detail, through the C API.
#include <array>
#include <cmath>

#include "handles.h"
#include "tests/support/measure.h"
#include "tests/support/realtime.h"

namespace thrum::test {
namespace {

using Samples = std::vector<float>;
using GroupHandle = std::unique_ptr<thrum_group, decltype(&thrum_group_free)>;
using testing::Each;

const std::string kKnock = R"(
inputs: {hit: {type: trigger}, tone: {default: 900}}
nodes:
  air: {type: noise}
  puff: {type: envelope, trigger: hit, attack: 0, decay: 20 ms}
  body: {type: filter, in: air * puff, mode: bandpass, freq: tone, q: 9}
outputs: {out: body}
)";
const std::string kWind = R"(
inputs: {hit: {type: trigger}, tone: {default: 500}, sound: {type: audio}}
nodes:
  air: {type: noise}
  sway: {type: lfo, rate: 3, trigger: hit}
  low: {type: filter, in: air + sound, freq: tone + 200 * sway}
  high: {type: filter, in: low, mode: highpass, freq: 100}
outputs: {left: low, right: high}
)";
const std::string kLevels = "inputs: {a: {default: 1}}\noutputs: {left: a, right: 10 * a}\n";

GroupHandle make_group(double rate = 48000) {
  thrum_group* group = nullptr;
  EXPECT_EQ(thrum_group_create(rate, &group, nullptr), THRUM_OK);
  return {group, thrum_group_free};
}

thrum_status process(const GroupHandle& group, const std::vector<thrum_group_member>& members,
                     int frames, std::span<float* const> mix = {}) {
  return thrum_group_process(group.get(), members.data(), sizeof(thrum_group_member),
                             static_cast<int>(members.size()), mix.data(),
                             static_cast<int>(mix.size()), frames);
}

float detail_of(const InstanceHandle& instance) {
  float detail = -1;
  EXPECT_EQ(thrum_instance_get_detail(instance.get(), &detail), THRUM_OK);
  return detail;
}

TEST(ApiGroup, EachMemberSoundsAsItWouldAloneAndTheMixIsTheirSum) {
  constexpr int kCount = 70;
  constexpr int kMaxBlock = 1500;
  const std::array patches{load(kKnock), load(kWind)};
  const GroupHandle group = make_group();
  const Samples sound = white_noise(kMaxBlock);
  const float* in = sound.data();
  std::vector<InstanceHandle> alone;
  std::vector<InstanceHandle> joined;
  std::vector<Samples> own(kCount, Samples(kMaxBlock));
  std::vector<float*> outs(kCount);
  std::vector<thrum_group_member> members;
  for (int i = 0; i < kCount; ++i) {
    alone.push_back(create(patches[i % 5 == 0 ? 1 : 0], i));
    joined.push_back(create(patches[i % 5 == 0 ? 1 : 0], i));
    outs[i] = own[i].data();
    members.push_back({joined[i].get(), &in, &outs[i], 1, i % 3 == 0 ? 0 : 1, nullptr});
  }
  Samples left(kMaxBlock);
  const std::array mix{left.data(), static_cast<float*>(nullptr)};
  // Long enough for knocks to fall asleep and be woken.
  for (int block = 0; block < 130; ++block) {
    const int count = std::array{512, 0, 441, kMaxBlock, 1, kMaxBlock}[block % 6];
    for (int i = 0; i < kCount && (block < 8 || block > 120); ++i) {
      for (const InstanceHandle* it : {&alone[i], &joined[i]}) {
        if ((i + block) % 7 == 0) thrum_instance_fire(it->get(), 0, 1, std::int64_t{17} * i);
        if ((i + block) % 4 == 0) thrum_instance_glide(it->get(), 1, 20.0F * i + 300, 900, 0);
        if ((i + block) % 31 == 0) thrum_instance_reset(it->get(), block);
        if (i == block) thrum_instance_reload(it->get(), patches[1].get(), nullptr);
      }
    }
    {
      const RealtimeCounter counter;
      const thrum_status status = process(group, members, count, mix);
      ASSERT_EQ(counter.allocations() + counter.locks(), 0);
      ASSERT_EQ(status, THRUM_OK);
    }
    Samples sum(count);
    for (int i = 0; i < kCount; ++i) {
      Samples expected(count);
      float* out = expected.data();
      thrum_instance_process(alone[i].get(), &in, 1, &out, 1, count);
      ASSERT_TRUE(i % 3 == 0 || std::equal(expected.begin(), expected.end(), own[i].begin()))
          << "member " << i << ", block " << block;
      ASSERT_EQ(silent(joined[i]), silent(alone[i])) << "member " << i << ", block " << block;
      for (int n = 0; n < count; ++n) sum[n] += expected[n];
    }
    ASSERT_TRUE(std::equal(sum.begin(), sum.end(), left.begin())) << block;
  }
}

TEST(ApiGroup, GainsPanAndGlideAndChannelsGoRound) {
  const InstanceHandle stereo = create(load(kLevels));
  const InstanceHandle mono = create(load("outputs: {out: 100}\n"));
  const GroupHandle group = make_group();
  std::array gains{1.0F, 0.0F};
  const std::vector<thrum_group_member> members{{stereo.get(), nullptr, nullptr, 0, 0, nullptr},
                                                {mono.get(), nullptr, nullptr, 0, 0, gains.data()}};
  Samples left(4);
  Samples right(4);
  const std::array mix{left.data(), right.data()};
  process(group, members, 4, mix);
  EXPECT_THAT(left, Each(101));
  EXPECT_THAT(right, Each(10));
  gains = {0, 1};
  process(group, members, 4, mix);
  EXPECT_THAT(left, testing::ElementsAre(76, 51, 26, 1));
  EXPECT_THAT(right, testing::ElementsAre(35, 60, 85, 110));
  process(group, members, 4, std::span(mix).first(1));
  EXPECT_THAT(left, Each(11));
}

TEST(ApiGroup, RefusesBadListsAndPlaysNoneOfThem) {
  const InstanceHandle it = create(load(kKnock));
  const InstanceHandle twin = create(load(kKnock));
  const InstanceHandle slow = create(load(kKnock, nullptr, 44100));
  const GroupHandle group = make_group();
  for (const InstanceHandle* each : {&it, &twin}) thrum_instance_fire(each->get(), 0, 1, 0);
  const auto member = [](thrum_instance* instance, int outputs = 0, const float* gains = nullptr) {
    return thrum_group_member{instance, nullptr, nullptr, 0, outputs, gains};
  };
  Samples samples(64);
  const std::array mix{samples.data()};
  const float bad = NAN;
  EXPECT_EQ(process(group, {member(it.get()), member(it.get())}, 64), THRUM_ERROR_ARGUMENT);
  EXPECT_EQ(process(group, {member(it.get()), member(nullptr)}, 64), THRUM_ERROR_ARGUMENT);
  EXPECT_EQ(process(group, {member(it.get(), 1)}, 64), THRUM_ERROR_ARGUMENT);
  EXPECT_EQ(process(group, {member(it.get()), member(slow.get())}, 64), THRUM_ERROR_VALUE);
  EXPECT_EQ(process(group, {member(it.get(), 0, &bad)}, 64, mix), THRUM_ERROR_VALUE);
  EXPECT_EQ(process(group, {}, 64, std::array<float*, 9>{}), THRUM_ERROR_ARGUMENT);
  EXPECT_EQ(thrum_group_set_budget(group.get(), -1), THRUM_ERROR_VALUE);
  EXPECT_EQ(thrum_instance_set_detail(it.get(), bad), THRUM_ERROR_VALUE);
  thrum_group* none = nullptr;
  EXPECT_EQ(thrum_group_create(0, &none, nullptr), THRUM_ERROR_VALUE);
  EXPECT_EQ(process(group, {member(it.get())}, 64, mix), THRUM_OK);
  EXPECT_EQ(samples, next(twin, 64));
}

// No machine meets the first budget, and none can miss the lack of one.
TEST(ApiGroup, ABudgetTakesDetailFromTheQuietestFirst) {
  const PatchHandle patch = load(kWind);
  const std::array instances{create(patch, 1), create(patch, 2)};
  const GroupHandle group = make_group();
  const float far = 0.01F;
  const std::vector<thrum_group_member> members{
      {instances[0].get(), nullptr, nullptr, 0, 0, nullptr},
      {instances[1].get(), nullptr, nullptr, 0, 0, &far}};
  Samples samples(480);
  const auto play = [&](int blocks) {
    while (blocks-- > 0) process(group, members, 480, std::array{samples.data()});
  };
  thrum_group_set_budget(group.get(), 1e-12);
  play(16);
  EXPECT_NEAR(detail_of(instances[0]), 0.7, 0.03);
  EXPECT_EQ(detail_of(instances[1]), 0);
  double load = 0;
  thrum_group_get_load(group.get(), &load);
  EXPECT_GT(load, 0);
  play(40);
  EXPECT_EQ(detail_of(instances[0]), 0);
  next(instances[0], 1);
  EXPECT_EQ(detail_of(instances[0]), 1);

  thrum_instance_set_detail(instances[1].get(), 0.5);
  thrum_group_set_budget(group.get(), 0);
  play(2);
  EXPECT_EQ(detail_of(instances[0]), 1);
  EXPECT_EQ(detail_of(instances[1]), 0.5);
}

Samples hit_at_detail(const std::string& nodes, float detail, int frames = 48000) {
  const InstanceHandle it =
      create(load("inputs: {hit: {type: trigger}}\nnodes:\n" + nodes + "\noutputs: {out: it}\n"));
  thrum_instance_set_detail(it.get(), detail);
  thrum_instance_fire(it.get(), 0, 1, 0);
  return next(it, frames);
}

TEST(ApiDetail, FaintTailsGoEarlyAndWithoutAClick) {
  for (const std::string nodes :
       {"  tap: {type: impulse, trigger: hit}\n"
        "  it: {type: resonator_bank, in: tap, modes: [{freq: 200, decay: 1}]}",
        "  fall: {type: envelope, trigger: hit, decay: 1}\n"
        "  it: {type: oscillator, freq: 200, gain: fall}",
        "  it: {type: modal_impacts, trigger: hit, modes: [{freq: 200, decay: 1}]}"}) {
    const Samples full = hit_at_detail(nodes, 1);
    const Samples low = hit_at_detail(nodes, 0);
    const auto part = [](const Samples& x, int from, int to) {
      return std::span(x).subspan(from, to - from);
    };
    EXPECT_GT(snr_db(part(low, 0, 12000), part(full, 0, 12000)), 80) << nodes;
    EXPECT_LT(max_step(part(low, 12000, 48000)), 1.01 * max_step(part(full, 12000, 48000)))
        << nodes;
    EXPECT_GT(peak(part(full, 30000, 48000)), 1e-3) << nodes;
    EXPECT_EQ(peak(part(low, 30000, 48000)), 0) << nodes;
  }
}

TEST(ApiDetail, FewerParticlesKeepTheEnergy) {
  const std::string nodes =
      "  it: {type: modal_impacts, rate: 400, gain_range: 40 dB, gain_skew: 1,\n"
      "       modes: [{freq: 3000, decay: 2 ms}]}";
  const Samples full = hit_at_detail(nodes, 1, 960000);
  const Samples low = hit_at_detail(nodes, 0, 960000);
  EXPECT_NEAR(decibels(rms(low) / rms(full)), 0, 0.5);
  const auto sounding = [](const Samples& x) {
    return std::ssize(x) - std::ranges::count(x, 0.0F);
  };
  EXPECT_LT(sounding(low), sounding(full) / 3);
}

TEST(ApiDetail, FaintBandsFadeOutAndBackIn) {
  std::string gains = "1";
  for (int band = 1; band < 32; ++band) gains += band < 16 ? ", 1" : ", 0.05";
  const InstanceHandle it =
      create(load("nodes:\n  tone: {type: oscillator, freq: 4000}\n  it: {type: filterbank, in: "
                  "tone, gains: [" +
                  gains + "]}\noutputs: {out: it}\n"));
  next(it, 4800);
  const double level = peak(next(it, 4800));
  ASSERT_NEAR(level, 0.05, 0.02);
  thrum_instance_set_detail(it.get(), 0);
  const Samples fading = next(it, 4800);
  EXPECT_GT(peak(std::span(fading).subspan(16, 24)), level / 2);
  EXPECT_LT(peak(std::span(fading).subspan(128)), level / 4);
  thrum_instance_set_detail(it.get(), 1);
  const Samples rising = next(it, 4800);
  EXPECT_LT(peak(rising), 1.5 * level);
  EXPECT_NEAR(peak(std::span(rising).last(1000)), level, 0.002);
}

}  // namespace
}  // namespace thrum::test
