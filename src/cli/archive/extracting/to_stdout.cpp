#include "archive/extracting/extraction.hpp"
#include "archive/reading/member_content.hpp"
#include "io/output_file.hpp"
#include "ui/escape.hpp"

#include <unordered_set>

namespace huff::cli::tar {

Extracted extract_to_stdout(const ExtractRequest& request, ChosenMembers& chosen,
                            const InputFile& archive, Progress& progress) {
    OutputFile output(std::string(standard_stream), {.source = &archive});
    output.report_to(progress);
    Extracted done;
    const auto print = [&](const std::string& name, const Member& member, TarReader& reader) {
        if (member.type != S_IFREG) {
            return;
        }
        check_output_limit(request, name, member.size, done.bytes);
        for (MemberContent content(reader, member.size, Holes::as_zeros);
             const auto piece = content.next();) {
            output.write(piece->bytes);
        }
        done.bytes += member.size;
        ++done.members;
    };

    // As in tar, a file with several names comes out once. Unlike in tar, any of them gets it.
    std::unordered_set<FileId> printed;
    while (const std::optional<ChosenMember> next = chosen.next()) {
        if (request.verbosity == Verbosity::verbose) {
            print_note(printable(next->member.name));
        }
        if (next->file && !printed.insert(*next->file).second) {
            continue;
        }
        if (!next->member.is_hard_link) {
            print(next->name, next->member, chosen.reader());
            continue;
        }
        std::optional<ChosenMembers::Original> original;
        try {
            original = chosen.original_of(*next);
        } catch (const Failure& failure) {
            print_error(failure.what());
            ++done.failures;
            continue;
        }
        print(next->name, original->member, *original->reader);
    }
    output.commit();
    return done;
}

} // namespace huff::cli::tar
