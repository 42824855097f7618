// Orbits by half a degree a frame, and then rests on the last frame's camera. It writes that frame as it was decoded to
// moving.png, and the picture that the view converges to, losslessly, to converged.png.

#include "client/cli/camera_path.h"
#include "client/library/array_files.h"
#include "tests/bench/client_main.h"
#include "tests/bench/polled_session.h"

namespace farframe::client {
namespace {

Array arrayOf(const Picture& picture) {
    Array array{.bytes = picture.rgba};
    array.info.set_type(v1::Array::TYPE_UINT8);
    array.info.set_layers(1);
    array.info.set_channels(4);
    array.info.mutable_size()->set_width(picture.width);
    array.info.mutable_size()->set_height(picture.height);
    return array;
}

void writePictures(const ConnectionOptions& server, const ViewOptions& view, int frames, const std::string& folder) {
    Connection connection(server);
    v1::Input first;
    *first.mutable_view() = openView(connection, view);
    PolledSession session(connection, first);
    LiveFrame frame = session.next();
    const v1::FrameCamera start = frame.frame.info().camera();
    for (int step = 1; step <= frames; ++step) {
        v1::Input move;
        *move.mutable_camera() = cli::orbited(start, 0.5 * step);
        for (const uint64_t sequence = session->send(move); frame.frame.input_sequence() < sequence;)
            frame = session.next();
    }
    writeArray(folder + "/moving.png", DumpFormat::png, arrayOf(frame.pictures.at(0)));

    while (!frame.frame.idle()) frame = session.next();
    v1::DumpRequest request;
    request.set_session_id(session->id());
    request.add_taps()->set_address("final");
    request.set_form(v1::FORM_PREVIEW);
    writeArray(folder + "/converged.png", DumpFormat::png, connection.dump(request).at("final"));
}

}  // namespace
}  // namespace farframe::client

int main(int argc, char** argv) {
    int frames = 0;
    std::string folder;
    const auto addOptions = [&](CLI::App& app) {
        app.add_option("--frames", frames)->required();
        app.add_option("--out", folder)->required();
    };
    return farframe::client::runWithView(argc, argv, addOptions, [&](const auto& server, const auto& view) {
        farframe::client::writePictures(server, view, frames, folder);
    });
}
