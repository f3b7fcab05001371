#include "planner/levels.hpp"

#include "transforms/list.hpp"
#include "transforms/planes/format.hpp"

namespace huff::detail {
namespace {

constexpr size_t mib = kib * kib;

/// The transforms whose KindFacts pass `test`.
template <class Test>
constexpr KindSet transforms_where(Test test) {
    KindSet kinds;
    for (size_t number = 0; number < block_kinds.size(); ++number) {
        kinds.set(static_cast<BlockKind>(number),
                  block_kinds[number].transform && test(block_kinds[number]));
    }
    return kinds;
}

constexpr KindSet all_transforms = transforms_where([](const KindFacts&) { return true; });
constexpr KindSet of_format_2 = all_transforms & kinds_of_version(2);
constexpr KindSet fast_to_decode =
    transforms_where([](const KindFacts& facts) { return !facts.transform->is_slow_to_decode; });

constexpr Splitting fixed_blocks{
    .segment_size = 128 * kib, .subsampling = 8, .joins = Splitting::Joins::never};
constexpr Splitting coarse_splits{
    .segment_size = 8 * kib, .subsampling = 4, .joins = Splitting::Joins::clear_first};
constexpr Splitting fine_splits{
    .segment_size = 1 * kib, .subsampling = 1, .joins = Splitting::Joins::best_first};

constexpr Prices speed_first{
    .block_bits = 0, .tree_symbol_bits = 3, .run_bits = 0, .fork_price = 64, .min_saving_shift = 6};
constexpr Prices fewer_trees{.block_bits = 1600,
                             .tree_symbol_bits = 16,
                             .run_bits = 2,
                             .fork_price = 24,
                             .min_saving_shift = 6};
constexpr Prices balanced{.block_bits = 400,
                          .tree_symbol_bits = 8,
                          .run_bits = 2,
                          .fork_price = 14,
                          .min_saving_shift = 6};
constexpr Prices size_first{.block_bits = 140,
                            .tree_symbol_bits = 3,
                            .run_bits = 0,
                            .fork_price = 1,
                            .min_saving_shift = 16};
constexpr Prices size_only{.block_bits = 200,
                           .tree_symbol_bits = 4,
                           .run_bits = 0,
                           .fork_price = 0,
                           .min_saving_shift = 16,
                           .min_pivot_size = 12 * kib};

constexpr RecordSearch quick_look{.lag_pieces = 4,
                                  .min_contrast = 42,
                                  .plane_sample_size = 4 * kib,
                                  .sample_words = 1 * kib,
                                  .plane_penalty = 128};
constexpr RecordSearch close_look{.lag_pieces = 16,
                                  .min_contrast = 10,
                                  .plane_sample_size = 16 * kib,
                                  .sample_words = 4 * kib,
                                  .plane_penalty = 1024};

constexpr MatchSearch deepest_search{
    .lengths = {3, 4, 5, 6, 7, 8, 10, 12, 16, 24, 32, 48}, .index_bits = 18, .passes = 2};

constexpr std::array rivals_of_7{Rival{.level = Level{6}}};
constexpr std::array rivals_of_8{Rival{.level = Level{6}},
                                 Rival{.level = Level{7}, .is_slow = true}};
constexpr std::array rivals_of_9{Rival{.level = Level::normal}, Rival{.level = Level{6}},
                                 Rival{.level = Level{7}, .is_slow = true},
                                 Rival{.level = Level{8}, .is_slow = true}};

constexpr std::array<LevelSettings, 10> levels{{
    // Level 1
    {.effort = {.transforms = {},
                .care = Care::quick,
                .splitting = fixed_blocks,
                .prices = speed_first,
                .records = quick_look}},
    // Level 2
    {.effort = {.transforms = of_format_2,
                .care = Care::quick,
                .splitting = coarse_splits,
                .prices = fewer_trees,
                .records = quick_look,
                .matches =
                    {.lengths = {8}, .index_bits = 15, .lookahead = 1, .has_sparse_tables = true}}},
    // Level 3, the default
    {.effort =
         {.transforms = fast_to_decode,
          .care = Care::quick,
          .splitting = coarse_splits,
          .prices = fewer_trees,
          .records = quick_look,
          .matches = {.lengths = {4}, .index_bits = 17, .lookahead = 3, .has_sparse_tables = true},
          .with_time_to_spare = Level{4}}},
    // Level 4
    {.effort = {.transforms = fast_to_decode,
                .care = Care::quick,
                .splitting = coarse_splits,
                .prices = fewer_trees,
                .records = quick_look,
                .matches = {.lengths = {5, 10},
                            .index_bits = 17,
                            .lookahead = 3,
                            .has_sparse_tables = true}},
     .far_search = FarSearch::sparse},
    // Level 5
    {.effort = {.transforms = fast_to_decode,
                .care = Care::careful,
                .splitting = coarse_splits,
                .prices = balanced,
                .records = quick_look,
                .matches = {.lengths = {5, 8, 16},
                            .index_bits = 17,
                            .lookahead = 3,
                            .has_sparse_tables = true}},
     .far_search = FarSearch::sparse},
    // Level 6
    {.effort = {.transforms = fast_to_decode,
                .care = Care::careful,
                .splitting = coarse_splits,
                .prices = balanced,
                .records = quick_look,
                .fits_linear = true,
                .matches = {.lengths = {5, 7, 10, 20},
                            .index_bits = 17,
                            .lookahead = 3,
                            .has_sparse_tables = true}},
     .far_search = FarSearch::sparse},
    // Level 7
    {.effort = {.transforms = fast_to_decode,
                .care = Care::careful,
                .splitting = fine_splits,
                .prices = size_first,
                .records = quick_look,
                .fits_linear = true,
                .matches = {.lengths = {4, 6, 9, 16}, .index_bits = 18, .passes = 1}},
     .rivals = rivals_of_7,
     .far_search = FarSearch::dense,
     .thread_memory = 96 * mib},
    // Level 8
    {.effort = {.transforms = fast_to_decode,
                .care = Care::exhaustive,
                .splitting = fine_splits,
                .prices = size_first,
                .records = close_look,
                .fits_linear = true,
                .matches = {.lengths = {3, 4, 6, 8, 12, 20, 32}, .index_bits = 18, .passes = 1}},
     .rivals = rivals_of_8,
     .far_search = FarSearch::dense,
     .thread_memory = 96 * mib},
    // Level 9
    {.effort = {.transforms = fast_to_decode,
                .care = Care::nested,
                .splitting = fine_splits,
                .prices = size_first,
                .records = close_look,
                .fits_linear = true,
                .matches = deepest_search},
     .rivals = rivals_of_9,
     .far_search = FarSearch::dense,
     .thread_memory = 96 * mib},
    // Level 10, or max
    {.effort = {.transforms = all_transforms,
                .care = Care::nested,
                .splitting = fine_splits,
                .prices = size_only,
                .records = close_look,
                .fits_linear = true,
                .matches = deepest_search},
     .rivals = rivals_of_9,
     .far_search = FarSearch::dense,
     .chunk_capacity = max_sequence_size,
     .thread_memory = 300 * mib},
}};

} // namespace

const LevelSettings& settings_of(Level level) {
    assert(is_level(level));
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

unsigned format_version_wanted(const Options& options) {
    Options in_any_format = options;
    in_any_format.format = 0;
    const KindSet kinds = transforms_for(in_any_format);
    return (kinds & of_format_2) == kinds ? format_version_for(in_any_format) : newest_version;
}

unsigned format_version_for(const Options& options) {
    const bool searches = !effort_of(options.level).transforms.empty();
    const bool needs_2 = searches || options.stride > max_stride_of_version_1;
    return needs_2 && options.format != 1 ? 2 : 1;
}

} // namespace huff::detail
