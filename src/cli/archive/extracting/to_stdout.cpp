#include "archive/extracting/extraction.hpp"
#include "io/output_file.hpp"
#include "names.hpp"
#include "tar/reading/member_content.hpp"
#include "text/escape.hpp"

#include <algorithm>
#include <deque>

namespace huff::cli::tar {

Extracted extract_to_stdout(const ExtractRequest& request, ChosenMembers& chosen,
                            const InputFile& archive, Progress& progress) {
    OutputFile output(std::string(standard_stream), {.source = &archive});
    output.report_to(progress);
    Extracted done;
    const auto print = [&](const std::string& name, const Member& member, TarReader& reader) {
        if (member.type != os::FileType::regular) {
            return;
        }
        check_output_limit(request, name, member.size, done.bytes);
        for (MemberContent content(reader, member.size, Holes::as_zeros);
             const auto fragment = content.next();) {
            output.write(fragment->bytes);
        }
        done.bytes += member.size;
        ++done.members;
    };

    // As in tar, a file with several names comes out once. Unlike in tar, asking for any of
    // its names prints it.
    std::deque<FileId> printed; // Sorted. Only a hard link brings an id that is out of order.
    const auto is_first_sight = [&](FileId id) {
        const auto place = std::lower_bound(printed.begin(), printed.end(), id);
        if (place != printed.end() && *place == id) {
            return false;
        }
        printed.insert(place, id);
        return true;
    };
    while (const std::optional<ChosenMember> next = chosen.next()) {
        if (request.verbosity == Verbosity::verbose) {
            print_note(printable(next->member.name));
        }
        if (next->file && !is_first_sight(*next->file)) {
            continue;
        }
        if (!next->member.is_hard_link) {
            print(next->name, next->member, chosen.reader());
            continue;
        }
        std::optional<ChosenMembers::Original> original;
        if (const auto failure =
                chosen.input().try_member([&] { original = chosen.original_of(*next); })) {
            print_error(failure->what());
            ++done.failures;
            continue;
        }
        print(next->name, original->member, *original->reader);
    }
    output.commit();
    return done;
}

} // namespace huff::cli::tar
