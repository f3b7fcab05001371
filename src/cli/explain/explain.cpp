#include "explain/explain.hpp"

#include "explain/verdict.hpp"
#include "explain/views.hpp"
#include "failure.hpp"
#include "io/existing_output.hpp"
#include "io/input_file.hpp"
#include "io/output_file.hpp"
#include "names.hpp"
#include "os/console.hpp"
#include "ui/messages.hpp"
#include "ui/progress.hpp"

namespace huff::cli::explain {
namespace {

bool svg_takes_standard_output(const Request& request) {
    return request.svg_path == standard_stream;
}

void check_usage(const Request& request) {
    if (!request.path && !request.text && os::is_terminal(os::standard_input())) {
        throw UsageError("explain needs a FILE, --text STRING or piped input");
    }
    const bool shapes_report = request.steps || request.tree || request.bits;
    if (svg_takes_standard_output(request) && (shapes_report || request.dot || request.json)) {
        throw UsageError("--svg - leaves no room on standard output for another view; give --svg "
                         "a file name");
    }
}

/// OutputOptions::source would refuse this too, but would also give the picture the input's mode
/// and time.
void refuse_to_overwrite(const InputFile& input, const std::string& svg_path) {
    if (input.is_regular() && os::names_file(svg_path, input.status())) {
        throw Failure(svg_path, "is the same file as the input; give --svg another name");
    }
}

bool starts_like_svg(const std::string& path) {
    constexpr std::size_t room_for_prolog = 1024;
    std::string head(room_for_prolog, '\0');
    try {
        head.resize(InputFile(path).read(std::as_writable_bytes(std::span(head))));
    } catch (const Failure&) {
        return false;
    }
    return head.starts_with("<svg") ||
           (head.starts_with("<?xml") && head.find("<svg") != std::string::npos);
}

/// In `huff explain --svg book.txt`, the book was meant as the input, and -f would destroy it.
void refuse_mistaken_output(const std::string& svg_path) {
    if (content_of(svg_path) != Content::nothing && !starts_like_svg(svg_path)) {
        refuse_output(svg_path, "give --svg a new name for the picture");
    }
}

std::string report(const Analysis& analysis, const Request& request) {
    const Style style = Style::for_standard_output();
    std::string text = table_view(analysis, request.all, style) + '\n';
    if (request.steps) {
        text += steps_view(analysis, style) + '\n';
    }
    if (request.tree) {
        text += tree_view(analysis, style) + '\n';
    }
    if (request.bits) {
        text += bits_view(analysis, style) + '\n';
    }
    return text + summary_view(analysis, style) + '\n' + verdict(analysis) + '\n';
}

Analysis analyse_file(InputFile& file) {
    Progress progress(Verbosity::normal,
                      file.is_seekable() ? std::optional(file.size()) : std::nullopt);
    file.report_to(progress);
    Analysis analysis = analyse(file);
    if (file.has_changed()) {
        print_warning(file.name(),
                      "changed while it was read; these figures are for what was read");
    }
    return analysis;
}

Analysis analyse_text(const std::string& text) {
    MemorySource source(std::as_bytes(std::span(text)));
    return analyse(source);
}

int explain(const Request& request) {
    std::optional<InputFile> file;
    if (!request.text) {
        file.emplace(request.path.value_or(std::string(standard_stream)));
    }
    // Opened first, so that a bad name is reported before a long read and not after it.
    std::optional<OutputFile> svg;
    if (request.svg_path) {
        if (file) {
            refuse_to_overwrite(*file, *request.svg_path);
        }
        if (!request.force) {
            refuse_mistaken_output(*request.svg_path);
        }
        svg.emplace(*request.svg_path, OutputOptions{.force = request.force});
    }

    const Analysis analysis = file ? analyse_file(*file) : analyse_text(*request.text);

    if (svg) {
        const std::string picture = svg_view(analysis);
        svg->write(std::as_bytes(std::span(picture)));
        svg->commit();
    }
    if (request.json) {
        print_result(json_view(analysis));
    } else if (request.dot) {
        print_result(dot_view(analysis));
    } else if (!svg_takes_standard_output(request)) {
        print_result(report(analysis, request));
    }
    return exit_success;
}

} // namespace

int run(const Request& request) {
    check_usage(request);
    return report_failure(request.path.value_or("explain"), [&] { return explain(request); });
}

} // namespace huff::cli::explain
