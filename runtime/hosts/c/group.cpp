// The C API's groups: many instances played in one call, and mixed.
#include <chrono>
#include <cmath>
#include <utility>

#include "base/limits.h"
#include "nodes/dsp/core/mix.h"
#include "runtime/hosts/c/detail_budget.h"
#include "runtime/hosts/c/handles.h"
#include "runtime/hosts/c/player.h"

namespace thrum::api {
namespace {

constexpr std::size_t kMaxMix = Player::Membership::kMaxMixChannels;
// Members play this many frames at a time, while their nodes are in the cache.
constexpr int kPieceFrames = 512;
// Room for the inputs and outputs of the largest patch, or of many small ones.
constexpr std::size_t kPointers = 1024;
constexpr std::size_t kScratchChannels = 2 * Instance::kMaxJobs;

using Gains = std::array<float, kMaxMix>;

// An array whose elements may be of a later header's size.
class Members {
 public:
  Members(const thrum_group_member* first, std::size_t stride, int count)
      : first_(reinterpret_cast<const char*>(first)), stride_(stride), count_(count) {}

  int size() const { return count_; }
  const thrum_group_member& operator[](int index) const {
    return *reinterpret_cast<const thrum_group_member*>(first_ + index * stride_);
  }

 private:
  const char* first_;
  std::size_t stride_;
  int count_;
};

Gains gains_of(const thrum_group_member& member, std::size_t channels) {
  Gains gains{};
  for (std::size_t i = 0; i < channels; ++i)
    gains[i] = member.gains != nullptr ? member.gains[i] : 1;
  return gains;
}

thrum_status check(const thrum_group_member& member, double rate, std::size_t channels) {
  const auto is_list = [](const void* list, int count) {
    return count >= 0 && static_cast<std::size_t>(count) <= kPointers / 2 &&
           (list != nullptr || count == 0);
  };
  if (member.instance == nullptr || member.instance->membership().is_listed ||
      !is_list(member.in, member.in_count) || !is_list(member.out, member.out_count)) {
    return THRUM_ERROR_ARGUMENT;
  }
  const auto is_finite = [](float gain) { return std::isfinite(gain); };
  const bool fits =
      member.instance->rate() == rate && std::ranges::all_of(gains_of(member, channels), is_finite);
  return fits ? THRUM_OK : THRUM_ERROR_VALUE;
}

thrum_status check(Members members, double rate, std::size_t channels) {
  thrum_status status = THRUM_OK;
  int listed = 0;
  for (; listed < members.size(); ++listed) {
    status = check(members[listed], rate, channels);
    if (status != THRUM_OK) break;
    members[listed].instance->membership().is_listed = true;
  }
  while (listed-- > 0) members[listed].instance->membership().is_listed = false;
  return status;
}

}  // namespace

class Group {
 public:
  explicit Group(double rate) : rate_(rate) {}

  double rate() const { return rate_; }
  void set_budget(double share) noexcept { budget_share_ = share; }
  double load() const noexcept { return load_; }

  void process(Members members, std::span<float* const> mix, int frames) noexcept {
    const auto start = std::chrono::steady_clock::now();
    mix_ = mix;
    frames_ = frames;
    share_detail(members);
    for (float* channel : mix) {
      if (channel != nullptr) std::fill_n(channel, frames, 0.0F);
    }
    offset_ = 0;
    do {
      length_ = std::min(kPieceFrames, frames - offset_);
      for (int i = 0; i < members.size(); ++i) add(members[i]);
      flush();
    } while ((offset_ += length_) < frames);
    if (frames == 0) return;
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start;
    budget_.update(budget_share_, spent.count(), frames / rate_);
    load_ = budget_.load();
  }

 private:
  // A member whose piece is in its buffers, or will be when the jobs have run.
  struct Entry {
    const thrum_group_member* member;
    std::span<float* const> out;
    std::size_t mixed;  // how many of those go into the mix
    bool is_lent;
  };

  void share_detail(Members members) {
    const auto level_of = [&](const thrum_group_member& member) {
      float gain = mix_.empty() ? 1 : 0;
      for (const float each : gains_of(member, mix_.size())) gain = std::max(gain, std::abs(each));
      return gain * member.instance->recent_peak();
    };
    float loudest = 0;
    for (int i = 0; i < members.size(); ++i) loudest = std::max(loudest, level_of(members[i]));
    for (int i = 0; i < members.size(); ++i)
      members[i].instance->limit_detail(budget_.detail(level_of(members[i]), loudest));
  }

  void add(const thrum_group_member& member) {
    Player& player = *member.instance;
    const std::size_t outputs = player.catch_up();
    const std::size_t mixed = mix_.empty() || player.is_asleep() ? 0 : std::min(outputs, kMaxMix);
    const std::size_t out_count = std::max<std::size_t>(member.out_count, mixed);
    if (entry_count_ == entries_.size() || in_used_ + member.in_count > kPointers ||
        out_used_ + out_count > kPointers || scratch_used_ + mixed > kScratchChannels) {
      flush();
    }
    const auto in = std::span(ins_).subspan(std::exchange(in_used_, in_used_ + member.in_count),
                                            member.in_count);
    const auto out =
        std::span(outs_).subspan(std::exchange(out_used_, out_used_ + out_count), out_count);
    for (std::size_t i = 0; i < in.size(); ++i)
      in[i] = member.in[i] != nullptr ? member.in[i] + offset_ : nullptr;
    for (std::size_t i = 0; i < out.size(); ++i) {
      const bool is_given = std::cmp_less(i, member.out_count) && member.out[i] != nullptr;
      out[i] = is_given    ? member.out[i] + offset_
               : i < mixed ? scratch_[scratch_used_++].data()
                           : nullptr;
    }
    Instance* instance = player.is_asleep() ? nullptr : player.lend(length_);
    if (player.is_asleep()) {
      player.sleep_on(out, length_);
    } else if (instance == nullptr) {
      player.process(in, out, length_);
    } else {
      jobs_[job_count_++] = {instance, in, out};
    }
    entries_[entry_count_++] = {&member, out, mixed, instance != nullptr};
  }

  void flush() {
    Instance::process_together(std::span(jobs_).first(job_count_), length_);
    for (const Entry& entry : std::span(entries_).first(entry_count_)) {
      if (entry.is_lent) entry.member->instance->take_back(entry.out, length_);
      if (!mix_.empty() && length_ > 0) mix_in(*entry.member, entry.out.first(entry.mixed));
    }
    entry_count_ = job_count_ = in_used_ = out_used_ = scratch_used_ = 0;
  }

  // Whichever side has fewer channels goes round again.
  void mix_in(const thrum_group_member& member, std::span<float* const> sound) {
    Player::Membership& last = member.instance->membership();
    const Gains gains = gains_of(member, mix_.size());
    if (!std::exchange(last.has_gains, true)) last.gains = gains;
    for (std::size_t i = 0; !sound.empty() && i < std::max(sound.size(), mix_.size()); ++i) {
      const std::size_t channel = i % mix_.size();
      if (mix_[channel] == nullptr) continue;
      const float* samples = sound[i % sound.size()];
      const std::span sum(mix_[channel] + offset_, length_);
      const float from = last.gains[channel];
      if (from == gains[channel]) {
        add_scaled(samples, from, sum);
        continue;
      }
      const float slope = (gains[channel] - from) / static_cast<float>(frames_);
      for (int n = 0; n < length_; ++n)
        sum[n] += samples[n] * (from + slope * static_cast<float>(offset_ + n + 1));
    }
    if (offset_ + length_ == frames_) last.gains = gains;
  }

  double rate_;
  std::atomic<double> budget_share_ = 0;
  std::atomic<double> load_ = 0;
  DetailBudget budget_;

  // Of the call that is under way, and of its piece.
  std::span<float* const> mix_;
  int frames_ = 0;
  int offset_ = 0;
  int length_ = 0;

  // Members wait here until a batch is full.
  std::array<Entry, Instance::kMaxJobs> entries_{};
  std::array<Instance::Job, Instance::kMaxJobs> jobs_{};
  std::array<const float*, kPointers> ins_{};
  std::array<float*, kPointers> outs_{};
  std::array<std::array<float, kPieceFrames>, kScratchChannels> scratch_{};
  std::size_t entry_count_ = 0;
  std::size_t job_count_ = 0;
  std::size_t in_used_ = 0;
  std::size_t out_used_ = 0;
  std::size_t scratch_used_ = 0;
};

}  // namespace thrum::api

using namespace thrum::api;

struct thrum_group : Group {
  using Group::Group;
};

thrum_status thrum_group_create(double rate, thrum_group** group, thrum_error** error) {
  return guard(THRUM_ERROR_VALUE, error, [&] {
    require(group, "group");
    *group = nullptr;
    if (!(rate >= thrum::kMinRate && rate <= thrum::kMaxRate))
      throw thrum::Error("a group's rate must be that of its patches");
    *group = new thrum_group(rate);
  });
}

void thrum_group_free(thrum_group* group) { delete group; }

thrum_status thrum_group_process(thrum_group* group, const thrum_group_member* members,
                                 size_t member_size, int member_count, float* const* mix,
                                 int mix_count, int frames) {
  if (group == nullptr || member_size < sizeof(thrum_group_member) ||
      member_size % alignof(thrum_group_member) != 0 || member_count < 0 || frames < 0 ||
      mix_count < 0 || mix_count > static_cast<int>(kMaxMix) ||
      (members == nullptr && member_count > 0) || (mix == nullptr && mix_count > 0)) {
    return THRUM_ERROR_ARGUMENT;
  }
  const Members list(members, member_size, member_count);
  const thrum_status status = check(list, group->rate(), mix_count);
  if (status == THRUM_OK) group->process(list, {mix, static_cast<size_t>(mix_count)}, frames);
  return status;
}

thrum_status thrum_group_set_budget(thrum_group* group, double share) {
  if (group == nullptr) return THRUM_ERROR_ARGUMENT;
  if (!std::isfinite(share) || share < 0) return THRUM_ERROR_VALUE;
  group->set_budget(share);
  return THRUM_OK;
}

thrum_status thrum_group_get_load(const thrum_group* group, double* share) {
  if (group == nullptr || share == nullptr) return THRUM_ERROR_ARGUMENT;
  *share = group->load();
  return THRUM_OK;
}
