#include "client/drake/request.h"

#include <cmath>

#include "client/library/error.h"
#include "client/library/support/text.h"

namespace farframe::drake {
namespace {

std::string& fieldOf(Form& form, const char* name) {
    const auto found = form.find(name);
    if (found == form.end()) client::fail(grpc::INVALID_ARGUMENT, "The form has no field `{}`; add it.", name);
    return found->second;
}

[[noreturn]] void refuseField(Form& form, const char* name, const char* wanted) {
    client::fail(grpc::INVALID_ARGUMENT, "The field `{}` takes {}, not {}.", name, wanted,
                 client::quote(fieldOf(form, name).substr(0, 40)));
}

double numberOf(Form& form, const char* name) {
    const std::vector<double> numbers = client::parseNumbers<double>(fieldOf(form, name), ',');
    if (numbers.size() != 1) refuseField(form, name, "a finite number");
    return numbers[0];
}

uint32_t pixelsOf(Form& form, const char* name) {
    const double number = numberOf(form, name);
    if (number < 1 || number > 4096 || number != std::floor(number))
        refuseField(form, name, "a whole number from 1 to 4096");
    return static_cast<uint32_t>(number);
}

ImageType imageTypeOf(Form& form) {
    const std::string& type = fieldOf(form, "image_type");
    if (type == "color") return ImageType::color;
    if (type == "depth") return ImageType::depth;
    if (type == "label") return ImageType::label;
    refuseField(form, "image_type", "color, depth or label");
}

}  // namespace

Request readRequest(Form form) {
    Request request{.scene = std::move(fieldOf(form, "scene")),
                    .type = imageTypeOf(form),
                    .width = pixelsOf(form, "width"),
                    .height = pixelsOf(form, "height")};
    v1::Pinhole& pinhole = *request.camera.mutable_pinhole();
    pinhole.set_fx(numberOf(form, "focal_x"));
    pinhole.set_fy(numberOf(form, "focal_y"));
    pinhole.set_cx(numberOf(form, "center_x"));
    pinhole.set_cy(numberOf(form, "center_y"));
    request.camera.set_near_clip(numberOf(form, "near"));
    request.camera.set_far_clip(numberOf(form, "far"));
    if (request.type != ImageType::depth) return request;

    request.minDepth = numberOf(form, "min_depth");
    request.maxDepth = numberOf(form, "max_depth");
    if (request.maxDepth < request.minDepth) refuseField(form, "max_depth", "at least `min_depth`");
    return request;
}

}  // namespace farframe::drake
