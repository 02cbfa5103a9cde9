// The processes that train one model together. Each works out gradients from its own examples, and
// all step by their mean.
#pragma once

#include <span>
#include <string>

namespace thrum::train {

// Every member must make the same calls in the same order. They throw Error when one is lost.
class Team {
 public:
  virtual ~Team() = default;

  virtual int rank() const = 0;
  virtual int size() const = 0;

  // Replaces each value by its sum over the members, which is the same for all to the last bit.
  virtual void sum(std::span<float> values) = 0;
  virtual void sum(std::span<double> values) = 0;
  // Gives everybody the bytes of one member.
  virtual void broadcast(std::string& bytes, int from_rank) = 0;
};

// While it lives, Parameters::update() on this thread works with the team, if there is one. So a
// trainer needs no code of its own for it.
class TeamScope {
 public:
  explicit TeamScope(Team* team);
  TeamScope(const TeamScope&) = delete;
  TeamScope& operator=(const TeamScope&) = delete;
  ~TeamScope();

  static Team* current();

 private:
  Team* outer_;
};

// Throws Error on every member if any has a `complaint`.
void raise_together(Team& team, const std::string& complaint);

}  // namespace thrum::train
