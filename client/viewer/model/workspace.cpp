#include "client/viewer/model/workspace.h"

#include <fmt/chrono.h>

#include <algorithm>
#include <filesystem>

#include "client/library/support/setting_names.h"
#include "client/library/support/text.h"
#include "client/viewer/model/addresses.h"
#include "client/viewer/model/camera_moves.h"

namespace farframe::viewer {
namespace {

constexpr const char* kCullingFreeze = "culling.freeze";
constexpr const char* kCut = "cut";
/// Linux passes no longer word to a program.
constexpr size_t kLongestArgument = (128 << 10) - 1;

bool freezesCulling(const google::protobuf::Map<std::string, std::string>& settings) {
    return settings.contains(kCullingFreeze) && settings.at(kCullingFreeze) == "true";
}

bool namesEnvironment(const std::string& path) {
    const std::string extension = client::lowerCase(std::filesystem::path(path).extension().string());
    return extension == ".hdr" || extension == ".exr";
}

/// A view of another scene: what named things of the old one goes, and the rest stays.
void replaceScene(v1::View& view, const v1::SceneSource& scene) {
    *view.mutable_scene() = scene;
    view.clear_subscene();
    view.clear_variant();
    view.clear_camera();
    view.clear_edits();
    for (const char* setting : {kCullingFreeze, kCut, kCutNormal, kCutOffset}) view.mutable_settings()->erase(setting);
    view.mutable_settings()->erase(client::kUpAxisSetting);
    view.mutable_playback()->clear_clip();
    view.mutable_playback()->set_time_seconds(0);
}

}  // namespace

Catalog Catalog::of(client::Connection& connection) {
    return {connection.serverInfo(), connection.settings(), connection.scenes()};
}

Workspace::Workspace(client::Connection& connection, Catalog catalog, Preferences preferences,
                     const std::function<void()>& wake)
    : connection(connection),
      catalog(std::move(catalog)),
      comparison(connection, notices, wake),
      nodes(connection, request, tasks_),
      preferences_(std::move(preferences)),
      wake_(wake),
      tasks_(notices, wake) {}

void Workspace::start(const client::ViewOptions& options, const std::string& address, bool play) {
    show(address);
    tasks_.start(
        "Opening the scene",
        [this, options, play](const client::Monitor& monitor) {
            return [this, play, view = client::openView(connection, options, monitor)] {
                const v1::Size size = request.view.size();
                request.view = view;
                *request.view.mutable_size() = size;
                // An older server has no such setting.
                if (std::ranges::count(catalog.settings.settings(), client::kPresentationSetting, &v1::Setting::name) >
                    0)
                    request.view.mutable_settings()->insert({client::kPresentationSetting, "auto"});
                if (play) request.view.mutable_playback()->set_speed(playSpeed);
                homeCamera_ = view.camera();
                homeScene_ = view.scene();
                restart();
            };
        },
        [this](const std::string& sentence) { failure_ = sentence; });
}

void Workspace::watch(const std::string& invitation) {
    v1::WatchRequest::Join join;
    join.set_invitation(invitation);
    join.mutable_codecs()->Add(preferences_.codecs.begin(), preferences_.codecs.end());
    session_ = std::make_unique<Session>(connection, join, request, notices, wake_);
}

void Workspace::restart() {
    if (session_ && session_->hasFrame())
        request.view.mutable_playback()->set_time_seconds(frame().info().time_seconds());
    request.frozen = false;
    session_.reset();
    subscribe(false);
    session_ = std::make_unique<Session>(connection, request, notices, wake_);
}

void Workspace::receive() {
    tasks_.poll();
    if (!session_) return;
    std::optional<client::LiveFrame> frame = session_->receive();
    if (frame) noteFrame(*frame);
    comparison.receive(frame ? &*frame : nullptr, *session_);
    nodes.follow(this->frame().info().time_seconds());
    selectProbed();
    noteLink();
}

// A subscription to a buffer that the frame lacks is no error, but a dump of it is, with the nearest name as advice.
void Workspace::explainMissingBuffer() {
    v1::DumpRequest dump;
    dump.set_session_id(session_->id());
    dump.add_taps()->set_address(feed.tap.address());
    tasks_.start("", [this, dump](const client::Monitor& monitor) {
        connection.dump(dump, monitor);
        return [] {};
    });
}

void Workspace::noteFrame(client::LiveFrame& frame) {
    if (!feed.picture() && buffer() == nullptr && !session_->watching()) explainMissingBuffer();
    feed.receive(frame, *session_);
    thumbnails.receive(frame);
    passTimes_.record(frame.frame, layout());
    settledSettings_.note(frame.frame, description(), request.view);
    if (!freezesCulling(description().settings())) {
        cullingCamera_.reset();
    } else if (!cullingCamera_) {
        cullingCamera_ = frame.frame.info().camera();
    }
    // A camera that was placed for another up axis would show the scene on its side.
    const glm::dvec3 worldUp = worldUpOf(frame.frame.info().camera());
    if (std::exchange(worldUp_, worldUp).value_or(worldUp) != worldUp) useCamera("");

    const v1::SceneInfo& scene = description().scene();
    // Edits change its counts and bounds, and do not make it news again.
    if (scene.name() == announcedScene_.name() && std::ranges::equal(scene.warnings(), announcedScene_.warnings()))
        return;
    announcedScene_ = scene;
    if (scene.warnings_size() == 1) notices.add(Notice::Kind::warning, scene.warnings(0));
    if (scene.warnings_size() > 1) {
        notices.add(Notice::Kind::warning,
                    fmt::format("{} The Scene tab lists {} more.", scene.warnings(0), scene.warnings_size() - 1));
    }
}

void Workspace::noteLink() {
    if (session_->link() == Session::Link::ended && !feed.picture()) failure_ = session_->trouble();
    if (session_->id() == announcedId_ || failure_) return;
    announcedId_ = session_->id();
    if (announcedId_.empty()) cullingCamera_.reset();  // the next session freezes anew
    if (announcedId_.empty()) return announce("Connection lost: " + session_->trouble());

    announce(fmt::format("Session {} on {}", announcedId_, connection.address()));
    if (!std::exchange(wasConnected_, true)) return;
    // It may be another server, or another version.
    tasks_.start(
        "", [this](const client::Monitor&) { return [this, fresh = Catalog::of(connection)] { catalog = fresh; }; });
}

void Workspace::subscribe(bool withValues) {
    request.subscriptions.Clear();
    feed.subscribe(request.subscriptions, layout(), withValues, preferences_.codecs);
    if (session_) comparison.send(request, *session_, feed, withValues, preferences_.codecs);
    thumbnails.subscribe(request.subscriptions, layout());
}

void Workspace::send(bool withValues) {
    if (!session_ || session_->watching()) return;
    withValues |= comparison.kind() != Comparison::Kind::none && comparison.display == Comparison::Display::difference;
    if (session_->hasFrame()) subscribe(withValues);
    session_->send();
    probe.update(connection, *session_, tasks_);
}

const v1::Frame& Workspace::frame() const {
    return session_ ? session_->frame() : v1::Frame::default_instance();
}

const v1::Description& Workspace::description() const {
    return session_ ? session_->description() : v1::Description::default_instance();
}

const v1::Buffer* Workspace::buffer() const {
    return findBuffer(layout(), feed.tap.address());
}

v1::Camera& Workspace::takeCamera() {
    v1::Camera& camera = *request.view.mutable_camera();
    if (!isComplete(camera)) camera = frame().info().camera().camera();
    return camera;
}

void Workspace::useCamera(const std::string& name) {
    request.view.clear_camera();
    request.view.mutable_camera()->set_name(name);
    request.cut = true;
}

void Workspace::resetCamera() {
    useCamera("");
    if (same(request.view.scene(), homeScene_)) *request.view.mutable_camera() = homeCamera_;
}

void Workspace::focusOn(uint32_t x, uint32_t y, const v1::Size& size) {
    if (!session_ || session_->id().empty()) return;
    v1::ProbeRequest pixel;
    pixel.set_session_id(session_->id());
    pixel.set_x(x);
    pixel.set_y(y);
    *pixel.mutable_size() = size;
    tasks_.start("", [this, pixel](const client::Monitor& monitor) {
        return [this, found = connection.probe(pixel, monitor)] {
            const v1::ProbeResponse::Surface& surface =
                found.has_front_surface() ? found.front_surface() : found.surface();
            if (surface.has_position()) *takeCamera().mutable_target() = surface.position();
        };
    });
}

void Workspace::pick(uint32_t x, uint32_t y, const v1::Size& size, bool selecting) {
    probe.pick(x, y, size);
    selectsProbed_ = selecting;
}

void Workspace::selectProbed() {
    if (!probe.pixel()) selectsProbed_ = false;
    if (!probe.result() || !std::exchange(selectsProbed_, false)) return;
    const v1::ProbeResponse::Result& found = *probe.result();
    const auto& surface = found.front_surface().has_node() ? found.front_surface() : found.surface();
    nodes.select(surface.has_node() ? surface.node().index() + 1 : 0);
}

void Workspace::toggleCut() {
    auto& settings = *request.view.mutable_settings();
    if (isCut()) {
        settings.erase(kCut);
    } else {
        settings[kCut] = "true";
        settings.insert({kCutNormal, formatNumbers(worldUpOf(frame().info().camera()))});
    }
}

bool Workspace::isCut() const {
    return request.view.settings().contains(kCut) && request.view.settings().at(kCut) == "true";
}

void Workspace::togglePlayback() {
    v1::Playback& playback = *request.view.mutable_playback();
    const bool playing = playback.speed() != 0 && !request.frozen;
    playback.set_speed(playing ? 0 : playSpeed);
    request.frozen = false;
}

void Workspace::step() {
    request.step = request.frozen;
    request.frozen = true;
}

void Workspace::toggleCullingFreeze() {
    auto& settings = *request.view.mutable_settings();
    if (freezesCulling(settings)) {
        settings.erase(kCullingFreeze);
    } else {
        settings[kCullingFreeze] = "true";
    }
}

std::string Workspace::settingValue(const std::string& name) const {
    if (request.view.settings().contains(name)) return request.view.settings().at(name);
    if (const std::string* settled = settledSettings_.valueOf(name)) return *settled;
    const auto setting = std::ranges::find(catalog.settings.settings(), name, &v1::Setting::name);
    return setting != catalog.settings.settings().end() ? setting->default_value() : "";
}

void Workspace::open(const std::string& pathOrName) {
    const std::string title = "Opening " + std::filesystem::path(pathOrName).filename().string();
    if (namesEnvironment(pathOrName)) {
        return tasks_.start(title, [this, pathOrName](const client::Monitor& monitor) {
            return [this, file = connection.openEnvironment(pathOrName, monitor)] {
                *request.view.mutable_environment() = file;
                request.frozen = false;
            };
        });
    }
    tasks_.start(title, [this, pathOrName, turn = ++opened_](const client::Monitor& monitor) {
        return [this, turn, scene = connection.openScene(pathOrName, monitor)] {
            if (turn != opened_) return;  // a later choice has overtaken this upload
            replaceScene(request.view, scene);
            request.frozen = false;
            request.cut = true;
            probe.clear();
        };
    });
}

void Workspace::saveDump() {
    v1::Tap everything;
    everything.set_address("all");
    save(everything, preferences_.dumpFormat, "frame");
}

void Workspace::savePicture() {
    save(feed.tap, client::DumpFormat::png, "picture");
}

void Workspace::save(const v1::Tap& tap, client::DumpFormat format, std::string_view kind) {
    if (!session_ || session_->id().empty()) {
        return notices.add(Notice::Kind::error, "There is no session to dump: wait for the connection.");
    }
    v1::DumpRequest dump;
    dump.set_session_id(session_->id());
    *dump.add_taps() = tap;
    const std::string name = fmt::format("farframe-{:%Y%m%d-%H%M%S}-{}{}", fmt::localtime(std::time(nullptr)), kind,
                                         renderedNumber(frame()));
    const std::string folder =
        std::filesystem::absolute(std::filesystem::path(preferences_.dumpParent) / name).lexically_normal();
    tasks_.start("Saving a dump", [this, dump, format, folder](const client::Monitor& monitor) {
        client::saveDump(connection, dump, format, folder, monitor);
        return [this, folder] { notices.add(Notice::Kind::news, "Saved " + folder); };
    });
}

void Workspace::invite(const std::function<void(const std::string&)>& onCommand) {
    tasks_.start("", [this, onCommand, id = session_->id()](const client::Monitor&) {
        return [this, onCommand, invitation = connection.invite(id)] {
            std::vector<std::string> words = client::viewArguments(connection, {});
            if (connection.options().server.empty()) words.insert(words.end(), {"--server", connection.address()});
            words.insert(words.begin(), "farframe-viewer");
            words.insert(words.end(), {"--watch", invitation});
            onCommand(client::shellCommand(words));
        };
    });
}

std::string Workspace::dumpCommand() const {
    const v1::FrameInfo& info = frame().info();
    v1::View view = request.view;
    *view.mutable_camera() = info.camera().camera();
    if (frame().frozen()) *view.mutable_size() = info.size();
    view.mutable_playback()->set_time_seconds(info.time_seconds());
    view.mutable_playback()->clear_speed();
    view.mutable_settings()->erase(kCullingFreeze);

    std::vector<std::string> words{"farframe", "dump"};
    std::ranges::move(client::viewArguments(connection, view), std::back_inserter(words));
    words.insert(words.end(), {"--buffers", feed.tap.address()});
    if (feed.tap.mip() > 0) words.insert(words.end(), {"--mip", std::to_string(feed.tap.mip())});
    if (feed.tap.has_layer()) words.insert(words.end(), {"--layer", std::to_string(feed.tap.layer())});
    words.insert(words.end(), {"--format", "exr", "--out", "dump"});
    const auto edits = std::ranges::find_if(words, [](const auto& word) { return word.size() > kLongestArgument; });
    if (edits == words.end()) return client::shellCommand(words);
    const std::string source = client::shellCommand({"printf", "%s", std::exchange(*edits, "/dev/stdin")});
    return source + " | " + client::shellCommand(words);
}

}  // namespace farframe::viewer
