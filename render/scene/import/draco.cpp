#include "render/scene/import/draco.h"

#include <draco/compression/decode.h>
#include <draco/compression/point_cloud/point_cloud_decoder.h>
#include <draco/core/varint_decoding.h>
#include <draco/metadata/metadata_decoder.h>

#include "render/base/text.h"

namespace farframe::render::gltf {
namespace {

/// Draco allocates for whatever counts its header claims, so they are read and checked first.
void reserveForDraco(Document& document, const Json& compression, draco::DecoderBuffer buffer) {
    draco::DracoHeader header{};
    if (!draco::PointCloudDecoder::DecodeHeader(&buffer, &header).ok()) compression.reject("is not Draco data");
    if (header.version_major != 2 || header.version_minor != 2 || header.encoder_type != draco::TRIANGULAR_MESH)
        compression.reject("is not a triangle mesh in version 2.2 of Draco's format");

    draco::GeometryMetadata metadata;
    const bool hasMetadata = (header.flags & METADATA_FLAG_MASK) != 0;
    const bool edgebreaker = header.encoder_method == draco::MESH_EDGEBREAKER_ENCODING;
    uint8_t traversal = 0;
    uint32_t faces = 0, vertices = 0;
    if ((hasMetadata && !draco::MetadataDecoder().DecodeGeometryMetadata(&buffer, &metadata)) ||
        (edgebreaker && !buffer.Decode(&traversal)) ||
        !draco::DecodeVarint(edgebreaker ? &vertices : &faces, &buffer) ||
        !draco::DecodeVarint(edgebreaker ? &faces : &vertices, &buffer))
        compression.reject("has a damaged header");
    kTriangles.check(faces);
    document.reserve(uint64_t{faces} + vertices, kDracoWorkingBytes);
}

/// The attribute's values, one per point, in the accessor's component type.
std::vector<std::byte> unpackDracoAttribute(const draco::PointAttribute& attribute, const Accessor& accessor) {
    std::vector<std::byte> bytes(accessor.count * accessor.stride);
    withComponentType(accessor.type, [&]<typename T>(T) {
        std::array<T, 16> value{};
        for (uint point = 0; point < accessor.count; ++point) {
            const draco::AttributeValueIndex index = attribute.mapped_index(draco::PointIndex(point));
            if (index.value() >= attribute.size() ||
                !attribute.ConvertValue(index, static_cast<int8_t>(accessor.components), value.data()))
                accessor.json.reject("does not match its Draco data");
            std::memcpy(&bytes[point * accessor.stride], value.data(), accessor.stride);
        }
    });
    return bytes;
}

}  // namespace

DracoPrimitive::DracoPrimitive(Document& document, const Json& primitive, const Json& compression) {
    const std::string_view source = asText(document.view(compression["bufferView"]));
    draco::DecoderBuffer buffer;
    buffer.Init(source.data(), source.size());
    reserveForDraco(document, compression, buffer);
    auto decoded = draco::Decoder().DecodeMeshFromBuffer(&buffer);
    if (!decoded.ok()) compression.reject("has damaged data ({})", quote(decoded.status().error_msg()));
    const draco::Mesh& mesh = *decoded.value();

    vertexCount_ = mesh.num_points();
    indices_.reserve(size_t{mesh.num_faces()} * 3);
    for (draco::FaceIndex face(0); face < mesh.num_faces(); ++face) {
        for (const draco::PointIndex& corner : mesh.face(face)) {
            if (corner.value() >= vertexCount_) compression.reject("has an index beyond its vertices");
            indices_.push_back(corner.value());
        }
    }

    for (const auto& [semantic, id] : compression["attributes"].members()) {
        const Json accessorIndex = primitive["attributes"][semantic];
        if (!accessorIndex) continue;
        const draco::PointAttribute* attribute = mesh.GetAttributeByUniqueId(id.whole());
        if (attribute == nullptr || (!attribute->is_mapping_identity() && attribute->indices_map_size() < vertexCount_))
            id.reject("names an attribute that the Draco data lacks");
        // Encoders split vertices, and not all of them update the accessor's count.
        Accessor accessor = Accessor::zeros(accessorIndex.itemOf(document["accessors"]));
        accessor.count = vertexCount_;
        accessor.stride = accessor.elementSize();
        document.reserve(accessor.count, accessor.stride);
        accessor.bytes = storage_.emplace_back(unpackDracoAttribute(*attribute, accessor));
        attributes_.emplace(semantic, std::move(accessor));
    }
}

const Accessor* DracoPrimitive::attribute(const std::string& semantic) const {
    const auto found = attributes_.find(semantic);
    return found == attributes_.end() ? nullptr : &found->second;
}

}  // namespace farframe::render::gltf
