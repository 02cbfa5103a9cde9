// A message is its length in four bytes, then its bytes. A peer says who it is, and once all are
// there hears an empty message, or else why the process group cannot start.
#include "analysis/train/rendezvous.h"

#include <arpa/inet.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <netdb.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <sstream>
#include <thread>
#include <utility>

#include "base/error.h"

namespace thrum::train {
namespace {

using Clock = std::chrono::steady_clock;
using Addresses = std::unique_ptr<addrinfo, decltype(&freeaddrinfo)>;

constexpr int kMaxRanks = 256;
constexpr std::uint32_t kMaxMessageBytes = 1 << 20;
constexpr std::string_view kGreeting = "thrum-train-1";
constexpr std::chrono::seconds kTimeToGreet{10};
constexpr std::chrono::milliseconds kBetweenVisits{100};

std::string variable(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

std::string required(const char* name) {
  if (!variable(name).empty()) return variable(name);
  throw Error(fmt::format(
      "{} is not set; training together needs RANK, WORLD_SIZE, MASTER_ADDR and MASTER_PORT",
      name));
}

int whole_number(const char* name, int least, int most) {
  const std::string text = required(name);
  int value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc() && *end == '\0' && value >= least && value <= most) return value;
  throw Error(
      fmt::format("{} must be a whole number from {} to {}, not '{}'", name, least, most, text));
}

Addresses resolve(const Membership& member) {
  addrinfo hints{};
  hints.ai_socktype = SOCK_STREAM;
  addrinfo* found = nullptr;
  const int error = getaddrinfo(member.master_address.c_str(),
                                std::to_string(member.master_port).c_str(), &hints, &found);
  if (error == 0) return {found, freeaddrinfo};
  throw Error(
      fmt::format("cannot find MASTER_ADDR '{}': {}", member.master_address, gai_strerror(error)));
}

}  // namespace

// Never blocks past a deadline.
class Rendezvous::Socket {
 public:
  explicit Socket(int handle = -1) : handle_(handle) {}
  explicit Socket(const addrinfo& address)
      : handle_(socket(address.ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0)) {}
  Socket(Socket&& other) noexcept : handle_(std::exchange(other.handle_, -1)) {}
  Socket& operator=(Socket&& other) noexcept {
    std::swap(handle_, other.handle_);
    return *this;
  }
  ~Socket() {
    if (is_open()) close(handle_);
  }

  bool is_open() const { return handle_ >= 0; }

  bool listen_at(const addrinfo& address) const {
    const int on = 1;
    setsockopt(handle_, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    return bind(handle_, address.ai_addr, address.ai_addrlen) == 0 &&
           listen(handle_, kMaxRanks) == 0;
  }

  // Empty at the deadline.
  std::optional<Socket> accept_by(Clock::time_point deadline) const {
    if (!ready(POLLIN, deadline)) return std::nullopt;
    return Socket(accept4(handle_, nullptr, nullptr, SOCK_NONBLOCK | SOCK_CLOEXEC));
  }

  // Returns 0 or an errno.
  int connect_to(const addrinfo& address, Clock::time_point deadline) const {
    if (connect(handle_, address.ai_addr, address.ai_addrlen) == 0) return 0;
    if (errno != EINPROGRESS) return errno;
    int error = ETIMEDOUT;
    socklen_t size = sizeof error;
    if (ready(POLLOUT, deadline)) getsockopt(handle_, SOL_SOCKET, SO_ERROR, &error, &size);
    return error;
  }

  std::string own_address() const {
    sockaddr_storage address{};
    socklen_t size = sizeof address;
    std::array<char, NI_MAXHOST> text{};
    getsockname(handle_, reinterpret_cast<sockaddr*>(&address), &size);
    getnameinfo(reinterpret_cast<sockaddr*>(&address), size, text.data(), text.size(), nullptr, 0,
                NI_NUMERICHOST);
    return text.data();
  }

  // A failure shows when the answer does not come.
  void say(const std::string& message, Clock::time_point deadline) const {
    const std::uint32_t length = htonl(message.size());
    const std::string whole = std::string(reinterpret_cast<const char*>(&length), 4) + message;
    for (std::size_t sent = 0; sent < whole.size() && ready(POLLOUT, deadline);) {
      const ssize_t count = send(handle_, &whole[sent], whole.size() - sent, MSG_NOSIGNAL);
      if (count <= 0) return;
      sent += count;
    }
  }

  std::optional<std::string> hear(Clock::time_point deadline) const {
    std::uint32_t length = 0;
    if (!fill(reinterpret_cast<char*>(&length), 4, deadline)) return std::nullopt;
    if (ntohl(length) > kMaxMessageBytes) return std::nullopt;
    std::string message(ntohl(length), '\0');
    if (!fill(message.data(), message.size(), deadline)) return std::nullopt;
    return message;
  }

 private:
  bool ready(short event, Clock::time_point deadline) const {
    pollfd watched{handle_, event, 0};
    do {
      if (poll(&watched, 1, 100) > 0) return true;
    } while (is_open() && Clock::now() < deadline);
    return false;
  }

  bool fill(char* bytes, std::size_t size, Clock::time_point deadline) const {
    for (std::size_t got = 0; got < size;) {
      const ssize_t count = ready(POLLIN, deadline) ? recv(handle_, bytes + got, size - got, 0) : 0;
      if (count <= 0) return false;
      got += count;
    }
    return true;
  }

  int handle_;
};

std::optional<Membership> membership_from_environment() {
  if (variable("RANK").empty() && variable("WORLD_SIZE").empty()) return std::nullopt;
  const int size = whole_number("WORLD_SIZE", 1, kMaxRanks);
  if (size == 1 && variable("RANK").empty()) return std::nullopt;
  const int rank = whole_number("RANK", 0, size - 1);
  if (size == 1) return std::nullopt;
  return Membership{rank, size, required("MASTER_ADDR"), whole_number("MASTER_PORT", 1, 65535)};
}

Rendezvous::Rendezvous(const Membership& member, double timeout_seconds)
    : member_(member),
      timeout_seconds_(timeout_seconds),
      deadline_(Clock::now() + std::chrono::milliseconds(std::llround(1000 * timeout_seconds))),
      links_(member.rank == 0 ? member.size : 1) {
  if (member.rank != 0) {
    connect_to_master();
    return;
  }
  std::string verdict;
  try {
    accept_peers();
  } catch (const Error& error) {
    verdict = error.what();
  }
  for (const Socket& link : links_) {
    if (link.is_open()) link.say(verdict, deadline_);
  }
  if (!verdict.empty()) throw Error(verdict);
}

Rendezvous::~Rendezvous() = default;

std::string Rendezvous::place() const {
  return fmt::format("port {} of {}", member_.master_port, member_.master_address);
}

void Rendezvous::accept_peers() {
  const Addresses address = resolve(member_);
  const Socket door(*address);
  if (!door.listen_at(*address)) {
    throw Error(fmt::format("rank 0 cannot listen on {}: {}", place(), std::strerror(errno)));
  }
  while (true) {
    std::vector<int> missing;
    for (int rank = 1; rank < member_.size; ++rank) {
      if (!links_[rank].is_open()) missing.push_back(rank);
    }
    if (missing.empty()) return;
    std::optional<Socket> visitor = door.accept_by(deadline_);
    if (!visitor) {
      throw Error(fmt::format("{} {} did not join on port {} of {} within {} s",
                              missing.size() == 1 ? "rank" : "ranks", fmt::join(missing, ", "),
                              member_.master_port, door.own_address(), timeout_seconds_));
    }
    accept_peer(std::move(*visitor));
  }
}

// Whoever is no trainer is passed over.
void Rendezvous::accept_peer(Socket socket) {
  std::istringstream words(socket.hear(Clock::now() + kTimeToGreet).value_or(""));
  std::string greeting;
  int rank = 0;
  int size = 0;
  if (!(words >> greeting >> rank >> size) || greeting != kGreeting || rank < 1 || rank >= size) {
    return;
  }
  if (size == member_.size && !links_[rank].is_open()) {
    links_[rank] = std::move(socket);
    return;
  }
  const std::string cause =
      size == member_.size
          ? fmt::format("two processes have RANK {}", rank)
          : fmt::format("rank {} has WORLD_SIZE {}, but rank 0 has {}", rank, size, member_.size);
  socket.say(cause, deadline_);
  throw Error(cause);
}

// Rank 0 may start later than the others.
void Rendezvous::connect_to_master() {
  const Addresses address = resolve(member_);
  while (true) {
    links_[0] = Socket(*address);
    const int error = links_[0].connect_to(*address, deadline_);
    if (error == 0) break;
    if (Clock::now() >= deadline_) {
      throw Error(fmt::format("cannot reach rank 0 on {} within {} s: {}", place(),
                              timeout_seconds_, std::strerror(error)));
    }
    std::this_thread::sleep_for(kBetweenVisits);
  }
  links_[0].say(fmt::format("{} {} {}", kGreeting, member_.rank, member_.size), deadline_);
  const std::optional<std::string> verdict = links_[0].hear(deadline_);
  if (!verdict) throw Error(fmt::format("no process group was started on {}", place()));
  if (!verdict->empty()) throw Error(*verdict);
}

std::string Rendezvous::own_address() const { return links_.back().own_address(); }

std::vector<std::string> Rendezvous::gather(const std::string& message) {
  const Clock::time_point deadline = std::max(deadline_, Clock::now() + kTimeToGreet);
  const bool hosts = member_.rank == 0;
  if (!hosts) links_[0].say(message, deadline);
  std::vector<std::string> all(member_.size, message);
  for (int rank = hosts ? 1 : 0; rank < member_.size; ++rank) {
    const int from = hosts ? rank : 0;
    const std::optional<std::string> heard = links_[from].hear(deadline);
    if (!heard) throw Error(fmt::format("rank {} left before training began", from));
    all[rank] = *heard;
  }
  for (int rank = 1; hosts && rank < member_.size; ++rank) {
    for (const std::string& each : all) links_[rank].say(each, deadline);
  }
  return all;
}

}  // namespace thrum::train
