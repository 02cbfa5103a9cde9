// What a node's constructor may ask about its place in a patch.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <typeinfo>
#include <vector>

#include "base/error.h"

namespace thrum {

// Rows of numbers in the order of the descriptor's columns, defaults filled in and ranges checked.
using Table = std::vector<std::vector<double>>;

// Turns what arrives on a wire into a parameter's value.
struct Affine {
  float slope = 1;
  float offset = 0;
};

// A control_rate() parameter is read on a block's first frame and at each multiple of this on the
// sample clock, and nowhere else.
inline constexpr int kControlFrames = 16;

// `param` and `port` index the descriptor's lists.
class Setup {
 public:
  virtual ~Setup() = default;

  virtual double rate() const = 0;

  // Whether the patch names the parameter at all.
  virtual bool given(int param) const = 0;
  // Whether it can change while the patch plays.
  virtual bool moves(int param) const = 0;
  // The value of a number, integer, flag or choice, or of a signal that does not move.
  virtual double number(int param) const = 0;
  int integer(int param) const { return static_cast<int>(number(param)); }
  bool flag(int param) const { return number(param) != 0; }

  // Of a control_rate() parameter.
  virtual Affine affine(int param) const = 0;

  virtual const Table& table(int param) const = 0;
  virtual const std::vector<std::string>& names(int param) const = 0;
  // Resolved against the patch's folder.
  virtual const std::vector<std::string>& paths(int param) const = 0;
  // A signal list's entry i is Ports::in(list_start(param) + i).
  virtual int list_start(int param) const = 0;
  virtual int list_size(int param) const = 0;

  // Whether anything reads the output.
  virtual bool used(int port) const = 0;
  // Whether only control_rate() parameters read it. The node may then leave the other frames as
  // they are, if its type is `always_finite`.
  virtual bool is_control_rate(int /*port*/) const { return false; }

  // Throws Error when the file cannot be read.
  virtual std::string read_file(const std::string& path) const = 0;

  // The result of `make()`, computed once for all nodes of the patch that ask with this key.
  template <class T, class Make>
  std::shared_ptr<const T> shared(const std::string& key, Make make) const {
    return std::static_pointer_cast<const T>(shared_object(
        typeid(T).name() + ('/' + key), [&] { return std::make_shared<const T>(make()); }));
  }

  // Call before allocating state whose size the patch sets. Throws Error when all the patch's
  // nodes and voices together would pass kMaxStateBytes.
  virtual void claim_memory(std::size_t bytes) const = 0;

  // Throws Error, located at the parameter. Any other Error is located at the node.
  [[noreturn]] virtual void fail(int param, const std::string& cause) const = 0;
  // The result of `load()`. An Error that it throws is located at the parameter.
  template <class Load>
  auto locate_errors(int param, Load load) const {
    try {
      return load();
    } catch (const Error& error) {
      fail(param, error.cause());
      throw;  // not reached, but compilers ignore [[noreturn]] on a virtual function
    }
  }

 private:
  virtual std::shared_ptr<const void> shared_object(
      const std::string& key, const std::function<std::shared_ptr<const void>()>& make) const = 0;
};

}  // namespace thrum
