#pragma once

#include <glm/vec3.hpp>
#include <memory>

#include "client/library/dump_folder.h"
#include "client/library/support/command_line.h"
#include "client/viewer/model/comparison.h"
#include "client/viewer/model/node_tree.h"
#include "client/viewer/model/pass_times.h"
#include "client/viewer/model/pixel_probe.h"
#include "client/viewer/model/setting_values.h"
#include "client/viewer/model/thumbnails.h"

namespace farframe::viewer {

inline constexpr const char* kCutNormal = "cut.normal";
inline constexpr const char* kCutOffset = "cut.offset";

struct Preferences {
    /// Each dump is a new folder in this one.
    std::string dumpParent = ".";
    client::DumpFormat dumpFormat = client::DumpFormat::exr;
    /// Best first. Empty means H.264.
    std::vector<v1::VideoPacket::Codec> codecs;
};

/// What a server offers.
struct Catalog {
    v1::GetServerInfoResponse server;
    v1::ListSettingsResponse settings;
    v1::ListScenesResponse scenes;

    static Catalog of(client::Connection& connection);
};

/// All that the viewer knows and wants, without a window. Each turn of the interface is `receive`, edits, `send`.
class Workspace {
public:
    /// `wake` is called from other threads when there is something to receive.
    Workspace(client::Connection& connection, Catalog catalog, Preferences preferences,
              const std::function<void()>& wake);

    client::Connection& connection;
    Catalog catalog;
    Notices notices;
    Request request;
    Feed feed{0};
    Thumbnails thumbnails;
    Comparison comparison;
    PixelProbe probe;
    NodeTree nodes;

    /// Uploads what the view needs, and opens the session on the buffer at `address`.
    void start(const client::ViewOptions& options, const std::string& address, bool play);
    /// In place of `start`: shows the picture of the session that gave this invitation.
    void watch(const std::string& invitation);
    /// Opens a new session on the same view, after the last has ended.
    void restart();
    void receive();
    void send(bool withValues);

    /// Null until the view's files are uploaded.
    const Session* session() const { return session_.get(); }
    /// Set if no picture will ever come.
    const std::optional<std::string>& failure() const { return failure_; }
    std::list<Tasks::Task>& tasks() { return tasks_.running(); }

    /// These are empty before the first frame.
    const v1::Frame& frame() const;
    const v1::Description& description() const;
    const v1::FrameLayout& layout() const { return description().layout(); }
    /// The buffer on show. Null if the frame has none at that address.
    const v1::Buffer* buffer() const;
    float passMs(int index) const { return passTimes_.milliseconds(layout().passes(index).name()); }

    void show(const std::string& address) { feed.show(address, layout()); }
    /// The camera to move. Whatever the view leaves to the scene is first filled in from the frame.
    v1::Camera& takeCamera();
    /// Jumps to one of the scene's cameras, or with an empty name to its default.
    void useCamera(const std::string& name);
    /// Jumps back to the camera that the scene was opened with.
    void resetCamera();
    /// Turns to the surface at a pixel of a picture of `size`, and orbits that from then on.
    void focusOn(uint32_t x, uint32_t y, const v1::Size& size);
    /// Probes such a pixel, and if `selecting`, then selects the node that it shows in front, or none.
    void pick(uint32_t x, uint32_t y, const v1::Size& size, bool selecting);
    void toggleCut();
    bool isCut() const;
    void togglePlayback();
    void step();
    /// Culling stays with the present camera while this is on.
    void toggleCullingFreeze();
    /// Set while culling is frozen: the camera that it stays with.
    const std::optional<v1::FrameCamera>& cullingCamera() const { return cullingCamera_; }
    /// What the user has set, else what the server uses while it gives nothing up. Empty for an unknown name.
    std::string settingValue(const std::string& name) const;
    const SettledSettings& settledSettings() const { return settledSettings_; }

    /// A scene's file or name, or an environment's file.
    void open(const std::string& pathOrName);
    void saveDump();
    /// The buffer on show as a PNG, drawn as it is on show.
    void savePicture();
    /// Gets an invitation to watch this session, and passes on the command line that accepts it.
    void invite(const std::function<void(const std::string&)>& onCommand);
    /// A `farframe dump` command line that renders what is on show.
    std::string dumpCommand() const;

    /// The speed at which playback runs when it does.
    double playSpeed = 1;

private:
    void noteFrame(client::LiveFrame& frame);
    void noteLink();
    void save(const v1::Tap& tap, client::DumpFormat format, std::string_view kind);
    void selectProbed();
    void explainMissingBuffer();
    void subscribe(bool withValues);

    Preferences preferences_;
    std::function<void()> wake_;
    std::unique_ptr<Session> session_;
    std::optional<std::string> failure_;
    std::string announcedId_;
    bool wasConnected_ = false;
    bool selectsProbed_ = false;
    v1::Camera homeCamera_;
    v1::SceneSource homeScene_;
    v1::SceneInfo announcedScene_;
    PassTimes passTimes_;
    SettledSettings settledSettings_;
    std::optional<v1::FrameCamera> cullingCamera_;
    std::optional<glm::dvec3> worldUp_;
    uint64_t opened_ = 0;
    // Last, so that no task outlives what it uses.
    Tasks tasks_;
};

}  // namespace farframe::viewer
