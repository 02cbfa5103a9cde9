// Drives a VST3 as a DAW does: the controller on the main thread, and the processor by its queues.
#include <travesty/audio_processor.h>
#include <travesty/component.h>
#include <travesty/edit_controller.h>
#include <travesty/factory.h>
#include <travesty/unit.h>

#include <algorithm>
#include <cstdio>
#include <utility>

#include "tests/runtime/hosts/plugin_host/host.h"

namespace thrum::test {
namespace {

using std::int32_t;

// An object of the host's starts with its table.
template <class Object>
Object& self(void* object) {
  return *static_cast<Object*>(object);
}

template <class Interface, class Object>
Interface** as(Object& object) {
  return reinterpret_cast<Interface**>(&object);
}

constexpr v3_funknown kUnowned{
    [](void*, const v3_tuid, void**) { return static_cast<v3_result>(V3_NO_INTERFACE); },
    [](void*) { return 1U; }, [](void*) { return 1U; }};

struct Stream {
  struct Table : v3_funknown {
    v3_bstream stream;
  };

  static v3_result read(void* object, void* into, int32_t size, int32_t* count) {
    std::string& bytes = self<Stream>(object).bytes;
    *count = bytes.copy(static_cast<char*>(into), std::min<std::size_t>(size, kStreamPiece));
    bytes.erase(0, *count);
    return V3_OK;
  }

  static v3_result write(void* object, void* from, int32_t size, int32_t* count) {
    *count = std::min<int32_t>(size, kStreamPiece);
    self<Stream>(object).bytes.append(static_cast<const char*>(from), *count);
    return V3_OK;
  }

  static constexpr Table kTable{kUnowned, {read, write, nullptr, nullptr}};
  const Table* table = &kTable;
  std::string bytes{};
};

struct Queue {
  static v3_param_id id_of(void* object) { return self<Queue>(object).id; }
  static int32_t count(void* object) { return self<Queue>(object).points.size(); }

  static v3_result get(void* object, int32_t index, int32_t* frame, double* position) {
    *frame = self<Queue>(object).points.at(index).first;
    *position = self<Queue>(object).points.at(index).second;
    return V3_OK;
  }

  static v3_result add(void* object, int32_t frame, double position, int32_t* index) {
    expect(position >= 0 && position <= 1, "positions are from 0 to 1");
    *index = count(object);
    self<Queue>(object).points.emplace_back(frame, position);
    return V3_OK;
  }

  static constexpr v3_param_value_queue_cpp kTable{kUnowned, {id_of, count, get, add}};
  const v3_param_value_queue_cpp* table = &kTable;
  v3_param_id id = 0;
  std::vector<std::pair<int32_t, double>> points{};
};

// It has room in advance, since the plug-in adds to one in real time.
struct Changes {
  Changes() {
    for (Queue& queue : queues) queue.points.reserve(16);
  }

  Queue& queue_of(v3_param_id id) {
    const auto end = queues.begin() + used;
    const auto found = std::ranges::find(queues.begin(), end, id, &Queue::id);
    if (found != end) return *found;
    Queue& added = queues.at(used++);
    added.id = id;
    added.points.clear();
    return added;
  }

  static int32_t count(void* object) { return self<Changes>(object).used; }

  static v3_param_value_queue** get(void* object, int32_t index) {
    return as<v3_param_value_queue>(self<Changes>(object).queues.at(index));
  }

  static v3_param_value_queue** add(void* object, v3_param_id* id, int32_t* index) {
    Queue& queue = self<Changes>(object).queue_of(*id);
    *index = &queue - self<Changes>(object).queues.data();
    return as<v3_param_value_queue>(queue);
  }

  static constexpr v3_param_changes_cpp kTable{kUnowned, {count, get, add}};
  const v3_param_changes_cpp* table = &kTable;
  std::array<Queue, 64> queues{};
  int32_t used = 0;
};

struct Notes {
  static std::uint32_t count(void* object) { return self<Notes>(object).events.size(); }

  static v3_result get(void* object, int32_t index, v3_event* event) {
    *event = self<Notes>(object).events.at(index);
    return V3_OK;
  }

  void add(int frame, int channel, int key, double velocity) {
    v3_event& event = events.emplace_back();
    event.sample_offset = frame;
    event.type = velocity > 0 ? V3_EVENT_NOTE_ON : V3_EVENT_NOTE_OFF;
    const auto narrow = [](int number) { return static_cast<std::int16_t>(number); };
    if (velocity > 0) {
      event.note_on = {narrow(channel), narrow(key), 0, static_cast<float>(velocity), 0, -1};
    } else {
      event.note_off = {narrow(channel), narrow(key), 0.5F, -1, 0};
    }
  }

  static constexpr v3_event_list_cpp kTable{kUnowned, {count, get, nullptr}};
  const v3_event_list_cpp* table = &kTable;
  std::vector<v3_event> events{};
};

struct Handler {
  struct Table : v3_funknown {
    v3_component_handler handler;
  };

  static std::uint32_t ref(void* object) { return ++self<Handler>(object).references; }
  static std::uint32_t unref(void* object) { return --self<Handler>(object).references; }

  static v3_result restart(void* object, int32_t /*flags*/) {
    expect(!is_audio_thread(), "the handler is for the main thread");
    expect(!self<Handler>(object).locked, "it asks for no restart while Ardour would hold a lock");
    return V3_OK;
  }

  static constexpr Table kTable{{kUnowned.query_interface, ref, unref},
                                {nullptr, nullptr, nullptr, restart}};
  const Table* table = &kTable;
  std::uint32_t references = 0;
  bool locked = false;
};

std::string to_utf8(const std::int16_t* text) {
  std::string bytes;
  for (; *text != 0; ++text) {
    std::uint32_t code = static_cast<std::uint16_t>(*text);
    if (code >> 10 == 0x36) {
      expect(text[1] != 0, "no character is cut in two");
      code = 0x10000 + ((code & 0x3FF) << 10 | (*++text & 0x3FF));
    }
    const int more = (code > 0x7F) + (code > 0x7FF) + (code > 0xFFFF);
    bytes += static_cast<char>((more > 0 ? 0xFF80 >> more : 0) | code >> 6 * more);
    for (int i = more - 1; i >= 0; --i) bytes += static_cast<char>(0x80 | (code >> 6 * i & 0x3F));
  }
  return bytes;
}

// As hosts write it in a session.
std::string text_of(const v3_tuid id) {
  constexpr std::array kGuidOrder{3, 2, 1, 0, 5, 4, 7, 6};
  std::array<char, 33> text{};
  for (int i = 0; i < 16; ++i) {
    std::snprintf(&text[2 * i], 3, "%02X", id[V3_COM_COMPAT && i < 8 ? kGuidOrder[i] : i]);
  }
  return text.data();
}

std::string binary_in(const std::string& bundle) {
  const std::string name = bundle.substr(bundle.find_last_of("/\\") + 1);
#if defined(_WIN32)
  return bundle + "\\Contents\\x86_64-win\\" + name;
#elif defined(__aarch64__)
  return bundle + "/Contents/aarch64-linux/" + name.substr(0, name.rfind('.')) + ".so";
#else
  return bundle + "/Contents/x86_64-linux/" + name.substr(0, name.rfind('.')) + ".so";
#endif
}

// Calls a function of one of the plug-in's interfaces.
template <class Interface, class Function, class... Arguments>
auto call(Interface** object, Function Interface::*function, Arguments... arguments) {
  return (v3_cpp_obj(object)->*function)(object, arguments...);
}

class Vst3Plugin : public HostedPlugin {
  using Component = v3_component;
  using Controller = v3_edit_controller;
  using Processor = v3_audio_processor;
  using Units = v3_unit_information;

 public:
  explicit Vst3Plugin(const std::string& bundle) : library_(binary_in(bundle)) {
    const auto enter = library_.symbol(V3_COM_COMPAT ? "InitDll" : "ModuleEntry");
    expect(reinterpret_cast<bool (*)(void*)>(enter)(library_.handle()), "the module starts");
  }

  ~Vst3Plugin() override {
    if (component_ != nullptr) {
      expect(v3_cpp_obj_terminate(component_) == V3_OK, "it terminates");
      expect(handler_.references == 0, "it lets go of the handler");
      for (void* held : held_) v3_cpp_obj_unref(static_cast<v3_funknown**>(held));
      expect(v3_cpp_obj_unref(component_) == 0, "its references are counted");
    }
    reinterpret_cast<bool (*)()>(library_.symbol(V3_COM_COMPAT ? "ExitDll" : "ModuleExit"))();
  }

  bool init() {
    auto** factory =
        reinterpret_cast<v3_plugin_factory** (*)()>(library_.symbol("GetPluginFactory"))();
    if (factory == nullptr) return false;
    v3_plugin_factory_3** unicode = nullptr;
    v3_cpp_obj_query_interface(factory, v3_plugin_factory_3_iid, &unicode);
    expect(unicode != nullptr && call(factory, &v3_plugin_factory::num_classes) == 1 &&
               call(unicode, &v3_plugin_factory_3::get_class_info_utf16, 0, &class_) == V3_OK,
           "the binary is one plug-in");
    call(factory, &v3_plugin_factory::create_instance, class_.class_id, v3_component_iid,
         reinterpret_cast<void**>(&component_));
    v3_cpp_obj_unref(unicode);
    expect(v3_cpp_obj_unref(factory) == 0, "the factory's references are counted");
    if (component_ == nullptr) return false;
    expect(v3_cpp_obj_initialize(component_, nullptr) == V3_OK, "it initialises");
    query(v3_audio_processor_iid, processor_);
    query(v3_edit_controller_iid, controller_);
    query(v3_midi_mapping_iid, mapping_);
    query(v3_unit_information_iid, units_);
    call(controller_, &Controller::set_component_handler, as<v3_component_handler>(handler_));
    return true;
  }

  Description describe() override {
    Description found{
        text_of(class_.class_id), to_utf8(class_.name),
        class_.sub_categories,    channels(V3_INPUT),
        channels(V3_OUTPUT),      call(component_, &Component::get_bus_count, V3_EVENT, V3_INPUT)};
    for (int32_t i = 0; i < call(controller_, &Controller::get_parameter_count); ++i) {
      v3_param_info info{};
      expect(call(controller_, &Controller::get_parameter_info, i, &info) == V3_OK,
             "each parameter is described");
      expect(info.param_id < 1U << 31, "ids from 2^31 are left to the host");
      units_by_id_.emplace_back(info.param_id, to_utf8(info.units));
      if ((info.flags & V3_PARAM_IS_HIDDEN) != 0) continue;
      found.parameters.push_back({info.param_id, to_utf8(info.title), plain(info.param_id, 0),
                                  plain(info.param_id, 1),
                                  plain(info.param_id, info.default_normalised_value),
                                  info.step_count > 0, (info.flags & V3_PARAM_CAN_AUTOMATE) != 0});
      if ((info.flags & V3_PARAM_PROGRAM_CHANGE) != 0) found.presets = programs(info);
    }
    return found;
  }

  bool set_channels(int inputs, int outputs) override {
    v3_speaker_arrangement in = (1 << inputs) - 1;
    v3_speaker_arrangement out = (1 << outputs) - 1;
    return call(processor_, &Processor::set_bus_arrangements, &in, inputs > 0 ? 1 : 0, &out, 1) ==
           V3_TRUE;
  }

  bool activate(double rate, int max_frames, bool offline) override {
    setup_ = {offline ? V3_OFFLINE : V3_REALTIME, V3_SAMPLE_32, max_frames, rate};
    active_ = call(processor_, &Processor::setup_processing, &setup_) == V3_OK &&
              call(component_, &Component::set_active, true) == V3_OK;
    return active_;
  }

  void deactivate() override {
    call(component_, &Component::set_active, false);
    active_ = false;
  }

  void reset() override {
    deactivate();
    active_ = call(component_, &Component::set_active, true) == V3_OK;
  }

  std::uint32_t latency() override { return call(processor_, &Processor::get_latency_samples); }

  std::optional<std::uint32_t> tail() override {
    const std::uint32_t frames = call(processor_, &Processor::get_tail_samples);
    return frames != UINT32_MAX ? std::optional(frames) : std::nullopt;
  }

  void edit(std::uint32_t id, double value) override {
    show(id, position(id, value));
    if (!active_) return;
    const std::array events{HostEvent{.id = id, .value = value}};
    on_audio_thread([&] { process({.in = {}, .out = {}, .events = events}); });
    drain_changes();
  }

  double value(std::uint32_t id) override {
    return plain(id, call(controller_, &Controller::get_parameter_normalised, id));
  }

  std::string text(std::uint32_t id, double value) override {
    v3_str_128 shown{};
    call(controller_, &Controller::get_parameter_string_for_value, id, position(id, value), shown);
    const auto unit = std::ranges::find(units_by_id_, id, &UnitOfId::first);
    return to_utf8(shown) + (unit->second.empty() ? "" : ' ' + unit->second);
  }

  std::optional<double> parse(std::uint32_t id, const std::string& ascii) override {
    v3_str_128 typed{};
    std::ranges::copy(ascii, typed);
    double found = 0;
    const v3_result result =
        call(controller_, &Controller::get_parameter_value_for_string, id, typed, &found);
    return result == V3_OK ? std::optional(plain(id, found)) : std::nullopt;
  }

  std::string save() override {
    Stream stream;
    expect(call(component_, &Component::get_state, as<v3_bstream>(stream)) == V3_OK, "it saves");
    return stream.bytes;
  }

  bool load(const std::string& state) override {
    Stream first{.bytes = state};
    Stream second{.bytes = state};
    return call(component_, &Component::set_state, as<v3_bstream>(first)) == V3_OK &&
           call(controller_, &Controller::set_component_state, as<v3_bstream>(second)) == V3_OK;
  }

  // Also brings the controller up to date with all that went to and from the processor.
  std::vector<HostEvent> drain_changes() override {
    std::vector<HostEvent> changes;
    for (const Move& move : std::exchange(moves_, {})) {
      show(move.id, move.position);
      if (move.reported) changes.push_back({.id = move.id, .value = plain(move.id, move.position)});
    }
    return changes;
  }

  void set_processing(bool on) override {
    in_real_time([&] { call(processor_, &Processor::set_processing, on); });
  }

  bool process(const HostBlock& block) override {
    in_.used = out_.used = 0;
    notes_.events.clear();
    for (const HostEvent& event : block.events) add(event);
    v3_audio_bus_buffers in{static_cast<int32_t>(block.in.size()), 0, {block.in.data()}};
    v3_audio_bus_buffers out{static_cast<int32_t>(block.out.size()), 0, {block.out.data()}};
    v3_process_data data{.process_mode = setup_.process_mode,
                         .symbolic_sample_size = V3_SAMPLE_32,
                         .nframes = block.frames,
                         .num_input_buses = block.in.empty() ? 0 : 1,
                         .num_output_buses = block.out.empty() ? 0 : 1,
                         .inputs = block.in.empty() ? nullptr : &in,
                         .outputs = block.out.empty() ? nullptr : &out,
                         .input_params = as<v3_param_changes>(in_),
                         .output_params = as<v3_param_changes>(out_),
                         .input_events = as<v3_event_list>(notes_),
                         .output_events = nullptr,
                         .ctx = nullptr};
    in_real_time(
        [&] { expect(call(processor_, &Processor::process, &data) == V3_OK, "it plays"); });
    for (const Changes* changes : {&in_, &out_}) {
      for (const Queue& queue : std::span(changes->queues).first(changes->used)) {
        moves_.push_back({queue.id, queue.points.back().second, changes == &out_});
      }
    }
    return true;
  }

 private:
  using UnitOfId = std::pair<v3_param_id, std::string>;

  struct Move {
    v3_param_id id;
    double position;
    bool reported;
  };

  template <class Interface>
  void query(const v3_tuid iid, Interface**& found) {
    expect(v3_cpp_obj_query_interface(component_, iid, &found) == V3_OK, "it has the interface");
    held_.push_back(found);
  }

  double plain(v3_param_id id, double at) {
    return call(controller_, &Controller::normalised_parameter_to_plain, id, at);
  }

  double position(v3_param_id id, double value) {
    return call(controller_, &Controller::plain_parameter_to_normalised, id, value);
  }

  void show(v3_param_id id, double at) {
    handler_.locked = true;
    expect(call(controller_, &Controller::set_parameter_normalised, id, at) == V3_OK, "it is set");
    handler_.locked = false;
  }

  int channels(int32_t direction) {
    v3_bus_info info{};
    call(component_, &Component::get_bus_info, V3_AUDIO, direction, 0, &info);
    v3_speaker_arrangement speakers = 0;
    call(processor_, &Processor::get_bus_arrangement, direction, 0, &speakers);
    expect(__builtin_popcountll(speakers) == info.channel_count, "each channel has a speaker");
    return info.channel_count;
  }

  std::vector<std::string> programs(const v3_param_info& parameter) {
    v3_unit_info unit{};
    v3_program_list_info list{};
    call(units_, &Units::get_unit_info, 0, &unit);
    call(units_, &Units::get_program_list_info, 0, &list);
    expect(unit.id == parameter.unit_id && unit.program_list_id == list.id &&
               list.programCount == parameter.step_count + 1,
           "the programs match their parameter");
    std::vector<std::string> names(list.programCount);
    for (int32_t i = 0; i < list.programCount; ++i) {
      v3_str_128 name{};
      call(units_, &Units::get_program_name, list.id, i, name);
      names[i] = to_utf8(name);
    }
    return names;
  }

  void add(const HostEvent& event) {
    const auto [status, first, second] = event.data;
    if (event.kind == HostEvent::Kind::kValue) {
      in_.queue_of(event.id).points.emplace_back(event.frame, position(event.id, event.value));
    } else if (event.kind == HostEvent::Kind::kNote) {
      notes_.add(event.frame, event.data[0], event.data[1], event.value);
    } else if (status < 0xA0) {
      notes_.add(event.frame, status & 15, first, status < 0x90 ? 0 : second / 127.0);
    } else {
      constexpr int kPitchBend = 129;
      const bool bends = status >= 0xE0;
      v3_param_id id = 0;
      if (call(mapping_, &v3_midi_mapping::get_midi_controller_assignment, 0, status & 15,
               bends ? kPitchBend : first, &id) != V3_TRUE) {
        return;
      }
      in_.queue_of(id).points.emplace_back(
          event.frame, bends ? (second << 7 | first) / 16383.0 : second / 127.0);
    }
  }

  Library library_;
  v3_class_info_3 class_{};
  Component** component_ = nullptr;
  Processor** processor_ = nullptr;
  Controller** controller_ = nullptr;
  v3_midi_mapping** mapping_ = nullptr;
  Units** units_ = nullptr;
  std::vector<void*> held_;
  std::vector<UnitOfId> units_by_id_;
  Handler handler_;
  v3_process_setup setup_{};
  bool active_ = false;
  Changes in_;
  Changes out_;
  Notes notes_;
  std::vector<Move> moves_;
};

}  // namespace

std::unique_ptr<HostedPlugin> open_vst3(const std::string& path) {
  auto plugin = std::make_unique<Vst3Plugin>(path);
  return plugin->init() ? std::move(plugin) : nullptr;
}

}  // namespace thrum::test
