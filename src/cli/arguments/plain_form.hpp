// huff without a command word, which takes the arguments of gzip and zstd.
#pragma once

#include "arguments/parser.hpp"
#include "settings.hpp"

namespace huff::cli {

class PlainForm {
public:
    PlainForm();
    PlainForm(const PlainForm&) = delete;
    PlainForm& operator=(const PlainForm&) = delete;

    [[nodiscard]] const Syntax& syntax() const { return syntax_; }

    /// Returns the exit status.
    int run(const Invocation& invocation);

private:
    void add_mode_options();
    [[nodiscard]] int run_chosen_mode() const;

    Settings settings_;
    bool decompresses_ = false;
    bool tests_ = false;
    bool lists_ = false;
    Syntax syntax_;
};

} // namespace huff::cli
