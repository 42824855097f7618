#include "server/video/encoder_catalog.h"

#include "render/base/text.h"
#include "server/base/failure.h"
#include "server/base/log.h"

namespace farframe::server {
namespace {

std::vector<EncoderFamily> familiesFor(const std::string& choice) {
    std::vector families{EncoderFamily::nvenc, EncoderFamily::vaapi, EncoderFamily::software};
    if (choice == "auto") return families;
    std::vector<std::string> names{"auto"};
    for (const EncoderFamily family : families) {
        names.push_back(EncoderKind{family}.name());
        if (names.back() == choice) return {family};
    }
    render::failUnknown("encoder", choice, names);
}

std::string problemOf(EncoderKind kind) {
    const uvec2 size(64);
    const std::vector grey(size.x * size.y * 3 / 2, std::byte{128});
    try {
        Encoder(kind, size, 1e5).encode({Picture::Format::nv12, size, size, grey}, true);
        return {};
    } catch (const Failure& failure) {
        return failure.what();
    }
}

}  // namespace

EncoderCatalog::EncoderCatalog(const std::string& choice, bool hasty) {
    for (const EncoderFamily family : familiesFor(choice)) {
        for (const Codec codec : kCodecs) {
            const EncoderKind kind{family, codec, hasty};
            trials_.push_back({kind, problemOf(kind)});
            if (codec == Codec::h264 && !trials_.back().problem.empty()) break;  // the hardware is not there
        }
    }
    if (!offers(Codec::h264)) {
        refuse(Code::UNAVAILABLE, "The encoder {} does not work here; {}.", trials_.back().kind.name(),
               choice == "auto" ? "install an FFmpeg that has it" : "leave out --encoder to use one that does");
    }
}

bool EncoderCatalog::offers(Codec codec) const {
    return !working(codec).empty();
}

std::string EncoderCatalog::h264EncoderName() const {
    return working(Codec::h264).front().name();
}

std::unique_ptr<Encoder> EncoderCatalog::open(Codec codec, uvec2 size, double bitsPerPicture) const {
    const std::vector<EncoderKind> kinds = working(codec);
    for (size_t i = 0; i + 1 < kinds.size(); ++i) {
        try {
            return std::make_unique<Encoder>(kinds[i], size, bitsPerPicture);
        } catch (const Failure& failure) {
            logEvent(LogLevel::warning, "Trying the next encoder", {{"reason", failure.what()}});
        }
    }
    return std::make_unique<Encoder>(kinds.at(kinds.size() - 1), size, bitsPerPicture);
}

std::vector<EncoderKind> EncoderCatalog::working(Codec codec) const {
    std::vector<EncoderKind> kinds;
    for (const Trial& trial : trials_) {
        if (trial.kind.codec == codec && trial.problem.empty()) kinds.push_back(trial.kind);
    }
    return kinds;
}

}  // namespace farframe::server
