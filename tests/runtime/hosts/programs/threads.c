/* threads PATCH, for a patch with the inputs `hit` and `size`. Under the user's locale:
 *  1. 64 instances at four rates play on eight threads, and must each match a solo render.
 *  2. Several threads control, reload and query an instance while another plays it. */
#include <locale.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <thrum.h>

enum { kInstances = 64, kThreads = 8, kRateCount = 4, kFrames = 6000, kSenders = 3, kHits = 2000 };

static const double kRates[kRateCount] = {22050, 44100, 48000, 96000};
static const char* path;
static thrum_patch* shared[kRateCount];
static float together[kInstances][kFrames];

static void require(int holds, const char* what) {
  if (holds) return;
  fprintf(stderr, "failed: %s\n", what);
  exit(1);
}
#define OK(call) require((call) == THRUM_OK, #call)

static thrum_patch* load(double rate) {
  thrum_patch* patch = NULL;
  OK(thrum_patch_load(path, rate, NULL, &patch, NULL));
  return patch;
}

static thrum_instance* start(const thrum_patch* patch, int number) {
  thrum_instance* instance = NULL;
  int hit = 0;
  int size = 0;
  OK(thrum_patch_find_input(patch, "hit", &hit, NULL));
  OK(thrum_patch_find_input(patch, "size", &size, NULL));
  OK(thrum_instance_create(patch, number, &instance, NULL));
  OK(thrum_instance_set(instance, size, 1 + (float)number / kInstances, 0));
  OK(thrum_instance_fire(instance, hit, 1, number));
  OK(thrum_instance_fire(instance, hit, 0.5F, 3000 + number));
  return instance;
}

static void play(thrum_instance* instance, float* samples, int frames) {
  OK(thrum_instance_process(instance, NULL, 0, &samples, 1, frames));
}

/* Each thread plays instances of all the shared patches, and of one that it loads itself. */
static void* play_share(void* first_pointer) {
  enum { kShare = kInstances / kThreads, kBlock = 100 };
  const int first = *(int*)first_pointer;
  thrum_patch* own = load(kRates[first % kRateCount]);
  thrum_instance* instances[kShare];
  for (int i = 0; i < kShare; ++i) {
    instances[i] = start(i == 0 ? own : shared[(first + i) % kRateCount], first + i);
  }
  thrum_patch_free(own);
  for (int done = 0; done < kFrames; done += kBlock) {
    for (int i = 0; i < kShare; ++i) play(instances[i], &together[first + i][done], kBlock);
  }
  for (int i = 0; i < kShare; ++i) thrum_instance_free(instances[i]);
  return NULL;
}

static void check_instances_side_by_side(void) {
  pthread_t threads[kThreads];
  int firsts[kThreads];
  for (int i = 0; i < kRateCount; ++i) shared[i] = load(kRates[i]);
  for (int i = 0; i < kThreads; ++i) {
    firsts[i] = i * (kInstances / kThreads);
    require(pthread_create(&threads[i], NULL, play_share, &firsts[i]) == 0, "a thread");
  }
  for (int i = 0; i < kThreads; ++i) pthread_join(threads[i], NULL);
  for (int i = 0; i < kRateCount; ++i) thrum_patch_free(shared[i]);

  for (int number = 0; number < kInstances; ++number) {
    static float solo[kFrames];
    thrum_patch* patch = load(kRates[number % kRateCount]);
    thrum_instance* instance = start(patch, number);
    play(instance, solo, kFrames);
    float energy = 0;
    for (int i = 0; i < kFrames; ++i) {
      require(solo[i] == together[number][i], "the same samples as alone");
      energy += solo[i] * solo[i];
    }
    require(energy > 0.01F, "a sound");
    thrum_instance_free(instance);
    thrum_patch_free(patch);
  }
}

/* Its output adds up to the number of hits. */
static const char kCounter[] =
    "thrum: 1\ninputs: {hit: {type: trigger}, x: {}}\n"
    "nodes: {tap: {type: impulse, trigger: hit}}\noutputs: {out: tap, other: x}";
static thrum_patch* counter_patch;
static thrum_instance* counter;
static atomic_int senders = kSenders;

static void* send_hits(void* unused) {
  for (int i = 0; i < kHits; ++i) {
    int silent = 0;
    while (thrum_instance_fire(counter, 0, 1, i % 300) == THRUM_ERROR_QUEUE_FULL) sched_yield();
    thrum_instance_glide(counter, 1, (float)i, 10, 0);
    OK(thrum_instance_is_silent(counter, &silent));
    if (i % 50 == 0) OK(thrum_instance_reload(counter, counter_patch, NULL));
    if (i % 70 == 0) OK(thrum_instance_collect(counter, NULL));
  }
  --senders;
  return unused;
}

static void check_control_from_other_threads(void) {
  pthread_t threads[kSenders];
  OK(thrum_patch_load_memory(kCounter, sizeof kCounter - 1, NULL, 48000, NULL, &counter_patch,
                             NULL));
  OK(thrum_instance_create(counter_patch, 0, &counter, NULL));
  for (int i = 0; i < kSenders; ++i) {
    require(pthread_create(&threads[i], NULL, send_hits, NULL) == 0, "a thread");
  }
  float hits = 0;
  for (int blocks_after = 0; blocks_after < 10; blocks_after += senders == 0) {
    float samples[64];
    play(counter, samples, 64);
    for (int i = 0; i < 64; ++i) hits += samples[i];
    sched_yield();
  }
  for (int i = 0; i < kSenders; ++i) pthread_join(threads[i], NULL);
  require(hits == kSenders * kHits, "every hit played once");
  thrum_instance_free(counter);
  thrum_patch_free(counter_patch);
}

int main(int argc, char** argv) {
  if (argc != 2 || setlocale(LC_ALL, "") == NULL) return 2;
  path = argv[1];
  check_instances_side_by_side();
  check_control_from_other_threads();
  printf("%.1f\n", 0.5);
  return 0;
}
