// The part of zlib that the chips' tests use, for a cross compiler that has no zlib.
#pragma once

typedef unsigned uInt;

static inline unsigned long crc32(unsigned long crc, const unsigned char *bytes, uInt count) {
    crc ^= 0xffffffff;
    for (uInt i = 0; i < count; i++) {
        crc ^= bytes[i];
        for (int bit = 0; bit < 8; bit++) {
            crc = (crc >> 1) ^ (crc & 1 ? 0xedb88320 : 0);
        }
    }
    return crc ^ 0xffffffff;
}
