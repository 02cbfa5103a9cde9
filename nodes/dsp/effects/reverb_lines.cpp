#include "nodes/dsp/effects/reverb_lines.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "nodes/dsp/effects/reverb_lines.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include "nodes/dsp/core/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace thrum::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using namespace reverb;
using D = hn::CappedTag<float, kLines>;
using V = hn::Vec<D>;
constexpr int kLanes = hn::MaxLanes(D());

// Four times an orthogonal matrix; the gains of the banks hold the quarter.
HWY_INLINE void hadamard(V* rows) {
#pragma GCC unroll 4
  for (int gap = 1; gap < kLines; gap *= 2) {
#pragma GCC unroll 16
    for (int line = 0; line < kLines; ++line) {
      if ((line & gap) != 0) continue;
      const V sum = rows[line] + rows[line + gap];
      rows[line + gap] = rows[line] - rows[line + gap];
      rows[line] = sum;
    }
  }
}

// Runs each line's shelf over its row, the lines side by side, and returns the largest samples.
HWY_INLINE V damp(const Pass& pass, Row& memories, V* rows) {
  const D d;
  V peak = hn::Zero(d);
  for (int line = 0; line < kLines; line += kLanes) {
    const V pole = hn::LoadU(d, &pass.pole[line]);
    const V direct = hn::LoadU(d, &pass.direct[line]);
    const V low = hn::Set(d, 1) - direct;
    const V from_input = hn::MulAdd(low, pole, direct);
    const V from_memory = hn::NegMulAdd(low, pole, low);
    V memory = hn::LoadU(d, &memories[line]);
    V square[kLanes];
    transpose(
        d, [&](int lane) HWY_ATTR { return rows[line + lane]; },
        [&](int frame, V x) HWY_ATTR {
          square[frame] = hn::MulAdd(from_memory, memory, from_input * x);
          memory = hn::MulAdd(x - memory, pole + pole, memory);
          peak = hn::Max(peak, hn::Abs(square[frame]));
        });
    transpose(
        d, [&](int frame) HWY_ATTR { return square[frame]; },
        [&](int lane, V y) HWY_ATTR { rows[line + lane] = y; });
    hn::StoreU(memory, d, &memories[line]);
  }
  return peak;
}

HWY_FLATTEN float circulate_kernel(const Chunk& in, const Pass& pass, Lines& lines, Row& memory,
                                   std::array<Chunk, 2>& out) {
  const D d;
  std::array<Lines::Places, kBanks> reads;
  std::array<Lines::Places, kBanks> old_reads;
  std::array<Lines::Places, kBanks> writes;
  std::array<Lines::Places, kBanks> repeats;
  float* const samples = lines.samples();
  for (int bank = 0; bank < kBanks; ++bank) {
    if (bank != kLoop) lines.advance(bank, writes[bank], repeats[bank]);
    reads[bank] = lines.find(bank, pass.taps->ages[bank]);
    if (pass.fading != nullptr) old_reads[bank] = lines.find(bank, pass.fading->ages[bank]);
  }
  lines.advance(kLoop, writes[kLoop], repeats[kLoop]);
  // The processor cannot follow so many streams by itself.
  for (const Lines::Places* places : {&reads[kLoop], &writes[kLoop]}) {
    for (const int place : *places) {
      __builtin_prefetch(samples + place + 3 * kChunkFrames / 2);
      __builtin_prefetch(samples + place + 2 * kChunkFrames);
    }
  }
  std::ranges::copy(in, samples + writes[0][0]);
  std::ranges::copy(in, samples + repeats[0][0]);

  V peak = hn::Zero(d);
  for (int at = 0; at < kChunkFrames; at += kLanes) {
    const V ramp = hn::Iota(d, static_cast<float>(at + 1)) * hn::Set(d, 1.0F / kChunkFrames);
    const auto read = [&](int bank, V* rows) HWY_ATTR {
      const auto tap = [&](const Taps& taps, const Lines::Places& places, int line) HWY_ATTR {
        return hn::LoadU(d, samples + places[line] + at) * hn::Set(d, taps.gains[bank][line]);
      };
#pragma GCC unroll 16
      for (int line = 0; line < kLines; ++line) rows[line] = tap(*pass.taps, reads[bank], line);
      if (pass.fading == nullptr) return;
      const V left = hn::NegMulAdd(ramp, hn::Set(d, pass.fade_step), hn::Set(d, pass.fade));
#pragma GCC unroll 16
      for (int line = 0; line < kLines; ++line) {
        rows[line] =
            hn::MulAdd(left, tap(*pass.fading, old_reads[bank], line) - rows[line], rows[line]);
      }
    };
    const auto write = [&](int bank, const V* rows) HWY_ATTR {
#pragma GCC unroll 16
      for (int line = 0; line < kLines; ++line) {
        hn::Store(rows[line], d, samples + writes[bank][line] + at);
        hn::Store(rows[line], d, samples + repeats[bank][line] + at);
      }
    };

    V fresh[kLines];
    for (int bank = 0; bank < kLoop; ++bank) {
      if (bank > 0) write(bank, fresh);
      read(bank, fresh);
      hadamard(fresh);
    }
    V rows[kLines];
    read(kLoop, rows);
    peak = hn::Max(peak, damp(pass, memory, rows));
#pragma GCC unroll 8
    for (int pair = 0; pair < kLines / 2; ++pair) {
      const auto moved = [&](float from, float change) HWY_ATTR {
        return hn::MulAdd(ramp, hn::Set(d, change), hn::Set(d, from));
      };
      const V cosine = moved(pass.turn[pair].real(), pass.change[pair].real());
      const V sine = moved(pass.turn[pair].imag(), pass.change[pair].imag());
      const V x = rows[pair];
      const V y = rows[pair + kLines / 2];
      rows[pair] = hn::NegMulAdd(sine, y, cosine * x);
      rows[pair + kLines / 2] = hn::MulAdd(sine, x, cosine * y);
    }
    hadamard(rows);
#pragma GCC unroll 16
    for (int line = 0; line < kLines; ++line) rows[line] += fresh[line];
    write(kLoop, rows);
    hn::StoreU(rows[5], d, &out[0][at]);
    hn::StoreU(rows[10], d, &out[1][at]);
  }
  return hn::GetLane(hn::MaxOfLanes(d, peak));
}

}  // namespace
}  // namespace thrum::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace thrum {
namespace {

HWY_EXPORT(circulate_kernel);

// With a chunk to spare, so that no write reaches what is still to be read.
int ring_frames(int max_age) { return (max_age / reverb::kChunkFrames + 2) * reverb::kChunkFrames; }

int rings_in(int bank) { return bank == 0 ? 1 : reverb::kLines; }

}  // namespace

float reverb::circulate(const Chunk& in, const Pass& pass, Lines& lines, Row& memory,
                        std::array<Chunk, 2>& out) noexcept {
  return HWY_DYNAMIC_DISPATCH(circulate_kernel)(in, pass, lines, memory, out);
}

namespace reverb {

std::size_t Lines::bytes(const Ages& max_ages) {
  // Silence comes first, and prefetches run past the end.
  std::size_t frames = std::size_t{3} * kChunkFrames;
  for (int bank = 0; bank < kBanks; ++bank) {
    for (int line = 0; line < rings_in(bank); ++line)
      frames += ring_frames(max_ages[bank][line]) + kChunkFrames;
  }
  return frames * sizeof(float);
}

Lines::Lines(const Ages& max_ages) : chunks_(bytes(max_ages) / sizeof(Chunk)) {
  int start = kChunkFrames;
  for (int index = 0; index < kBanks; ++index) {
    Bank& bank = banks_[index];
    for (int line = 0; line < rings_in(index); ++line) {
      const int size = ring_frames(max_ages[index][line]);
      std::fill(bank.starts.begin() + line, bank.starts.end(), start);
      std::fill(bank.sizes.begin() + line, bank.sizes.end(), size);
      start += size + kChunkFrames;
    }
  }
}

Lines::Places Lines::find(int bank, const std::array<int, kLines>& ages) const {
  const Bank& it = banks_[bank];
  Places places;
  for (int line = 0; line < kLines; ++line) {
    const int age = std::min(ages[line], it.sizes[line] - kChunkFrames);
    const int place = it.heads[line] - age;
    const int wrapped = it.starts[line] + place + (it.sizes[line] & (place >> 31));
    places[line] = age > it.filled + kChunkFrames ? 0 : wrapped;
  }
  return places;
}

void Lines::advance(int bank, Places& places, Places& repeats) {
  constexpr int kFull = 1 << 30;
  Bank it = banks_[bank];
  Places first;
  Places second;
  for (int line = 0; line < kLines; ++line) {
    const int head = it.heads[line];
    const int size = it.sizes[line];
    first[line] = it.starts[line] + head;
    second[line] = first[line] + (head == 0 ? size : 0);
    it.heads[line] = head + kChunkFrames == size ? 0 : head + kChunkFrames;
  }
  places = first;
  repeats = second;
  banks_[bank].heads = it.heads;
  banks_[bank].filled = std::min(it.filled + kChunkFrames, kFull);
}

void Lines::clear() noexcept {
  for (Bank& bank : banks_) {
    for (int line = 0; line < kLines; ++line)
      chunks_[(bank.starts[line] + bank.sizes[line]) / kChunkFrames - 1] = {};
    bank.heads = {};
    bank.filled = 0;
  }
}

void Lines::continue_from(const Lines& old) noexcept {
  clear();
  for (int index = 0; index < kBanks; ++index) {
    const Bank& from = old.banks_[index];
    Bank& to = banks_[index];
    to.filled = from.filled;
    for (int line = 0; line < rings_in(index); ++line) {
      const int size = to.sizes[line];
      for (int age = kChunkFrames; age <= std::min(size, from.filled + kChunkFrames);
           age += kChunkFrames) {
        const int place = (from.heads[line] + from.sizes[line] - age) % from.sizes[line];
        const bool is_kept = age <= std::min(from.filled, from.sizes[line]);
        chunks_[(to.starts[line] + size - age) / kChunkFrames] =
            is_kept ? old.chunks_[(from.starts[line] + place) / kChunkFrames] : AlignedChunk{};
      }
    }
  }
}

}  // namespace reverb
}  // namespace thrum
#endif
