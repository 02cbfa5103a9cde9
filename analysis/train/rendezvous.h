// How the processes of a process group find each other. LibTorch's TCPStore would do it too, but
// listens on every interface whatever MASTER_ADDR says, and cannot tell that two processes have one
// rank.
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

namespace thrum::train {

struct Membership {
  int rank = 0;
  int size = 1;
  std::string master_address;
  int master_port = 0;
};

// From RANK, WORLD_SIZE, MASTER_ADDR and MASTER_PORT; empty for a process that trains alone.
// Throws Error.
std::optional<Membership> membership_from_environment();

// Rank 0 listens at the master's address until all the others have connected.
class Rendezvous {
 public:
  // Both it and gather() throw Error, at the latest after `timeout_seconds`.
  Rendezvous(const Membership& member, double timeout_seconds);
  Rendezvous(const Rendezvous&) = delete;
  Rendezvous& operator=(const Rendezvous&) = delete;
  ~Rendezvous();

  // This machine's numeric address on the way to the others.
  std::string own_address() const;
  // Every rank's message, in their order.
  std::vector<std::string> gather(const std::string& message);

 private:
  class Socket;

  void accept_peers();
  void accept_peer(Socket socket);
  void connect_to_master();
  std::string place() const;

  Membership member_;
  double timeout_seconds_;
  std::chrono::steady_clock::time_point deadline_;
  std::vector<Socket> links_;  // by rank; the others have only that to rank 0
};

}  // namespace thrum::train
