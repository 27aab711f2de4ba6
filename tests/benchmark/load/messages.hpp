#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace weir::benchmark {

std::string readFile(const std::string& path);

/// Cuts the generator's N-Quads or N-Triples between elements, into pieces of at most `size` bytes or one element.
std::vector<std::string_view> cutIntoPieces(std::string_view text, std::size_t size);

std::vector<std::string_view> cutIntoElements(std::string_view text);

/// The IRI that is the object of an element's last quad.
std::string_view lastObject(std::string_view element);

/// A client's WebSocket frames for the messages, `perWrite` of them in each string. Framing them beforehand keeps that
/// work out of the measure.
std::vector<std::string> frame(std::span<const std::string_view> messages, std::size_t perWrite);

}  // namespace weir::benchmark
