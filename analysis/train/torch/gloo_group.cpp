// Gloo listens only on the address by which this machine reaches rank 0.
#include "analysis/train/torch/aten.h"
// The rest must follow it.
#include <ATen/ops/from_blob.h>
#include <fmt/core.h>

#include <cmath>
#include <torch/csrc/distributed/c10d/HashStore.hpp>
#include <torch/csrc/distributed/c10d/ProcessGroupGloo.hpp>

#include "analysis/train/torch/gloo_group.h"
#include "base/error.h"

namespace thrum::train {
namespace {

// Gloo's members all publish their addresses at the same points, so each set() can be an exchange.
class GatheringStore final : public c10d::HashStore {
 public:
  explicit GatheringStore(Rendezvous& rendezvous) : rendezvous_(rendezvous) {}

  void set(const std::string& key, const std::vector<std::uint8_t>& data) override {
    const std::vector<std::string> keys = rendezvous_.gather(key);
    const std::vector<std::string> values = rendezvous_.gather({data.begin(), data.end()});
    for (std::size_t i = 0; i < keys.size(); ++i) {
      HashStore::set(keys[i], {values[i].begin(), values[i].end()});
    }
  }

 private:
  Rendezvous& rendezvous_;
};

// Gloo's messages open with a place in its source, and may go on for lines.
std::string cause_of(const std::exception& error) {
  const std::string text = error.what();
  const std::size_t start = text.starts_with('[') ? text.find("] ") + 2 : 0;
  return text.substr(start, std::min(text.find('\n', start), text.find(". ", start)) - start);
}

class GlooGroup final : public ProcessGroup {
 public:
  GlooGroup(const Membership& member, double timeout_seconds)
      : rendezvous_(member, timeout_seconds) {
    try {
      const auto options = c10d::ProcessGroupGloo::Options::create(
          std::chrono::milliseconds(std::llround(1000 * timeout_seconds)));
      options->devices = {
          c10d::ProcessGroupGloo::createDeviceForHostname(rendezvous_.own_address())};
      options->threads = 1;
      group_ = c10::make_intrusive<c10d::ProcessGroupGloo>(
          c10::make_intrusive<GatheringStore>(rendezvous_), member.rank, member.size, options);
    } catch (const std::exception& error) {
      throw Error("cannot connect to the other ranks: " + cause_of(error));
    }
  }

  int rank() const override { return group_->getRank(); }
  int size() const override { return group_->getSize(); }

  void sum(std::span<float> values) override { sum(values.data(), values.size(), at::kFloat); }
  void sum(std::span<double> values) override { sum(values.data(), values.size(), at::kDouble); }

  void broadcast(std::string& bytes, int from_rank) override {
    double length = rank() == from_rank ? static_cast<double>(bytes.size()) : 0;
    sum(&length, 1, at::kDouble);
    bytes.resize(static_cast<std::size_t>(length));
    exchange(bytes.data(), bytes.size(), at::kByte, [&](std::vector<at::Tensor>& tensors) {
      return group_->broadcast(tensors, {.rootRank = from_rank});
    });
  }

 private:
  void sum(void* values, std::size_t count, at::ScalarType type) {
    exchange(values, count, type,
             [&](std::vector<at::Tensor>& tensors) { return group_->allreduce(tensors); });
  }

  template <class Start>
  static void exchange(void* values, std::size_t count, at::ScalarType type, Start start) {
    if (count == 0) return;
    std::vector tensors{at::from_blob(values, {static_cast<std::int64_t>(count)}, type)};
    try {
      start(tensors)->wait();
    } catch (const std::exception& error) {
      throw Error(
          fmt::format("lost touch with another rank ({}); --resume goes on from rank 0's last "
                      "checkpoint",
                      cause_of(error)));
    }
  }

  Rendezvous rendezvous_;
  c10::intrusive_ptr<c10d::ProcessGroupGloo> group_;
};

}  // namespace

std::unique_ptr<ProcessGroup> join_process_group(const Membership& member, double timeout_seconds) {
  return std::make_unique<GlooGroup>(member, timeout_seconds);
}

}  // namespace thrum::train
