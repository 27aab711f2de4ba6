#include "server/connectors/arrivals.hpp"

#include <fmt/core.h>

#include "config/values.hpp"
#include "grammar/input_error.hpp"
#include "server/http/text.hpp"
#include "server/routes/intake.hpp"

namespace weir::server {
namespace {

struct Fault {
  std::string cause;
  bool isServers = false;  ///< The message may be good.
};

Fault faultOf(const std::exception_ptr& error) {
  try {
    std::rethrow_exception(error);
  } catch (const InputError& cause) {
    return {InputError(cause.what(), cause.position()).describe()};
  } catch (const Overloaded& cause) {
    return {cause.what(), true};
  } catch (const Unavailable& cause) {
    return {cause.what(), true};
  } catch (const StorageError& cause) {
    return {cause.what(), true};
  } catch (const std::exception& cause) {
    return {cause.what()};
  }
}

std::vector<std::string> from(const std::vector<std::string>& all, std::size_t first) {
  return {all.begin() + static_cast<std::ptrdiff_t>(std::min(first, all.size())), all.end()};
}

class Feeding {
public:
  Feeding(Connector& connector, Arrivals arrivals, Numbering numbering)
      : connector_(connector), arrivals_(std::move(arrivals)), numbering_(numbering) {
    const std::size_t limit = connector.services().settings.maxMessageSize;
    for (std::string& message : arrivals_.messages) {
      isTooLarge_.push_back(message.size() > limit);
      if (isTooLarge_.back()) message.clear();  // It keeps its place, and so its number.
    }
  }

  void run() {
    while (fed_ < arrivals_.messages.size()) {
      if (connector_.stopToken().stop_requested()) throw Stopping();
      if (const auto hindrance = feedRest()) connector_.backOff(*hindrance);
    }
    connector_.setState(ConnectorState::Running);
    connector_.noteProgress();
  }

private:
  /// Returns why the server has not taken them all, if so.
  std::optional<std::string> feedRest() {
    const Bookmark start = connector_.bookmark();
    const auto bookmarkAfter = [&start](std::size_t count) {
      Bookmark moved = start;
      moved.after += count;
      return moved;
    };
    const auto alongside = [&](std::size_t count) -> std::optional<Registry::Update> {
      if (numbering_ != Numbering::Consecutive) return std::nullopt;
      return connector_.updateTo(bookmarkAfter(count));
    };
    const std::vector<FeedOutcome> outcomes =
        resultOf(feedMessages(connector_.services(), connector_.definition().stream, from(arrivals_.messages, fed_),
                              alongside, from(arrivals_.topics, fed_)));
    const std::size_t before = fed_;
    std::optional<std::string> hindrance;
    for (auto outcome = outcomes.begin(); outcome != outcomes.end() && !hindrance; ++outcome)
      hindrance = take(*outcome);
    if (numbering_ == Numbering::Consecutive) connector_.adopt(bookmarkAfter(fed_ - before));
    return hindrance;
  }

  std::optional<std::string> take(const FeedOutcome& outcome) {
    const auto* receipt = std::get_if<FeedReceipt>(&outcome);
    Fault fault = receipt ? Fault() : faultOf(std::get<std::exception_ptr>(outcome));
    if (fault.isServers) return fault.cause;
    if (isTooLarge_[fed_]) {
      receipt = nullptr;
      fault.cause = fmt::format("it is larger than {}, the setting max-message-size",
                                config::formatSize(connector_.services().settings.maxMessageSize));
    }
    if (!receipt) {
      const std::string place = arrivals_.topics.empty() ? "" : " on " + quote(arrivals_.topics[fed_]);
      connector_.noteError(fmt::format("a message{} is rejected: {}", place, fault.cause));
    }
    connector_.count([receipt](Activity& activity) {
      ++activity.messages;
      activity.rejected += receipt ? 0 : 1;
      activity.elements += receipt ? receipt->counts.elements : 0;
      activity.late += receipt ? receipt->counts.late : 0;
    });
    ++fed_;
    return std::nullopt;
  }

  Connector& connector_;
  Arrivals arrivals_;
  Numbering numbering_;
  std::vector<bool> isTooLarge_;
  std::size_t fed_ = 0;
};

}  // namespace

void feedArrivals(Connector& connector, Arrivals arrivals, Numbering numbering) {
  if (!arrivals.messages.empty()) Feeding(connector, std::move(arrivals), numbering).run();
}

}  // namespace weir::server
