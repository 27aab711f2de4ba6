#include "engine/expression/regex_functions.hpp"

#include <re2/re2.h>

#include <algorithm>
#include <unordered_map>

#include "engine/expression/regex_syntax.hpp"

namespace weir::expr {
namespace {

/// Enough for some hundred repeats of `\w`, which is a large class in Unicode.
constexpr std::int64_t maxProgramBytes = std::int64_t{32} << 20;
constexpr std::size_t maxCachedPatterns = 32;

std::unique_ptr<const RE2> compilePattern(std::string_view pattern, std::string_view flags) {
  RE2::Options options;
  options.set_log_errors(false);
  options.set_max_mem(maxProgramBytes);
  auto compiled = std::make_unique<const RE2>(translateRegex(pattern, flags), options);
  if (compiled->error_code() == RE2::ErrorRepeatSize) throw InputError("a repeat count is out of order or above 1000");
  // What follows the colon quotes the translation, which the user has not seen.
  if (!compiled->ok()) throw InputError(compiled->error().substr(0, compiled->error().find(':')));
  return compiled;
}

/// The latest patterns that one call has read from rows, compiled.
class Patterns {
public:
  /// Null if the pattern is invalid.
  const RE2* find(std::string_view pattern, std::string_view flags) {
    key_.assign(flags).append(1, '\xFF').append(pattern);
    if (const auto found = compiled_.find(key_); found != compiled_.end()) return found->second.get();
    if (compiled_.size() == maxCachedPatterns) compiled_.clear();
    auto& entry = compiled_[key_];
    try {
      entry = compilePattern(pattern, flags);
    } catch (const InputError&) {
      return nullptr;
    }
    return entry.get();
  }

private:
  std::string key_;
  std::unordered_map<std::string, std::unique_ptr<const RE2>> compiled_;
};

re2::StringPiece pieceOf(std::string_view text) {
  return {text.data(), text.size()};
}

bool matches(const RE2& pattern, std::string_view text) {
  return pattern.Match(pieceOf(text), 0, text.size(), RE2::UNANCHORED, nullptr, 0);
}

/// Some text, and then perhaps what a group matched.
struct ReplacementPart {
  std::string text;
  std::optional<std::size_t> group;
};

/// XPath F&O 3.1 §5.6.4. None if the replacement is invalid.
std::optional<std::vector<ReplacementPart>> parseReplacement(std::string_view text, std::size_t groups) {
  const auto digitAt = [text](std::size_t i) { return i < text.size() && text[i] >= '0' && text[i] <= '9'; };
  std::vector<ReplacementPart> parts(1);
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '$') {
      if (!digitAt(++i)) return std::nullopt;
      std::size_t group = text[i] - '0';
      while (digitAt(i + 1) && group * 10 + (text[i + 1] - '0') <= std::max<std::size_t>(groups, 9)) {
        group = group * 10 + (text[++i] - '0');
      }
      if (group <= groups) parts.back().group = group;
      parts.emplace_back();
    } else if (text[i] == '\\') {
      const std::string_view escaped = text.substr(++i, 1);
      if (escaped != "\\" && escaped != "$") return std::nullopt;
      parts.back().text += escaped;
    } else {
      parts.back().text += text[i];
    }
  }
  return parts;
}

Value replace(const Value& input, const RE2& pattern, std::string_view replacement, bool literal) {
  std::vector<re2::StringPiece> groups(static_cast<std::size_t>(pattern.NumberOfCapturingGroups()) + 1);
  const auto parts = literal ? std::vector<ReplacementPart>{{std::string(replacement), {}}}
                             : parseReplacement(replacement, groups.size() - 1);
  if (!parts || matches(pattern, "")) return {};

  const std::string_view text = input.text();
  std::string result;
  std::size_t done = 0;
  while (pattern.Match(pieceOf(text), done, text.size(), RE2::UNANCHORED, groups.data(),
                       static_cast<int>(groups.size()))) {
    if (groups[0].empty()) return {};
    const auto start = static_cast<std::size_t>(groups[0].data() - text.data());
    result += text.substr(done, start - done);
    for (const auto& [plain, group] : *parts) {
      result += plain;
      if (group) result.append(groups[*group].begin(), groups[*group].end());
      if (result.size() > xsd::maxStringBytes) return {};
    }
    done = start + groups[0].size();
  }
  return Value::ofString(result.append(text.substr(done)), input.language());
}

/// Null if the pattern or the flags depend on the row.
std::shared_ptr<const RE2> constantPattern(const Nodes& arguments, std::size_t flagsAt) {
  const auto constantText = [&](std::size_t index) {
    const Value* value = index < arguments.size() ? arguments[index]->constant() : nullptr;
    return value && value->type() == Type::String ? std::optional(value->text()) : std::nullopt;
  };
  const auto pattern = constantText(1);
  const auto flags = flagsAt < arguments.size() ? constantText(flagsAt) : "";
  if (!pattern || !flags) return nullptr;
  try {
    return compilePattern(*pattern, *flags);
  } catch (const InputError& error) {
    throw InputError(std::string("cannot use this regular expression: ") + error.what());
  }
}

}  // namespace

std::optional<Function> regexFunction(ast::Builtin builtin, const Nodes& arguments) {
  if (builtin != ast::Builtin::Regex && builtin != ast::Builtin::Replace) return std::nullopt;
  const bool replacing = builtin == ast::Builtin::Replace;
  const std::size_t flagsAt = replacing ? 3 : 2;
  const auto constant = constantPattern(arguments, flagsAt);

  auto apply = [replacing, flagsAt, constant, patterns = std::make_shared<Patterns>()](Arguments values) -> Value {
    const auto isSimple = [](const Value& value) { return value.type() == Type::String; };
    if (!isString(values[0].type()) || !std::ranges::all_of(values.subspan(1), isSimple)) return {};
    const std::string_view flags = flagsAt < values.size() ? values[flagsAt].text() : "";
    const RE2* pattern = constant ? constant.get() : patterns->find(values[1].text(), flags);
    if (!pattern) return {};
    if (!replacing) return Value::ofBoolean(matches(*pattern, values[0].text()));
    return replace(values[0], *pattern, values[2].text(), flags.find('q') != std::string_view::npos);
  };
  return Function{std::move(apply), {flagsAt, flagsAt + 1}};
}

}  // namespace weir::expr
