/* group PATCH...: plays 192 instances of these patches in blocks of 256 frames and mixes them, one
 * by one and as a group in turn, and then as a group under a budget. */
#include <stdio.h>
#include <stdlib.h>
#include <thrum.h>
#include <time.h>

enum { kRate = 48000, kBlock = 256, kCount = 192, kBlocks = 1000, kBlocksBetweenHits = 90 };

static float mixed[2][kBlock];
static float* const mix[] = {mixed[0], mixed[1]};

static double cpu_seconds(void) { return (double)clock() / CLOCKS_PER_SEC; }

static void fire(const thrum_group_member* members, int block) {
  /* It does nothing where the first input is no trigger. */
  for (int i = block % kBlocksBetweenHits; i < kCount; i += kBlocksBetweenHits)
    thrum_instance_fire(members[i].instance, 0, 1, 0);
}

static double play_singly(const thrum_group_member* members) {
  static float own[2][kBlock];
  float* const out[] = {own[0], own[1]};
  const double start = cpu_seconds();
  for (int i = 0; i < kCount; ++i) {
    thrum_instance_process(members[i].instance, NULL, 0, out, 2, kBlock);
    for (int n = 0; n < kBlock; ++n) {
      mixed[0][n] += own[0][n];
      mixed[1][n] += own[1][n];
    }
  }
  return cpu_seconds() - start;
}

static double play_together(thrum_group* group, const thrum_group_member* members) {
  const double start = cpu_seconds();
  if (thrum_group_process(group, members, sizeof *members, kCount, mix, 2, kBlock) != THRUM_OK)
    exit(1);
  return cpu_seconds() - start;
}

int main(int argc, char** argv) {
  static thrum_group_member members[2][kCount];
  thrum_group* group = NULL;
  if (argc < 2 || thrum_group_create(kRate, &group, NULL) != THRUM_OK) return 1;
  for (int kind = 0; kind < argc - 1; ++kind) {
    thrum_patch* patch = NULL;
    if (thrum_patch_load(argv[kind + 1], kRate, NULL, &patch, NULL) != THRUM_OK) return 1;
    for (int i = kind * kCount / (argc - 1); i < (kind + 1) * kCount / (argc - 1); ++i) {
      thrum_instance_create(patch, i, &members[0][i].instance, NULL);
      thrum_instance_create(patch, i, &members[1][i].instance, NULL);
    }
    thrum_patch_free(patch);
  }
  const double played = 1.0 * kBlocks * kBlock / kRate;
  double singly = 0;
  double together = 0;
  for (int block = 0; block < kBlocks; ++block) {
    fire(members[0], block);
    fire(members[1], block);
    singly += play_singly(members[0]);
    together += play_together(group, members[1]);
  }
  double limited = 0;
  thrum_group_set_budget(group, 0.8 * together / played);
  for (int block = -kBlocks / 2; block < kBlocks; ++block) {
    fire(members[1], block + kBlocks);
    const double spent = play_together(group, members[1]);
    limited += block < 0 ? 0 : spent;
  }
  printf(
      "one by one %.1f %% of a core; as a group %.2f of that; under a budget of 0.8 of the group's "
      "time, %.2f\n",
      100 * singly / played, together / singly, limited / together);
  for (int i = 0; i < 2 * kCount; ++i)
    thrum_instance_free(members[i / kCount][i % kCount].instance);
  thrum_group_free(group);
  return 0;
}
