#include "engine/report/xml_text.hpp"

#include <fmt/format.h>

#include "grammar/input_error.hpp"

namespace weir::report {
namespace {

/// XML 1.0 §2.2 leaves these out, even as references. Any stand-in would change the value.
void requireXmlCharacter(std::string_view text) {
  unsigned codePoint = static_cast<unsigned char>(text.front());
  if (text.starts_with("\xEF\xBF\xBE")) codePoint = 0xFFFE;
  if (text.starts_with("\xEF\xBF\xBF")) codePoint = 0xFFFF;
  if (codePoint >= 0x20 && codePoint < 0xFFFE) return;
  throw InputError(fmt::format(
      "the result holds the character U+{:04X}, which XML cannot carry; ask for another format", codePoint));
}

}  // namespace

void appendXmlText(std::string& out, std::string_view text) {
  for (; !text.empty(); text.remove_prefix(1)) {
    switch (text.front()) {
      case '&': out += "&amp;"; break;
      case '<': out += "&lt;"; break;
      case '>': out += "&gt;"; break;
      case '"': out += "&quot;"; break;
      case '\t': out += "&#9;"; break;
      case '\n': out += "&#10;"; break;
      case '\r': out += "&#13;"; break;
      default: requireXmlCharacter(text); out += text.front();
    }
  }
}

void appendXmlAttribute(std::string& out, std::string_view name, std::string_view value) {
  out.append(" ").append(name).append("=\"");
  appendXmlText(out, value);
  out += '"';
}

}  // namespace weir::report
