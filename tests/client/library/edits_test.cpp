#include "client/library/edits.h"

#include <google/protobuf/util/message_differencer.h>

#include <nlohmann/json.hpp>

#include "client/library/internal/input_log.h"
#include "client/library/support/edits_file.h"
#include "tests/client/library/helpers.h"

namespace farframe::client {
namespace {

MATCHER_P(IsEdits, text, "") {
    *result_listener << arg.DebugString();
    return google::protobuf::util::MessageDifferencer::Equals(arg, fromText<v1::Edits>(text));
}

TEST(Edits, ChangesHoldOnlyWhatDiffersAndLeadThere) {
    const char* after = R"(nodes {key: "kept" value {label: 1}} nodes {key: "moved" value {translation: [0, 0, 1]}}
                           lights {key: "off" value {intensity: 0}})";
    auto edits = fromText<v1::Edits>(R"(nodes {key: "kept" value {label: 1}} nodes {key: "moved" value {label: 2}}
                                        additions {key: 4 value {name: "gone"}})");
    const v1::Edits changes = editsBetween(edits, fromText<v1::Edits>(after));
    EXPECT_THAT(changes, IsEdits(R"(nodes {key: "moved" value {translation: [0, 0, 1]}} additions {key: 4 value {}}
                                    lights {key: "off" value {intensity: 0}})"));
    applyEdits(edits, changes);
    EXPECT_THAT(edits, IsEdits(after));
}

TEST(Edits, ASessionIsRebuiltFromTheSumOfWhatWasTaken) {
    InputLog log(fromText<v1::Input>(R"(view {edits {nodes {key: "a" value {label: 1}}}})"));
    const auto add = [&](const std::string& edits) {
        return log.add(fromText<v1::Input>("edits {" + edits + "}"), {});
    };
    add(R"(nodes {key: "b" value {label: 1}})");
    add(R"(nodes {key: "b" value {label: 2}})");
    EXPECT_THAT(log.takeUnsent().edits(), IsEdits(R"(nodes {key: "b" value {label: 2}})")) << "the newest wins";

    const uint64_t bad = add(R"(nodes {key: "unknown" value {label: 3}})");
    v1::Frame frame;
    frame.set_input_sequence(add(R"(nodes {key: "a" value {}})"));
    log.takeUnsent();
    log.takeUnsent();
    log.reject(bad);
    log.confirm(frame);
    EXPECT_THAT(log.restart().view().edits(), IsEdits(R"(nodes {key: "b" value {label: 2}})"));
}

TEST(EditsFile, ReadsWhatItWrites) {
    const Scratch folder;
    const std::string cup = folder.write("models/cup.glb", "");
    const EditsFile file = readEdits(folder.write("edits.json", R"({
        "add": [{"file": "models/cup.glb", "label": 3, "scale": [2, 2, 2]},
                {"name": "cup 2", "parent": 4, "slot": 9, "visible": false},
                {"scene": "hall", "name": "x"},
                {"light": {"type": "spot", "range": 2, "intensity": 0}, "parent": "cup"}],
        "nodes": {"cup": {"scale": [1, 0.1, 1]}}, "materials": {"oak": {"base_color": [1, 0, 0]}}})"));
    const char* expected = R"(
        additions {key: 0 value {name: "cup"}} additions {key: 9 value {name: "cup 2" parent: "#4"}}
        additions {key: 2 value {name: "x" model {name: "hall"}}}
        additions {key: 3 value {name: "light" parent: "cup" light {type: TYPE_SPOT range: 2}}}
        nodes {key: "cup" value {label: 3 scale: [1, 0.1, 1]}} nodes {key: "#1000899999" value {visible: false}}
        materials {key: "oak" value {base_color: [1, 0, 0]}} lights {key: "light" value {intensity: 0}})";
    EXPECT_THAT(file.edits, IsEdits(expected));
    EXPECT_THAT(file.modelPaths, testing::ElementsAre(testing::Pair(0, cup)));
    EXPECT_THAT(readEdits(editsToJson(file.edits, {}).dump()).edits, IsEdits(expected));
}

TEST(EditsFile, SaysWhereAMistakeIs) {
    for (const auto& [text, words] : std::initializer_list<std::pair<const char*, const char*>>{
             {R"({"node": {}})", "'node' is unknown; the keys there are add, nodes, materials, lights"},
             {R"({"nodes": []})", "'nodes' has to be an object"},
             {R"({"nodes": {"a": {"rotation": [0, 0, 1]}}})", "'nodes.a.rotation' has to be a list of 4 numbers"},
             {R"({"nodes": {"a": {"label": -1}}})", "'nodes.a.label' has to be a whole number"},
             {R"({"nodes": {"a": {"visible": 0}}})", "'nodes.a.visible' has to be true or false"},
             {R"({"add": [{}, {"slot": 0}]})", "'add[1]' has the slot 0"},
             {R"({"add": [7]})", "'add[0]' has to be an object"},
             {R"({"add": [{"light": "neon"}]})", "'add[0].light' has to be one of point, spot, directional"},
             {R"({"nodes": )", "neither a file's path nor JSON"}}) {
        EXPECT_THAT([json = text] { readEdits(json); }, failsSaying(words));
    }
}

}  // namespace
}  // namespace farframe::client
