#pragma once

#include <memory>

#include "client/library/array.h"

namespace farframe::viewer {

/// A picture that no longer changes, so that its address identifies its content.
using Image = std::shared_ptr<const client::Picture>;

inline Image makeImage(client::Picture picture) {
    return std::make_shared<const client::Picture>(std::move(picture));
}

/// From an array in FORM_PREVIEW.
inline Image makeImage(client::Array preview) {
    return makeImage({preview.info.size().width(), preview.info.size().height(), std::move(preview.bytes)});
}

}  // namespace farframe::viewer
