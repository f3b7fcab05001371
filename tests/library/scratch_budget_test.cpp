// A coder keeps its scratch memory on data of one kind, and gives it up when other kinds add to it.
#include "base/buffer.hpp"
#include "support/catch.hpp"

using namespace huff::detail;

namespace {

bool must_give_up(ScratchBudget& budget, Buffer<>& buffer, size_t mebibytes) {
    budget.start_chunk();
    buffer.get(mebibytes << 20);
    return budget.finish_chunk();
}

} // namespace

TEST_CASE("scratch memory is kept while the need stays the same, however large") {
    free_spare_memory();
    ScratchBudget budget;
    Buffer<> buffer;
    for (const size_t mebibytes : {40U, 40U, 1U, 44U}) {
        CHECK_FALSE(must_give_up(budget, buffer, mebibytes));
    }
}

TEST_CASE("scratch memory is given up once the needs of several kinds add up") {
    free_spare_memory();
    ScratchBudget budget;
    std::array<Buffer<>, 3> buffers;
    CHECK_FALSE(must_give_up(budget, buffers[0], 4));
    CHECK_FALSE(must_give_up(budget, buffers[1], 4));
    CHECK(must_give_up(budget, buffers[2], 4));
}
