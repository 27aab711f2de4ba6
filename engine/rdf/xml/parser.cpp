#include "engine/rdf/xml/parser.hpp"

// expat.h declares its limits on entities only to those who define this.
#define XML_DTD 1
#include <expat.h>

#include <algorithm>
#include <new>

namespace weir::xml {
namespace {

/// Joins the parts of a name. No XML text can hold it.
constexpr char nameSeparator = '\x1F';

/// Expat 2.5 expands nested entities by recursion, and a long chain overflows the stack.
constexpr std::size_t mostCompoundEntities = 1000;

constexpr float mostEntityGrowth = 16;

std::string_view takePart(std::string_view& joined) {
  const std::string_view part = joined.substr(0, joined.find(nameSeparator));
  joined.remove_prefix(std::min(joined.size(), part.size() + 1));
  return part;
}

}  // namespace

/// No exception may pass through expat's C frames, so each is kept until expat has returned.
struct Parser::Callbacks {
  template <auto Action, typename... Arguments>
  static void guarded(void* handle, Arguments... arguments) noexcept {
    auto& self = *static_cast<Parser*>(handle);
    if (self.failure_) return;
    try {
      Action(self, arguments...);
    } catch (...) {
      self.failure_ = std::current_exception();
      XML_StopParser(self.expat_.get(), XML_FALSE);
    }
  }

  static void start(Parser& self, const char* name, const char** attributes) {
    if (self.openLines_.size() >= self.maxDepth_) {
      self.fail("elements are nested more than " + std::to_string(self.maxDepth_) + " levels deep");
    }
    self.openLines_.push_back(self.line());
    self.attributes_.clear();
    for (; *attributes != nullptr; attributes += 2) {
      self.countExpansion(
          self.attributes_.emplace_back(Attribute{self.nameOf(attributes[0]), attributes[1]}).value.size());
    }
    self.handler_->startElement(self.nameOf(name), self.attributes_);
  }

  static void end(Parser& self, const char* name) {
    self.handler_->endElement(self.nameOf(name));
    self.openLines_.pop_back();
  }

  static void text(Parser& self, const char* text, int size) {
    self.handler_->text({text, static_cast<std::size_t>(size)});
  }

  static void comment(Parser& self, const char* text) { self.handler_->comment(text); }

  static void instruction(Parser& self, const char* target, const char* data) {
    self.handler_->instruction(target, data);
  }

  /// With an external DTD or a parameter entity, expat drops an undeclared entity from an attribute without a word.
  static void doctype(Parser& self, const char* /*name*/, const char* address, const char* /*id*/, int /*subset*/) {
    if (address == nullptr) return;
    self.fail("the DOCTYPE refers to the external DTD \"" + printable(address) +
              "\", which Weir never reads; remove the reference, and declare any entities in the document");
  }

  static void declaration(Parser& self, const char* name, int isParameter, const char* value, int size,
                          const char* /*base*/, const char* address, const char* /*id*/, const char* /*notation*/) {
    if (isParameter != 0) {
      self.fail("the parameter entity %" + printable(name) + ';' +
                (address == nullptr ? "" : " (\"" + printable(address) + "\")") +
                " is not supported; write out the declarations that it stands for");
    }
    if (value == nullptr) return self.entities_.declareExternal(name, address);
    self.entities_.declareInternal(name, {value, static_cast<std::size_t>(size)});
    if (self.entities_.compounds() <= mostCompoundEntities) return;
    self.fail("more than " + std::to_string(mostCompoundEntities) + " entities are made of other entities");
  }

  static void skipped(Parser& self, const char* name, int isParameter) {
    self.fail(std::string("the entity ") + (isParameter != 0 ? '%' : '&') + printable(name) + "; is not declared");
  }

  static void refuseExternal(Parser& self, const char* address) { self.fail(self.entities_.describeExternal(address)); }

  static int external(XML_Parser expat, const char* /*context*/, const char* /*base*/, const char* address,
                      const char* /*id*/) {
    guarded<refuseExternal>(XML_GetUserData(expat), address);
    return XML_STATUS_ERROR;
  }
};

void Parser::Deleter::operator()(XML_ParserStruct* expat) const {
  XML_ParserFree(expat);
}

// The input has been decoded, so the encoding given here overrides the one that the document declares.
Parser::Parser(TextInput& input, std::size_t maxDepth)
    : input_(input), maxDepth_(maxDepth), expat_(XML_ParserCreateNS("UTF-8", nameSeparator)) {
  XML_Parser expat = expat_.get();
  if (expat == nullptr) throw std::bad_alloc();
  XML_SetUserData(expat, this);
  XML_SetReturnNSTriplet(expat, 1);
  XML_SetParamEntityParsing(expat, XML_PARAM_ENTITY_PARSING_ALWAYS);  // Or else a reference to one goes unreported.
  XML_SetBillionLaughsAttackProtectionMaximumAmplification(expat, mostEntityGrowth);
  XML_SetElementHandler(expat, Callbacks::guarded<Callbacks::start>, Callbacks::guarded<Callbacks::end>);
  XML_SetCharacterDataHandler(expat, Callbacks::guarded<Callbacks::text>);
  XML_SetCommentHandler(expat, Callbacks::guarded<Callbacks::comment>);
  XML_SetProcessingInstructionHandler(expat, Callbacks::guarded<Callbacks::instruction>);
  XML_SetStartDoctypeDeclHandler(expat, Callbacks::guarded<Callbacks::doctype>);
  XML_SetEntityDeclHandler(expat, Callbacks::guarded<Callbacks::declaration>);
  XML_SetSkippedEntityHandler(expat, Callbacks::guarded<Callbacks::skipped>);
  XML_SetExternalEntityRefHandler(expat, Callbacks::external);
}

void Parser::parse(Handler& handler) {
  handler_ = &handler;
  input_.skipSpace();  // XML allows none before its declaration, but pasted text often has some.
  start_ = input_.position();
  startOffset_ = input_.offset();
  for (std::string_view text = input_.takeCharacters(); !text.empty(); text = input_.takeCharacters()) feed(text);
  feed({});
}

void Parser::feed(std::string_view text) {
  if (XML_Parse(expat_.get(), text.data(), static_cast<int>(text.size()), text.empty() ? 1 : 0) == XML_STATUS_OK)
    return;
  if (failure_) std::rethrow_exception(failure_);
  if (XML_GetErrorCode(expat_.get()) == XML_ERROR_NO_MEMORY) throw std::bad_alloc();
  fail(describeError());
}

Name Parser::nameOf(std::string_view joined) {
  countExpansion(joined.size());
  if (joined.find(nameSeparator) == std::string_view::npos) return {{}, joined, {}};
  return {takePart(joined), takePart(joined), takePart(joined)};
}

std::string Parser::describeError() const {
  const XML_Error code = XML_GetErrorCode(expat_.get());
  const std::string open = openLines_.empty() ? "" : "the element from line " + std::to_string(openLines_.back());
  switch (code) {
    case XML_ERROR_UNDEFINED_ENTITY:
    case XML_ERROR_ATTRIBUTE_EXTERNAL_ENTITY_REF: {
      int offset = 0;
      int size = 0;
      const char* context = XML_GetInputContext(expat_.get(), &offset, &size);
      return entities_.describeMissing(context == nullptr ? "" : std::string_view(context + offset, context + size));
    }
    case XML_ERROR_AMPLIFICATION_LIMIT_BREACH: return "entities make this text far too long; use shorter ones";
    case XML_ERROR_NO_ELEMENTS: return open.empty() ? "there is no XML element" : "the text ends inside " + open;
    case XML_ERROR_UNCLOSED_TOKEN: return "the text ends inside the markup that starts here";
    case XML_ERROR_TAG_MISMATCH: return "this end tag does not match " + open;
    case XML_ERROR_UNBOUND_PREFIX: return "a prefix in this tag is not declared; declare it with xmlns:prefix=\"...\"";
    case XML_ERROR_JUNK_AFTER_DOC_ELEMENT: return "an XML document has one root element, and this comes after it";
    case XML_ERROR_INVALID_TOKEN:
      return "XML does not allow this character here; in text and values, write & as &amp; and < as &lt;";
    default: return std::string("this is not well-formed XML: ") + XML_ErrorString(code);
  }
}

std::uint64_t Parser::line() const {
  return start_.line - 1 + XML_GetCurrentLineNumber(expat_.get());
}

void Parser::fail(const std::string& cause) const {
  const Position position{line(),
                          XML_GetCurrentColumnNumber(expat_.get()) + (line() == start_.line ? start_.column : 1)};
  const XML_Index index = std::max<XML_Index>(XML_GetCurrentByteIndex(expat_.get()), 0);
  throw InputError(cause, position, input_.excerptAt(startOffset_ + static_cast<std::uint64_t>(index)));
}

void Parser::countExpansion(std::size_t bytes) {
  if (expansion_.spend(bytes, input_.offset())) return;
  fail("namespaces, the base and defaults make this text over " + std::to_string(ExpansionBudget::factor) +
       " times as long; use shorter ones");
}

}  // namespace weir::xml
