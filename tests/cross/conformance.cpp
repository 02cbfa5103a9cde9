// Plays patches through the C API, so that a build for one target can be held against another.
//
//   conformance record FOLDER PATCH...   stores the sound of each at 44.1 and 48 kHz
//   conformance check FOLDER PATCH...    prints how far each is from that, and fails above -70 dB
//   conformance time SECONDS PATCH...    prints the time that each takes to play for so long
#include <thrum.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#ifdef THRUM_SHARES_HIGHWAY
#include "nodes/dsp/core/simd.h"
#endif

namespace {

constexpr double kLimitDb = -70;
constexpr double kSeconds = 2;
constexpr int kBlockFrames = 480;
constexpr int kBlocksBetweenHits = 70;

using Patch = std::unique_ptr<thrum_patch, void (*)(thrum_patch*)>;
using Instance = std::unique_ptr<thrum_instance, void (*)(thrum_instance*)>;
using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

void check(thrum_status status) {
  if (status != THRUM_OK) throw std::runtime_error(thrum_status_message(status));
}

// Plays with every trigger fired now and then, and a burst of noise on each audio input as often.
class Performer {
 public:
  Performer(const std::string& path, double rate, bool manual_workers)
      : manual_workers_(manual_workers) {
    thrum_load_options options{};
    options.struct_size = sizeof options;
    options.manual_workers = manual_workers ? 1 : 0;
    thrum_patch* patch = nullptr;
    thrum_error* error = nullptr;
    if (thrum_patch_load(path.c_str(), rate, &options, &patch, &error) != THRUM_OK) {
      const std::string cause = thrum_error_message(error);
      thrum_error_free(error);
      throw std::runtime_error(cause);
    }
    patch_.reset(patch);
    check(thrum_patch_get_info(patch, &info_));
    thrum_instance* instance = nullptr;
    check(thrum_instance_create(patch, 7, &instance, nullptr));
    instance_.reset(instance);
    check(thrum_instance_set_offline(instance, manual_workers ? 0 : 1));
  }

  // Block after block, each with one channel after another.
  void play(double seconds, std::vector<float>& sound) {
    const int blocks = static_cast<int>(seconds * info_->rate / kBlockFrames);
    sound.resize(std::size_t{kBlockFrames} * blocks * info_->output_count);
    std::vector<float> input(kBlockFrames);
    const std::vector<const float*> in(info_->audio_input_count, input.data());
    std::vector<float*> out(info_->output_count);
    float* next = sound.data();
    for (int block = 0; block < blocks; ++block) {
      const int since_hit = block % kBlocksBetweenHits;
      if (since_hit == 0) fire();
      if (since_hit < 2) std::ranges::generate(input, [&] { return since_hit == 0 ? noise() : 0; });
      for (float*& channel : out) channel = (next += kBlockFrames) - kBlockFrames;
      for (int worked = manual_workers_ ? 1 : 0; worked != 0;) {
        check(thrum_patch_work(patch_.get(), &worked));
      }
      check(thrum_instance_process(instance_.get(), in.data(), info_->audio_input_count, out.data(),
                                   info_->output_count, kBlockFrames));
    }
    check(thrum_instance_collect(instance_.get(), nullptr));
  }

 private:
  float noise() {
    random_ = random_ * 1664525 + 1013904223;
    return static_cast<float>(random_ >> 8) * 0x1p-24F - 0.5F;
  }

  void fire() {
    for (int index = 0; index < info_->input_count; ++index) {
      const thrum_input_info* input = nullptr;
      check(thrum_patch_get_input(patch_.get(), index, &input));
      if (input->type != THRUM_INPUT_TRIGGER) continue;
      check(thrum_instance_fire(instance_.get(), index, 1, 17));
    }
  }

  bool manual_workers_;
  Patch patch_{nullptr, thrum_patch_free};
  Instance instance_{nullptr, thrum_instance_free};
  const thrum_patch_info* info_ = nullptr;
  std::uint32_t random_ = 1;
};

File open_record(const std::string& folder, std::string patch, int rate, const char* mode) {
  std::ranges::replace(patch, '/', '_');
  const std::string path = folder + '/' + patch + '.' + std::to_string(rate);
  File file(std::fopen(path.c_str(), mode), std::fclose);
  if (!file) throw std::runtime_error("cannot open " + path);
  return file;
}

// The energy of the difference, against that of the record.
double difference_db(const std::vector<float>& sound, std::FILE* record) {
  std::vector<float> expected(sound.size() + 1);
  if (std::fread(expected.data(), sizeof(float), expected.size(), record) != sound.size()) {
    throw std::runtime_error("the record has another length");
  }
  double energy = 0;
  double difference = 0;
  for (std::size_t i = 0; i < sound.size(); ++i) {
    energy += 1.0 * expected[i] * expected[i];
    difference += std::pow(1.0 * sound[i] - expected[i], 2);
  }
  if (energy == 0) throw std::runtime_error("the record is silent");
  return 10 * std::log10(std::max(difference / energy, 1e-30));
}

// One rate waits for generators' takes, and at the other the host makes them.
bool record_or_check(bool records, const std::string& folder, const std::string& patch) {
  bool passed = true;
  for (const int rate : {44100, 48000}) {
    std::vector<float> sound;
    Performer(patch, rate, rate == 48000).play(kSeconds, sound);
    const File file = open_record(folder, patch, rate, records ? "wb" : "rb");
    if (records) {
      passed &= std::fwrite(sound.data(), sizeof(float), sound.size(), file.get()) == sound.size();
    } else {
      const double db = difference_db(sound, file.get());
      std::printf("%.1f %s %d\n", db, patch.c_str(), rate);
      passed &= db <= kLimitDb;
    }
  }
  return passed;
}

// The best of several runs, which is the one least disturbed.
void print_time(double seconds, const std::string& patch) {
  using Clock = std::chrono::steady_clock;
  Clock::duration best = Clock::duration::max();
  std::vector<float> sound;
  for (int run = 0; run < 5; ++run) {
    Performer performer(patch, 48000, false);
    const Clock::time_point start = Clock::now();
    performer.play(seconds, sound);
    best = std::min(best, Clock::now() - start);
  }
  std::printf("%.6f %s\n", std::chrono::duration<double>(best).count(), patch.c_str());
}

// Errors travel as exceptions inside the library, and those are what a toolchain gets wrong.
bool reports_a_mistake() {
  const std::string text = "thrum: 1\nnodes: {a: {type: noise}\n";
  thrum_patch* patch = nullptr;
  return thrum_patch_load_memory(text.data(), text.size(), nullptr, 48000, nullptr, &patch,
                                 nullptr) == THRUM_ERROR_PATCH;
}

}  // namespace

int main(int argc, char** argv) {
  const std::string mode = argc > 3 ? argv[1] : "";
  if (mode != "record" && mode != "check" && mode != "time") {
    std::fputs("usage: conformance record|check FOLDER PATCH..., or time SECONDS PATCH...\n",
               stderr);
    return 2;
  }
#ifdef THRUM_SHARES_HIGHWAY
  const char* widest = std::getenv("THRUM_SIMD");
  if (widest != nullptr && !thrum::limit_simd(widest)) return 2;
#endif
  bool passed = reports_a_mistake();
  if (!passed) std::fputs("a mistake in a patch is not reported\n", stderr);
  for (int i = 3; i < argc; ++i) {
    try {
      if (mode == "time") {
        print_time(std::strtod(argv[2], nullptr), argv[i]);
      } else {
        passed &= record_or_check(mode == "record", argv[2], argv[i]);
      }
    } catch (const std::exception& error) {
      std::fprintf(stderr, "%s: %s\n", argv[i], error.what());
      passed = false;
    }
  }
  return passed ? 0 : 1;
}
