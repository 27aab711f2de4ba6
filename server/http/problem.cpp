#include "server/http/problem.hpp"

#include <nlohmann/json.hpp>

#include "engine/errors.hpp"
#include "grammar/input_error.hpp"
#include "server/runtime/job_queue.hpp"
#include "server/storage/journal.hpp"

namespace weir::server {
namespace {

using Json = nlohmann::ordered_json;

/// An error may quote bytes that are not UTF-8, on which a plain dump() throws.
std::string dump(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

Problem badInput(const InputError& error) {
  Problem problem{Status::BadRequest, error.what(), error.excerpt()};
  if (error.position().line != 0) problem.numbers.emplace_back("line", error.position().line);
  if (error.position().column != 0) problem.numbers.emplace_back("column", error.position().column);
  return problem;
}

}  // namespace

Problem problemOf(const std::exception_ptr& error) {
  try {
    std::rethrow_exception(error);
  } catch (const InputError& cause) {
    return badInput(cause);
  } catch (const HttpError& cause) {
    return {cause.status(), cause.what()};
  } catch (const NotFoundError& cause) {
    return {Status::NotFound, cause.what()};
  } catch (const ConflictError& cause) {
    return {Status::Conflict, cause.what()};
  } catch (const GoneError& cause) {
    return {Status::Gone, cause.what()};
  } catch (const LimitError& cause) {
    return {Status::Unprocessable, cause.what()};
  } catch (const Overloaded& cause) {
    return {Status::TooManyRequests, cause.what()};
  } catch (const StorageError& cause) {
    return {Status::InsufficientStorage, cause.what()};
  } catch (const Unavailable& cause) {
    return {Status::Unavailable, cause.what()};
  } catch (const Stopping& cause) {
    return {Status::Unavailable, cause.what()};
  } catch (const std::bad_alloc&) {
    return {Status::Unavailable, "the server has run out of memory"};
  } catch (const std::exception& cause) {
    return {Status::InternalError, cause.what()};
  }
}

std::string toJson(const Problem& problem) {
  Json json;
  json["title"] = phraseOf(problem.status);
  json["status"] = static_cast<int>(problem.status);
  json["detail"] = problem.detail;
  for (const auto& [name, number] : problem.numbers) json[name] = number;
  if (!problem.excerpt.empty()) json["excerpt"] = problem.excerpt;
  return dump(json);
}

std::string toJson(const Ending& ending) {
  Json json;
  json["reason"] = ending.reason;
  if (ending.resumeAfter) json["after"] = *ending.resumeAfter;
  return dump(json);
}

Response problemResponse(const Problem& problem) {
  Response response = makeResponse(problem.status, "application/problem+json", toJson(problem) + '\n');
  if (problem.status == Status::TooManyRequests || problem.status == Status::InsufficientStorage ||
      problem.status == Status::Unavailable) {
    response.headers.push_back({"Retry-After", "1"});
  }
  return response;
}

}  // namespace weir::server
