// Ogg pages (RFC 3533) and RIFF chunks, edited in place.
#include "base/audio/container_edits.h"

#include <algorithm>
#include <array>
#include "base/audio/containers.h"
#include "base/files/writing.h"
#include "base/os/file.h"

namespace thrum {
namespace {

std::int64_t size_of(const StagedFile& file) {
  return while_writing(file.path(), [&] { return os::status(file.descriptor()).size; });
}

std::uint32_t ogg_checksum(std::string_view page) {
  static constexpr auto kTable = [] {
    std::array<std::uint32_t, 256> table{};
    for (std::uint32_t byte = 0; byte < table.size(); ++byte) {
      std::uint32_t sum = byte << 24;
      for (int bit = 0; bit < 8; ++bit) sum = (sum << 1) ^ ((sum >> 31) * 0x04C11DB7);
      table[byte] = sum;
    }
    return table;
  }();
  std::uint32_t sum = 0;
  for (const unsigned char byte : page) sum = (sum << 8) ^ kTable[(sum >> 24) ^ byte];
  return sum;
}

// Opens a gap of `size` bytes at `offset`.
void make_room(StagedFile& file, std::int64_t offset, std::int64_t size) {
  constexpr std::int64_t kChunkBytes = 1 << 20;
  for (std::int64_t end = size_of(file); end > offset; end -= kChunkBytes) {
    const std::int64_t start = std::max(offset, end - kChunkBytes);
    write_at(file, start + size, read_at(file, start, end - start));
  }
}

}  // namespace

std::string read_at(const StagedFile& file, std::int64_t offset, std::size_t size) {
  std::string bytes(size, '\0');
  while_writing(file.path(), [&] { bytes.resize(os::read_at(file.descriptor(), offset, bytes)); });
  return bytes;
}

void write_at(StagedFile& file, std::int64_t offset, std::string_view bytes) {
  while_writing(file.path(), [&] { os::write_at(file.descriptor(), offset, bytes); });
}

std::string little_endian_bytes(std::uint64_t value, int size) {
  std::string bytes;
  for (int i = 0; i < size; ++i) bytes += static_cast<char>(value >> (8 * i));
  return bytes;
}

std::int64_t find_chunk(const StagedFile& file, std::string_view name) {
  const auto number = read_at(file, 0, 4) == "FORM" ? big_endian : little_endian;
  for (std::int64_t at = 12;;) {
    const std::string header = read_at(file, at, 8);
    if (header.size() < 8) return -1;
    if (header.starts_with(name)) return at;
    at += 8 + (number(header.substr(4)) + 1) / 2 * 2;
  }
}

void splice(StagedFile& file, std::int64_t offset, std::int64_t size, std::string_view bytes) {
  make_room(file, offset + size, std::ssize(bytes) - size);
  write_at(file, offset, bytes);
}

void set_ogg_serial(StagedFile& file, std::uint32_t serial) {
  constexpr std::size_t kSerialAt = 14;
  constexpr std::size_t kChecksumAt = 22;
  constexpr std::size_t kHeaderBytes = 27;
  for (std::int64_t offset = 0;;) {
    std::string page = read_at(file, offset, kHeaderBytes);
    if (page.size() < kHeaderBytes) return;
    const std::string lengths =
        read_at(file, offset + kHeaderBytes, static_cast<unsigned char>(page.back()));
    std::size_t rest = lengths.size();
    for (const unsigned char length : lengths) rest += length;
    page += read_at(file, offset + kHeaderBytes, rest);

    page.replace(kSerialAt, 4, little_endian_bytes(serial, 4));
    page.replace(kChecksumAt, 4, little_endian_bytes(0, 4));
    page.replace(kChecksumAt, 4, little_endian_bytes(ogg_checksum(page), 4));
    write_at(file, offset, std::string_view(page).substr(0, kHeaderBytes));
    offset += page.size();
  }
}

void rename_wav_filler(StagedFile& file) {
  const std::int64_t filler = find_chunk(file, "PAD ");
  if (filler >= 0 && filler < find_chunk(file, "data")) write_at(file, filler, "JUNK");
}

void widen_to_rf64(StagedFile& file, std::uint64_t frames, std::uint64_t data_bytes) {
  constexpr std::int64_t kFirstChunk = 12;
  constexpr std::int64_t kSizesChunkBytes = 36;
  const std::string too_large = little_endian_bytes(0xFFFFFFFF, 4);
  const std::int64_t old_size = size_of(file);
  if (old_size == 0) return;  // /dev/null

  // The samples are the last chunk, padded to an even length.
  write_at(file, old_size - (data_bytes + data_bytes % 2) - 4, too_large);
  make_room(file, kFirstChunk, kSizesChunkBytes);
  write_at(file, 0,
           "RF64" + too_large + "WAVEds64" + little_endian_bytes(kSizesChunkBytes - 8, 4) +
               little_endian_bytes(old_size + kSizesChunkBytes - 8, 8) +
               little_endian_bytes(data_bytes, 8) + little_endian_bytes(frames, 8) +
               little_endian_bytes(0, 4));
}

}  // namespace thrum
