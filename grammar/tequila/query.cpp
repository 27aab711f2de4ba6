// A whole query: its header, its imports, its named patterns and its main pattern.

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "grammar/characters.hpp"
#include "grammar/combinators.hpp"
#include "grammar/embedded_file.hpp"
#include "grammar/sparql/productions.hpp"
#include "grammar/sparql/validate.hpp"
#include "grammar/suggest.hpp"
#include "grammar/tequila/productions.hpp"

namespace weir {

std::span<const EmbeddedFile> patternLibrary();

namespace syntax::tequila {
namespace {

using ast::Definition;
using ast::Goal;

constexpr std::size_t mostImports = 256;

struct Directive {
  std::string name;
  Position position;
  std::string file;  ///< Where it stands.
  Position importedAt;
};

bool importDirective(Parser& in, Directive& out) {
  out.position = in.position();
  const auto dot = Step([](Parser& at) { return run(at, {}, symbol(".")); });
  return run(in, keyword("import") > rule(quotedString, out.name) > -dot);
}

void declareOwnPrefix(Parser& in) {
  in.prefixes["tql:"] = vocabulary;
}

std::string builtInText(const Directive& directive) {
  std::vector<std::string_view> names;
  for (const EmbeddedFile& file : patternLibrary()) {
    if (file.name == directive.name) return std::string(file.bytes);
    names.push_back(file.name);
  }
  throw InputError(fmt::format("there is no file \"{}\" to import; those built in are {}", abridged(directive.name),
                               fmt::join(names, ", ")));
}

/// Reads the files that a query imports, and those that they do.
class Imports {
public:
  Imports(std::string_view ownText, const ParseOptions& options, ast::Program& program)
      : ownText_(ownText), options_(options), program_(program) {}

  void follow(std::vector<Directive> directives) {
    for (std::size_t n = 0; n < directives.size(); ++n) {
      const Directive directive = directives[n];
      const Position importedAt = directive.file.empty() ? directive.position : directive.importedAt;
      if (!fetch(directive)) continue;
      const ast::Import& file = program_.imports.back();
      try {
        for (Directive& next : read(file, importedAt)) {
          directives.push_back({std::move(next.name), next.position, file.path, importedAt});
        }
      } catch (const InputError& error) {
        throw ast::errorIn(file.path, importedAt, error);
      }
    }
  }

private:
  /// Returns whether the text is new. A file can have several paths, so it is known by its text.
  bool fetch(const Directive& directive) {
    std::vector<ast::Import>& imports = program_.imports;
    const std::string path = (std::filesystem::path(directive.file).parent_path() / directive.name).lexically_normal();
    if (std::ranges::count(imports, path, &ast::Import::path) != 0) return false;
    try {
      if (path.empty() || path.find('\0') != std::string::npos) throw InputError("this is not the name of a file");
      if (imports.size() == mostImports) throw InputError(fmt::format("at most {} files can be imported", mostImports));
      std::optional<std::string> text = options_.importer ? options_.importer(path) : std::nullopt;
      imports.push_back({path, text ? *std::move(text) : builtInText(directive)});
    } catch (const InputError& error) {
      throw ast::errorIn(directive.file, directive.importedAt, InputError(error.what(), directive.position));
    }
    const std::string& text = imports.back().text;
    return text != ownText_ && std::ranges::count(imports, text, &ast::Import::text) == 1;
  }

  /// §2.3: a file's prefixes are its own.
  std::vector<Directive> read(const ast::Import& file, Position importedAt) {
    Parser in(file.text, options_);
    declareOwnPrefix(in);
    std::vector<Directive> directives;
    std::vector<Definition> definitions;
    const auto refuseQuery = act([&in] {
      if (!equalIgnoringCase(in.word(), "get")) return;
      throw InputError("a file that is imported has only named patterns, and no main query", in.position());
    });
    runToEnd(in, *(rule(declaration) | append(importDirective, directives)) > *append(definition, definitions) >
                     refuseQuery);
    for (Definition& each : definitions) {
      each.file = file.path;
      each.importedAt = importedAt;
      program_.definitions.push_back(std::move(each));
    }
    return directives;
  }

  std::string_view ownText_;
  const ParseOptions& options_;
  ast::Program& program_;
};

/// Checks each use of a pattern by its name against the definitions.
class Linker {
public:
  Linker(const ast::Program& program, std::vector<ast::Warning>& warnings) : warnings_(warnings) {
    for (const Definition& each : program.definitions) {
      const auto [first, isNew] = byName_.emplace(each.name.value, &each);
      if (isNew) continue;
      const Definition& other = *first->second;
      const std::string cause = fmt::format("<{}> is defined twice; the other is at line {} of {}", each.name.value,
                                            other.name.position.line, other.file.empty() ? "the query" : other.file);
      throw ast::errorIn(each.file, each.importedAt, InputError(cause, each.name.position));
    }
  }

  void check(const Definition& definition) {
    check(definition.body, definition);
    for (const Goal& query : definition.queries) check(query, definition);
  }

private:
  void check(const Goal& goal, const Definition& within) {
    for (const Goal& part : goal.parts) check(part, within);
    if (goal.kind != Goal::Kind::Use || goal.terms[0].kind != ast::Term::Kind::Iri) return;
    const auto placed = [&](const std::string& cause) {
      return ast::errorIn(within.file, within.importedAt, InputError(cause, goal.position));
    };
    const std::string& name = goal.terms[0].value;
    const auto found = byName_.find(name);
    if (found == byName_.end()) {
      const InputError warning = placed(describeUnknown(name));
      warnings_.push_back({warning.what(), warning.position()});
    } else if (const std::size_t wanted = found->second->parameters.size(); wanted != goal.terms.size() - 1) {
      throw placed(
          fmt::format("<{}> takes {} argument{}, not {}", name, wanted, wanted == 1 ? "" : "s", goal.terms.size() - 1));
    }
  }

  [[nodiscard]] std::string describeUnknown(const std::string& name) const {
    constexpr std::size_t mostSuggestions = 10;
    std::vector<std::string> names;
    for (auto at = byName_.begin(); warnings_.size() < mostSuggestions && at != byName_.end(); ++at) {
      names.push_back(at->first);
    }
    const auto meant = closestMatch(name, names);
    return fmt::format("no pattern is named <{}>, so this has no solution{}", name,
                       meant ? "; did you mean <" + *meant + ">?" : "");
  }

  std::map<std::string, const Definition*> byName_;
  std::vector<ast::Warning>& warnings_;
};

}  // namespace

ast::Query query(Parser& in, std::string_view text, const ParseOptions& options) {
  ast::Query out{.form = ast::QueryForm::Construct};
  const auto program = std::make_shared<ast::Program>();
  std::vector<Directive> directives;
  std::string_view name;
  declareOwnPrefix(in);
  const auto lines = *(rule(declaration) | rule(datasetClause, out) | append(importDirective, directives));
  const auto noQuery = Step([&](Parser&) {
    program->main.body = {.kind = Goal::Kind::Get, .parts = {Goal()}};
    return !options.needsMainQuery && !program->definitions.empty();
  });
  runToEnd(in, lines > -(rule(registration, out, name) > lines) > act([&] { endPrologue(in, out, name); }) >
                   *append(definition, program->definitions) > (rule(mainQuery, program->main) | noQuery));
  checkStreamClauses(out, {});
  Imports(text, options, *program).follow(std::move(directives));

  Linker linker(*program, in.warnings);
  for (const Definition& each : program->definitions) linker.check(each);
  linker.check(program->main);

  // The result is a set of triples, as if each were a solution of this template.
  out.constructTemplate = {{{.value = "subject"}, {.link = {.value = "predicate"}}, {.value = "object"}}};
  out.select.projection = {{{.value = "subject"}}, {{.value = "predicate"}}, {{.value = "object"}}};
  out.program = program;
  return out;
}

}  // namespace syntax::tequila
}  // namespace weir
