// Changing the parts of the scene that is picked.
#pragma once

#include "panel/model/model.h"

typedef enum { EDGE_LOW, EDGE_HIGH } Edge;

// Each of these is a step of its own in the history. The new part is picked.
void parts_add_layer(PanelModel *model);
// Halves the part that is picked, at middle C if that lies inside it.
void parts_split(PanelModel *model);
void parts_remove(PanelModel *model, size_t part);
void parts_set_preset(PanelModel *model, size_t part, const Preset *preset);
void parts_toggle_mute(PanelModel *model, size_t part);
void parts_toggle_solo(PanelModel *model, size_t part);

// Where parts meet at that edge, it is a split point, and all of them move with it. None is left
// without a key.
void parts_move_edge(PanelModel *model, size_t part, Edge edge, int key);
