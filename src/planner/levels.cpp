#include "planner/levels.hpp"

#include "transforms/list.hpp"
#include "transforms/planes/format.hpp"

namespace huff::detail {
namespace {

constexpr KindSet no_transforms;
constexpr KindSet of_format_2{BlockKind::runs, BlockKind::planes, BlockKind::predicted,
                              BlockKind::matches};
constexpr KindSet fast_to_decode = of_format_2 | KindSet{BlockKind::columns, BlockKind::calls};
constexpr KindSet everything = fast_to_decode | KindSet{BlockKind::sorted};

constexpr Splitting fixed_blocks{128 * kib, 8, Splitting::Joins::never};
constexpr Splitting coarse_splits{8 * kib, 4, Splitting::Joins::clear_first};
constexpr Splitting fine_splits{1 * kib, 1, Splitting::Joins::best_first};

constexpr Prices speed_first{0, 3, 0, 64, 6};
constexpr Prices fewer_trees{1600, 16, 2, 24, 6};
constexpr Prices balanced{400, 8, 2, 14, 6};
constexpr Prices size_first{140, 3, 0, 1, 16};
constexpr Prices size_only{200, 4, 0, 0, 16, 12 * kib};

constexpr RecordSearch quick_look{4, 42, 4 * kib, 1 * kib, 128};
constexpr RecordSearch close_look{16, 10, 16 * kib, 4 * kib, 1024};

using enum Care;

// clang-format off
constexpr std::array<Effort, 10> levels{{
    //                                                                  fits    string lengths,
    // transforms    care        splitting      prices       records     linear  index bits, lookahead, passes, sparse tables
    {no_transforms,  quick,      fixed_blocks,  speed_first, quick_look, false,  {}},
    {of_format_2,    quick,      coarse_splits, fewer_trees, quick_look, false,  {{8}, 15, 1, 0, true}},
    {fast_to_decode, quick,      coarse_splits, fewer_trees, quick_look, false,  {{4}, 17, 3, 0, true}},
    {fast_to_decode, quick,      coarse_splits, fewer_trees, quick_look, false,  {{5, 10}, 17, 3, 0, true}},
    {fast_to_decode, careful,    coarse_splits, balanced,    quick_look, false,  {{5, 8, 16}, 17, 3, 0, true}},
    {fast_to_decode, careful,    coarse_splits, balanced,    quick_look, true,   {{5, 7, 10, 20}, 17, 3, 0, true}},
    {fast_to_decode, careful,    fine_splits,   size_first,  quick_look, true,   {{4, 6, 9, 16}, 18, 0, 1}},
    {fast_to_decode, exhaustive, fine_splits,   size_first,  close_look, true,   {{3, 4, 6, 8, 12, 20, 32}, 18, 0, 1}},
    {fast_to_decode, nested,     fine_splits,   size_first,  close_look, true,   {{3, 4, 5, 6, 7, 8, 10, 12, 16, 24, 32, 48}, 18, 0, 2}},
    {everything,     nested,     fine_splits,   size_only,   close_look, true,   {{3, 4, 5, 6, 7, 8, 10, 12, 16, 24, 32, 48}, 18, 0, 2}},
}};
// clang-format on

} // namespace

const Effort& effort_of(Level level) {
    // Level{} is not a level's number, but has always meant the fastest.
    return levels[level == Level{} ? 0 : static_cast<size_t>(level) - 1];
}

KindSet transforms_for(const Options& options) {
    KindSet kinds = effort_of(options.level).transforms;
    if (options.stride == 1) {
        kinds = kinds.without(BlockKind::planes).without(BlockKind::predicted);
    } else if (options.stride > 1) {
        kinds.set(BlockKind::planes, true);
    }
    if (!options.matches) {
        kinds = (kinds & of_format_2).without(BlockKind::matches);
    }
    return kinds & kinds_of_version(options.format == 0 ? newest_version : options.format);
}

unsigned format_version_for(const Options& options) {
    const bool searches = !effort_of(options.level).transforms.empty();
    const bool needs_2 = searches || options.stride > max_stride_of_version_1;
    return needs_2 && options.format != 1 ? 2 : 1;
}

} // namespace huff::detail
