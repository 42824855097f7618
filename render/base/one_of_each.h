#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <typeindex>

namespace farframe::render {

/// At most one object of each type, made when any thread first asks for it.
class OneOfEach {
public:
    /// `make` returns the object, runs once, and may ask for objects of other types.
    template <typename T, typename Make>
    std::shared_ptr<T> get(Make make) {
        const std::scoped_lock lock(mutex_);
        std::shared_ptr<void>& known = objects_[typeid(T)];
        if (!known) known = std::shared_ptr<T>(new T(make()));
        return std::static_pointer_cast<T>(known);
    }

private:
    std::recursive_mutex mutex_;
    std::map<std::type_index, std::shared_ptr<void>> objects_;
};

}  // namespace farframe::render
