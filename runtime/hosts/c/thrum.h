/* Thrum's C API: load a patch once, and play any number of instances of it.
 *
 * Each function is tagged with the threads that may call it:
 *
 *   [control]  Any thread that may wait: it allocates, and may lock or read files.
 *   [audio]    One thread at a time for each instance. It never allocates, locks or waits.
 *   [any]      Any number of threads at once, the audio thread among them. It never allocates,
 *              locks or waits.
 *
 * Nothing may be using a handle while it is freed. Text is UTF-8, and no locale changes how it is
 * read. A function that fails leaves its instance as it was, and sets the handle or pointer that it
 * would have given to NULL.
 *
 * Later releases only add: functions, status codes, types and units of inputs, and members at the
 * ends of structs. Pass over the values that you do not know.
 */
#ifndef THRUM_H
#define THRUM_H

#include <stddef.h>
#include <stdint.h>

#define THRUM_VERSION_MAJOR 0
#define THRUM_VERSION_MINOR 1
#define THRUM_VERSION_PATCH 0

#if defined(THRUM_BUILDING_DLL)
#define THRUM_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define THRUM_API __attribute__((visibility("default")))
#else
#define THRUM_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* [any] The version of the library, such as "0.1.0". */
THRUM_API const char* thrum_version(void);

/* ---- Errors ---- */

typedef int thrum_status;
enum {
  THRUM_OK = 0,
  THRUM_ERROR_ARGUMENT = 1,   /* a null pointer, a negative count or a bad struct_size */
  THRUM_ERROR_INPUT = 2,      /* no input of the right type has this index or name */
  THRUM_ERROR_VALUE = 3,      /* not finite, or not a value that this takes */
  THRUM_ERROR_FILE = 4,       /* the patch, or a file that it names, cannot be read */
  THRUM_ERROR_PATCH = 5,      /* the patch has a mistake */
  THRUM_ERROR_QUEUE_FULL = 6, /* too many events are waiting to be played */
  THRUM_ERROR_FAULT = 7,      /* a node went non-finite, or a generator could not make a take */
  THRUM_ERROR_CANCELLED = 8,  /* a callback asked to stop */
  THRUM_ERROR_MEMORY = 9,
  THRUM_ERROR_INTERNAL = 10
};

/* [any] A fixed sentence for any status. */
THRUM_API const char* thrum_status_message(thrum_status status);

/* The details of a failure. Each `thrum_error** error` may be NULL. If it is not, it receives NULL
 * on success, and otherwise an error that the caller frees. */
typedef struct thrum_error thrum_error;

/* [any] "FILE:LINE:COLUMN: cause", as far as these are known. Never NULL. */
THRUM_API const char* thrum_error_message(const thrum_error* error);
/* [control] Takes NULL too, as every function that frees does. */
THRUM_API void thrum_error_free(thrum_error* error);

/* ---- Patches ---- */

/* A patch compiled for one sample rate, with its samples and models. It never changes. */
typedef struct thrum_patch thrum_patch;

/* Gives the file at `path` to thrum_file_append(), in any number of pieces, and returns 0; or
 * returns anything else if there is no such file. Paths are joined to the patch's own, with "/".
 * It is called only during the load, on the loading thread. */
typedef struct thrum_file thrum_file;
typedef int (*thrum_read_fn)(void* user, const char* path, thrum_file* file);

/* [control] Copies the bytes. Only inside the thrum_read_fn that was given `file`. */
THRUM_API thrum_status thrum_file_append(thrum_file* file, const void* bytes, size_t size);

/* Start from all zeros, which are the defaults, and set struct_size to sizeof the struct. */
typedef struct thrum_load_options {
  size_t struct_size;
  /* Each "INPUT=VALUE", which changes a default, or "NODE.PARAM=VALUE". */
  const char* const* settings;
  size_t setting_count;
  /* Reads every file in place of the file system. */
  thrum_read_fn read;
  void* user;
  /* How many events may wait in each instance: 512 by default, and at most 1048576. */
  size_t max_events;
  /* The preset whose values become the defaults, before the settings act. */
  const char* preset;
  /* With 1, the patch starts no thread, and the host calls thrum_patch_work(). WebAssembly has no
   * threads, so there it is always so. */
  size_t manual_workers;
} thrum_load_options;

/* [control] `path` is a file or, without a `read` callback, a name in the patch library such as
 * "impacts/glass". `rate` is 8000 to 192000. `options` may be NULL. */
THRUM_API thrum_status thrum_patch_load(const char* path, double rate,
                                        const thrum_load_options* options, thrum_patch** patch,
                                        thrum_error** error);

/* [control] Loads the text in `bytes` as if it were the file `path`, which locates the files that
 * it names and its errors. `path` may be NULL. */
THRUM_API thrum_status thrum_patch_load_memory(const void* bytes, size_t size, const char* path,
                                               double rate, const thrum_load_options* options,
                                               thrum_patch** patch, thrum_error** error);

/* [control] Its instances play on: they keep what they need. */
THRUM_API void thrum_patch_free(thrum_patch* patch);

/* The three structs below, and their text, belong to the patch and last as long. No text is NULL.
 */
typedef struct thrum_patch_info {
  const char* name;
  const char* about;
  double rate;
  double duration_seconds; /* the patch's `duration:`, or 0 */
  int latency_frames;      /* by which nodes that look ahead delay the sound */
  int input_count;         /* of all types */
  int audio_input_count;
  int output_count;
  const char* const* outputs; /* their names */
  int file_count;
  int warning_count;
  const char* const* files; /* the patch, then all that it names: what to watch for a reload */
  const char* const* warnings;
  int preset_count;
} thrum_patch_info;

enum {
  THRUM_INPUT_NUMBER = 0,
  THRUM_INPUT_TRIGGER = 1,
  THRUM_INPUT_CHOICE = 2,
  THRUM_INPUT_AUDIO = 3
};

typedef struct thrum_input_info {
  const char* name;
  const char* about;
  const char* unit; /* "", "Hz", "s", or "gain" or "ratio" for a linear factor */
  int type;         /* THRUM_INPUT_... */
  int option_count;
  const char* const* options; /* of a choice, whose value is an index into them */
  float default_value;        /* of a trigger, the velocity with which a render fires it */
  float min;                  /* infinite where the patch gives none */
  float max;
} thrum_input_info;

typedef struct thrum_preset_info {
  const char* name;
  /* For each input, the preset's value or else the default in the patch's file. It is NaN for
   * audio, and for a trigger or a number that follows MIDI notes unless the preset names it. */
  const float* values;
} thrum_preset_info;

/* [any] */
THRUM_API thrum_status thrum_patch_get_info(const thrum_patch* patch,
                                            const thrum_patch_info** info);
/* [any] Inputs are numbered from 0, in the patch's order. */
THRUM_API thrum_status thrum_patch_get_input(const thrum_patch* patch, int input,
                                             const thrum_input_info** info);
/* [control] Gives -1 when it fails. */
THRUM_API thrum_status thrum_patch_find_input(const thrum_patch* patch, const char* name,
                                              int* input, thrum_error** error);
/* [control] The value that `text` stands for in this input: "250 ms", "-6 dB" or an option. */
THRUM_API thrum_status thrum_patch_parse_value(const thrum_patch* patch, int input,
                                               const char* text, float* value, thrum_error** error);

/* [any] Presets are numbered from 0, in the patch's order. */
THRUM_API thrum_status thrum_patch_get_preset(const thrum_patch* patch, int preset,
                                              const thrum_preset_info** info);
/* [control] Gives -1 when it fails. */
THRUM_API thrum_status thrum_patch_find_preset(const thrum_patch* patch, const char* name,
                                               int* preset, thrum_error** error);

/* ---- Instances ---- */

/* One playing copy of a patch. The same patch, seed and events give the same samples, whatever the
 * lengths of the blocks. One with nothing to play soon costs next to nothing. */
typedef struct thrum_instance thrum_instance;

/* [control] Inputs start at their defaults, and no trigger is fired. */
THRUM_API thrum_status thrum_instance_create(const thrum_patch* patch, uint64_t seed,
                                             thrum_instance** instance, thrum_error** error);
/* [control] */
THRUM_API void thrum_instance_free(thrum_instance* instance);

/* Events happen `offset` frames after the start of the next thrum_instance_process(), in that block
 * or a later one. Those on one frame keep the order in which they were sent. */

/* [any] Sets a number, which is clamped to its range, or a choice. */
THRUM_API thrum_status thrum_instance_set(thrum_instance* instance, int input, float value,
                                          int64_t offset);
/* [any] Moves a number to `value` in a straight line, over `frames` frames. */
THRUM_API thrum_status thrum_instance_glide(thrum_instance* instance, int input, float value,
                                            int frames, int64_t offset);
/* [any] Gives the numbers and choices the values of a preset of the latest version of the patch.
 * Numbers glide there over `frames` frames, and no trigger fires. */
THRUM_API thrum_status thrum_instance_set_preset(thrum_instance* instance, int preset, int frames,
                                                 int64_t offset);
/* [any] Fires a trigger. A velocity is not negative, and 1 is a normal hit. */
THRUM_API thrum_status thrum_instance_fire(thrum_instance* instance, int input, float velocity,
                                           int64_t offset);
/* [any] One whole MIDI message, status byte first. It acts as it does in a score. */
THRUM_API thrum_status thrum_instance_send_midi(thrum_instance* instance, const uint8_t* message,
                                                size_t size, int64_t offset);

/* [any] At the start of the next block, the instance becomes what a new one with this seed would
 * be. The events sent before this are dropped, and those sent after it are played. */
THRUM_API thrum_status thrum_instance_reset(thrum_instance* instance, uint64_t seed);

/* [audio] Plays any number of frames, and overwrites `out`. `in` has a channel for each audio input
 * and `out` one for each output, in the patch's order. A channel that is NULL or missing is silent
 * or discarded, and spare outputs are zeroed. An output may be the very buffer of an input. With 0
 * frames, it only takes in the events that are due. */
THRUM_API thrum_status thrum_instance_process(thrum_instance* instance, const float* const* in,
                                              int in_count, float* const* out, int out_count,
                                              int frames);

/* [any] Gives 1 once the sound has died away and no event or reload is waiting, and else 0. */
THRUM_API thrum_status thrum_instance_is_silent(const thrum_instance* instance, int* silent);

/* [any] The level of detail, from 1, the default, down to 0. Below 1 the instance costs less: from
 * the next block, its faintest modes, particles, bands and tails go, without a click. */
THRUM_API thrum_status thrum_instance_set_detail(thrum_instance* instance, float detail);
/* [any] The level that was set, or a lower one that a group's budget has given it. */
THRUM_API thrum_status thrum_instance_get_detail(const thrum_instance* instance, float* detail);

/* [control] Carries on with another version of the patch, loaded at the same rate. From the next
 * block it fades in over 20 ms, with the values that were set and the state of nodes that kept
 * their names. The instance's inputs keep their numbers, whatever their order in the new version:
 * new inputs get new numbers, and events for those that have gone do nothing. */
THRUM_API thrum_status thrum_instance_reload(thrum_instance* instance, const thrum_patch* patch,
                                             thrum_error** error);
/* [control] The number of an input of the latest version; before a reload, the patch's number. */
THRUM_API thrum_status thrum_instance_find_input(const thrum_instance* instance, const char* name,
                                                 int* input, thrum_error** error);

/* [control] Frees the versions that reloads have replaced, as the next reload would. Returns
 * THRUM_ERROR_FAULT, and names them, if nodes have gone non-finite since the last call; each was
 * silenced and reset. It returns the same if a generator could not make a take. */
THRUM_API thrum_status thrum_instance_collect(thrum_instance* instance, thrum_error** error);

/* ---- Groups ---- */

/* Plays many instances, of any patches, in one call, with their filters side by side in SIMD lanes.
 * Each gives the samples that thrum_instance_process() would. A group holds no instance: each call
 * lists those to play. Keep instances of one patch next to each other in the list. */
typedef struct thrum_group thrum_group;

/* Start from all zeros. */
typedef struct thrum_group_member {
  thrum_instance* instance;
  /* As thrum_instance_process() takes them, and at most 512 of each. They may be left out. */
  const float* const* in;
  float* const* out;
  int in_count;
  int out_count;
  /* One for each channel of the mix, or NULL for all 1. They glide from the last call's. */
  const float* gains;
} thrum_group_member;

/* [control] For instances of patches that were loaded at `rate`. */
THRUM_API thrum_status thrum_group_create(double rate, thrum_group** group, thrum_error** error);
/* [control] */
THRUM_API void thrum_group_free(thrum_group* group);

/* [audio] Plays each member, and overwrites `mix`, which has up to 8 channels or none, with their
 * sum. A mono instance goes to every channel; otherwise the side with fewer channels goes round
 * again, and outputs past the eighth are not mixed. No instance may be listed twice, and `mix` may
 * be no member's buffer. `member_size` is sizeof(thrum_group_member). */
THRUM_API thrum_status thrum_group_process(thrum_group* group, const thrum_group_member* members,
                                           size_t member_size, int member_count, float* const* mix,
                                           int mix_count, int frames);

/* [any] The share of the real time that thrum_group_process() should take, such as 0.1; or 0, the
 * default, for no limit. Above it, the group lowers its members' detail, the quietest first. It
 * never stops one, so it may stay above. The samples then depend on the machine. */
THRUM_API thrum_status thrum_group_set_budget(thrum_group* group, double share);
/* [any] The share that it has taken over the last tenth of a second or so. */
THRUM_API thrum_status thrum_group_get_load(const thrum_group* group, double* share);

/* ---- Generators ---- */

/* A neural generator makes its takes ahead, on a thread that the patch owns. A trigger whose take
 * is not ready plays another, and the samples then differ from a render's. These functions do
 * nothing for other patches. */

/* [any] With 1, from the next block thrum_instance_process() waits for takes, and may allocate and
 * lock: for a bounce that is not in real time. An instance starts with 0. */
THRUM_API thrum_status thrum_instance_set_offline(thrum_instance* instance, int offline);

/* [control] Takes in the events that are due, as a block of 0 frames does, and returns when all the
 * instance's takes are ready. No thread may be in thrum_instance_process() for this instance. */
THRUM_API thrum_status thrum_instance_prepare(thrum_instance* instance, thrum_error** error);

/* [control] For a patch loaded with `manual_workers`: makes the take that its instances need most,
 * and gives 1, or gives 0 if they need none now. Call it every few hundredths of a second, and
 * again while it gives 1 and there is time. Its instances may be playing meanwhile. */
THRUM_API thrum_status thrum_patch_work(const thrum_patch* patch, int* worked);

/* [control] How many triggers have played another take than their own, since the instance was
 * created. */
THRUM_API thrum_status thrum_instance_get_reused_takes(thrum_instance* instance, int64_t* count);

/* ---- Whole sounds ---- */

/* Takes the next frames of each output, and returns 0 to go on. */
typedef int (*thrum_write_fn)(void* user, const float* const* channels, int channel_count,
                              int frames);
typedef void (*thrum_warn_fn)(void* user, const char* message);

/* Start from all zeros, which are the defaults, and set struct_size to sizeof the struct. */
typedef struct thrum_render_options {
  size_t struct_size;
  /* With 0: the patch's duration, else until silence, else 10 s if the patch is endless. */
  double duration_seconds;
  /* A CSV or MIDI file. Without one, each trigger fires on the first frame. */
  const char* score_path;
  /* For the audio inputs: a file, or else channels at the patch's rate. Too few channels are
   * repeated, and extra ones are averaged into the inputs in turn. */
  const char* input_path;
  const float* const* input;
  size_t input_channel_count;
  size_t input_frames;
  thrum_warn_fn warn;
} thrum_render_options;

/* [control] Gives `write` the samples, and the length, of `thrum render`. `user` goes to both
 * callbacks, which run on the calling thread. `options` may be NULL. */
THRUM_API thrum_status thrum_patch_render(const thrum_patch* patch, uint64_t seed,
                                          const thrum_render_options* options, thrum_write_fn write,
                                          void* user, thrum_error** error);

#ifdef __cplusplus
}
#endif

#endif
