// The huff executable.
#include "arguments/dispatch.hpp"
#include "failure.hpp"
#include "names.hpp"
#include "os/console.hpp"
#include "os/process.hpp"
#include "ui/messages.hpp"

#include <exception>
#include <string>
#include <vector>

int main(int argc, char** argv) {
    using namespace huff::cli;

    try {
        const std::vector<std::string> words = os::start_process(argc, argv);
        const int status = words.empty()
                               ? run_command_line("huff", {})
                               : run_command_line(words.front(), {words.begin() + 1, words.end()});
        check(os::File(os::standard_output()).close(), stdout_name, "close");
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
