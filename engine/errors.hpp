#pragma once

#include <stdexcept>

namespace weir {

/// No stream, query or graph has the name.
class NotFoundError : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// The request is well formed, but clashes with what exists.
class ConflictError : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// A query has passed a limit on its time or memory.
class LimitError : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// What was asked for is no longer retained.
class GoneError : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

}  // namespace weir
