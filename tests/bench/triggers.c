/* triggers PATCH PER_SECOND SECONDS: plays a generator in real time, with a random class at each
 * trigger, then plays the same offline and compares. Exits with 1 if a take was reused. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <thrum.h>
#include <time.h>

enum { kRate = 48000, kBlock = 256, kCrowd = 1000 };

static thrum_error* error;

static void check(thrum_status status) {
  if (status == THRUM_OK) return;
  fprintf(stderr, "%s\n", error ? thrum_error_message(error) : thrum_status_message(status));
  exit(2);
}

static double seconds_on(clockid_t clock) {
  struct timespec now;
  clock_gettime(clock, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static double cpu_seconds(void) { return seconds_on(CLOCK_PROCESS_CPUTIME_ID); }

/* Returns how late it woke. */
static double sleep_until(double seconds) {
  const struct timespec when = {(time_t)seconds, (long)(1e9 * (seconds - (double)(time_t)seconds))};
  clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &when, NULL);
  return seconds_on(CLOCK_MONOTONIC) - seconds;
}

/* Returns the most by which a block was late. */
static double play(const thrum_patch* patch, thrum_instance* instance, int per_second, float* sound,
                   long frames, int in_real_time) {
  int hit = 0;
  int choice = 0;
  const thrum_input_info* classes = NULL;
  check(thrum_patch_find_input(patch, "hit", &hit, &error));
  if (thrum_patch_find_input(patch, "class", &choice, NULL) == THRUM_OK) {
    check(thrum_patch_get_input(patch, choice, &classes));
  }
  const double start = seconds_on(CLOCK_MONOTONIC);
  double latest = 0;
  unsigned draws = 1;
  for (long done = 0, fired = 0; done < frames; done += kBlock) {
    const double late = in_real_time ? sleep_until(start + (double)done / kRate) : 0;
    if (late > latest) latest = late;
    for (long at; (at = fired * kRate / per_second - done) < kBlock; ++fired) {
      if (classes != NULL) {
        check(thrum_instance_set(instance, choice, (float)(rand_r(&draws) % classes->option_count),
                                 at));
      }
      check(thrum_instance_fire(instance, hit, 1, at));
    }
    float* out = sound + done;
    check(thrum_instance_process(instance, NULL, 0, &out, 1, kBlock));
  }
  return latest;
}

static double resident_megabytes(void) {
  long pages = 0;
  FILE* file = fopen("/proc/self/statm", "r");
  if (file == NULL || fscanf(file, "%*d %ld", &pages) != 1) exit(2);
  fclose(file);
  return (double)pages * 4096e-6;
}

static void make_a_crowd(const thrum_patch* patch) {
  static thrum_instance* crowd[kCrowd];
  const double megabytes = resident_megabytes();
  const double own = seconds_on(CLOCK_THREAD_CPUTIME_ID);
  const double all = cpu_seconds();
  for (int i = 0; i < kCrowd; ++i) check(thrum_instance_create(patch, i, &crowd[i], &error));
  const double making = seconds_on(CLOCK_THREAD_CPUTIME_ID) - own;
  for (double before = -1; cpu_seconds() - before > 0.002;) {
    before = cpu_seconds();
    sleep_until(seconds_on(CLOCK_MONOTONIC) + 1);
  }
  printf("  %d instances: %.2f CPU s to make, %.2f more on the worker, %.0f MB\n", kCrowd, making,
         cpu_seconds() - all - making, resident_megabytes() - megabytes);
  for (int i = 0; i < kCrowd; ++i) thrum_instance_free(crowd[i]);
}

int main(int argc, char** argv) {
  if (argc != 4) return 2;
  const int per_second = atoi(argv[2]);
  const long frames = atol(argv[3]) * kRate / kBlock * kBlock;
  if (per_second < 1 || frames < 1) return 2;
  float* sounds = calloc(2 * frames, sizeof(float));
  thrum_patch* patch = NULL;
  thrum_instance* instance = NULL;
  const double begun = cpu_seconds();
  check(thrum_patch_load(argv[1], kRate, NULL, &patch, &error));
  check(thrum_instance_create(patch, 1, &instance, &error));
  printf("  ready for a first trigger after %.0f CPU ms\n", 1e3 * (cpu_seconds() - begun));

  const double own = seconds_on(CLOCK_THREAD_CPUTIME_ID);
  const double all = cpu_seconds();
  const double latest = play(patch, instance, per_second, sounds, frames, 1);
  const double audio = seconds_on(CLOCK_THREAD_CPUTIME_ID) - own;
  const double worker = cpu_seconds() - all - audio;
  int64_t reused = 0;
  check(thrum_instance_get_reused_takes(instance, &reused));

  check(thrum_instance_reset(instance, 1));
  check(thrum_instance_set_offline(instance, 1));
  play(patch, instance, per_second, sounds + frames, frames, 0);
  const double percent = 100.0 * kRate / (double)frames;
  printf("  %d triggers a second for %s s: %ld reused; %s offline\n", per_second, argv[3],
         (long)reused,
         memcmp(sounds, sounds + frames, frames * sizeof(float)) == 0 ? "the same as" : "unlike");
  printf("  of a core: worker %.1f %%, audio thread %.2f %%; the latest block by %.0f ms\n",
         worker * percent, audio * percent, 1e3 * latest);
  thrum_instance_free(instance);
  make_a_crowd(patch);
  thrum_patch_free(patch);
  free(sounds);
  return reused == 0 ? 0 : 1;
}
