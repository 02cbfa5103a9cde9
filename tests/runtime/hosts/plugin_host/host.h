// What the test host needs of a plug-in, in either format. Values are plain, never normalized.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace thrum::test {

// Ends the program with status 3, because the plug-in has broken this rule.
void expect(bool kept, const char* rule);
// Runs `work` on a thread of its own, and `meanwhile` on this one.
void on_audio_thread(
    const std::function<void()>& work, const std::function<void()>& meanwhile = [] {});
bool is_audio_thread();
// The call must neither allocate nor lock.
void in_real_time(const std::function<void()>& call);

class Library {
 public:
  explicit Library(const std::string& path);
  Library(const Library&) = delete;
  ~Library();

  void* handle() const { return handle_; }
  void* symbol(const char* name) const;

 private:
  void* handle_;
};

// Streams move at most this many bytes at a time, as a host's may.
inline constexpr std::size_t kStreamPiece = 7;

struct HostEvent {
  enum class Kind { kValue, kNote, kMidi };

  Kind kind = Kind::kValue;
  int frame = 0;
  std::uint32_t id = 0;
  double value = 0;           // or a note's velocity, with 0 for its end
  std::array<int, 3> data{};  // MIDI's bytes, or a note's channel and key
};

struct Description {
  struct Parameter {
    std::uint32_t id;
    std::string name;
    double min;
    double max;
    double default_value;
    bool stepped;
    bool automatable;
  };

  std::string id;
  std::string name;
  std::string kind;
  int inputs = 0;
  int outputs = 0;
  int note_inputs = 0;
  std::vector<Parameter> parameters{};  // without the hidden ones
  std::vector<std::string> presets{};
};

struct HostBlock {
  int frames = 0;
  std::span<float*> in;
  std::span<float*> out;
  std::span<const HostEvent> events;
  bool may_sleep = false;
};

class HostedPlugin {
 public:
  virtual ~HostedPlugin() = default;

  // The main thread.
  virtual Description describe() = 0;
  virtual bool set_channels(int inputs, int outputs) = 0;
  virtual bool activate(double rate, int max_frames, bool offline) = 0;
  virtual void deactivate() = 0;
  virtual void reset() = 0;
  virtual std::uint32_t latency() = 0;
  virtual std::optional<std::uint32_t> tail() = 0;
  // As a user turns a knob, or picks a preset, while nothing plays.
  virtual void edit(std::uint32_t id, double value) = 0;
  virtual double value(std::uint32_t id) = 0;
  virtual std::string text(std::uint32_t id, double value) = 0;
  virtual std::optional<double> parse(std::uint32_t id, const std::string& text) = 0;
  virtual std::string save() = 0;
  virtual bool load(const std::string& state) = 0;
  // What the host has been told that the values are, by id.
  virtual std::vector<HostEvent> drain_changes() = 0;

  // The audio thread. process() returns false if it let the plug-in sleep.
  virtual void set_processing(bool on) = 0;
  virtual bool process(const HostBlock& block) = 0;
};

// Null if the plug-in refuses.
std::unique_ptr<HostedPlugin> open_clap(const std::string& path);
std::unique_ptr<HostedPlugin> open_vst3(const std::string& path);

}  // namespace thrum::test
