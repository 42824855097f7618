// measure HOST:PORT SCENE: a user's program, written for Farframe 0.1.0.

#include <cstdio>
#include <future>

#include "client/library/command_line.h"
#include "client/library/dump_folder.h"
#include "client/library/files.h"
#include "client/library/frame_json.h"
#include "client/library/spectator.h"
#include "client/library/text.h"

using namespace farframe;

v1::View makeView(client::Connection& connection, const std::string& scene) {
    v1::View view = client::openView(connection, {.scene = scene});
    view.mutable_size()->set_width(97);
    view.mutable_size()->set_height(65);
    v1::Camera& camera = *view.mutable_camera();
    const std::vector<double> eye = client::parseNumbers<double>("-1,3,4", ',');
    camera.mutable_eye()->set_x(eye[0]);
    camera.mutable_eye()->set_y(eye[1]);
    camera.mutable_eye()->set_z(eye[2]);
    camera.mutable_target()->set_y(0.5);
    camera.set_fov_degrees(50);
    view.mutable_settings()->insert({{"antialiasing", "none"}, {"quality", "low"}, {"adaptive", "false"}});
    return view;
}

bool savesTheSame(client::Connection& connection, const v1::DumpRequest& request, const client::Array& depth) {
    client::saveDump(connection, request, client::DumpFormat::npy, "saved");
    const client::DumpIndex index = client::readFrameJson("saved");
    const auto& [file, info] = index.buffers.at(0);
    return client::readArray(index.folder + "/" + file, index.format, info).bytes == depth.bytes &&
           client::readFile("saved/" + file, 6) == "\x93NUMPY";
}

bool streams(client::Connection& connection, const v1::View& view) {
    v1::Input first;
    *first.mutable_view() = view;
    std::promise<uint32_t> width;
    std::once_flag once;
    const auto report = [&](uint32_t value) { std::call_once(once, [&] { width.set_value(value); }); };
    const client::LiveSession session(
        connection, first,
        {.onFrame = [&](client::LiveFrame frame) { report(frame.pictures.begin()->second.width); },
         .onEnded = [&](const client::Error&) { report(0); }});
    return width.get_future().get() == view.size().width() && connection.sessions().sessions(0).id() == session.id();
}

int main(int argc, char** argv) {
    if (argc != 3) return 2;
    client::Connection connection(client::ConnectionOptions{argv[1], "", false});
    const v1::View view = makeView(connection, argv[2]);

    v1::DumpRequest request;
    *request.mutable_still()->mutable_view() = view;
    for (const char* address : {"depth", "object_id"}) request.add_taps()->set_address(address);
    const client::Dump dump = connection.dump(request, {.onWarning = [](const std::string&) {}});

    v1::ProbeRequest probe;
    *probe.mutable_still()->mutable_view() = view;
    probe.set_x(48);
    probe.set_y(32);
    const uint32_t id = dump.at("object_id").elements<uint32_t>()[32 * 97 + 48];
    const bool consistent = connection.probe(probe).surface().node().index() + 1 == id &&
                            savesTheSame(connection, request, dump.at("depth")) && streams(connection, view);

    const char* refusal = "";
    try {
        request.add_taps()->set_address("no_such_buffer");
        connection.dump(request);
    } catch (const client::Error& error) {
        if (error.code() == grpc::NOT_FOUND) refusal = "NOT_FOUND";
    }
    std::printf(R"({"depth": %f, "object_id": %u, "refusal": "%s", "consistent": %s})", dump.at("depth").at(48, 32), id,
                refusal, consistent ? "true" : "false");
}
