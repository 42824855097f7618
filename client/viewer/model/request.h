#pragma once

#include <vector>

#include "farframe/v1/render_service.pb.h"

namespace farframe::viewer {

/// All that the viewer wants of a session. The interface edits this, and the inputs follow from what changed.
struct Request {
    v1::View view;
    v1::Input::Subscriptions subscriptions;
    bool frozen = false;

    // These happen once, and so does a seek to `view.playback.time_seconds`.
    bool cut = false;
    bool step = false;

    void forgetWhatHappensOnce();
};

bool same(const google::protobuf::Message& a, const google::protobuf::Message& b);

v1::Input firstInput(const Request& request);

/// The smallest inputs that turn one into the other. The view has one to itself, because an input is refused whole:
/// a scene that fails to load must not take a change of subscriptions with it.
std::vector<v1::Input> inputsBetween(const Request& sent, const Request& wanted);

}  // namespace farframe::viewer
