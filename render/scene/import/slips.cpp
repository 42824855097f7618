#include "render/scene/import/slips.h"

#include <charconv>
#include <cmath>
#include <map>
#include <nlohmann/json.hpp>
#include <set>
#include <variant>

#include "render/scene/import/extensions.h"
#include "render/scene/import/text.h"

namespace farframe::render::gltf {
namespace {

using Tree = nlohmann::json;

bool isOneOf(std::string_view word, std::initializer_list<std::string_view> words) {
    return std::ranges::find(words, word) != words.end();
}

bool isOptionalIndex(std::string_view key) {
    return isOneOf(key, {"bufferView", "camera", "index", "indices", "inverseBindMatrices", "material", "mesh", "node",
                         "sampler", "scene", "skeleton", "skin", "source", "texCoord"});
}

bool holdsNumber(std::string_view key) {
    return isOptionalIndex(key) || key.ends_with("Factor") || key.ends_with("Filter") || key.starts_with("byte") ||
           isOneOf(key, {"alphaCutoff", "buffer", "componentType", "count", "intensity", "mode", "range", "scale",
                         "strength", "wrapS", "wrapT", "yfov", "ymag", "zfar", "znear"});
}

bool isColor(std::string_view key) {
    return key.ends_with("Factor") || key.ends_with("Color") || key == "color";
}

/// What exporters write for "none".
bool isNoIndex(const Tree& value) {
    return value.is_null() || (value.is_number() && (value.get<double>() == -1 || value.get<double>() == UINT32_MAX));
}

class SlipMender {
public:
    explicit SlipMender(Tree& root) : root_(root) {}

    void mend(Warnings& warnings) {
        if (root_.contains("asset") && root_["asset"].is_object() && !root_["asset"].contains("version")) {
            root_["asset"]["version"] = "2.0";
            warnings.add("The scene names no version of glTF; it is read as 2.0.");
        }
        mendObject(root_, "");
        for (const auto& [slip, sighting] : sightings_) {
            if (sighting.count == 1) {
                warnings.add("{} {}.", sighting.firstPath, slip);
            } else {
                warnings.add("{} {}, as with {} more.", sighting.firstPath, slip, sighting.count - 1);
            }
        }
    }

private:
    enum class Verdict { keep, drop };
    struct Sighting {
        std::string firstPath;
        size_t count = 0;
    };

    void note(std::string_view slip) {
        Sighting& sighting = sightings_[slip];
        if (sighting.count++ > 0) return;
        for (const auto& step : path_) {
            if (const auto* key = std::get_if<std::string_view>(&step)) {
                sighting.firstPath += sighting.firstPath.empty() ? "" : ".";
                sighting.firstPath += keyInPath(*key);
            } else {
                sighting.firstPath += fmt::format("[{}]", std::get<size_t>(step));
            }
        }
    }

    Verdict drop(std::string_view slip) {
        note(slip);
        return Verdict::drop;
    }

    /// `owner` is the key of the object, or of the array that it is in.
    void mendObject(Tree& object, std::string_view owner) {
        for (auto member = object.begin(); member != object.end();) {
            const std::string_view key = member.key();
            const bool unread = key == "extras" || (owner == "extensions" && !isKnownExtension(key));
            path_.emplace_back(key);
            const Verdict verdict = unread ? Verdict::keep : mendMember(*member, key, owner, object);
            path_.pop_back();
            member = verdict == Verdict::drop ? object.erase(member) : std::next(member);
        }
        if (owner == "cameras" && !object.contains("type")) {
            note("has no type; it goes by what it holds");
            object["type"] = object.contains("orthographic") ? "orthographic" : "perspective";
        }
    }

    Verdict mendMember(Tree& value, std::string_view key, std::string_view owner, const Tree& object) {
        if (value.is_structured() && value.empty() && isEmptyOfWrongKind(value, key))
            return drop("is empty; it is ignored");
        if (value.is_array()) return mendArray(value, key);
        if (value.is_object()) {
            mendObject(value, key);
            const bool lacksImage = key.ends_with("Texture") && !value.contains("index");
            return lacksImage ? drop("names no texture; it is ignored") : Verdict::keep;
        }
        mendType(value, key, owner);
        const bool attribute = owner == "attributes" || owner == "targets";
        if (value.is_number() && isNoIndex(value) && (attribute || isOptionalIndex(key) || key == "byteStride"))
            return drop("is -1; it is taken to mean none");
        if (attribute && key.starts_with("JOINTS_") &&
            isNoIndex(object.value(fmt::format("WEIGHTS_{}", key.substr(7)), Tree())))
            return drop("has no weights; it is ignored");
        if (attribute && key != "POSITION" && !suitsAttribute(value, key, owner == "targets"))
            return drop("is empty or of the wrong type; it is ignored");
        return Verdict::keep;
    }

    /// Some languages cannot tell an empty object from an empty array.
    static bool isEmptyOfWrongKind(const Tree& value, std::string_view key) {
        if (value.is_array()) {
            return key.ends_with("Texture") || key.starts_with("KHR_") || isColor(key) ||
                   isOneOf(key, {"extensions", "pbrMetallicRoughness", "matrix", "rotation", "scale", "translation"});
        }
        return isOneOf(key, {"animations", "cameras", "children", "extensionsRequired", "extensionsUsed", "images",
                             "materials", "samplers", "skins", "targets", "textures", "weights"});
    }

    void mendType(Tree& value, std::string_view key, std::string_view owner) {
        constexpr std::string_view kSlip = "has the wrong type or spelling; it is read for what it means";
        const auto become = [&](Tree meant) {
            if (meant != value) note(kSlip);
            value = std::move(meant);
        };
        if (key == "doubleSided" || key == "normalized") {
            if (value.is_number()) become(value != 0);
            if (value.is_string()) become(lowerCase(value.get<std::string>()) == "true");
        } else if (value.is_number()) {
            constexpr int kInt32 = 5124, kUint32 = 5125;
            if (key == "name" || key == "version") become(value.dump());
            if (key == "componentType" && value == kInt32) become(kUint32);
        } else if (value.is_string() &&
                   (key == "alphaMode" || key == "interpolation" || (key == "type" && owner == "accessors"))) {
            const std::string word = upperCase(value.get<std::string>());
            become(word == "CATMULLROMSPLINE" ? "LINEAR" : word);
        } else if (value.is_string() && holdsNumber(key)) {
            const auto& text = value.get_ref<const std::string&>();
            double number = 0;
            const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
            if (error == std::errc() && end == text.data() + text.size())
                become(std::isfinite(number) ? Tree(number) : Tree());
        }
    }

    Verdict mendArray(Tree& array, std::string_view key) {
        for (size_t i = 0; i < array.size(); ++i) {
            path_.emplace_back(i);
            if (array[i].is_object()) mendObject(array[i], key);
            if (array[i].is_string() && (isColor(key) || isOneOf(key, {"matrix", "rotation", "scale", "translation"})))
                mendType(array[i], "scale", key);
            path_.pop_back();
        }
        auto& items = array.get_ref<Tree::array_t&>();
        const bool ofScene = key == "nodes" && path_.size() > 1;
        if (key == "children" || ofScene) {
            std::set<double> listed;
            const auto isStray = [&](const Tree& item) {
                return isNoIndex(item) || (!ofScene && item.is_number() && !listed.insert(item.get<double>()).second);
            };
            if (std::erase_if(items, isStray) > 0)
                note("lists a node twice, or one that is not there; those are skipped");
        } else if (key == "joints") {
            const auto sound = std::ranges::find_if_not(items, isNoIndex);
            if (sound != items.end() && std::ranges::any_of(items, isNoIndex)) {
                note("has gaps; its first joint fills them");
                std::ranges::replace_if(items, isNoIndex, Tree(*sound));
            }
        } else if (isColor(key) || isOneOf(key, {"matrix", "offset", "rotation", "scale", "translation"})) {
            return mendVector(items, key);
        }
        return Verdict::keep;
    }

    Verdict mendVector(Tree::array_t& items, std::string_view key) {
        const auto isNull = [](const Tree& item) { return item.is_null(); };
        if (std::ranges::any_of(items, isNull)) {
            note("holds values that are not numbers; defaults stand in");
            if (key != "translation" && key != "scale") return Verdict::drop;
            std::ranges::replace_if(items, isNull, Tree(key == "scale" ? 1 : 0));
        }
        const size_t channels = key == "baseColorFactor" || key == "diffuseFactor" ? 4 : 3;
        if (isColor(key) && items.size() == 7 - channels) {
            note("has the wrong number of channels; alpha is added or dropped");
            items.resize(channels, 1);
        }
        return Verdict::keep;
    }

    bool suitsAttribute(const Tree& index, std::string_view semantic, bool inTarget) const {
        const auto accessors = root_.find("accessors");
        if (accessors == root_.end() || !accessors->is_array() || !index.is_number_unsigned() ||
            index >= accessors->size())
            return true;
        const Tree& accessor = accessors->at(index.get<size_t>());
        if (!accessor.is_object()) return true;
        const char* needed = semantic == "TANGENT"               ? (inTarget ? "VEC3" : "VEC4")
                             : semantic.starts_with("TEXCOORD_") ? "VEC2"
                                                                 : nullptr;
        return accessor.value("count", Tree()) != 0 && (needed == nullptr || accessor.value("type", Tree()) == needed);
    }

    Tree& root_;
    std::vector<std::variant<std::string_view, size_t>> path_;
    std::map<std::string_view, Sighting> sightings_;
};

bool spellsNonFinite(std::string_view word) {
    if (word.starts_with('-') || word.starts_with('+')) word.remove_prefix(1);
    const std::string lower = lowerCase(word);
    return isOneOf(lower, {"nan", "nan(ind)", "inf", "infinity"}) || lower.starts_with("1.#");
}

}  // namespace

void mendJsonText(std::string& text, Warnings& warnings) {
    std::string mended;
    for (size_t start = 0, end = 0; start < text.size(); start = end) {
        end = std::clamp(text.find_first_of("\",:[]{} \t\r\n", start), start + 1, text.size());
        if (text[start] == '"') {
            for (end = start + 1; end < text.size() && text[end] != '"';) end += text[end] == '\\' ? 2 : 1;
            end = std::min(end + 1, text.size());
        }
        const std::string_view token = std::string_view(text).substr(start, end - start);
        const size_t next = token == "," ? text.find_first_not_of(" \t\r\n", end) : std::string::npos;
        if (next != std::string::npos && (text[next] == ']' || text[next] == '}')) {
            warnings.add("The scene's JSON has commas that end a list; they are skipped.");
        } else if (text[start] != '"' && spellsNonFinite(token)) {
            warnings.add("The scene's JSON has numbers that are not finite; defaults stand in.");
            mended += "null";
        } else {
            mended += token;
        }
    }
    text = std::move(mended);
}

void mendSlips(nlohmann::json& root, Warnings& warnings) {
    if (root.is_object()) SlipMender(root).mend(warnings);
}

}  // namespace farframe::render::gltf
