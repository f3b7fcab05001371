#include "cli/support/process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <ostream>
#include <system_error>
#include <utility>

namespace huff::test {
namespace {

int checked(int result, const char* call) {
    if (result < 0) {
        throw std::system_error(errno, std::generic_category(), call);
    }
    return result;
}

int not_inherited(int descriptor) {
    checked(::fcntl(descriptor, F_SETFD, FD_CLOEXEC), "fcntl");
    return descriptor;
}

/// A file instead of a pipe, so that a talkative process never waits for us.
int open_capture_file() {
    std::string path = std::filesystem::temp_directory_path() / "huff-capture-XXXXXX";
    const int descriptor = checked(::mkstemp(path.data()), "mkstemp");
    ::unlink(path.c_str());
    return not_inherited(descriptor);
}

int open_terminal() {
    const int terminal = not_inherited(checked(::posix_openpt(O_RDWR | O_NOCTTY), "posix_openpt"));
    checked(::grantpt(terminal), "grantpt");
    checked(::unlockpt(terminal), "unlockpt");
    winsize size{};
    size.ws_row = 24;
    size.ws_col = 80;
    ::ioctl(terminal, TIOCSWINSZ, &size);
    return terminal;
}

std::string read_to_end(int descriptor) {
    std::string text;
    std::array<char, 64 * 1024> buffer;
    for (ssize_t count = 0; (count = ::read(descriptor, buffer.data(), buffer.size())) > 0;) {
        text.append(buffer.data(), static_cast<std::size_t>(count));
    }
    return text;
}

std::string read_capture_file(int descriptor) {
    ::lseek(descriptor, 0, SEEK_SET);
    return read_to_end(descriptor);
}

std::string prepended(const char* name, const std::string& value) {
    const char* const old = std::getenv(name);
    return name + ('=' + value) + (old == nullptr ? "" : ':' + std::string(old));
}

/// The launch as arguments for env, which sets the variables and searches the new PATH.
std::vector<std::string> env_command(const Launch& launch) {
    std::vector<std::string> words{
        "env", "--default-signal=HUP,INT,QUIT,PIPE,TERM,XFSZ",
        "--chdir=" + std::string(launch.folder), prepended("PATH", huff_under_test().parent_path()),
        // A sanitizer's own status would be 1, which passes for an orderly failure.
        prepended("ASAN_OPTIONS", "exitcode=99:verify_asan_link_order=0"),
        prepended("UBSAN_OPTIONS", "exitcode=99"), "TERM=xterm"};
    words.insert(words.end(), launch.environment.begin(), launch.environment.end());
    words.insert(words.end(), launch.arguments.begin(), launch.arguments.end());
    return words;
}

/// Starts a session of its own. Under a sanitizer, fork() would take longer than most commands do.
pid_t spawn(const Launch& launch, const std::array<int, 3>& streams) {
    std::vector<std::string> words = env_command(launch);
    std::vector<char*> argv(words.size() + 1);
    for (std::size_t i = 0; i < words.size(); ++i) {
        argv[i] = words[i].data();
    }
    posix_spawn_file_actions_t actions;
    ::posix_spawn_file_actions_init(&actions);
    for (std::size_t number = 0; number < streams.size(); ++number) {
        ::posix_spawn_file_actions_adddup2(&actions, streams[number], static_cast<int>(number));
    }
    posix_spawnattr_t attributes;
    ::posix_spawnattr_init(&attributes);
    ::posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID);

    const mode_t our_umask = ::umask(022);
    pid_t id = 0;
    const int error =
        ::posix_spawnp(&id, argv.front(), &actions, &attributes, argv.data(), environ);
    ::umask(our_umask);
    ::posix_spawnattr_destroy(&attributes);
    ::posix_spawn_file_actions_destroy(&actions);
    if (error != 0) {
        throw std::system_error(error, std::generic_category(), "posix_spawnp");
    }
    return id;
}

} // namespace

std::filesystem::path huff_under_test() {
    const char* const other = std::getenv("HUFF_UNDER_TEST");
    return other == nullptr ? HUFF_EXECUTABLE : other;
}

bool is_emulated_by(std::string_view emulator) {
    const char* const name = std::getenv("HUFF_EMULATOR");
    return name != nullptr && name == emulator;
}

bool contains(std::string_view text, std::string_view phrase) {
    return text.find(phrase) != std::string_view::npos;
}

bool Result::failed(int expected, std::string_view phrase) const {
    return status == expected && contains(err, phrase);
}

std::ostream& operator<<(std::ostream& stream, const Result& result) {
    return stream << "status " << result.status << ", " << result.out.size()
                  << " bytes on stdout, stderr: " << result.err;
}

Process::Process(const Launch& launch) : out_(open_capture_file()), err_(open_capture_file()) {
    std::signal(SIGPIPE, SIG_IGN);
    std::array<int, 2> pipe{};
    checked(::pipe(pipe.data()), "pipe");
    const int child_input = not_inherited(pipe[0]);
    input_ = not_inherited(pipe[1]);
    std::array streams{child_input, out_, err_};
    if (launch.on_terminal) {
        terminal_ = open_terminal();
        streams.fill(checked(::open(::ptsname(terminal_), O_RDWR | O_NOCTTY | O_CLOEXEC), "open"));
    }

    id_ = spawn(launch, streams);
    ::close(child_input);
    if (launch.on_terminal) {
        ::close(streams.front());
    }
}

Process::~Process() {
    if (id_ > 0) {
        ::kill(-id_, SIGKILL);
        ::kill(id_, SIGKILL);
        ::waitpid(id_, nullptr, 0);
    }
    for (const int descriptor : {input_, terminal_, out_, err_}) {
        if (descriptor >= 0) {
            ::close(descriptor);
        }
    }
}

void Process::feed(std::string_view bytes) const {
    while (!bytes.empty()) {
        const ssize_t count = ::write(input_, bytes.data(), bytes.size());
        if (count < 0) {
            return;
        }
        bytes.remove_prefix(static_cast<std::size_t>(count));
    }
    // poll() reports an error, and so stops the wait, once nobody can read the pipe.
    pollfd no_reader{.fd = input_, .events = 0, .revents = 0};
    int unread = 0;
    while (::ioctl(input_, FIONREAD, &unread) == 0 && unread > 0 && ::poll(&no_reader, 1, 1) == 0) {
    }
}

void Process::send(int signal) const {
    checked(::kill(id_, signal), "kill");
}

Result Process::finish() {
    ::close(std::exchange(input_, -1));
    Result result;
    if (terminal_ >= 0) {
        result.out = read_to_end(terminal_);
    }
    int status = 0;
    checked(::waitpid(std::exchange(id_, -1), &status, 0), "waitpid");
    result.signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    result.status = WIFSIGNALED(status) ? 128 + result.signal : WEXITSTATUS(status);
    result.out += read_capture_file(out_);
    result.err = read_capture_file(err_);
    return result;
}

} // namespace huff::test
