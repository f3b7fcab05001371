// The huff executable.
#include "arguments/dispatch.hpp"
#include "failure.hpp"
#include "io/descriptor.hpp"
#include "ui/messages.hpp"

#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <exception>

int main(int argc, char** argv) {
    using namespace huff::cli;

    reserve_standard_descriptors();
    // Passing the file size limit then is a write error like any other, with a message.
    std::signal(SIGXFSZ, SIG_IGN);
    try {
        const int status =
            run_command_line(argc > 0 ? argv[0] : "huff", {argv + std::min(argc, 1), argv + argc});
        Descriptor(STDOUT_FILENO).close(stdout_name);
        return status;
    } catch (const UsageError& error) {
        print_error(error.what());
        return exit_usage;
    } catch (const ClosedPipe&) {
        return exit_failure;
    } catch (const std::exception& error) {
        print_error(error.what());
        return exit_failure;
    }
}
