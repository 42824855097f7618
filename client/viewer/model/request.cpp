#include "client/viewer/model/request.h"

#include <google/protobuf/util/message_differencer.h>

#include "client/library/edits.h"

namespace farframe::viewer {
namespace {

v1::Input::Settings settingsOf(const v1::View& view) {
    v1::Input::Settings settings;
    *settings.mutable_values() = view.settings();
    return settings;
}

/// Whether they differ only in the parts that an input can change on their own.
bool haveSameCore(const v1::View& a, const v1::View& b) {
    google::protobuf::util::MessageDifferencer differencer;
    for (const char* part : {"camera", "size", "playback", "settings", "edits"})
        differencer.IgnoreField(v1::View::descriptor()->FindFieldByName(part));
    return differencer.Compare(a, b);
}

v1::Input changeOfView(const v1::View& sent, const v1::View& wanted) {
    v1::Input input;
    if (!haveSameCore(sent, wanted)) {
        *input.mutable_view() = wanted;
        return input;
    }
    if (v1::Edits changes = client::editsBetween(sent.edits(), wanted.edits()); changes.ByteSizeLong() > 0)
        *input.mutable_edits() = std::move(changes);
    if (!same(sent.camera(), wanted.camera())) *input.mutable_camera() = wanted.camera();
    if (!same(sent.size(), wanted.size())) *input.mutable_size() = wanted.size();
    if (!same(sent.playback(), wanted.playback())) *input.mutable_playback() = wanted.playback();
    if (!same(settingsOf(sent), settingsOf(wanted))) *input.mutable_settings() = settingsOf(wanted);
    return input;
}

}  // namespace

void Request::forgetWhatHappensOnce() {
    cut = step = false;
    if (view.has_playback()) view.mutable_playback()->clear_time_seconds();
}

bool same(const google::protobuf::Message& a, const google::protobuf::Message& b) {
    return google::protobuf::util::MessageDifferencer::Equals(a, b);
}

v1::Input firstInput(const Request& request) {
    v1::Input input;
    *input.mutable_view() = request.view;
    *input.mutable_subscriptions() = request.subscriptions;
    input.set_frozen(request.frozen);
    return input;
}

std::vector<v1::Input> inputsBetween(const Request& sent, const Request& wanted) {
    std::vector<v1::Input> inputs{changeOfView(sent.view, wanted.view), {}};
    inputs.front().set_cut(wanted.cut);

    v1::Input& rest = inputs.back();
    if (!same(sent.subscriptions, wanted.subscriptions)) *rest.mutable_subscriptions() = wanted.subscriptions;
    if (sent.frozen != wanted.frozen) rest.set_frozen(wanted.frozen);
    rest.set_step(wanted.step);

    std::erase_if(inputs, [](const v1::Input& input) { return input.ByteSizeLong() == 0; });
    return inputs;
}

}  // namespace farframe::viewer
