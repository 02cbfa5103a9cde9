/* play PATCH RATE SEED FRAMES [FRAME INPUT VALUE]...: plays a patch in blocks of changing length,
 * under the user's locale, and writes interleaved floats to standard output. */
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <thrum.h>

enum { kMostChannels = 8, kMostFrames = 3000 };

static thrum_error* error;

static void check(thrum_status status) {
  if (status == THRUM_OK) return;
  fprintf(stderr, "%s\n", error ? thrum_error_message(error) : thrum_status_message(status));
  exit(1);
}

int main(int argc, char** argv) {
  if (argc < 5 || setlocale(LC_ALL, "") == NULL) return 2;
  fprintf(stderr, "%.1f\n", 0.5);
  thrum_patch* patch = NULL;
  thrum_instance* instance = NULL;
  const thrum_patch_info* info = NULL;
  check(thrum_patch_load(argv[1], atoi(argv[2]), NULL, &patch, &error));
  check(thrum_patch_get_info(patch, &info));
  check(thrum_instance_create(patch, atoi(argv[3]), &instance, &error));
  if (info->output_count > kMostChannels) return 2;
  for (int i = 5; i + 2 < argc; i += 3) {
    int input = 0;
    float value = 0;
    const thrum_input_info* declared = NULL;
    check(thrum_patch_find_input(patch, argv[i + 1], &input, &error));
    check(thrum_patch_get_input(patch, input, &declared));
    check(thrum_patch_parse_value(patch, input, argv[i + 2], &value, &error));
    check((declared->type == THRUM_INPUT_TRIGGER ? thrum_instance_fire : thrum_instance_set)(
        instance, input, value, atoi(argv[i])));
  }

  static float samples[kMostChannels][kMostFrames];
  float* out[kMostChannels];
  for (int channel = 0; channel < kMostChannels; ++channel) out[channel] = samples[channel];
  for (int left = atoi(argv[4]), frames = 0; left > 0; left -= frames) {
    frames = (frames * 7 + 1) % kMostFrames;
    if (frames > left) frames = left;
    check(thrum_instance_process(instance, NULL, 0, out, info->output_count, frames));
    for (int i = 0; i < frames * info->output_count; ++i) {
      fwrite(&samples[i % info->output_count][i / info->output_count], sizeof(float), 1, stdout);
    }
  }
  thrum_instance_free(instance);
  thrum_patch_free(patch);
  return 0;
}
