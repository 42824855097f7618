#pragma once

#include "client/viewer/ui/ui.h"

// What both a key and a button do.

namespace farframe::viewer {

void frameWholeScene(Ui& ui);
void frameSelection(Ui& ui);
void toggleSelectionVisible(Ui& ui);
void copyDumpCommand(Ui& ui);
void copyProbe(Ui& ui);
/// Maps the values that are on show, without the lowest and highest `trimmed` share of them, to the whole ramp.
void fitRange(Ui& ui, double trimmed);
void setRange(Feed& feed, Interval range);
void compareWithBuffer(Ui& ui);
void compareWithSetup(Ui& ui);

/// For a node without a name, that of its mesh or else its index.
std::string nameOf(const v1::Node& node);

/// What the comparison's sides are called, such as "hdr@fog" or "classic, 2 settings".
std::string nameOfSideA(const Workspace& work);
std::string nameOfSideB(const Workspace& work);

/// The settings in which two descriptions differ, by name.
std::vector<std::string> differingSettings(const v1::Description& a, const v1::Description& b);
/// Empty if it has none of that name.
std::string settingIn(const v1::Description& description, const std::string& name);

}  // namespace farframe::viewer
