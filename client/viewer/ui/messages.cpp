#include <fmt/format.h>

#include <algorithm>

#include "client/library/support/text.h"
#include "client/viewer/ui/ui.h"

namespace farframe::viewer {
namespace {

/// Gives a card that fits its content a width to wrap text in.
/// Given beforehand, or text would wrap at no width on the card's first turn, and make it tall for a moment.
void setNextCardWidth(float content) {
    ImGui::SetNextWindowSize({content + px(36), 0});
}

void drawProgress(std::string_view title, const v1::Progress& progress) {
    text(title, strong());
    const double share = progress.total() > 0 ? std::min(1.0 * progress.done() / progress.total(), 1.0) : 0;
    const Rect track = reserve(px(4));
    paintBox(track, palette::kHovered, px(2));
    if (share > 0) paintBox({track.min, track.at({share, 1})}, palette::kAccent, px(2));
    text(progress.total() > 0 ? fmt::format("{}, {:.0f}%", progress.stage(), share * 100) : progress.stage(),
         smallInk());
}

void drawWork(Ui& ui, const Rect& area) {
    const Session* session = ui.work.session();
    const bool troubled = session != nullptr && session->link() >= Session::Link::interrupted;
    const bool loading = session != nullptr && !troubled && (session->progress() || !session->hasFrame());
    const auto titled = [](const Tasks::Task& task) { return !task.title.empty(); };
    if (!loading && std::ranges::none_of(ui.work.tasks(), titled)) return;

    setNextCardWidth(px(280));
    const Card card("progress", area.centre(), vec2(0.5F), px(18, 14));
    if (loading) drawProgress("Loading on the server", session->progress().value_or(v1::Progress()));
    for (Tasks::Task& task : ui.work.tasks()) {
        if (!titled(task)) continue;
        ImGui::PushID(&task);
        drawProgress(task.title, task.progress);
        if (button("Cancel")) task.thread.request_stop();
        ImGui::PopID();
    }
}

void drawLostLink(Ui& ui, const Rect& area) {
    const Session* session = ui.work.session();
    if (session == nullptr || session->link() < Session::Link::interrupted) return;
    const bool ended = session->link() == Session::Link::ended;
    setNextCardWidth(std::min(px(400), area.size().x - px(56)));
    const Card card("lost", area.at({0.5F, 0}) + px(0, 16), {0.5F, 0}, px(18, 14));
    text(ended ? "The session has ended" : "Connection lost. Reconnecting…", strong(palette::kError));
    paragraph(session->trouble());
    if (ended && !ui.watching() && button("Open it again")) ui.work.restart();
}

void drawNotices(Ui& ui, const Rect& area) {
    vec2 bottom = area.at({0.5F, 1}) - px(0, 44);
    int index = 0;
    for (const Notice& notice : ui.work.notices.current()) {
        if (!ui.panels && notice.kind == Notice::Kind::news) continue;
        const Card card(fmt::format("notice {}", index++).c_str(), bottom, {0.5F, 1}, px(14, 10),
                        ImGuiWindowFlags_NoInputs);
        ImGui::PushStyleColor(ImGuiCol_Text, notice.kind == Notice::Kind::news      ? palette::kText
                                             : notice.kind == Notice::Kind::warning ? palette::kWarning
                                                                                    : palette::kError);
        ImGui::PushTextWrapPos(std::min(px(560), area.size().x - px(40)));
        ImGui::TextUnformatted(client::printable(notice.text).c_str());
        ImGui::PopTextWrapPos();
        ImGui::PopStyleColor();
        bottom.y -= ImGui::GetWindowHeight() + px(6);
    }
}

}  // namespace

void drawMessages(Ui& ui, const Rect& area) {
    drawWork(ui, area);
    drawLostLink(ui, area);
    drawNotices(ui, area);
}

}  // namespace farframe::viewer
