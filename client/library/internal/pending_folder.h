#pragma once

#include <string>
#include <vector>

namespace farframe::client {

/// Lets a set of files appear in a folder together. They are written to a hidden folder, and moved by `commit`.
///
/// A new folder appears in one rename. One that exists stays, with whatever else it holds: there the last file is
/// removed first and moved in last, so that whoever finds it finds the whole set.
class PendingFolder {
public:
    /// `replaceable` are the files of an earlier set, relative to the folder. No other file is ever touched.
    PendingFolder(const std::string& folder, std::vector<std::string> replaceable);
    ~PendingFolder();
    PendingFolder(const PendingFolder&) = delete;
    PendingFolder& operator=(const PendingFolder&) = delete;

    /// Where to write the file with this relative name. Throws if something else is in its way.
    std::string add(const std::string& name);
    void commit();

private:
    void replaceEarlierSet();

    std::string folder_;
    std::vector<std::string> replaceable_;
    bool existed_ = false;
    std::string staging_;
    std::vector<std::string> names_;
};

}  // namespace farframe::client
