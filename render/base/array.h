#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <variant>
#include <vector>

#include "render/base/mapped_file.h"

namespace farframe::render {

/// Bulk data: a vector, or a view into a mapped file that it keeps alive. Reading it through a const reference never
/// copies. Any other access first turns a view into a vector.
template <typename T>
class Array {
public:
    using value_type = T;
    using iterator = T*;
    using const_iterator = const T*;

    Array() = default;
    Array(std::vector<T> values) : held_(std::move(values)) {}
    Array(std::initializer_list<T> values) : held_(std::vector<T>(values)) {}
    explicit Array(size_t count, const T& value = T()) : held_(std::vector<T>(count, value)) {}
    template <std::input_iterator Iterator>
    Array(Iterator first, Iterator last) : held_(std::vector<T>(first, last)) {}

    /// Without a `file`, the caller keeps the values alive.
    static Array viewOf(std::span<const T> values, std::shared_ptr<const MappedFile> file) {
        Array array;
        array.held_ = View{values, std::move(file)};
        return array;
    }

    std::span<const T> span() const {
        const View* view = std::get_if<View>(&held_);
        return view != nullptr ? view->values : std::span<const T>(*std::get_if<std::vector<T>>(&held_));
    }
    size_t size() const { return span().size(); }
    bool empty() const { return span().empty(); }
    const T* data() const { return span().data(); }
    const T* begin() const { return data(); }
    const T* end() const { return data() + size(); }
    const T& operator[](size_t index) const { return data()[index]; }
    friend bool operator==(const Array& a, const Array& b) { return std::ranges::equal(a, b); }

    /// For a reader that is done with it for now: a view's pages leave the process's memory until they are read again.
    void giveBackPages() const {
        constexpr size_t kWorthASystemCall = 32 << 10;
        const View* view = std::get_if<View>(&held_);
        if (view != nullptr && view->file && view->values.size_bytes() >= kWorthASystemCall)
            view->file->giveBack(std::as_bytes(view->values));
    }

    std::vector<T>& vector() {
        if (const View* view = std::get_if<View>(&held_))
            held_ = std::vector<T>(view->values.begin(), view->values.end());
        return *std::get_if<std::vector<T>>(&held_);
    }
    T* data() { return vector().data(); }
    T* begin() { return data(); }
    T* end() { return data() + size(); }
    T& operator[](size_t index) { return data()[index]; }
    void clear() { held_ = std::vector<T>(); }
    void reserve(size_t count) { vector().reserve(count); }
    void resize(size_t count, const T& value = T()) { vector().resize(count, value); }
    void assign(size_t count, const T& value) { vector().assign(count, value); }
    void push_back(const T& value) { vector().push_back(value); }
    template <typename... Arguments>
    T& emplace_back(Arguments&&... arguments) {
        return vector().emplace_back(std::forward<Arguments>(arguments)...);
    }

private:
    struct View {
        std::span<const T> values;
        std::shared_ptr<const MappedFile> file;
    };

    std::variant<std::vector<T>, View> held_;
};

}  // namespace farframe::render
