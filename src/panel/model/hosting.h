// A panel model as the plug-in's editor.
#pragma once

#include "panel/model/model.h"

// Call it after anything that may have changed the model.
void hosting_send(PanelModel *model);

// For the panel model's own use.
void hosting_adopt_project(PanelModel *model);
void hosting_follow_automation(PanelModel *model);
