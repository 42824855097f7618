#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <vector>

#include "render/scene/import/document.h"

namespace farframe::render::gltf {

/// An object's `farframe_*` extras, asked for without the prefix. People type these by hand, so a wrong
/// value gives a warning and counts as unset.
class Extras {
public:
    Extras(Document& document, const Json& owner);

    std::optional<float> number(std::string_view key, float least, float most);
    /// Blender writes a checkbox as 0 or 1.
    std::optional<bool> flag(std::string_view key);
    std::optional<vec3> color(std::string_view key);

    /// `names` are in the order of `Enum`'s values.
    template <typename Enum>
    std::optional<Enum> choice(std::string_view key, std::initializer_list<std::string_view> names) {
        const std::optional<size_t> position = positionAmong(key, names);
        return position ? std::optional(static_cast<Enum>(*position)) : std::nullopt;
    }

    /// The keys `farframe_set.<setting>`, with their values as a command line would give them.
    std::map<std::string, std::string> settings();

    /// Warns of each `farframe_*` key that nothing asked for.
    void warnAboutRest();

private:
    std::optional<Json> take(std::string_view key);
    std::optional<size_t> positionAmong(std::string_view key, std::initializer_list<std::string_view> names);
    std::nullopt_t ignore(const Json& value, std::string_view expected);

    Warnings& warnings_;
    std::map<std::string, Json, std::less<>> unread_;
    std::vector<std::string_view> askedFor_;
};

}  // namespace farframe::render::gltf
