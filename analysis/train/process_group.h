// The processes that train one model together. Each works out gradients from its own examples, and
// all step by their mean.
#pragma once

#include <span>
#include <string>

namespace thrum::train {

// Every member must make the same calls in the same order. They throw Error when one is lost.
class ProcessGroup {
 public:
  virtual ~ProcessGroup() = default;

  virtual int rank() const = 0;
  virtual int size() const = 0;

  // Replaces each value by its sum over the members, which is the same for all to the last bit.
  virtual void sum(std::span<float> values) = 0;
  virtual void sum(std::span<double> values) = 0;
  // Gives everybody the bytes of one member.
  virtual void broadcast(std::string& bytes, int from_rank) = 0;
};

// While it lives, Parameters::update() on this thread works with the process group, if there is
// one. So a trainer needs no code of its own for it.
class ProcessGroupScope {
 public:
  explicit ProcessGroupScope(ProcessGroup* process_group);
  ProcessGroupScope(const ProcessGroupScope&) = delete;
  ProcessGroupScope& operator=(const ProcessGroupScope&) = delete;
  ~ProcessGroupScope();

  static ProcessGroup* current();

 private:
  ProcessGroup* outer_;
};

// Throws Error on every member if any has a `complaint`.
void raise_together(ProcessGroup& process_group, const std::string& complaint);

}  // namespace thrum::train
