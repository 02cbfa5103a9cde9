#include "tests/support/play.h"

#include <algorithm>

#include "nodes/registry.h"

namespace thrum::test {

std::shared_ptr<const Program> compile_patch(const std::string& text, const Playing& how) {
  const FileReader read = [&](const std::string& path) {
    const auto file = how.files.find(path);
    return file != how.files.end() ? file->second : read_file(path);
  };
  return compile_text("thrum: 1\n" + text, "test.yaml", builtin_nodes(),
                      {.rate = how.rate, .read = read});
}

std::string compile_error(const std::string& text, const Playing& how) {
  try {
    compile_patch(text, how);
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

std::vector<Samples> play(Instance& instance, int frames, const Playing& how) {
  instance.set_render_mode(how.render_mode);
  std::vector<Samples> audio = how.audio;
  for (Samples& channel : audio) channel.resize(frames);
  std::vector<Samples> result(instance.program().outputs.size(), Samples(frames));
  std::vector<const float*> in(audio.size());
  std::vector<float*> out(result.size());
  std::vector<Event> events;
  Random lengths(1);
  auto cue = how.cues.begin();
  for (int done = 0; done < frames;) {
    const int count = std::min(frames - done, how.block > 0 ? how.block : 1 + lengths.below(700));
    for (std::size_t i = 0; i < in.size(); ++i) in[i] = audio[i].data() + done;
    for (std::size_t i = 0; i < out.size(); ++i) out[i] = result[i].data() + done;
    events.clear();
    for (; cue != how.cues.end() && cue->frame < done + count; ++cue) {
      events.push_back(
          {cue->frame - done, find_input(instance.program().inputs, cue->input), cue->value});
    }
    instance.process(in, out, count, events);
    done += count;
  }
  return result;
}

std::vector<Samples> play(const std::string& text, int frames, const Playing& how) {
  Instance instance(compile_patch(text, how), how.seed, how.render_mode);
  return play(instance, frames, how);
}

Samples play_node(const std::string& node, int frames, const Playing& how,
                  const std::string& port) {
  return play(
      "inputs: {source: {type: audio}, hit: {type: trigger}, knob: {default: 0}}\n"
      "nodes:\n  it: {" +
          node + "}\noutputs: {out: it." + port + "}\n",
      frames, how)[0];
}

}  // namespace thrum::test
