// The tar library by itself, on damage that is hard to bring about through the command line.
#include "support/catch.hpp"
#include "support/crafted_tar.hpp"

#include "tar/salvaging/salvaged_tar.hpp"

using namespace huff::test;

TEST_CASE("salvage takes no block for a header that only has the right checksum") {
    namespace tar = huff::cli::tar;
    // A header that is out of step by a byte has such fields, and its sum may still be right.
    const tar::HeaderField field = GENERATE(tar::field::mode, tar::field::size, tar::field::mtime);
    std::string last = tar_entry({"last"});
    const bool is_sound = GENERATE(true, false);
    tar::set_field(last, field, is_sound ? " 0 " : "0 1");
    tar::seal_header(last, std::nullopt);

    const std::string lost_header(tar::block_size, '\0');
    const std::string bytes = tar_entry({"first"}) + lost_header +
                              std::string(tar::block_size, 'c') + last +
                              std::string(tar::end_marker_size, '\0');
    huff::MemorySource remains(std::as_bytes(std::span(bytes)));
    huff::SalvageReport report;
    report.output_bytes = bytes.size();
    report.lost = {{tar::block_size, tar::block_size}};
    CHECK(tar::SalvagedTar(remains, report).intact_members() == (is_sound ? 2 : 1));
}
