# Data flows down this list, and a layer can include only those that it USES.

pwlsynth_add_layer(base)
pwlsynth_add_layer(chip USES base)
pwlsynth_add_layer(midi USES base)
pwlsynth_add_layer(preset USES base
                   LINKS PkgConfig::CJSON PkgConfig::SNDFILE PkgConfig::SAMPLERATE Threads::Threads)
pwlsynth_embed_presets(pwlsynth_preset)
pwlsynth_add_layer(output USES base chip LINKS PkgConfig::SAMPLERATE)
pwlsynth_add_layer(engine USES base chip midi preset output)
