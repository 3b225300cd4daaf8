// Setting things by pressing them: what picks scenes, split points, and a drum's key.
#pragma once

#include "panel/model/model.h"

// Waits for the player's next key, pedal or program. Asking for the same again stops waiting.
void listening_toggle(PanelModel *model, Listening listening);
void listening_stop(PanelModel *model);
// Takes away what steps through the scenes, or the key that picks the present one.
void listening_clear(PanelModel *model, Listening listening);

// For the panel model's own use.
void listening_follow_instrument(PanelModel *model);
