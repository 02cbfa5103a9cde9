// A patch as something to search: the controls that may move, and its sound at any setting.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "analysis/match/cma_es.h"
#include "graph/compiler/compile.h"

namespace thrum::match {

// An input of the patch, or a parameter of one of its nodes.
struct Control {
  std::string name;  // INPUT or NODE.PARAM
  int input = -1;    // its index, if it is an input
  double default_value = 0;
  Range range{};                       // of a number
  std::vector<std::string> options{};  // of a choice
  std::string formula{};               // if not empty, the number is a factor on this

  // A number's place in its range runs from 0 to 1: in octaves, if the range lies above 0.
  double value_at(double place) const;
  double place_of(double value) const;
};

struct Setting {
  Point places;              // for Model::numbers()
  std::vector<int> options;  // for Model::choices()
};

struct Sound {
  std::vector<float> samples;  // mono, at kProfileRate
  bool is_endless = false;
};

class Model {
 public:
  // `name` is a path or a library patch. Each of `freed` is NODE.PARAM or NODE.PARAM=LOW:HIGH.
  // Throws Error.
  Model(std::string name, std::span<const std::string> freed);

  const std::string& name() const { return name_; }
  const Program& program() const { return *program_; }
  const std::vector<Control>& numbers() const { return numbers_; }
  const std::vector<Control>& choices() const { return choices_; }
  // A neural patch costs several times as much as any other to play.
  bool is_slow() const;

  Setting defaults() const;
  Setting setting_of(const Preset& preset) const;
  // For each control that is not at its default, its name and its value as a patch spells it.
  std::vector<std::pair<std::string, std::string>> changes(const Setting& setting) const;

  // Any number of threads may call it. A one-shot may end early. Throws Error.
  Sound play(const Setting& setting, std::uint64_t seed, double one_shot_seconds,
             double endless_seconds) const;

 private:
  void add(Control control);

  std::string name_;
  std::shared_ptr<const Program> program_;
  std::vector<Control> numbers_;
  std::vector<Control> choices_;
  bool has_freed_ = false;
};

}  // namespace thrum::match
