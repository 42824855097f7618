#include "render/scene/import/converted/ply_file.h"

#include <algorithm>
#include <array>
#include <charconv>

#include "common/text_encoding.h"
#include "render/base/error.h"
#include "render/base/text.h"
#include "render/scene/import/text.h"

namespace farframe::render::gltf {
namespace {

bool isPlyBlank(char letter) {
    return letter == ' ' || (letter >= '\t' && letter <= '\r');
}

void skipPlyBlanks(std::string_view& text) {
    while (!text.empty() && isPlyBlank(text.front())) text.remove_prefix(1);
}

bool endsPlyLine(std::string_view text) {
    const size_t next = text.find_first_not_of(" \t");
    return next == std::string_view::npos || text[next] == '\n' || text[next] == '\r';
}

std::string_view takePlyWord(std::string_view& text) {
    skipPlyBlanks(text);
    const std::string_view word(text.begin(), std::ranges::find_if(text, isPlyBlank));
    text.remove_prefix(word.size());
    return word;
}

}  // namespace

PlyFile::PlyFile(const std::string& name, Bytes file) : name_(name), rest_(asText(file)) {
    const TextEncoding text = TextEncoding::of(rest_);
    rest_ = text.unitBytes > 1 ? plainTextOf(name, file, converted_) : rest_.substr(text.markBytes);
    skipPlyBlanks(rest_);
    // Binary data may begin with a line feed, so the last line must be taken to end as the first does.
    const bool returnAlone = rest_.size() > 4 && rest_[3] == '\r' && rest_[4] != '\n';
    while (true) {
        const size_t end = rest_.find(returnAlone ? '\r' : '\n');
        std::string_view line = rest_.substr(0, end);
        rest_.remove_prefix(std::min(line.size() + 1, rest_.size()));
        if (line.starts_with("end_header")) break;
        if (end == std::string_view::npos) reject("its header has no end");
        readHeaderLine(line);
    }
    for (const PlyElement& element : elements) {
        if (element.count > rest_.size() / std::max<size_t>(element.properties.size(), 1)) reject("it is cut short");
    }
}

void PlyFile::readHeaderLine(std::string_view line) {
    const std::string_view keyword = takePlyWord(line), first = takePlyWord(line);
    if (keyword == "format") {
        if (first != "ascii" && first != "binary_little_endian" && first != "binary_big_endian")
            reject("its format is " + quote(first));
        encoding_ = first == "ascii"               ? Encoding::text
                    : first == "binary_big_endian" ? Encoding::bigEndian
                                                   : Encoding::littleEndian;
    } else if (keyword == "comment" && lowerCase(first) == "texturefile") {
        skipPlyBlanks(line);
        textureFiles.emplace_back(line.substr(0, line.find('\r')));
    } else if (keyword == "element") {
        PlyElement& element = elements.emplace_back(PlyElement{lowerCase(first)});
        const std::string_view count = takePlyWord(line);
        if (std::from_chars(count.begin(), count.end(), element.count).ec != std::errc())
            reject("its element " + quote(first) + " has no count");
    } else if (keyword == "property") {
        if (elements.empty()) reject("it has a property before any element");
        PlyProperty property{.isList = first == "list"};
        if (property.isList) property.lengthType = typeNamed(takePlyWord(line));
        property.type = typeNamed(property.isList ? takePlyWord(line) : first);
        property.name = lowerCase(takePlyWord(line));
        elements.back().properties.push_back(std::move(property));
    }
}

PlyType PlyFile::typeNamed(std::string_view word) const {
    constexpr std::string_view kNames[][2] = {{"char", "int8"},     {"uchar", "uint8"},   {"short", "int16"},
                                              {"ushort", "uint16"}, {"int", "int32"},     {"uint", "uint32"},
                                              {"float", "float32"}, {"double", "float64"}};
    for (size_t type = 0; type < std::size(kNames); ++type) {
        if (word == kNames[type][0] || word == kNames[type][1]) return static_cast<PlyType>(type);
    }
    reject("it has the unknown type " + quote(word));
}

template <typename T>
double PlyFile::takeBinary() {
    if (rest_.size() < sizeof(T)) reject("it is cut short");
    std::array<char, sizeof(T)> bytes{};
    rest_.copy(bytes.data(), bytes.size());
    rest_.remove_prefix(sizeof(T));
    if (encoding_ == Encoding::bigEndian) std::ranges::reverse(bytes);
    return std::bit_cast<T>(bytes);
}

double PlyFile::takeWord() {
    std::string_view word = takePlyWord(rest_);
    if (word.empty()) reject("it is cut short");
    if (word.starts_with('+')) word.remove_prefix(1);
    double value = 0;
    const auto [end, error] = std::from_chars(word.begin(), word.end(), value);
    if (error != std::errc() || end != word.end()) reject(quote(word) + " is not a number");
    return value;
}

double PlyFile::take(PlyType type) {
    if (encoding_ == Encoding::text) return takeWord();
    switch (type) {
        case PlyType::int8:
            return takeBinary<int8_t>();
        case PlyType::uint8:
            return takeBinary<uint8_t>();
        case PlyType::int16:
            return takeBinary<int16_t>();
        case PlyType::uint16:
            return takeBinary<uint16_t>();
        case PlyType::int32:
            return takeBinary<int32_t>();
        case PlyType::uint32:
            return takeBinary<uint32_t>();
        case PlyType::float32:
            return takeBinary<float>();
        default:
            return takeBinary<double>();
    }
}

void PlyFile::readItem(const PlyElement& element, std::span<double> values, std::span<std::vector<double>> lists) {
    for (size_t i = 0; i < element.properties.size(); ++i) {
        const PlyProperty& property = element.properties[i];
        // Some writers leave out a vertex's empty list.
        const bool omitted =
            property.isList && i > 0 && element.name == "vertex" && encoding_ == Encoding::text && endsPlyLine(rest_);
        values[i] = omitted ? 0 : take(property.isList ? property.lengthType : property.type);
        if (!property.isList) continue;
        const bool fits = values[i] >= 0 && values[i] <= rest_.size();
        if (!fits) reject("a list is longer than the file");
        lists[i].resize(static_cast<size_t>(values[i]));
        for (double& value : lists[i]) value = take(property.type);
    }
}

void PlyFile::reject(std::string_view problem) const {
    fail(ErrorKind::invalidArgument, "{} is a damaged PLY file, as {}; copy or export it again.", quote(name_),
         problem);
}

}  // namespace farframe::render::gltf
