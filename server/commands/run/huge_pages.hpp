#pragma once

namespace weir {

/// Asks the kernel to back the main thread's heap with huge pages, which spares hash probes most of their page walks.
/// The heap then gives little memory back, so this is not for the server.
void useHugePages();

}  // namespace weir
