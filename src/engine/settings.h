// What the engine and the script player make of their settings. Private to this folder.
#pragma once

#include "engine/engine.h"
#include "output/circuit.h"

static inline bool settings_check_rate(uint32_t rate_hz, Error *error) {
    return (rate_hz >= ENGINE_MIN_RATE_HZ && rate_hz <= ENGINE_MAX_RATE_HZ) ||
           error_set(error, "cannot play at %u Hz; use a rate from %d to %d Hz", rate_hz,
                     ENGINE_MIN_RATE_HZ, ENGINE_MAX_RATE_HZ);
}

static inline const Circuit *settings_circuit(EngineCircuit circuit) {
    return circuit == ENGINE_CIRCUIT_HEADPHONES ? &circuit_headphones : &circuit_line;
}
