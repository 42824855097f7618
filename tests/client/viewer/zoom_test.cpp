#include "client/viewer/model/zoom.h"

#include <gtest/gtest.h>

#include <glm/geometric.hpp>

namespace farframe::viewer {
namespace {

const Rect kRoom{{100, 40}, {901, 641}};

TEST(Zoom, APictureOfTheRoomsSizeFillsItExactly) {
    const Rect place = Zoom().place({801, 601}, kRoom);
    EXPECT_EQ(place.min, kRoom.min);
    EXPECT_EQ(place.max, kRoom.max);
}

TEST(Zoom, TheTexelUnderThePointerStaysThere) {
    const glm::vec2 size(400, 100);
    const glm::vec2 pointer(700, 300);
    Zoom zoom;
    const glm::vec2 before = zoom.place(size, kRoom).shareOf(pointer) * size;
    for (int i = 0; i < 30; ++i) zoom.scale(1.4F, pointer, size, kRoom);
    EXPECT_LT(glm::distance(zoom.place(size, kRoom).shareOf(pointer) * size, before), 0.01);
    EXPECT_NEAR(zoom.place(size, kRoom).size().x / size.x, 801.0 / 5, 0.01);
}

TEST(Zoom, ASmallerBufferShowsTheSamePart) {
    Zoom zoom;
    zoom.scale(8, {300, 200}, {800, 600}, kRoom);
    EXPECT_EQ(zoom.place({800, 600}, kRoom).min, zoom.place({200, 150}, kRoom).min);
}

TEST(Zoom, ZoomingOutEndsWithThePictureInTheMiddle) {
    Zoom zoom;
    zoom.scale(8, {300, 200}, {801, 601}, kRoom);
    zoom.drag({1e6, -1e6}, {801, 601}, kRoom);
    EXPECT_EQ(zoom.place({801, 601}, kRoom).min.x, kRoom.centre().x);
    zoom.scale(0.01F, {800, 500}, {801, 601}, kRoom);
    EXPECT_FALSE(zoom.magnified());
    EXPECT_EQ(zoom.place({801, 601}, kRoom).min, kRoom.min);
}

}  // namespace
}  // namespace farframe::viewer
