// Finds the strings of one chunk that are worth copying from the window.
#pragma once

#include "stream/far/anchors.hpp"
#include "stream/far/history.hpp"

namespace huff::detail {

/// A shorter string is left to the block coder.
struct CopyLengths {
    size_t anywhere;
    /// For a copy that goes on where a recent one stopped, so that its offset or its gap costs next
    /// to nothing.
    size_t resumed;
};

/// Keeps its scratch memory, and where the last copies ended, from one chunk to the next.
class CopySearch {
public:
    CopySearch(History& history, const AnchorTable& table) : history_(history), table_(table) {}

    /// Each copy's source is an index into the history's entries.
    void run(Bytes chunk, const Anchors& anchors, CopyLengths least, std::vector<Copy>& copies);

private:
    /// An anchor whose hash is in the table.
    struct Hit {
        uint32_t position;
        uint32_t hash;
        uint64_t place;
    };

    void look_up(const Anchors& anchors);
    bool is_too_short_to_load(const Hit& hit);
    void try_hit(const Hit& hit);
    bool resume();
    bool resume_at(size_t position, uint64_t place);

    /// The equal bytes at `position` and `place`, and up to `back` of those before them.
    [[nodiscard]] Copy extend(size_t position, uint64_t place, size_t back) const;
    void add(const Copy& copy);
    [[nodiscard]] size_t covered() const { return copies_->empty() ? 0 : copies_->back().end(); }
    /// No hit looks at the bytes before this again, which keeps the search linear.
    [[nodiscard]] size_t settled() const { return std::max(covered(), rejected_end_); }
    [[nodiscard]] uint8_t& repeats(uint32_t hash) { return repeats_[hash % repeats_.size()]; }

    History& history_;
    const AnchorTable& table_;
    CopyLengths least_{};
    Bytes chunk_;
    std::vector<Copy>* copies_ = nullptr;
    ScratchVector<Hit> hits_;
    Buffer<> peeked_;
    size_t rejected_end_ = 0; ///< Of the last long string that was not worth a copy.
    /// By hash: about how many of this chunk's hits have it.
    std::vector<uint8_t> repeats_;
    /// The places after the last few copies, the latest first.
    std::array<uint64_t, 4> recent_ends_{};
};

} // namespace huff::detail
