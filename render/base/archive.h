#pragma once

#include <array>
#include <boost/pfr/core.hpp>
#include <cmath>
#include <cstring>
#include <functional>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>

#include "render/base/array.h"
#include "render/base/text.h"

// Plain values as bytes and back, for programs of one build. An aggregate is its fields in order, so a new field needs
// no code here. An Array's elements are copied as they lie in memory: they must be numbers, with no gaps between them.
namespace farframe::render {

using ByteSink = std::function<void(std::span<const std::byte>)>;

/// Its text is a clause, such as "it is cut short".
class DamagedArchive : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

namespace archive {

template <typename T, template <typename...> typename Template>
constexpr bool kIs = false;
template <template <typename...> typename Template, typename... Arguments>
constexpr bool kIs<Template<Arguments...>, Template> = true;

/// A vector, matrix or quaternion of glm.
template <typename T>
concept Tensor = requires(T value) { value[T::length()]; };

template <typename T>
concept FixedArray = requires(T value) { value.fill(value[0]); };

/// GCC and Clang spell a value that has no enumerator as a cast.
template <auto Value>
constexpr bool hasEnumerator() {
    return std::string_view(__PRETTY_FUNCTION__).find("Value = (") == std::string_view::npos;
}

/// For an `enum class` that counts from 0.
template <typename Enum, unsigned Count = 0>
constexpr unsigned enumeratorCount() {
    if constexpr (hasEnumerator<static_cast<Enum>(Count)>()) return enumeratorCount<Enum, Count + 1>();
    return Count;
}

/// Calls `visit` on each part of a value whose shape its type fixes.
template <typename T, typename Visit>
void forEachPart(T& value, Visit& visit) {
    if constexpr (Tensor<std::remove_const_t<T>>) {
        for (int i = 0; i < T::length(); ++i) visit(value[i]);
    } else if constexpr (FixedArray<std::remove_const_t<T>>) {
        for (auto& element : value) visit(element);
    } else {
        boost::pfr::for_each_field(value, [&](auto& field) { visit(field); });
    }
}

}  // namespace archive

class ArchiveWriter {
public:
    explicit ArchiveWriter(ByteSink sink) : sink_(std::move(sink)) {}

    template <typename T>
    void operator()(const T& value) {
        if constexpr (std::is_arithmetic_v<T> || std::is_enum_v<T>) {
            put(&value, sizeof value);
        } else if constexpr (archive::kIs<T, Array> || std::is_same_v<T, std::string>) {
            (*this)(uint64_t{value.size()});
            const uint64_t zeros = 0;
            put(&zeros, -offset_ % alignof(typename T::value_type));
            put(value.data(), value.size() * sizeof value[0]);
        } else if constexpr (archive::kIs<T, std::vector> || archive::kIs<T, std::map>) {
            (*this)(uint64_t{value.size()});
            for (const auto& element : value) (*this)(element);
        } else if constexpr (archive::kIs<T, std::pair>) {
            (*this)(value.first);
            (*this)(value.second);
        } else if constexpr (archive::kIs<T, std::optional>) {
            (*this)(value.has_value());
            if (value) (*this)(*value);
        } else {
            archive::forEachPart(value, *this);
        }
    }

private:
    void put(const void* data, size_t bytes) {
        if (bytes > 0) sink_({static_cast<const std::byte*>(data), bytes});
        offset_ += bytes;
    }

    ByteSink sink_;
    size_t offset_ = 0;
};

/// Trusts nothing: whatever the bytes, it throws DamagedArchive or gives a value of the type, in which each flag and
/// enum is valid, each string is UTF-8, and no number outside an Array is NaN.
class ArchiveReader {
public:
    /// With a `file`, which `bytes` must start, Arrays are views into it. Without one they are copies.
    ArchiveReader(std::span<const std::byte> bytes, std::shared_ptr<const MappedFile> file)
        : bytes_(bytes), file_(std::move(file)) {}

    template <typename T>
    void operator()(T& value) {
        if constexpr (std::is_same_v<T, bool>) {
            value = takeBelow<uint8_t>(2) != 0;
        } else if constexpr (std::is_enum_v<T>) {
            value = T(takeBelow<std::make_unsigned_t<std::underlying_type_t<T>>>(archive::enumeratorCount<T>()));
        } else if constexpr (std::is_arithmetic_v<T>) {
            std::memcpy(&value, takeBytes(1, sizeof value).data(), sizeof value);
            expect(!std::isnan(value), "it holds a NaN");
        } else if constexpr (std::is_same_v<T, std::string>) {
            const std::span<const std::byte> text = takeBytes(take<uint64_t>(), 1);
            value.assign(reinterpret_cast<const char*>(text.data()), text.size());
            expect(isUtf8(value), "it holds text that is not UTF-8");
        } else if constexpr (archive::kIs<T, Array>) {
            value = takeArray<typename T::value_type>();
        } else if constexpr (archive::kIs<T, std::vector>) {
            // One by one, so that a false count runs out of bytes before it runs out of memory.
            for (auto count = take<uint64_t>(); count > 0; --count) (*this)(value.emplace_back());
            value.shrink_to_fit();
        } else if constexpr (archive::kIs<T, std::map>) {
            for (auto count = take<uint64_t>(); count > 0; --count) {
                auto key = take<typename T::key_type>();
                value[std::move(key)] = take<typename T::mapped_type>();
            }
        } else if constexpr (archive::kIs<T, std::optional>) {
            if (take<bool>()) (*this)(value.emplace());
        } else {
            archive::forEachPart(value, *this);
        }
    }

    void finish() const { expect(offset_ == bytes_.size(), "it goes on after its end"); }

private:
    static void expect(bool holds, const char* otherwise) {
        if (!holds) throw DamagedArchive(otherwise);
    }

    template <typename T>
    T take() {
        T value{};
        (*this)(value);
        return value;
    }

    template <typename T>
    T takeBelow(unsigned bound) {
        const T value = take<T>();
        expect(value < bound, "it holds an unknown choice");
        return value;
    }

    template <typename T>
    Array<T> takeArray() {
        const auto count = take<uint64_t>();
        takeBytes(-offset_ % alignof(T), 1);
        const std::span<const std::byte> data = takeBytes(count, sizeof(T));
        if (count == 0) return {};
        if (file_) return Array<T>::viewOf({reinterpret_cast<const T*>(data.data()), count}, file_);
        std::vector<T> values(count);
        std::memcpy(static_cast<void*>(values.data()), data.data(), data.size());
        return values;
    }

    std::span<const std::byte> takeBytes(uint64_t count, size_t each) {
        expect(count <= (bytes_.size() - offset_) / each, "it is cut short");
        return bytes_.subspan(std::exchange(offset_, offset_ + count * each), count * each);
    }

    std::span<const std::byte> bytes_;
    std::shared_ptr<const MappedFile> file_;
    size_t offset_ = 0;
};

template <typename T>
std::vector<std::byte> toArchive(const T& value) {
    std::vector<std::byte> bytes;
    ArchiveWriter([&](std::span<const std::byte> more) { bytes.insert(bytes.end(), more.begin(), more.end()); })(value);
    return bytes;
}

/// The containers in a default T must be empty.
template <typename T>
T fromArchive(std::span<const std::byte> bytes, std::shared_ptr<const MappedFile> file = nullptr) {
    T value{};
    ArchiveReader reader(bytes, std::move(file));
    reader(value);
    reader.finish();
    return value;
}

}  // namespace farframe::render
