// thrum~, for Pure Data. Messages are stamped with Pd's logical time, as those of vline~ are, and
// so fall on their own sample.
#include <m_pd.h>
#include <thrum.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <map>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

namespace {

using Atoms = std::span<const t_atom>;
using Patch = std::unique_ptr<thrum_patch, decltype(&thrum_patch_free)>;
using Instance = std::unique_ptr<thrum_instance, decltype(&thrum_instance_free)>;

constexpr std::size_t kMaxEvents = 4096;
constexpr const char* kGlideUsage = "a glide of at most an hour, in milliseconds";
constexpr float kMaxGlideMs = 3.6e6F;

void check(thrum_status status, thrum_error*& error) {
  const std::unique_ptr<thrum_error, decltype(&thrum_error_free)> owner(error, thrum_error_free);
  if (status != THRUM_OK) throw std::runtime_error(thrum_error_message(error));
}

std::string text_of(const t_atom& atom) {
  if (atom.a_type == A_SYMBOL) return atom.a_w.w_symbol->s_name;
  std::array<char, 64> text{};
  atom_string(&atom, text.data(), text.size());
  return text.data();
}

float number_at(Atoms atoms, std::size_t index, float most, const char* usage) {
  const bool given = index < atoms.size() && atoms[index].a_type == A_FLOAT;
  const float value = given ? atoms[index].a_w.w_float : -1;
  if (!(value >= 0 && value <= most)) throw std::runtime_error(std::string("expected ") + usage);
  return value;
}

// Pd's numbers are whole only up to this.
std::uint64_t seed_at(Atoms atoms, std::size_t index) {
  return std::llround(number_at(atoms, index, 1 << 24, "a seed from 0 to 16777216"));
}

// Pd's interface does not say, so its command line is read.
bool runs_in_batch() {
  std::ifstream arguments("/proc/self/cmdline");
  bool batch = false;
  for (std::string word; std::getline(arguments, word, '\0');) {
    if (word == "-batch" || word == "-nobatch") batch = word == "-batch";
  }
  return batch;
}

class Thrum {
 public:
  Thrum(t_object* object, Atoms arguments)
      : canvas_(canvas_getcurrent()),
        clock_(clock_new(this, reinterpret_cast<t_method>(report)), clock_free) {
    std::string name;
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      if (text_of(arguments[i]) == "-seed") {
        seed_ = seed_at(arguments, ++i);
      } else if (text_of(arguments[i]) == "-preset" && i + 1 < arguments.size()) {
        first_preset_ = text_of(arguments[++i]);
      } else if (name.empty()) {
        name = text_of(arguments[i]);
      } else {
        throw std::runtime_error("expected PATCH [-seed N] [-preset NAME]");
      }
    }
    rate_ = sys_getsr() > 0 ? sys_getsr() : 48000;
    if (!name.empty()) first_path_ = locate(name);
    if (!name.empty()) start(first_path_);
    in_.resize(patch_ ? std::max(1, info().audio_input_count) : 1);
    out_.resize(patch_ ? info().output_count : 2);
    for (std::size_t i = 1; i < in_.size(); ++i) signalinlet_new(object, 0);
    for (std::size_t i = 0; i < out_.size(); ++i) outlet_new(object, &s_signal);
    finished_ = outlet_new(object, &s_bang);
    object_ = object;
  }

  // The patch's inputs come first, so that a message added later hides none of them.
  void obey(const std::string& word, Atoms atoms) {
    if (word == "set" && !atoms.empty() && atoms[0].a_type == A_SYMBOL) {
      return set(text_of(atoms[0]), atoms.subspan(1));
    }
    int input = 0;
    if (thrum_instance_find_input(instance_.get(), word.c_str(), &input, nullptr) == THRUM_OK) {
      return set(word, atoms);
    }
    if (word == "open" && atoms.size() == 1) return open(locate(text_of(atoms[0])));
    if (word == "offline") {
      offline_ = number_at(atoms, 0, 1, "offline 0 or offline 1") != 0;
      return;
    }
    if (!patch_) throw std::runtime_error("no patch is loaded; send 'open PATCH'");
    if (word == "bang") return fire_all();
    if (word == "reload") return open(path_);
    if (word == "reset") return reset(seed_);
    if (word == "seed") return reset(seed_at(atoms, 0));
    if (word == "note" || word == "list") return midi(0x90, atoms, "note PITCH VELOCITY");
    if (word == "cc") return midi(0xB0, atoms, "cc CONTROLLER VALUE");
    if (word == "bend") return bend(atoms);
    if (word == "preset") return set_preset(atoms);
    if (word == "print") return print();
    set(word, atoms);  // for its error
  }

  void add_to_dsp(t_signal** signals) {
    frames_ = signals[0]->s_n;
    for (std::size_t i = 0; i < in_.size(); ++i) in_[i] = signals[i]->s_vec;
    for (std::size_t i = 0; i < out_.size(); ++i) out_[i] = signals[in_.size() + i]->s_vec;
    dsp_add(perform, 1, this);
    if (signals[0]->s_sr == rate_ && instance_) return;
    rate_ = signals[0]->s_sr;
    instance_.reset();
    if (!path_.empty()) start(path_);
  }

 private:
  struct Event {
    double time;
    std::string input;  // empty for MIDI
    int index = 0;
    bool fires = false;
    float value = 0;
    float glide_ms = 0;
    std::array<std::uint8_t, 3> midi{};
  };

  const thrum_patch_info& info() const {
    const thrum_patch_info* found = nullptr;
    thrum_patch_get_info(patch_.get(), &found);
    return *found;
  }

  const thrum_input_info& input_info(int input) const {
    const thrum_input_info* found = nullptr;
    thrum_patch_get_input(patch_.get(), input, &found);
    return *found;
  }

  // Beside the Pd patch or on Pd's path; failing that, it may be in Thrum's library.
  std::string locate(const std::string& name) const {
    std::array<char, MAXPDSTRING> folder{};
    char* file = nullptr;
    const int handle = canvas_open(canvas_, name.c_str(), "", folder.data(), &file, MAXPDSTRING, 1);
    if (handle < 0) return name;
    sys_close(handle);
    return std::string(folder.data()) + '/' + file;
  }

  Patch load(const std::string& path) const {
    thrum_load_options options{};
    options.struct_size = sizeof options;
    options.max_events = kMaxEvents;
    if (!first_preset_.empty() && path == first_path_) options.preset = first_preset_.c_str();
    thrum_patch* patch = nullptr;
    thrum_error* error = nullptr;
    check(thrum_patch_load(path.c_str(), rate_, &options, &patch, &error), error);
    return {patch, thrum_patch_free};
  }

  // A new instance, with the values that have been set.
  void start(const std::string& path) {
    Patch patch = load(path);
    thrum_instance* instance = nullptr;
    thrum_error* error = nullptr;
    check(thrum_instance_create(patch.get(), seed_, &instance, &error), error);
    instance_.reset(instance);
    reused_takes_ = 0;
    patch_ = std::move(patch);
    path_ = path;
    for (const auto& [name, value] : values_)
      thrum_instance_set(instance, index_of(name), value, 0);
    for (Event& event : events_) event.index = index_of(event.input);
  }

  int index_of(const std::string& name) const {
    int index = 0;
    thrum_instance_find_input(instance_.get(), name.c_str(), &index, nullptr);
    return index;
  }

  void open(const std::string& path) {
    if (instance_) {
      Patch patch = load(path);
      thrum_error* error = nullptr;
      check(thrum_instance_reload(instance_.get(), patch.get(), &error), error);
      patch_ = std::move(patch);
      path_ = path;
    } else {
      start(path);
    }
    if (info().output_count > std::ssize(out_) || info().audio_input_count > std::ssize(in_)) {
      throw std::runtime_error("the patch has more channels than this object; retype the object");
    }
  }

  void reset(std::uint64_t seed) {
    seed_ = seed;
    events_.clear();
    values_.clear();
    thrum_instance_reset(instance_.get(), seed);
    thrum_instance_process(instance_.get(), nullptr, 0, nullptr, 0, 0);
  }

  void set(const std::string& name, Atoms atoms) {
    int input = 0;
    thrum_error* error = nullptr;
    check(thrum_patch_find_input(patch_.get(), name.c_str(), &input, &error), error);
    const thrum_input_info& declared = input_info(input);
    Event event{clock_getlogicaltime(), name, index_of(name), declared.type == THRUM_INPUT_TRIGGER};
    if (declared.type == THRUM_INPUT_NUMBER && !atoms.empty() && atoms[0].a_type == A_FLOAT) {
      event.value = atoms[0].a_w.w_float;
    } else if (event.fires && (atoms.empty() || atoms[0].a_type == A_FLOAT)) {
      event.value =
          atoms.empty() ? declared.default_value : number_at(atoms, 0, 1e30F, "a velocity");
    } else {
      const std::string text = atoms.empty() ? "" : text_of(atoms[0]);
      check(thrum_patch_parse_value(patch_.get(), input, text.c_str(), &event.value, &error),
            error);
    }
    if (!std::isfinite(event.value)) throw std::runtime_error("the value is not finite");
    if (atoms.size() > 1 && declared.type == THRUM_INPUT_NUMBER) {
      event.glide_ms = number_at(atoms, 1, kMaxGlideMs, kGlideUsage);
    }
    if (!event.fires) values_[name] = event.value;
    add(std::move(event));
  }

  void set_preset(Atoms atoms) {
    if (atoms.empty()) throw std::runtime_error("expected preset NAME");
    const float glide_ms = atoms.size() > 1 ? number_at(atoms, 1, kMaxGlideMs, kGlideUsage) : 0;
    int index = 0;
    thrum_error* error = nullptr;
    check(thrum_patch_find_preset(patch_.get(), text_of(atoms[0]).c_str(), &index, &error), error);
    const thrum_preset_info* preset = nullptr;
    thrum_patch_get_preset(patch_.get(), index, &preset);
    for (int i = 0; i < info().input_count; ++i) {
      const thrum_input_info& input = input_info(i);
      if (std::isnan(preset->values[i]) || input.type == THRUM_INPUT_TRIGGER) continue;
      values_[input.name] = preset->values[i];
      add({clock_getlogicaltime(), input.name, index_of(input.name), false, preset->values[i],
           input.type == THRUM_INPUT_NUMBER ? glide_ms : 0});
    }
  }

  // As [bendin] gives it, with 8192 at rest.
  void bend(Atoms atoms) {
    const auto value = static_cast<int>(number_at(atoms, 0, 16383, "a bend from 0 to 16383"));
    add({.time = clock_getlogicaltime(),
         .input = "",
         .midi = {0xE0, static_cast<std::uint8_t>(value & 127),
                  static_cast<std::uint8_t>(value >> 7)}});
  }

  void fire_all() {
    for (int i = 0; i < info().input_count; ++i) {
      if (input_info(i).type == THRUM_INPUT_TRIGGER) set(input_info(i).name, {});
    }
  }

  void midi(std::uint8_t status, Atoms atoms, const char* usage) {
    const auto byte = [&](int i) {
      return static_cast<std::uint8_t>(number_at(atoms, i, 127, usage));
    };
    add({.time = clock_getlogicaltime(), .input = "", .midi = {status, byte(0), byte(1)}});
  }

  // While no sound is computed, events must not pile up: each replaces the last of its kind.
  void add(Event event) {
    std::erase_if(events_, [&](const Event& old) {
      return clock_gettimesince(old.time) > tick_frames() * 1000 / rate_ &&
             old.input == event.input && old.midi[0] == event.midi[0] &&
             old.midi[1] == event.midi[1];
    });
    if (events_.size() == kMaxEvents) throw std::runtime_error("too many messages in one block");
    events_.push_back(std::move(event));
  }

  void print() const {
    post("thrum~: %s, %d frames of latency", info().files[0], info().latency_frames);
    for (int i = 0; i < info().input_count; ++i) {
      const thrum_input_info& input = input_info(i);
      startpost("  %s:", input.name);
      if (input.type == THRUM_INPUT_TRIGGER) poststring("trigger");
      if (input.type == THRUM_INPUT_AUDIO) poststring("audio");
      if (input.type == THRUM_INPUT_NUMBER) {
        startpost(" %g (%g to %g)", input.default_value, input.min, input.max);
      }
      for (int option = 0; option < input.option_count; ++option) poststring(input.options[option]);
      post("  %s", input.about);
    }
    for (int i = 0; i < info().preset_count; ++i) {
      const thrum_preset_info* preset = nullptr;
      thrum_patch_get_preset(patch_.get(), i, &preset);
      post("  preset %s", preset->name);
    }
  }

  // Logical time advances by whole ticks of Pd's scheduler, in which shorter blocks run back to
  // back.
  double tick_frames() const {
    const double tick = sys_getsr() > 0 ? sys_getblksize() * rate_ / sys_getsr() : 0;
    return std::max<double>(frames_, tick);
  }

  // By the first block of a tick, logical time stands at the tick's end.
  void send(const Event& event) {
    const double frames_ago = clock_gettimesince(event.time) * rate_ / 1000;
    const auto offset = std::llround(std::clamp(tick_frames() - frames_ago, 0.0, tick_frames()));
    thrum_instance* instance = instance_.get();
    if (event.input.empty()) {
      thrum_instance_send_midi(instance, event.midi.data(), event.midi.size(), offset);
    } else if (event.fires) {
      thrum_instance_fire(instance, event.index, event.value, offset);
      sounding_ = true;
    } else if (event.glide_ms > 0) {
      thrum_instance_glide(instance, event.index, event.value,
                           static_cast<int>(std::lround(event.glide_ms * rate_ / 1000)), offset);
    } else {
      thrum_instance_set(instance, event.index, event.value, offset);
    }
    sounding_ = sounding_ || (event.midi[0] == 0x90 && event.midi[2] > 0);
  }

  void play() {
    for (const Event& event : events_) send(event);
    events_.clear();
    thrum_instance_set_offline(instance_.get(), offline_ ? 1 : 0);
    if (thrum_instance_process(instance_.get(), in_.data(), static_cast<int>(in_.size()),
                               out_.data(), static_cast<int>(out_.size()), frames_) != THRUM_OK) {
      for (float* samples : out_) std::fill_n(samples, frames_, 0.0F);
    }
    int silent = 0;
    thrum_instance_is_silent(instance_.get(), &silent);
    frames_since_report_ += frames_;
    if (sounding_ && silent != 0) has_finished_ = true;
    if (!has_finished_ && frames_since_report_ < rate_) return;
    sounding_ = sounding_ && !has_finished_;
    frames_since_report_ = 0;
    clock_delay(clock_.get(), 0);  // Pd allows no messages while it computes sound
  }

  static t_int* perform(t_int* arguments) {
    reinterpret_cast<Thrum*>(arguments[1])->play();  // NOLINT(performance-no-int-to-ptr): Pd's way
    return arguments + 2;
  }

  void report_reuse() {
    std::int64_t count = reused_takes_;
    thrum_instance_get_reused_takes(instance_.get(), &count);
    if (count == reused_takes_) return;
    reused_takes_ = count;
    post("thrum~: triggers outran a generator; takes reused so far: %ld", static_cast<long>(count));
  }

  static void report(Thrum* self) {
    self->report_reuse();
    thrum_error* error = nullptr;
    if (thrum_instance_collect(self->instance_.get(), &error) == THRUM_ERROR_FAULT) {
      pd_error(self->object_, "thrum~: %s", thrum_error_message(error));
    }
    thrum_error_free(error);
    if (!self->has_finished_) return;
    self->has_finished_ = false;
    outlet_bang(self->finished_);
  }

  t_canvas* canvas_;
  std::unique_ptr<t_clock, decltype(&clock_free)> clock_;
  t_object* object_ = nullptr;
  t_outlet* finished_ = nullptr;
  std::string first_path_;
  std::string first_preset_;  // of that patch alone
  std::string path_;
  std::uint64_t seed_ = 0;
  double rate_ = 0;
  int frames_ = 64;
  Patch patch_{nullptr, thrum_patch_free};
  Instance instance_{nullptr, thrum_instance_free};
  std::map<std::string, float> values_;
  std::vector<Event> events_;
  std::vector<const float*> in_;
  std::vector<float*> out_;
  bool sounding_ = false;  // since a trigger or a note
  bool has_finished_ = false;
  bool offline_ = runs_in_batch();
  std::int64_t reused_takes_ = 0;
  int frames_since_report_ = 0;
};

// What Pd allocates.
struct Object {
  t_object base;
  t_float scalar;  // the first inlet's signal while nothing is wired to it
  Thrum* thrum;
};

t_class* thrum_class = nullptr;

template <class Work>
void guard(const Object* object, Work work) {
  try {
    work();
  } catch (const std::exception& error) {
    pd_error(object, "thrum~: %s", error.what());
  }
}

void* create(t_symbol* /*name*/, int count, t_atom* atoms) {
  auto* object = reinterpret_cast<Object*>(pd_new(thrum_class));
  guard(nullptr, [&] { object->thrum = new Thrum(&object->base, Atoms(atoms, count)); });
  if (object->thrum != nullptr) return object;
  pd_free(&object->base.ob_pd);
  return nullptr;
}

void destroy(Object* object) { delete object->thrum; }

void receive(Object* object, t_symbol* word, int count, t_atom* atoms) {
  guard(object, [&] { object->thrum->obey(word->s_name, Atoms(atoms, count)); });
}

void add_to_dsp(Object* object, t_signal** signals) {
  guard(object, [&] { object->thrum->add_to_dsp(signals); });
}

// Pd takes every callback as a function of no arguments.
template <class Function>
t_method method(Function* function) {
  return reinterpret_cast<t_method>(function);
}

}  // namespace

extern "C" __attribute__((visibility("default"))) void thrum_tilde_setup() {
  thrum_class = class_new(gensym("thrum~"), reinterpret_cast<t_newmethod>(method(create)),
                          method(destroy), sizeof(Object), CLASS_DEFAULT, A_GIMME, A_NULL);
  class_domainsignalin(thrum_class, offsetof(Object, scalar));
  class_addmethod(thrum_class, method(add_to_dsp), gensym("dsp"), A_CANT, A_NULL);
  class_addanything(thrum_class, method(receive));
}
