#include "engine/rdf/general_reader.hpp"

#include <serd/serd.h>

#include <array>
#include <charconv>
#include <memory>
#include <new>
#include <utility>

namespace weir {
namespace {

/// The terms of a line are numbered in order, from 0.
constexpr std::size_t graphOfLine = 3;

}  // namespace

/// No exception may pass through Serd's C frames, so each is kept until Serd has returned.
struct GeneralReader::Callbacks {
  template <typename Action>
  static bool guarded(void* handle, Action action) noexcept {
    auto& reader = *static_cast<GeneralReader*>(handle);
    if (reader.failure_) return false;
    try {
      return action(reader);
    } catch (...) {
      reader.failure_ = std::current_exception();
      return false;
    }
  }

  static std::size_t readByte(void* byte, std::size_t /*size*/, std::size_t /*count*/, void* handle) {
    auto& reader = *static_cast<GeneralReader*>(handle);
    const auto next = [](GeneralReader& self) { return self.nextStandIn(); };
    if (reader.given_ == reader.standIn_.size() && !guarded(handle, next)) return 0;
    *static_cast<char*>(byte) = reader.standIn_[reader.given_++];
    return 1;
  }

  static int streamError(void* /*handle*/) { return 0; }

  static TermView termOf(GeneralReader& self, const SerdNode* node) {
    if (node == nullptr || node->buf == nullptr) return {};
    std::string_view text(reinterpret_cast<const char*>(node->buf), node->n_bytes);
    // Serd adds terms of its own: rdf:first, rdf:rest, rdf:nil, and blank nodes b1, b2 and so on.
    if (node->type == SERD_URI) {
      if (!text.starts_with("i:")) return self.output_.keep(self.scratch_.assign("<").append(text).append(">"));
      text.remove_prefix(2);
    } else if (node->type == SERD_BLANK) {
      if (!text.starts_with('t')) return self.output_.keep(self.scratch_.assign(madeUpBlankPrefix).append(text));
      text.remove_prefix(1);
    }
    std::size_t number = 0;
    std::from_chars(text.data(), text.data() + text.size(), number);
    return self.keptTerm(number);
  }

  static SerdStatus statement(void* handle, SerdStatementFlags /*flags*/, const SerdNode* graph,
                              const SerdNode* subject, const SerdNode* predicate, const SerdNode* object,
                              const SerdNode* /*datatype*/, const SerdNode* /*language*/) {
    const auto add = [&](GeneralReader& self) {
      if (isLineSyntax(self.syntax_)) {
        self.lineHadStatement_ = true;
      } else {
        self.output_.list().push_back({termOf(self, subject), termOf(self, predicate), termOf(self, object),
                                       termOf(self, graph), self.token_.line});
      }
      return true;
    };
    return guarded(handle, add) ? SERD_SUCCESS : SERD_ERR_UNKNOWN;
  }

  /// Serd can report an error and still return success, so the report is what counts.
  static SerdStatus error(void* handle, const SerdError* /*error*/) {
    guarded(handle, [](GeneralReader& self) -> bool { self.input_.failAtMark("the syntax is not valid here"); });
    return SERD_SUCCESS;
  }
};

GeneralReader::GeneralReader(TextInput& input, BlockBuilder& output, RdfSyntax syntax, const ReadOptions& options)
    : input_(input),
      output_(output),
      syntax_(syntax),
      scanner_(input, syntax, options.base),
      order_(scanner_, syntax, options.maxDepth) {}

void GeneralReader::read() {
  ended_ = false;
  lineHadStatement_ = lineHadGraph_ = false;
  // A new reader for each line, because an N-Quads reader's memory grows with its input.
  const std::unique_ptr<SerdReader, decltype(&serd_reader_free)> serd(
      serd_reader_new(isLineSyntax(syntax_) ? SERD_NQUADS : SERD_TRIG, this, nullptr, nullptr, nullptr,
                      Callbacks::statement, nullptr),
      serd_reader_free);
  if (!serd) throw std::bad_alloc();
  serd_reader_set_strict(serd.get(), true);  // Lax mode skips lines, and can hang.
  serd_reader_set_error_sink(serd.get(), Callbacks::error, this);
  const SerdStatus status =
      serd_reader_read_source(serd.get(), Callbacks::readByte, Callbacks::streamError, this, nullptr, 1);
  if (failure_) std::rethrow_exception(failure_);
  if (status > SERD_FAILURE || !ended_) input_.failAtMark("the syntax is not valid here");
  if (!lineHadStatement_) return;
  output_.list().push_back(
      {keptTerm(0), keptTerm(1), keptTerm(2), lineHadGraph_ ? keptTerm(graphOfLine) : TermView(), token_.line});
}

bool GeneralReader::nextStandIn() {
  standIn_.clear();
  given_ = 0;
  while (standIn_.empty() && !ended_) {
    scanner_.next(token_);
    const bool startsStatement = order_.betweenStatements();
    const std::size_t number = order_.accept(token_);
    switch (token_.kind) {
      case TokenKind::Iri:
      case TokenKind::TypeKeyword: takeTerm("<i:", number, "> "); break;
      case TokenKind::Blank: takeTerm("_:t", number, " "); break;
      case TokenKind::Literal: takeTerm("\"", number, "\" "); break;
      case TokenKind::Directive: scanner_.readDirective(token_.key); break;
      case TokenKind::GraphKeyword: break;
      case TokenKind::End: ended_ = true; break;
      case TokenKind::OpenBrace: graph_ = startsStatement ? Graph::Default : Graph::Named; break;
      default: takePunctuation(number);
    }
    // An empty graph is still an element.
    if (order_.closedEmptyGraph()) output_.list().push_back({{}, {}, {}, keptTerm(0), token_.line});
  }
  return !ended_;
}

void GeneralReader::takePunctuation(std::size_t number) {
  const TokenKind kind = token_.kind;
  if (!serdHasStatement_ && (kind == TokenKind::OpenBracket || kind == TokenKind::OpenParenthesis)) {
    // Serd gets the rest of the statement in braces of its own, since outside them its memory grows with each `[ ]`.
    serdHasStatement_ = true;
    standIn_ = graph_ == Graph::Named ? "<i:0> { " : "{ ";
    if (number % 3 == 2) {
      for (const std::size_t place : {0, 1}) appendStandIn("<i:", subjectNumber() + place, "> ");
    }
  }
  const bool endsStatement = !isLineSyntax(syntax_) && (kind == TokenKind::Dot || kind == TokenKind::CloseBrace);
  if (serdHasStatement_) standIn_.append(endsStatement ? "}" : token_.key).push_back(' ');
  if (endsStatement) serdHasStatement_ = false;
  if (kind == TokenKind::CloseBrace) graph_ = Graph::None;
}

void GeneralReader::takeTerm(std::string_view open, std::size_t number, std::string_view close) {
  if (number >= terms_.size()) terms_.resize(number + 4);
  terms_[number].key.swap(token_.key);
  terms_[number].keptInBlock = 0;
  if (isLineSyntax(syntax_) && number == graphOfLine) lineHadGraph_ = true;
  if (serdHasStatement_) return appendStandIn(open, number, close);
  if (number != subjectNumber() + 2) return;
  output_.list().push_back({keptTerm(number - 2), keptTerm(number - 1), keptTerm(number),
                            graph_ == Graph::Named ? keptTerm(0) : TermView(), token_.line});
}

void GeneralReader::appendStandIn(std::string_view open, std::size_t number, std::string_view close) {
  std::array<char, 20> digits{};
  char* end = std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr;
  for (const std::string_view part : {open, std::string_view(digits.data(), end), close}) {
    for (const char c : part) standIn_.push_back(c);
  }
}

TermView GeneralReader::keptTerm(std::size_t number) {
  return terms_.at(number).keptIn(output_);
}

}  // namespace weir
