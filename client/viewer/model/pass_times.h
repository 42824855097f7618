#pragma once

#include <map>
#include <string>

#include "farframe/v1/render_service.pb.h"

namespace farframe::viewer {

/// Each pass's device time, in a form that can be read while frames come.
class PassTimes {
public:
    void record(const v1::Frame& frame, const v1::FrameLayout& layout);
    /// Smoothed in motion. At rest it is the time of the frame on show, however often that is repeated.
    /// 0 if the pass did not run.
    float milliseconds(const std::string& pass) const;

private:
    struct Time {
        float newest = 0;
        float smoothed = 0;
    };

    std::map<std::string, Time> times_;
    bool atRest_ = false;
};

}  // namespace farframe::viewer
