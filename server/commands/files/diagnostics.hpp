#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

#include "grammar/input_error.hpp"
#include "server/commands/commands.hpp"

namespace weir {

/// A fault in a file. `what()` is the whole message, "file:line:column: error: cause", as editors know it.
class FileError : public std::runtime_error {
public:
  FileError(std::string_view file, const InputError& error);
};

/// Runs `work`, and puts the file's name to an InputError.
template <class Work>
auto inFile(std::string_view file, const Work& work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw FileError(file, error);
  }
}

/// Parses a flag's value, and turns an InputError into a UsageError.
template <class Parse>
auto parseFlag(const std::string& flag, std::string_view value, const Parse& parse) {
  try {
    return parse(value);
  } catch (const InputError& error) {
    throw UsageError(flag + ": " + error.what());
  }
}

// These write a line to standard error, with nothing in it that a terminal would act on.
void printDiagnostic(std::string_view text);
void printError(std::string_view text);
void printWarning(std::string_view file, std::string_view text, Position position = {});

}  // namespace weir
