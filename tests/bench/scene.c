/* scene PATCH SECONDS RATE...: times each block while the host fires input i + 1 at RATE i a second,
 * and moves input 0. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <thrum.h>
#include <time.h>

enum { kRate = 48000, kBlock = 128, kFirstRate = 3 };

static double seconds_on(clockid_t clock) {
  struct timespec now;
  clock_gettime(clock, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static int rising(const void* a, const void* b) {
  return (*(const double*)a > *(const double*)b) - (*(const double*)a < *(const double*)b);
}

static void report(const char* clock, double* seconds, int count) {
  const double percent = 100.0 * kRate / kBlock;
  double sum = 0;
  for (int i = 0; i < count; ++i) sum += seconds[i];
  qsort(seconds, count, sizeof(double), rising);
  printf("%s, of a block's deadline: mean %.1f %%, 99.9th percentile %.1f %%, worst %.1f %%\n",
         clock, percent * sum / count, percent * seconds[count - 1 - count / 1000],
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
  double* cpu = calloc(blocks, sizeof(double));
  double* wall = calloc(blocks, sizeof(double));
  static float samples[2][kBlock];
  float* out[] = {samples[0], samples[1]};
  for (int block = 0; block < blocks; ++block) {
    send_events(instance, block, argv + kFirstRate, argc - kFirstRate);
    cpu[block] = -seconds_on(CLOCK_THREAD_CPUTIME_ID);
    wall[block] = -seconds_on(CLOCK_MONOTONIC);
    if (thrum_instance_process(instance, NULL, 0, out, 2, kBlock) != THRUM_OK) exit(1);
    wall[block] += seconds_on(CLOCK_MONOTONIC);
    cpu[block] += seconds_on(CLOCK_THREAD_CPUTIME_ID);
  }
  report("CPU time", cpu, blocks);
  report("Wall time", wall, blocks);
  free(cpu);
  free(wall);
  thrum_instance_free(instance);
  thrum_patch_free(patch);
  return 0;
}
