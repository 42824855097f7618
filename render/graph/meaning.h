#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "render/base/math.h"

namespace farframe::render {

/// How stored channels turn into a field's value.
enum class Encoding {
    plain,       // stored * scale + bias; an sRGB format is made linear first
    octahedral,  // two channels, scaled to [0, 1], hold a unit vector (Cigolle et al. 2014); beyond 1 it is zero
    integer,     // an unsigned integer; in a normalised format, round(stored * scale)
    displayed,   // 8-bit sRGB, kept as it is
    rgb9e5,      // one word holds three mantissas that share an exponent
};

/// How a field is drawn for people.
enum class Look {
    data,        // its range maps to black and white, in up to three channels
    color,       // linear colour
    radiance,    // linear and unbounded: exposed and compressed
    direction,   // -1 to 1
    vector,      // signed, around mid-grey
    heat,        // a colour ramp over its range
    identifier,  // a colour for each number, and black for 0
    bars,        // a table's rows as a bar chart
};

struct ValueRange {
    float min = 0;
    float max = 1;
    bool operator==(const ValueRange&) const = default;
};

/// Fields take an image's channels, or a table row's 32-bit words, in order.
struct Field {
    std::string name;
    uint components = 1;
    std::string unit;
    Encoding encoding = Encoding::plain;
    float scale = 1;
    float bias = 0;
    Look look = Look::data;
    std::optional<ValueRange> range;  // for previews; unset fits the values
    std::map<uint, std::string> legend;
    std::string alias;        // makes the field a buffer of its own, under this name
    std::string description;  // of that buffer

    uint storedChannels() const {
        return encoding == Encoding::octahedral ? 2 : encoding == Encoding::rgb9e5 ? 1 : components;
    }
    bool operator==(const Field&) const = default;
};

/// What a resource's numbers mean. No resource is declared without one.
struct Meaning {
    std::string description;
    std::vector<Field> fields;
    /// Another reading of the first channels, which pictures show unless they ask for a field. For packed words.
    std::optional<Field> preview;

    bool operator==(const Meaning&) const = default;
};

// The commonest kinds of field.
Field radianceField(std::string name = "radiance");
Field colorField(std::string name);
/// From 0 to 1.
Field fractionField(std::string name, uint components = 1);
Field realField(std::string name, uint components = 1, std::string unit = {});
Field countField(std::string name, uint components = 1);
Field identifierField(std::string name);
/// Reversed depth, as the rasteriser stores it.
Field deviceDepthField();

/// The field's encoding in words.
std::string describeEncoding(const Field& field);

}  // namespace farframe::render
