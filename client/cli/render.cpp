#include <algorithm>

#include "client/cli/commands.h"
#include "client/cli/picture_files.h"
#include "client/library/error.h"
#include "client/library/support/files.h"
#include "client/library/support/setting_names.h"
#include "client/library/support/text.h"

namespace farframe::cli {
namespace {

/// What each pixel of the picture is the mean of.
constexpr uint32_t kSamples = 32;
constexpr uint32_t kLongestSide = 4096;

bool isHexColor(std::string_view text) {
    return text.size() == 7 && text[0] == '#' &&
           text.find_first_not_of("0123456789abcdefABCDEF", 1) == std::string_view::npos;
}

void chooseBackground(v1::View& view, const std::string& background) {
    auto& settings = *view.mutable_settings();
    if (isHexColor(background)) {
        settings[client::kBackgroundSetting] = "color";
        settings[client::kBackgroundColorSetting] = background;
    } else if (background == "sky" || background == "transparent") {
        settings[client::kBackgroundSetting] = background;
    } else {
        client::fail(grpc::INVALID_ARGUMENT, "--background takes sky, transparent or '#RRGGBB' in quotes, not {}.",
                     client::quote(background));
    }
}

bool isTransparent(const v1::View& view) {
    const auto background = view.settings().find(client::kBackgroundSetting);
    return background != view.settings().end() && background->second == "transparent";
}

/// The same view with `factor` times the pixels each way.
v1::View magnified(v1::View view, uint32_t factor) {
    view.mutable_size()->set_width(view.size().width() * factor);
    view.mutable_size()->set_height(view.size().height() * factor);
    if (!view.camera().has_pinhole()) return view;
    v1::Pinhole& pinhole = *view.mutable_camera()->mutable_pinhole();
    pinhole.set_fx(pinhole.fx() * factor);
    pinhole.set_fy(pinhole.fy() * factor);
    pinhole.set_cx(pinhole.cx() * factor);
    pinhole.set_cy(pinhole.cy() * factor);
    return view;
}

/// Samples come from more pixels as well as from more frames. That costs the same, and it also smooths what no
/// pipeline's own anti-aliasing does, such as the edges of highlights and of shadows.
client::Array gatherPicture(client::Connection& connection, const v1::View& view, uint32_t factor,
                            std::optional<uint32_t> frames, Console& console) {
    v1::DumpRequest request;
    *request.mutable_still()->mutable_view() = magnified(view, factor);
    request.mutable_still()->set_frames(frames.value_or(kSamples / (factor * factor)));
    const char* buffer = isTransparent(view) ? "cutout" : "final";
    request.add_taps()->set_address(buffer);
    const client::Dump dump = connection.dump(request, console.monitor());
    console.warnOf(dump.header.description(), dump.header.info());
    return finishedPicture(dump.at(buffer), factor);
}

}  // namespace

void render(const CommonOptions& common, const std::optional<std::string>& background, Console& console) {
    client::ViewOptions options = common.view;
    const PictureFormat format = pictureFormatOf(common.out);
    if (background) chooseBackground(options.view, *background);
    if (format == PictureFormat::jpeg && isTransparent(options.view))
        client::fail(grpc::INVALID_ARGUMENT, "JPEG cannot hold transparency; write a .png, .webp or .exr file.");
    options.view.mutable_settings()->insert({client::kPresentationSetting, "auto"});
    if (!options.view.has_size()) {
        options.view.mutable_size()->set_width(1280);
        options.view.mutable_size()->set_height(720);
    }

    client::PendingFile file(common.out);
    client::Connection connection(common.connection);
    const v1::View view = client::openView(connection, options, console.monitor());
    // A fault of the view or its scene shows here, in the user's own numbers, and is not tried a second time below.
    v1::View still = view;
    still.mutable_settings()->insert({"quality", "high"});
    connection.describe(still, console.monitor());

    const uint32_t factor = 2 * std::max(view.size().width(), view.size().height()) <= kLongestSide ? 2 : 1;
    client::Array picture;
    try {
        picture = gatherPicture(connection, view, factor, common.frames, console);
    } catch (const client::Error& error) {
        if (error.code() != grpc::RESOURCE_EXHAUSTED || factor == 1) throw;
        picture = gatherPicture(connection, view, 1, common.frames, console);  // the server has no room for more pixels
    }
    writePicture(file.path(), format, picture);
    file.commit();
    console.say(fmt::format("Wrote {} ({})", common.out, formatSize(view.size())));
}

}  // namespace farframe::cli
