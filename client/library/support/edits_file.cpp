#include "client/library/support/edits_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <set>

#include "client/library/edits.h"
#include "client/library/error.h"
#include "client/library/support/text.h"

namespace farframe::client {
namespace {

using EditField = google::protobuf::FieldDescriptor;

/// A value in the file, and the way to it, for messages.
struct Place {
    const std::string& source;
    const Json& json;
    std::string way;

    Place within(const std::string& key, const Json& value) const {
        return {source, value, way.empty() ? key : way + "." + key};
    }
    Place operator[](const char* key) const { return within(key, json.at(key)); }

    [[noreturn]] void refuse(const std::string& complaint) const {
        fail(grpc::INVALID_ARGUMENT, "In {}, {} {}.", source, way.empty() ? "the whole" : quote(way), complaint);
    }
    void require(bool holds, const std::string& form) const {
        if (!holds) refuse("has to be " + form);
    }

    const Json& object() const {
        require(json.is_object(), "an object, in { }");
        return json;
    }
    std::string text() const {
        require(json.is_string() && !json.get_ref<const std::string&>().empty(), "text that is not empty");
        return json;
    }
    uint32_t wholeNumber(uint32_t most) const {
        const double number = json.is_number() ? json.get<double>() : -1;
        require(number >= 0 && number <= most && number == std::floor(number),
                fmt::format("a whole number from 0 to {}", most));
        return static_cast<uint32_t>(number);
    }
};

void readList(const Place& place, const EditField* field, google::protobuf::Message& message) {
    static const std::map<std::string, std::set<size_t>> kLengths = {
        {"translation", {3}},   {"rotation", {4}}, {"scale", {3}}, {"matrix", {16}},
        {"base_color", {3, 4}}, {"emissive", {3}}, {"color", {3}}};
    const Json& list = place.json;
    const bool numeric = list.is_array() && std::ranges::all_of(list, &Json::is_number);
    if (const auto lengths = kLengths.find(field->name()); lengths != kLengths.end()) {
        place.require(numeric && lengths->second.contains(list.size()),
                      fmt::format("a list of {} numbers", fmt::join(lengths->second, " or ")));
    }
    place.require(numeric, "a list of numbers");
    for (const Json& number : list) message.GetReflection()->AddDouble(&message, field, number);
}

void readProperty(const Place& place, const EditField* field, google::protobuf::Message& message) {
    const google::protobuf::Reflection& into = *message.GetReflection();
    if (field->is_repeated()) {
        readList(place, field, message);
    } else if (field->cpp_type() == EditField::CPPTYPE_BOOL) {
        place.require(place.json.is_boolean(), "true or false");
        into.SetBool(&message, field, place.json);
    } else if (field->cpp_type() == EditField::CPPTYPE_UINT32) {
        into.SetUInt32(&message, field, place.wholeNumber(UINT32_MAX));
    } else if (field->cpp_type() == EditField::CPPTYPE_ENUM) {
        std::vector<std::string> choices;
        for (int i = 1; i < field->enum_type()->value_count(); ++i) {
            const std::string& name = field->enum_type()->value(i)->name();
            choices.push_back(lowerCase(name.substr(name.find('_') + 1)));
            if (place.json == choices.back()) return into.SetEnum(&message, field, field->enum_type()->value(i));
        }
        place.refuse(fmt::format("has to be one of {}", fmt::join(choices, ", ")));
    } else {
        place.require(place.json.is_number(), "a number");
        into.SetDouble(&message, field, place.json);
    }
}

/// An object's keys are the messages' fields. The caller reads `otherKeys`, and any further key is refused.
void readProperties(const Place& place, std::initializer_list<google::protobuf::Message*> messages,
                    std::initializer_list<const char*> otherKeys = {}) {
    for (const auto& item : place.object().items()) {
        if (std::ranges::count(otherKeys, item.key()) > 0) continue;
        const Place value = place.within(item.key(), item.value());
        const auto fieldOf = [&](auto* message) { return message->GetDescriptor()->FindFieldByName(item.key()); };
        if (const auto* owner = std::ranges::find_if(messages, fieldOf); owner != messages.end()) {
            readProperty(value, fieldOf(*owner), **owner);
            continue;
        }
        std::vector<std::string> known(otherKeys.begin(), otherKeys.end());
        for (const google::protobuf::Message* message : messages) {
            for (int i = 0; i < message->GetDescriptor()->field_count(); ++i)
                known.push_back(message->GetDescriptor()->field(i)->name());
        }
        value.refuse(fmt::format("is unknown; the keys there are {}", fmt::join(known, ", ")));
    }
}

template <typename Entries>
void readEntries(const Place& document, const char* key, Entries& entries) {
    if (!document.json.contains(key)) return;
    const Place list = document[key];
    for (const auto& item : list.object().items()) {
        const Place entry = list.within(item.key(), item.value());
        // What an addition has said of itself holds unless this says otherwise.
        auto& edit = entries[item.key()];
        for (const auto& property : entry.object().items()) {
            if (const EditField* field = edit.GetDescriptor()->FindFieldByName(property.key()))
                edit.GetReflection()->ClearField(&edit, field);
        }
        readProperties(entry, {&edit});
    }
}

class EditsReader {
public:
    EditsReader(const Place& document, std::filesystem::path folder)
        : document_(document), folder_(std::move(folder)) {}

    EditsFile read() {
        readProperties(document_, {}, {"add", "nodes", "materials", "lights"});
        if (document_.json.contains("add")) readAdditions(document_["add"]);
        readEntries(document_, "nodes", *file_.edits.mutable_nodes());
        readEntries(document_, "materials", *file_.edits.mutable_materials());
        readEntries(document_, "lights", *file_.edits.mutable_lights());
        return std::move(file_);
    }

private:
    void readAdditions(const Place& list) {
        list.require(list.json.is_array(), "a list, in [ ]");
        if (list.json.size() > kSlotCount) list.refuse(fmt::format("has over {} entries", kSlotCount));
        for (const Json& entry : list.json) {
            if (entry.contains("name") && entry["name"].is_string()) names_.insert(entry["name"].get<std::string>());
        }
        for (uint32_t i = 0; i < list.json.size(); ++i)
            readAddition({list.source, list.json[i], fmt::format("add[{}]", i)}, i);
    }

    void readAddition(const Place& place, uint32_t position) {
        v1::NodeEdit node;
        readProperties(place, {&node}, {"name", "parent", "slot", "file", "scene", "light"});
        const Json& json = place.json;
        if (json.count("file") + json.count("scene") + json.count("light") > 1)
            place.refuse("may have only one of file, scene and light");
        const uint32_t slot = json.contains("slot") ? place["slot"].wholeNumber(kSlotCount - 1) : position;
        if (file_.edits.additions().contains(slot))
            place.refuse(fmt::format("has the slot {}, as an earlier entry does; give it another", slot));

        v1::Addition& addition = (*file_.edits.mutable_additions())[slot];
        std::string kind = json.contains("light") ? "light" : "group";
        if (json.contains("file")) {
            const std::filesystem::path path = folder_ / place["file"].text();
            std::error_code error;
            if (!std::filesystem::is_regular_file(path, error))
                place["file"].refuse(
                    fmt::format("leads to {}, which is no file; check the path", quote(path.string())));
            file_.modelPaths[slot] = path;
            kind = printable(path.stem().string());
        }
        if (json.contains("scene")) addition.mutable_model()->set_name(kind = place["scene"].text());
        addition.set_name(json.contains("name") ? place["name"].text() : unusedName(kind));
        if (json.contains("light")) readLight(place["light"], addition);
        const Json above = json.value("parent", Json());
        if (above.is_string() ? !above.get_ref<const std::string&>().empty() : !above.is_null()) {
            const Place parent = place["parent"];
            addition.set_parent(parent.json.is_number() ? keyOfNode(parent.wholeNumber(UINT32_MAX - 1) + 1)
                                                        : parent.text());
        }
        if (node.ByteSizeLong() == 0) return;
        const bool editedBelow = document_.json.contains("nodes") && document_.json["nodes"].contains(addition.name());
        (*file_.edits.mutable_nodes())[editedBelow ? addition.name() : keyOfNode(idOfSlot(slot))] = node;
    }

    void readLight(const Place& place, v1::Addition& addition) {
        v1::AddedLight& light = *addition.mutable_light();
        if (place.json.is_string()) return readProperty(place, light.GetDescriptor()->FindFieldByName("type"), light);
        v1::LightEdit edit;
        readProperties(place, {&light, &edit});
        if (edit.ByteSizeLong() > 0) (*file_.edits.mutable_lights())[addition.name()] = edit;
    }

    std::string unusedName(const std::string& stem) {
        std::string name = stem;
        for (int& count = namesakes_[stem]; !names_.insert(name).second;)
            name = fmt::format("{} {}", stem, ++count + 1);
        return name;
    }

    Place document_;
    std::filesystem::path folder_;
    EditsFile file_;
    std::set<std::string> names_;
    std::map<std::string, int> namesakes_;
};

/// Only what is set.
Json propertiesToJson(const google::protobuf::Message& edit) {
    const Json all = toJson(edit);
    std::vector<const EditField*> fields;
    edit.GetReflection()->ListFields(edit, &fields);
    Json json = Json::object();
    for (const EditField* field : fields) json[field->name()] = all[field->name()];
    return json;
}

template <typename Entries>
void writeEntries(Json& document, const char* key, const Entries& entries) {
    std::map<std::string, Json> sorted;
    for (const auto& [name, edit] : entries) sorted[name] = propertiesToJson(edit);
    if (!sorted.empty()) document[key] = sorted;
}

}  // namespace

EditsFile readEdits(const std::string& fileOrJson) {
    std::error_code error;
    if (!fileOrJson.starts_with('{') || std::filesystem::exists(fileOrJson, error)) {
        const Json json = readJsonFile(fileOrJson);
        return EditsReader({quote(fileOrJson), json}, std::filesystem::path(fileOrJson).parent_path()).read();
    }
    const std::string source = "the text of --edits";
    const Json json = Json::parse(fileOrJson, nullptr, false);
    if (json.is_discarded())
        fail(grpc::INVALID_ARGUMENT, "--edits has neither a file's path nor JSON; check its quotes.");
    return EditsReader({source, json}, {}).read();
}

v1::Edits openEdits(Connection& connection, const std::string& fileOrJson, const Monitor& monitor) {
    EditsFile file = readEdits(fileOrJson);
    std::map<std::string, v1::SceneSource> opened;
    for (const auto& [slot, path] : file.modelPaths) {
        if (!opened.contains(path)) opened[path] = connection.openScene(path, monitor);
        *file.edits.mutable_additions()->at(slot).mutable_model() = opened[path];
    }
    return std::move(file.edits);
}

Json editsToJson(const v1::Edits& edits, const std::function<std::string(const v1::FileRef&)>& pathOf) {
    Json document = Json::object();
    for (const auto& [slot, addition] :
         std::map<uint32_t, v1::Addition>(edits.additions().begin(), edits.additions().end())) {
        Json entry = {{"name", addition.name()}};
        if (slot != document["add"].size()) entry["slot"] = slot;
        if (!addition.parent().empty()) entry["parent"] = addition.parent();
        if (addition.has_light()) entry["light"] = propertiesToJson(addition.light());
        if (addition.model().has_name()) entry["scene"] = addition.model().name();
        if (addition.model().has_files()) {
            const v1::FileRef& file = addition.model().files().document();
            const std::string path = pathOf(file);
            entry["file"] = path.empty() ? file.name() : path;
        }
        document["add"].push_back(std::move(entry));
    }
    writeEntries(document, "nodes", edits.nodes());
    writeEntries(document, "materials", edits.materials());
    writeEntries(document, "lights", edits.lights());
    return document;
}

}  // namespace farframe::client
