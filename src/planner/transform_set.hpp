// One object of each transform, made when it is first needed.
#pragma once

#include "transforms/transform.hpp"

namespace huff::detail {

class TransformSet {
public:
    Transform& operator[](BlockKind kind) {
        std::unique_ptr<Transform>& transform = transforms_[static_cast<size_t>(kind)];
        if (!transform) {
            transform = facts_of(kind).transform->make();
        }
        return *transform;
    }

    void start_sequence() {
        for (const std::unique_ptr<Transform>& transform : transforms_) {
            if (transform) {
                transform->start_sequence();
            }
        }
    }

private:
    std::array<std::unique_ptr<Transform>, block_kinds.size()> transforms_;
};

} // namespace huff::detail
