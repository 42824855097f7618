#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "client/library/array_files.h"
#include "client/library/support/json.h"
#include "farframe/v1/render_service.pb.h"

namespace farframe::client {

inline constexpr const char* kFrameJsonName = "frame.json";

/// What a dump's frame.json says, as far as programs read it back. docs/dumps.md describes the file.
struct DumpIndex {
    struct Entry {
        std::string file;  // relative to the dump's folder
        v1::Array info;
    };

    DumpFormat format = DumpFormat::exr;
    /// Renders the dump again. That gives the same bytes only if the dump was `scripted`, and not of a live session.
    v1::DumpRequest request;
    bool scripted = true;
    /// Where the view's files were on the machine that made the dump; empty if unknown.
    std::string scenePath;
    std::string environmentPath;
    std::vector<Entry> buffers;

    /// Filled in by reading, and ignored by writing.
    std::string folder;
    std::vector<std::string> passes;
    std::map<std::string, std::string> settings;

    /// Where the added models were, by the hash of their documents.
    std::map<std::string, std::string> modelPaths;
    /// Set if `motion` is optical flow: what differs in the picture that it leads to.
    std::optional<v1::DumpManyRequest::Item> flowTo;
};

/// The scene, camera, settings and passes of a frame.
Json frameToJson(const v1::DumpResponse::Header& header);

std::string formatFrameJson(const DumpIndex& index, const v1::DumpResponse::Header& header);

/// Throws unless the file is a dump's frame.json, of a version that we know.
DumpIndex readFrameJson(const std::string& fileOrFolder);

/// `address`.`extension`, in which a `/` makes a folder. Throws for an address that could lead out of the dump's.
std::string fileNameOf(const std::string& address, DumpFormat format);

}  // namespace farframe::client
