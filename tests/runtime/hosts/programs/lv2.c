/* lv2 FRAMES NOTE_FRAME URI...: loads plug-ins side by side with lilv, and plays each middle C at
 * full velocity. Writes the first output of each, interleaved, as floats to standard output, and
 * their names and latencies to standard error. With the variable MEANWHILE, it runs that command
 * after it has read the plug-ins' ports and before it makes their instances. Exits with 3 if a
 * plug-in writes past the one float of a control port. */
#include <lilv/lilv.h>
#include <lv2/atom/atom.h>
#include <lv2/midi/midi.h>
#include <lv2/urid/urid.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { kMostPlugins = 4, kMostPorts = 32, kBlock = 200, kMidiEvent = 1, kGuard = 12345 };

typedef struct {
  LilvInstance* instance;
  float ports[kMostPorts][kBlock];
  int is_control[kMostPorts];
  int output;
  uint32_t latency;
} Slot;

static struct {
  LV2_Atom_Sequence sequence;
  LV2_Atom_Event event;
  uint8_t message[8];
} midi = {.event.body = {3, kMidiEvent}, .message = {0x90, 60, 127}};

static LV2_URID map_uri(LV2_URID_Map_Handle handle, const char* uri) {
  (void)handle;
  return strcmp(uri, LV2_MIDI__MidiEvent) == 0 ? kMidiEvent : kMidiEvent + 1;
}

static void start(LilvWorld* world, const char* uri, Slot* slot) {
  static LV2_URID_Map map = {NULL, map_uri};
  static const LV2_Feature feature = {LV2_URID__map, &map};
  static const LV2_Feature* features[] = {&feature, NULL};
  const LilvPlugin* plugin =
      lilv_plugins_get_by_uri(lilv_world_get_all_plugins(world), lilv_new_uri(world, uri));
  if (plugin == NULL || lilv_plugin_get_num_ports(plugin) > kMostPorts) exit(2);
  if (getenv("MEANWHILE") != NULL && system(getenv("MEANWHILE")) != 0) exit(2);
  slot->instance = lilv_plugin_instantiate(plugin, 48000, features);
  if (slot->instance == NULL || !lilv_plugin_has_latency(plugin)) exit(1);
  slot->latency = lilv_plugin_get_latency_port_index(plugin);
  fprintf(stderr, "%s\n", lilv_node_as_string(lilv_plugin_get_name(plugin)));

  float defaults[kMostPorts];
  lilv_plugin_get_port_ranges_float(plugin, NULL, NULL, defaults);
  for (int i = (int)lilv_plugin_get_num_ports(plugin) - 1; i >= 0; --i) {
    const LilvPort* port = lilv_plugin_get_port_by_index(plugin, i);
#define IS(class) lilv_port_is_a(plugin, port, lilv_new_uri(world, class))
    slot->is_control[i] = IS(LV2_CORE__ControlPort);
    if (slot->is_control[i]) slot->ports[i][0] = defaults[i];
    slot->ports[i][1] = slot->is_control[i] ? kGuard : 0;
    if (IS(LV2_CORE__AudioPort) && IS(LV2_CORE__OutputPort)) slot->output = i;
    lilv_instance_connect_port(slot->instance, i,
                               IS(LV2_ATOM__AtomPort) ? (void*)&midi : slot->ports[i]);
  }
  lilv_instance_activate(slot->instance);
}

int main(int argc, char** argv) {
  static Slot slots[kMostPlugins];
  const int count = argc - 3;
  if (count < 1 || count > kMostPlugins) return 2;
  LilvWorld* world = lilv_world_new();
  lilv_world_load_all(world);
  for (int i = 0; i < count; ++i) start(world, argv[3 + i], &slots[i]);

  for (int done = 0; done < atoi(argv[1]); done += kBlock) {
    midi.event.time.frames = atoi(argv[2]) - done;
    const int due = midi.event.time.frames >= 0 && midi.event.time.frames < kBlock;
    midi.sequence.atom.size = due ? sizeof midi - sizeof(LV2_Atom) : sizeof midi.sequence.body;
    for (int i = 0; i < count; ++i) lilv_instance_run(slots[i].instance, kBlock);
    for (int i = 0; i < kBlock * count; ++i) {
      const Slot* slot = &slots[i % count];
      fwrite(&slot->ports[slot->output][i / count], sizeof(float), 1, stdout);
    }
  }
  for (int i = 0; i < count; ++i) {
    for (int port = 0; port < kMostPorts; ++port) {
      if (slots[i].is_control[port] && slots[i].ports[port][1] != kGuard) return 3;
    }
    fprintf(stderr, "%g\n", slots[i].ports[slots[i].latency][0]);
    lilv_instance_deactivate(slots[i].instance);
    lilv_instance_free(slots[i].instance);
  }
  return 0;
}
