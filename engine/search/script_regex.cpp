#include "engine/search/script_regex.hpp"

#include <fmt/core.h>
#include <re2/re2.h>

#include <array>
#include <charconv>

#include "grammar/input_error.hpp"

namespace weir::search {
namespace {

// ECMA-262 §22.2.2.9. RE2's own \s has only ASCII.
constexpr std::string_view spaces =
    R"(\t-\r \x{a0}\x{1680}\x{2000}-\x{200a}\x{2028}\x{2029}\x{202f}\x{205f}\x{3000}\x{feff})";
constexpr std::string_view everything = R"(\x{0}-\x{10ffff})";

std::optional<std::uint32_t> hexAt(std::string_view text, std::size_t start, std::size_t digits) {
  if (start + digits > text.size()) return std::nullopt;
  std::uint32_t code = 0;
  const char* end = text.data() + start + digits;
  return std::from_chars(text.data() + start, end, code, 16).ptr == end ? std::optional(code) : std::nullopt;
}

/// Rewrites a pattern in RE2's syntax.
class Translation {
public:
  Translation(std::string_view pattern, bool dotMatchesAll) : rest_(pattern), dotMatchesAll_(dotMatchesAll) {}

  std::string run() && {
    while (!rest_.empty()) {
      if (take("\\")) {
        escape();
      } else if (inClass_) {
        inClass_ = rest_.front() != ']';
        if (rest_.front() == '[') out_ += '\\';
        copy();
      } else {
        outsideClass();
      }
    }
    return std::move(out_);
  }

private:
  bool take(std::string_view start) {
    if (!rest_.starts_with(start)) return false;
    rest_.remove_prefix(start.size());
    return true;
  }

  void copy() {
    out_ += rest_.front();
    rest_.remove_prefix(1);
  }

  void outsideClass() {
    if (take("(?=") || take("(?!") || take("(?<=") || take("(?<!")) throw InputError("look-around is not supported");
    if (take("(?<")) {
      out_ += "(?P<";
    } else if (take("[]")) {
      out_ += fmt::format("[^{}]", everything);
    } else if (take("[^]")) {
      out_ += fmt::format("[{}]", everything);
    } else if (take(".")) {
      out_ += dotMatchesAll_ ? "(?s:.)" : R"([^\n\r\x{2028}\x{2029}])";
    } else {
      inClass_ = rest_.front() == '[';
      copy();
    }
  }

  /// The token's grammar has seen to it that something follows a backslash.
  void escape() {
    const char letter = rest_.front();
    if ((letter >= '1' && letter <= '9') || rest_.starts_with("k<"))
      throw InputError("back-references are not supported");
    if (take("u{")) {
      out_ += "\\x{";
    } else if (auto code = letter == 'u' ? hexAt(rest_, 1, 4) : std::nullopt) {
      rest_.remove_prefix(5);
      const auto low = rest_.starts_with("\\u") ? hexAt(rest_, 2, 4) : std::nullopt;
      if (*code >> 10U == 0x36 && low && *low >> 10U == 0x37) {
        code = 0x10000 + ((*code & 0x3FFU) << 10U) + (*low & 0x3FFU);
        rest_.remove_prefix(6);
      }
      out_ += fmt::format("\\x{{{:x}}}", *code);
    } else if (take("s")) {
      out_ += inClass_ ? std::string(spaces) : fmt::format("[{}]", spaces);
    } else if (!inClass_ && take("S")) {
      out_ += fmt::format("[^{}]", spaces);
    } else if (inClass_ && take("b")) {
      out_ += "\\x08";
    } else {
      // JavaScript takes any other letter for itself, where RE2 has \A, \z, \Q and more.
      const bool isLetter = (letter | 0x20) >= 'a' && (letter | 0x20) <= 'z';
      const bool isShared = std::string_view("dDwWSbBfnrtvxpPc").find(letter) != std::string_view::npos;
      if (isShared || (!isLetter && static_cast<unsigned char>(letter) < 0x80)) out_ += '\\';
      copy();
    }
  }

  std::string_view rest_;
  bool dotMatchesAll_;
  bool inClass_ = false;
  std::string out_;
};

}  // namespace

ScriptRegex::ScriptRegex(std::string_view literal) {
  const std::size_t end = literal.rfind('/');
  const std::string_view flags = literal.substr(end + 1);
  if (flags.find_first_not_of("gimsu") != std::string_view::npos) throw InputError("the flags are g, i, m, s and u");
  const auto has = [flags](char flag) { return flags.find(flag) != std::string_view::npos; };
  RE2::Options options;
  options.set_log_errors(false);
  options.set_case_sensitive(!has('i'));
  compiled_ = std::make_shared<const RE2>(
      (has('m') ? "(?m)" : "") + Translation(literal.substr(1, end - 1), has('s')).run(), options);
  // What follows the colon quotes the translation, which the user has not seen.
  if (!compiled_->ok()) throw InputError(compiled_->error().substr(0, compiled_->error().find(':')));
}

std::optional<std::string_view> ScriptRegex::find(std::string_view text) const {
  std::array<re2::StringPiece, 2> groups;
  const int wanted = compiled_->NumberOfCapturingGroups() == 0 ? 1 : 2;
  if (!compiled_->Match({text.data(), text.size()}, 0, text.size(), RE2::UNANCHORED, groups.data(), wanted)) {
    return std::nullopt;
  }
  const re2::StringPiece found = groups[static_cast<std::size_t>(wanted - 1)];
  return std::string_view(found.data(), found.size());
}

}  // namespace weir::search
