// centre_depth HOST:PORT SCENE: a program of someone else's, built against the installed client library.

#include <cstdio>

#include "client/library/connection.h"

int main(int argc, char** argv) {
    if (argc != 3) return 2;
    farframe::client::Connection connection({.server = argv[1]});
    farframe::v1::DumpRequest request;
    farframe::v1::View& view = *request.mutable_still()->mutable_view();
    *view.mutable_scene() = connection.openScene(argv[2]);
    view.mutable_size()->set_width(64);
    view.mutable_size()->set_height(64);
    view.mutable_camera()->mutable_eye()->set_z(5);
    view.mutable_camera()->mutable_target();
    request.add_taps()->set_address("depth");
    std::printf("%f\n", connection.dump(request).at("depth").at(32, 32));
}
