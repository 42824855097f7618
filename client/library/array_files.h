#pragma once

#include <string>
#include <vector>

#include "client/library/array.h"

namespace farframe::client {

/// EXR and NPY hold exact values. PNG holds each buffer's preview.
enum class DumpFormat { exr, png, npy };

/// "exr", "png" or "npy".
std::string extensionOf(DumpFormat format);
/// The reverse. Throws for any other word.
DumpFormat formatNamed(const std::string& extension);

/// Writes an array as docs/dumps.md describes. PNG takes only 8-bit RGBA.
void writeArray(const std::string& path, DumpFormat format, const Array& array);

/// Reads back what `writeArray` wrote of an array that `info` describes.
Array readArray(const std::string& path, DumpFormat format, const v1::Array& info);

/// [layers,] rows, columns[, channels]: axes of one layer or one channel are left out.
std::vector<size_t> shapeOf(const v1::Array& info);

/// What each channel is called in an EXR file.
std::vector<std::string> exrChannelNames(const v1::Array& info);

}  // namespace farframe::client
