// Calls each CLAP function only on the thread and in the state that the specification gives it, and
// holds the plug-in's calls to the same rules.
#include <clap/entry.h>
#include <clap/ext/audio-ports.h>
#include <clap/ext/latency.h>
#include <clap/ext/note-ports.h>
#include <clap/ext/params.h>
#include <clap/ext/state.h>
#include <clap/ext/thread-check.h>
#include <clap/plugin-factory.h>

#include <algorithm>
#include <atomic>
#include <map>
#include <string_view>
#include <utility>

#include "runtime/hosts/clap/extensions.h"
#include "tests/runtime/hosts/plugin_host/host.h"

namespace thrum::test {
namespace {

// A binary is initialised once, however many instances it has.
struct Module {
  explicit Module(const std::string& path)
      : library(path),
        entry(static_cast<const clap_plugin_entry*>(library.symbol("clap_entry"))),
        ready(clap_version_is_compatible(entry->clap_version) && entry->init(path.c_str())) {}
  ~Module() {
    if (ready) entry->deinit();
  }

  Library library;
  const clap_plugin_entry* entry;
  bool ready;
};

union AnyEvent {
  clap_event_header header;
  clap_event_param_value value;
  clap_event_note note;
  clap_event_midi midi;
};

AnyEvent to_clap(const HostEvent& event) {
  const auto header = [&](std::uint32_t size, std::uint16_t type) {
    return clap_event_header{size, static_cast<std::uint32_t>(event.frame), 0, type, 0};
  };
  AnyEvent made{};
  if (event.kind == HostEvent::Kind::kValue) {
    made.value = {header(sizeof made.value, CLAP_EVENT_PARAM_VALUE),
                  event.id,
                  nullptr,
                  -1,
                  -1,
                  -1,
                  -1,
                  event.value};
  } else if (event.kind == HostEvent::Kind::kNote) {
    made.note = {
        header(sizeof made.note, event.value > 0 ? CLAP_EVENT_NOTE_ON : CLAP_EVENT_NOTE_OFF),
        -1,
        0,
        static_cast<std::int16_t>(event.data[0]),
        static_cast<std::int16_t>(event.data[1]),
        event.value};
  } else {
    made.midi = {header(sizeof made.midi, CLAP_EVENT_MIDI), 0, {}};
    std::ranges::copy(event.data, made.midi.data);
  }
  return made;
}

class ClapPlugin : public HostedPlugin {
 public:
  explicit ClapPlugin(std::shared_ptr<Module> module) : module_(std::move(module)) {
    expect(module_->entry->get_factory("none") == nullptr, "an unknown factory is null");
    const auto* factory = static_cast<const clap_plugin_factory*>(
        module_->entry->get_factory(CLAP_PLUGIN_FACTORY_ID));
    expect(factory->get_plugin_count(factory) == 1, "the binary is one plug-in");
    expect(factory->get_plugin_descriptor(factory, 1) == nullptr, "a bad index gives null");
    expect(factory->create_plugin(factory, &host_, "none") == nullptr, "a bad id gives null");
    plugin_ =
        factory->create_plugin(factory, &host_, factory->get_plugin_descriptor(factory, 0)->id);
    expect(plugin_ != nullptr, "it is created");
    changes_.reserve(1 << 16);
  }

  ~ClapPlugin() override {
    expect(state_ <= State::kInactive, "it is destroyed while inactive");
    plugin_->destroy(plugin_);
  }

  bool init() {
    state_ = State::kInactive;
    if (!plugin_->init(plugin_)) return false;
    expect(plugin_->get_extension(plugin_, "none") == nullptr, "an unknown extension is null");
    params_ = extension<clap_plugin_params>(CLAP_EXT_PARAMS);
    told_latency_ = latency();
    return true;
  }

  Description describe() override {
    const clap_plugin_descriptor& is = *plugin_->desc;
    Description found{is.id, is.name, is.features[0], channels(true), channels(false)};
    const auto* notes = extension<clap_plugin_note_ports>(CLAP_EXT_NOTE_PORTS);
    found.note_inputs = static_cast<int>(notes->count(plugin_, true));
    if (clap_note_port_info port{}; notes->get(plugin_, 0, true, &port)) {
      expect((port.supported_dialects & port.preferred_dialect) != 0, "it takes its own dialect");
    }
    for (std::uint32_t i = 0; i < params_->count(plugin_); ++i) {
      clap_param_info info{};
      expect(params_->get_info(plugin_, i, &info), "each parameter is described");
      found.parameters.push_back({info.id, info.name, info.min_value, info.max_value,
                                  info.default_value, (info.flags & CLAP_PARAM_IS_STEPPED) != 0,
                                  (info.flags & CLAP_PARAM_IS_AUTOMATABLE) != 0});
      if (std::string_view(info.name) != "preset") continue;
      for (int option = 0; option <= info.max_value; ++option) {
        found.presets.push_back(text(info.id, option));
      }
    }
    return found;
  }

  bool set_channels(int inputs, int outputs) override {
    return inputs == channels(true) && outputs == channels(false);
  }

  bool activate(double rate, int max_frames, bool offline) override {
    extension<clap::PluginRender>(clap::kRenderExtension)->set_mode(plugin_, offline ? 1 : 0);
    if (!plugin_->activate(plugin_, rate, 1, max_frames)) return false;
    state_ = State::kActive;
    if (std::exchange(latency_changed_, false)) told_latency_ = latency();
    expect(latency() == told_latency_, "a change of latency is announced");
    told_tail_ = tail();
    asleep_ = false;
    return true;
  }

  void deactivate() override {
    plugin_->deactivate(plugin_);
    state_ = State::kInactive;
  }

  void reset() override {
    on_audio_thread([&] { in_real_time([&] { plugin_->reset(plugin_); }); });
    asleep_ = false;
  }

  std::uint32_t latency() override {
    return extension<clap_plugin_latency>(CLAP_EXT_LATENCY)->get(plugin_);
  }

  std::optional<std::uint32_t> tail() override {
    const std::uint32_t frames = extension<clap::PluginTail>(clap::kTailExtension)->get(plugin_);
    return frames < clap::kInfiniteTail ? std::optional(frames) : std::nullopt;
  }

  void edit(std::uint32_t id, double value) override {
    events_ = {to_clap({.id = id, .value = value})};
    block_frames_ = 1;
    const auto flush = [&] { params_->flush(plugin_, &in_events_, &out_events_); };
    if (state_ == State::kInactive) return flush();
    on_audio_thread([&] { in_real_time(flush); });
  }

  double value(std::uint32_t id) override {
    double found = 0;
    expect(params_->get_value(plugin_, id, &found), "each parameter has a value");
    return found;
  }

  std::string text(std::uint32_t id, double value) override {
    std::array<char, 256> shown{};
    expect(params_->value_to_text(plugin_, id, value, shown.data(), shown.size()), "it is shown");
    return shown.data();
  }

  std::optional<double> parse(std::uint32_t id, const std::string& text) override {
    double found = 0;
    if (!params_->text_to_value(plugin_, id, text.c_str(), &found)) return std::nullopt;
    return found;
  }

  std::string save() override {
    std::string state;
    const clap_ostream stream{
        &state,
        [](const clap_ostream* self, const void* bytes, std::uint64_t size) -> std::int64_t {
          size = std::min<std::uint64_t>(size, kStreamPiece);
          static_cast<std::string*>(self->ctx)->append(static_cast<const char*>(bytes), size);
          return size;
        }};
    expect(extension<clap_plugin_state>(CLAP_EXT_STATE)->save(plugin_, &stream), "it saves");
    return state;
  }

  bool load(const std::string& state) override {
    std::string_view rest = state;
    const clap_istream stream{
        &rest, [](const clap_istream* self, void* bytes, std::uint64_t size) -> std::int64_t {
          auto& left = *static_cast<std::string_view*>(self->ctx);
          size = left.copy(static_cast<char*>(bytes), std::min<std::uint64_t>(size, kStreamPiece));
          left.remove_prefix(size);
          return size;
        }};
    rescanned_ = false;
    const bool loaded = extension<clap_plugin_state>(CLAP_EXT_STATE)->load(plugin_, &stream);
    expect(rescanned_ == loaded, "the host is told of the values that a state brings");
    return loaded;
  }

  std::vector<HostEvent> drain_changes() override {
    std::vector<HostEvent> changes = changes_;
    changes_.clear();
    return changes;
  }

  void set_processing(bool on) override {
    if (on == (state_ == State::kProcessing)) return;
    expect(state_ >= State::kActive, "it plays only while active");
    in_real_time([&] {
      if (on) return expect(plugin_->start_processing(plugin_), "it starts");
      plugin_->stop_processing(plugin_);
    });
    state_ = on ? State::kProcessing : State::kActive;
  }

  bool process(const HostBlock& block) override {
    const auto sounds = [&](const float* channel) {
      return std::any_of(channel, channel + block.frames, [](float x) { return x != 0; });
    };
    const bool woken =
        woken_.exchange(false) || !block.events.empty() || std::ranges::any_of(block.in, sounds);
    set_processing(!block.may_sleep || !asleep_ || woken);
    if (state_ != State::kProcessing) {
      for (float* channel : block.out) std::fill_n(channel, block.frames, 0.0F);
      return false;
    }
    events_.resize(block.events.size());
    std::ranges::transform(block.events, events_.begin(), to_clap);
    block_frames_ = block.frames;
    const clap_audio_buffer in{block.in.data(), nullptr, count_of(block.in), 0, 0};
    clap_audio_buffer out{block.out.data(), nullptr, count_of(block.out), 0, 0};
    const clap_process call{-1, block_frames_, nullptr,     &in, &out, block.in.empty() ? 0U : 1U,
                            1,  &in_events_,   &out_events_};
    clap_process_status status = CLAP_PROCESS_ERROR;
    in_real_time([&] { status = plugin_->process(plugin_, &call); });
    expect(status != CLAP_PROCESS_ERROR, "it plays");
    asleep_ = status == CLAP_PROCESS_SLEEP;
    if (std::exchange(tail_changed_, false)) told_tail_ = tail();
    expect(tail() == told_tail_, "a change of tail is announced");
    return true;
  }

 private:
  enum class State { kCreated, kInactive, kActive, kProcessing };

  static std::uint32_t count_of(std::span<float*> channels) { return channels.size(); }

  template <class Extension>
  const Extension* extension(const char* id) const {
    const void* found = plugin_->get_extension(plugin_, id);
    expect(found != nullptr, id);
    return static_cast<const Extension*>(found);
  }

  int channels(bool is_input) const {
    const auto* ports = extension<clap_plugin_audio_ports>(CLAP_EXT_AUDIO_PORTS);
    clap_audio_port_info info{};
    expect(ports->get(plugin_, 0, is_input, &info) == (ports->count(plugin_, is_input) == 1),
           "it has at most one port each way");
    return static_cast<int>(info.channel_count);
  }

  static ClapPlugin& caller(const clap_host* host) {
    auto& self = *static_cast<ClapPlugin*>(host->host_data);
    expect(self.state_ != State::kCreated, "it does not call the host before init()");
    return self;
  }

  static const void* host_extension(const clap_host* asking, const char* name) {
    static constexpr clap_host_thread_check kThreads{
        [](const clap_host*) { return !is_audio_thread(); },
        [](const clap_host*) { return is_audio_thread(); }};
    static constexpr clap_host_params kParams{
        [](const clap_host* host, clap_param_rescan_flags flags) {
          expect(!is_audio_thread(), "rescan() is for the main thread");
          expect((flags & CLAP_PARAM_RESCAN_ALL) == 0 || caller(host).state_ == State::kInactive,
                 "all is rescanned only while inactive");
          caller(host).rescanned_ = true;
        },
        [](const clap_host*, clap_id, clap_param_clear_flags) {
          expect(!is_audio_thread(), "clear() is for the main thread");
        },
        [](const clap_host*) {
          expect(!is_audio_thread(), "request_flush() is not for the audio thread");
        }};
    static constexpr clap_host_latency kLatency{[](const clap_host* host) {
      expect(!is_audio_thread() && caller(host).state_ == State::kInactive,
             "latency changes on the main thread, before it is active");
      caller(host).latency_changed_ = true;
    }};
    static constexpr clap::HostTail kTail{[](const clap_host* host) {
      expect(is_audio_thread(), "the tail changes on the audio thread");
      caller(host).tail_changed_ = true;
    }};
    caller(asking);
    const std::string_view id = name;
    if (id == CLAP_EXT_THREAD_CHECK) return &kThreads;
    if (id == CLAP_EXT_PARAMS) return &kParams;
    if (id == CLAP_EXT_LATENCY) return &kLatency;
    return id == clap::kTailExtension ? &kTail : nullptr;
  }

  static bool push(const clap_output_events* list, const clap_event_header* event) {
    auto& self = *static_cast<ClapPlugin*>(list->ctx);
    expect(event->type == CLAP_EVENT_PARAM_VALUE && event->time < self.block_frames_,
           "it reports values, within the block");
    const auto& change = *reinterpret_cast<const clap_event_param_value*>(event);
    self.changes_.push_back({.id = change.param_id, .value = change.value});
    return true;
  }

  static const std::vector<AnyEvent>& events_of(const clap_input_events* list) {
    return static_cast<const ClapPlugin*>(list->ctx)->events_;
  }

  std::shared_ptr<Module> module_;
  const clap_host host_{CLAP_VERSION_INIT,
                        this,
                        "Test host",
                        "Thrum",
                        "",
                        "1",
                        host_extension,
                        [](const clap_host*) { expect(false, "it needs no restart"); },
                        [](const clap_host* host) { caller(host).woken_ = true; },
                        [](const clap_host*) { expect(false, "it needs no callback"); }};
  const clap_input_events in_events_{
      this, [](const clap_input_events* list) -> std::uint32_t { return events_of(list).size(); },
      [](const clap_input_events* list, std::uint32_t i) { return &events_of(list).at(i).header; }};
  const clap_output_events out_events_{this, push};
  const clap_plugin* plugin_ = nullptr;
  const clap_plugin_params* params_ = nullptr;
  std::atomic<State> state_ = State::kCreated;
  std::vector<AnyEvent> events_;
  std::vector<HostEvent> changes_;
  std::uint32_t block_frames_ = 0;
  std::uint32_t told_latency_ = 0;
  std::optional<std::uint32_t> told_tail_;
  bool latency_changed_ = false;
  bool tail_changed_ = false;
  bool rescanned_ = false;
  bool asleep_ = false;
  std::atomic<bool> woken_ = false;
};

}  // namespace

std::unique_ptr<HostedPlugin> open_clap(const std::string& path) {
  static std::map<std::string, std::weak_ptr<Module>> modules;
  std::shared_ptr<Module> module = modules[path].lock();
  if (!module) modules[path] = module = std::make_shared<Module>(path);
  if (!module->ready) return nullptr;
  auto plugin = std::make_unique<ClapPlugin>(module);
  return plugin->init() ? std::move(plugin) : nullptr;
}

}  // namespace thrum::test
