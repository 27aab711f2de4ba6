#pragma once

// The part of JavaScript in which an XaLib query is written: declarations of literals and calls. It is never run.

#include "grammar/parser.hpp"

namespace weir::syntax::xalib {

struct Value {
  enum class Kind {
    String,  ///< `text`, decoded
    Number,  ///< `text`, as written
    Regex,   ///< `text`, with its slashes and flags
    Name,    ///< `text`, which may be `true` or `false`
    Call,    ///< The function `text` of `items`, with or without `new`
    Array,   ///< `items`
    Object,  ///< `items`, each with a `key`
  };

  Kind kind = Kind::String;
  std::string text;
  std::vector<Value> items;
  Position position;
  std::string key;  ///< Of a member of an object, or of a value that is assigned to a name.
  Position keyPosition;
};

/// The values of all statements. Throws InputError.
std::vector<Value> script(Parser& in);

}  // namespace weir::syntax::xalib
