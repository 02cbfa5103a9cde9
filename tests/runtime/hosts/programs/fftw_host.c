/* fftw_host PATCH: a host that uses FFTW with OpenMP, whose planner has no lock. While it makes
 * plans of its own, three threads load and play the patch. Prints how many threads playing has
 * started. */
#include <dirent.h>
#include <fftw3.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <thrum.h>

enum { kLoaders = 3, kFrames = 65536 };

static int count_threads(void) {
  int count = 0;
  DIR* tasks = opendir("/proc/self/task");
  while (readdir(tasks) != NULL) ++count;
  closedir(tasks);
  return count;
}

static thrum_instance* load(const char* path) {
  thrum_patch* patch = NULL;
  thrum_instance* instance = NULL;
  if (thrum_patch_load(path, 48000, NULL, &patch, NULL) != THRUM_OK) exit(1);
  if (thrum_instance_create(patch, 0, &instance, NULL) != THRUM_OK) exit(1);
  thrum_patch_free(patch);
  return instance;
}

static void* load_often(void* path) {
  for (int i = 0; i < 40; ++i) thrum_instance_free(load(path));
  return NULL;
}

int main(int argc, char** argv) {
  static float samples[kFrames];
  static fftwf_complex bins[kFrames];
  if (argc != 2 || fftwf_init_threads() == 0) return 2;
  fftwf_plan_with_nthreads(4);

  const int before = count_threads();
  thrum_instance* instance = load(argv[1]);
  float* out = samples;
  thrum_instance_fire(instance, 0, 1, 0);
  thrum_instance_process(instance, NULL, 0, &out, 1, kFrames);
  thrum_instance_free(instance);
  printf("%d\n", count_threads() - before);
  fflush(stdout);

  pthread_t loaders[kLoaders];
  for (int i = 0; i < kLoaders; ++i) pthread_create(&loaders[i], NULL, load_often, argv[1]);
  for (int size = 100; size < 400; ++size) {
    fftwf_destroy_plan(fftwf_plan_dft_r2c_1d(size, samples, bins, FFTW_ESTIMATE));
  }
  for (int i = 0; i < kLoaders; ++i) pthread_join(loaders[i], NULL);
  return fftwf_planner_nthreads() == 4 ? 0 : 3;
}
