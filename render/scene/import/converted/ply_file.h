#pragma once

#include <string>
#include <vector>

#include "render/scene/import/bytes.h"

namespace farframe::render::gltf {

enum class PlyType { int8, uint8, int16, uint16, int32, uint32, float32, float64 };

struct PlyProperty {
    std::string name;
    PlyType type = PlyType::float32;
    bool isList = false;
    PlyType lengthType = PlyType::uint8;
};

struct PlyElement {
    std::string name;
    size_t count = 0;  // which the file is long enough to hold
    std::vector<PlyProperty> properties;
};

/// A PLY file's header, and then its numbers one by one. Throws Error for a damaged file.
class PlyFile {
public:
    PlyFile(const std::string& name, Bytes file);
    PlyFile(const PlyFile&) = delete;

    /// Reads an item of `element`. Each property's value goes to `values`, or if it is a list, to `lists`.
    void readItem(const PlyElement& element, std::span<double> values, std::span<std::vector<double>> lists);

    [[noreturn]] void reject(std::string_view problem) const;

    std::vector<PlyElement> elements;
    std::vector<std::string> textureFiles;

private:
    enum class Encoding { text, littleEndian, bigEndian };

    void readHeaderLine(std::string_view line);
    PlyType typeNamed(std::string_view word) const;
    double take(PlyType type);
    double takeWord();
    template <typename T>
    double takeBinary();

    const std::string& name_;
    std::string converted_;
    std::string_view rest_;
    Encoding encoding_ = Encoding::text;
};

}  // namespace farframe::render::gltf
