// farframe-importer: the only program that parses scenes, images and environments.

#include "render/scene/builtin/builtin.h"
#include "render/scene/import/converted/convert.h"
#include "render/scene/import/environment_file.h"
#include "render/scene/import/short_key.h"
#include "render/scene/prepared/prepared.h"
#include "server/importer/assignment.h"

namespace farframe::server::importer {
namespace {

/// Assimp changes references a little, so the formats that it reads may also ask for a file by its short key.
render::ResourceLoader loaderFor(Assignment& assignment, std::span<const std::byte> document) {
    const Job& job = assignment.job();
    std::map<std::string, std::string> references;
    for (const std::string& reference : job.references) references[reference] = reference;
    if (render::gltf::modelFormatOf(job.name, document)) {
        for (const std::string& reference : job.references)
            references.try_emplace(render::gltf::shortKeyOf(reference), reference);
    }
    return [&assignment, references = std::move(references)](const std::string& key) {
        return references.contains(key) ? assignment.resource(references.at(key)) : std::nullopt;
    };
}

void prepare(Assignment& assignment) {
    const Job& job = assignment.job();
    const bool builtin = job.source == Source::builtinScene;
    if (builtin) assignment.progress("generating the scene", 0, 0);
    const render::Array<std::byte> file = builtin ? render::generateBuiltinScene(job.name) : assignment.document();
    const render::ImportOptions options{
        .keepBlockCompression = job.keepBlockCompression,
        .mipSharpening = job.mipSharpening,
        .progress = std::bind_front(&Assignment::progress, &assignment),
        .deviceBudget = job.deviceBudget,
        // The rest is for the files, the threads' stacks, and what estimates miss.
        .memoryBudget = job.memoryLimit - std::min(job.memoryLimit / 4 + file.size(), job.memoryLimit / 2)};

    const auto deliver = [&](const auto& result) {
        assignment.deliver([&](const render::ByteSink& sink) { render::writePrepared(result, sink); });
    };
    if (job.source == Source::environmentFile) {
        deliver(render::importEnvironment(job.name, file, options));
    } else {
        render::Scene scene = render::importScene(job.name, file, loaderFor(assignment, file), options);
        if (builtin && scene.nodes.empty()) scene.warnings.clear();  // it is meant to show nothing
        deliver(scene);
    }
}

}  // namespace
}  // namespace farframe::server::importer

int main() {
    return farframe::server::importer::Assignment::carryOut(farframe::server::importer::prepare);
}
