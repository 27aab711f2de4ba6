#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <stop_token>
#include <string>
#include <utility>

#include "engine/rdf/inflater.hpp"
#include "engine/rdf/read.hpp"

namespace weir {

/// A file up to this size is read as one message.
inline constexpr std::size_t wholeFileLimit = std::size_t{64} << 20;

/// A file or pipe named on the command line, where "-" is standard input. Gzip is unpacked as it is read.
/// Failures are FileErrors.
class InputFile {
public:
  explicit InputFile(const std::string& path);

  /// What messages call it.
  [[nodiscard]] const std::string& name() const { return name_; }

  /// Whether it is a regular file within `wholeFileLimit`, once unpacked.
  [[nodiscard]] bool isSmall() const { return size_ && *size_ <= wholeFileLimit; }

  /// How much of a regular file has been read, from 0 to 1. Any thread may ask.
  [[nodiscard]] std::optional<double> shareRead() const;

  /// Works as a ByteSource. If `stop` is requested, it throws rather than pretend that the file has ended.
  std::size_t read(std::span<char> buffer, const std::stop_token& stop = {});

  /// Refuses more than `wholeFileLimit`.
  std::string readAll();

  /// The options, with the syntax that the extension gives.
  [[nodiscard]] ReadOptions rdfOptions(ReadOptions options) const;

private:
  class Descriptor {
  public:
    explicit Descriptor(int number) : number_(number) {}
    ~Descriptor();
    Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
    Descriptor& operator=(Descriptor&&) = delete;

    [[nodiscard]] int number() const { return number_; }

  private:
    int number_;
  };

  void recogniseGzip(const std::stop_token& stop);
  ByteSource storedBytes(const std::stop_token& stop);
  std::size_t readStored(std::span<char> buffer, const std::stop_token& stop);
  [[noreturn]] void fail(const std::string& cause) const;

  std::string name_;
  Descriptor descriptor_;
  std::optional<std::size_t> size_;  // None for a pipe. Of gzip, counted only until it passes `wholeFileLimit`.
  bool recognised_ = false;
  bool ended_ = false;
  std::optional<Inflater> inflater_;
  std::string ahead_;  // What was read before it was asked for.
  std::size_t aheadGiven_ = 0;
};

/// Whether the path stands for what someone types.
bool isTypedInput(const std::string& path);

/// The path's extension in lower case, with its dot.
std::string extensionOf(const std::string& path);

}  // namespace weir
