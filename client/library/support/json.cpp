#include "client/library/support/json.h"

#include <fmt/format.h>
#include <google/protobuf/descriptor.h>
#include <google/protobuf/message.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <nlohmann/json.hpp>

#include "client/library/error.h"
#include "client/library/support/files.h"
#include "client/library/support/text.h"

namespace farframe::client {
namespace {

using google::protobuf::FieldDescriptor;
using google::protobuf::Message;

std::string enumWords(const google::protobuf::EnumValueDescriptor& value) {
    return lowerCase(value.name().substr(value.name().find('_') + 1));
}

/// `index` counts only in a repeated field.
Json fieldElement(const Message& message, const FieldDescriptor* field, int index) {
    const google::protobuf::Reflection& from = *message.GetReflection();
#define FARFRAME_GET(Type) \
    (field->is_repeated() ? from.GetRepeated##Type(message, field, index) : from.Get##Type(message, field))
    switch (field->cpp_type()) {
        case FieldDescriptor::CPPTYPE_INT32:
            return FARFRAME_GET(Int32);
        case FieldDescriptor::CPPTYPE_INT64:
            return FARFRAME_GET(Int64);
        case FieldDescriptor::CPPTYPE_UINT32:
            return FARFRAME_GET(UInt32);
        case FieldDescriptor::CPPTYPE_UINT64:
            return FARFRAME_GET(UInt64);
        case FieldDescriptor::CPPTYPE_DOUBLE:
            return numberToJson(FARFRAME_GET(Double));
        case FieldDescriptor::CPPTYPE_FLOAT:  // by way of its shortest digits, or 0.1 would read 0.10000000149
            return numberToJson(std::stod(fmt::to_string(FARFRAME_GET(Float))));
        case FieldDescriptor::CPPTYPE_BOOL:
            return FARFRAME_GET(Bool);
        case FieldDescriptor::CPPTYPE_ENUM:
            return enumWords(*FARFRAME_GET(Enum));
        case FieldDescriptor::CPPTYPE_STRING:
            return FARFRAME_GET(String);
        case FieldDescriptor::CPPTYPE_MESSAGE:
            return toJson(FARFRAME_GET(Message));
    }
#undef FARFRAME_GET
    return nullptr;
}

Json fieldToJson(const Message& message, const FieldDescriptor* field) {
    if (!field->is_repeated()) return fieldElement(message, field, 0);
    Json list = Json::array();
    for (int i = 0; i < message.GetReflection()->FieldSize(message, field); ++i)
        list.push_back(fieldElement(message, field, i));
    if (!field->is_map()) return list;
    std::map<std::string, Json> sorted;
    for (Json& entry : list)
        sorted[entry["key"].is_string() ? entry["key"].get<std::string>() : entry["key"].dump()] = entry["value"];
    return sorted;
}

std::string oneLineJson(const Json& json) {
    return json.dump(-1, ' ', true, Json::error_handler_t::replace);
}

std::string indentedJson(const Json& json, const std::string& indent) {
    if (json.is_primitive() || json.empty()) return oneLineJson(json);
    std::vector<std::string> items;
    for (const auto& item : json.items())
        items.push_back((json.is_object() ? oneLineJson(item.key()) + ": " : "") +
                        indentedJson(item.value(), indent + "  "));
    if (json.is_array() && std::ranges::all_of(json, &Json::is_primitive))
        return fmt::format("[{}]", fmt::join(items, ", "));
    const char* brackets = json.is_object() ? "{}" : "[]";
    return fmt::format("{0}\n{1}  {2}\n{1}{3}", brackets[0], indent, fmt::join(items, ",\n  " + indent), brackets[1]);
}

}  // namespace

Json toJson(const Message& message) {
    const google::protobuf::Descriptor& type = *message.GetDescriptor();
    Json object = Json::object();
    for (int i = 0; i < type.field_count(); ++i) {
        const FieldDescriptor* field = type.field(i);
        if (!field->has_presence() || message.GetReflection()->HasField(message, field))
            object[field->name()] = fieldToJson(message, field);
    }
    return type.name() == "Vec3" ? Json::array({object.at("x"), object.at("y"), object.at("z")}) : object;
}

Json numberToJson(double number) {
    if (std::isfinite(number)) return number;
    return std::isnan(number) ? "NaN" : number > 0 ? "Infinity" : "-Infinity";
}

std::string formatJson(const Json& json) {
    return indentedJson(json, "") + "\n";
}

Json readJsonFile(const std::string& path) {
    const std::string text = readText(path, 1 << 28);
    try {
        return Json::parse(text);
    } catch (const Json::parse_error& error) {
        const std::string_view read = std::string_view(text).substr(0, error.byte - 1);
        fail(grpc::INVALID_ARGUMENT, "{} is not JSON{}; the trouble starts in line {}, column {}.", quote(path),
             asUtf8(text) == text ? "" : " in UTF-8", std::ranges::count(read, '\n') + 1,
             read.size() - read.rfind('\n'));
    } catch (const Json::out_of_range&) {
        fail(grpc::INVALID_ARGUMENT, "{} has a number that is too large; correct it.", quote(path));
    }
}

}  // namespace farframe::client
