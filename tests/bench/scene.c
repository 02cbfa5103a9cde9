/* scene PATCH SECONDS RATE...: times each block while the host fires input i + 1 at RATE i a
 * second, and moves input 0. Every run plays the same, so a block's least time is what it costs
 * undisturbed. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <thrum.h>
#include <time.h>

enum { kRate = 48000, kBlock = 128, kFirstRate = 3, kRuns = 3 };

static double now_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static int rising(const void* a, const void* b) {
  return (*(const double*)a > *(const double*)b) - (*(const double*)a < *(const double*)b);
}

static void report(const char* what, double* seconds, int count) {
  const double percent = 100.0 * kRate / kBlock;
  double sum = 0;
  for (int i = 0; i < count; ++i) sum += seconds[i];
  qsort(seconds, count, sizeof(double), rising);
  printf("%s, of a block's deadline: mean %.1f %%, 99.9th percentile %.1f %%, worst %.1f %%\n",
         what, percent * sum / count, percent * seconds[count - 1 - count / 1000],
         percent * seconds[count - 1]);
}

static void send_events(thrum_instance* instance, int block, char** rates, int count) {
  thrum_instance_glide(instance, 0, (float)(0.5 + 0.4 * sin(block * 0.002)), kBlock, 0);
  for (int i = 0; i < count; ++i) {
    const double frames_apart = kRate / atof(rates[i]);
    for (double at = 0; (at -= frames_apart * log(1 - drand48())) < kBlock;) {
      const float velocity = (float)(0.5 + 0.5 * drand48());
      if (thrum_instance_fire(instance, i + 1, velocity, (int)at) != THRUM_OK) exit(1);
    }
  }
}

static void play(thrum_instance* instance, double* seconds, int blocks, char** rates, int count) {
  static float samples[2][kBlock];
  float* out[] = {samples[0], samples[1]};
  srand48(0);
  if (thrum_instance_reset(instance, 0) != THRUM_OK) exit(1);
  if (thrum_instance_process(instance, NULL, 0, out, 2, 0) != THRUM_OK) exit(1);
  for (int block = 0; block < blocks; ++block) {
    send_events(instance, block, rates, count);
    const double start = now_seconds();
    if (thrum_instance_process(instance, NULL, 0, out, 2, kBlock) != THRUM_OK) exit(1);
    seconds[block] = now_seconds() - start;
  }
}

int main(int argc, char** argv) {
  thrum_patch* patch = NULL;
  thrum_instance* instance = NULL;
  thrum_error* error = NULL;
  if (argc <= kFirstRate || thrum_patch_load(argv[1], kRate, NULL, &patch, &error) != THRUM_OK ||
      thrum_instance_create(patch, 0, &instance, &error) != THRUM_OK) {
    fprintf(stderr, "%s\n", thrum_error_message(error));
    return 1;
  }
  const int blocks = (int)(atof(argv[2]) * kRate / kBlock);
  double* seconds = calloc(blocks, sizeof(double));
  double* least = calloc(blocks, sizeof(double));
  for (int run = 0; run < kRuns; ++run) {
    play(instance, seconds, blocks, argv + kFirstRate, argc - kFirstRate);
    for (int i = 0; i < blocks; ++i) least[i] = run == 0 ? seconds[i] : fmin(least[i], seconds[i]);
    report("One run", seconds, blocks);
  }
  report("Each block's least time", least, blocks);
  free(seconds);
  free(least);
  thrum_instance_free(instance);
  thrum_patch_free(patch);
  return 0;
}
