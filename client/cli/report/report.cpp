#include <webp/encode.h>

extern "C" {
#include <libavutil/base64.h>
}

#include <algorithm>
#include <nlohmann/json.hpp>

#include "client/cli/commands.h"
#include "client/library/error.h"
#include "client/library/support/files.h"
#include "client/library/support/frame_json.h"
#include "client/library/support/text.h"

namespace farframe::cli {
namespace {

constexpr std::string_view kReportPage =
#include "client/cli/report/page.inc"
    ;

/// A preview as a data URL. Small ones are lossless, since the page magnifies them.
std::string webpDataUrl(const client::Array& preview) {
    constexpr double kLongestSide = 1920;
    const auto width = static_cast<int>(preview.info.size().width());
    const auto height = static_cast<int>(preview.info.size().height());
    WebPConfig config;
    WebPPicture picture;
    WebPMemoryWriter encoded;
    WebPMemoryWriterInit(&encoded);
    bool good = WebPConfigInit(&config) != 0 && WebPPictureInit(&picture) != 0;
    config.lossless = preview.bytes.size() <= 4 * 256 * 256 ? 1 : 0;
    config.quality = config.lossless != 0 ? 30 : 88;
    config.method = 2;
    picture.use_argb = 1;
    picture.width = width;
    picture.height = height;
    picture.writer = WebPMemoryWrite;
    picture.custom_ptr = &encoded;
    good =
        good && preview.info.channels() == 4 && WebPPictureImportRGBX(&picture, preview.bytes.data(), width * 4) != 0;
    if (const double scale = kLongestSide / std::max(width, height); good && scale < 1) {
        const auto scaled = [&](int side) { return std::max(1, static_cast<int>(side * scale)); };
        good = WebPPictureRescale(&picture, scaled(width), scaled(height)) != 0;
    }
    good = good && WebPEncode(&config, &picture) != 0;
    std::string base64(AV_BASE64_SIZE(encoded.size), '\0');
    av_base64_encode(base64.data(), static_cast<int>(base64.size()), encoded.mem, static_cast<int>(encoded.size));
    WebPPictureFree(&picture);
    WebPMemoryWriterClear(&encoded);
    if (!good) client::fail(grpc::INTERNAL, "Cannot encode the picture of {}.", client::quote(preview.info.address()));
    base64.pop_back();
    return "data:image/webp;base64," + base64;
}

/// JSON that cannot end the script element that holds it, whatever a scene's names are.
std::string jsonForScript(const client::Json& json) {
    std::string text;
    for (const char letter : json.dump(-1, ' ', true, client::Json::error_handler_t::replace)) {
        if (letter == '<') {
            text += "\\u003c";
        } else {
            text += letter;
        }
    }
    return text;
}

}  // namespace

void report(const CommonOptions& common, Console& console) {
    checkSessionOptions(common);
    client::PendingFile file(common.out);
    client::Connection connection(common.connection);
    auto request = requestFor<v1::DumpRequest>(connection, common, 8, console);
    request.add_taps()->set_address("all");
    request.set_form(v1::FORM_PREVIEW);

    v1::DumpResponse::Header header;
    client::Json pictures = client::Json::object();
    connection.dump(
        request,
        {.onHeader = [&](const auto& received) { header = received; },
         .onArray = [&](const client::Array& array) { pictures[array.info.address()] = webpDataUrl(array); }},
        console.monitor());
    console.warnOf(header.description(), header.info());

    client::Json frame = client::frameToJson(header);
    frame["buffers"] = client::toJson(header.description().layout())["buffers"];
    frame["device"] = connection.serverInfo().device().name();
    frame["version"] = FARFRAME_VERSION;
    frame["pictures"] = std::move(pictures);
    constexpr std::string_view kSlot = "{{frame}}";
    const size_t slot = kReportPage.find(kSlot);
    const std::string data = jsonForScript(frame);
    client::writeFile(file.path(), {kReportPage.substr(0, slot), data, kReportPage.substr(slot + kSlot.size())});
    file.commit();
    console.say(fmt::format("Wrote {} ({})", common.out, client::formatBytes(kReportPage.size() + data.size())));
}

}  // namespace farframe::cli
