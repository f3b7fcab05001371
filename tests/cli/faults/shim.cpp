// Loaded into huff with LD_PRELOAD, to make chosen system calls misbehave.
//
// FAULTS holds rules of the form CALL:NTH:ACTION, separated by spaces.
//   CALL    a name below, or "any"; "tmpfile" is open() with O_TMPFILE, "link" is linkat() of a
//           file that has a name, and "write" includes pwrite()
//   NTH     which of the matching calls, from 1; 0 for all
//   ACTION  errno=N   fail with that error
//           signal=N  raise that signal first
//           run       run $FAULT_COMMAND first
//           stutter   fail every other time with EINTR, and otherwise move only half the bytes
//           sector=N  for pread: fail with EIO if sector N, of 512 bytes, is touched
//           ranges    for flock: take a byte-range lock instead, as NFS does
// FAULT_LOG names a file that gets a line for each call: its name, the octal st_mode of its
// descriptor, and whether a rule applied.
#include <dlfcn.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace {

struct Rule {
    std::array<char, 32> call{};
    int nth = 0;
    std::array<char, 32> action{};
    int number = 0;
    std::atomic<int> matches = 0;
};

std::array<Rule, 8> rules;
long log_descriptor = -1;
constexpr int no_descriptor = -1;
/// What inject() returns for the action "ranges", in place of an error.
constexpr int use_byte_ranges = -1;

[[gnu::constructor]] void read_environment() {
    ::unsetenv("LD_PRELOAD"); // $FAULT_COMMAND runs without faults.
    if (const char* const log = std::getenv("FAULT_LOG")) {
        log_descriptor = ::syscall(SYS_openat, AT_FDCWD, log, O_WRONLY | O_APPEND | O_CLOEXEC);
    }
    const char* text = std::getenv("FAULTS");
    for (Rule& rule : rules) {
        int used = 0;
        if (text == nullptr ||
            std::sscanf(text, " %31[^:]:%d:%31[a-z]%n=%d%n", rule.call.data(), &rule.nth,
                        rule.action.data(), &used, &rule.number, &used) < 3) {
            break;
        }
        text += used;
    }
}

void log_call(const char* call, int descriptor, bool faulted) {
    struct stat status {};
    ::fstat(descriptor, &status);
    std::array<char, 64> line{};
    const int size =
        std::snprintf(line.data(), line.size(), "%s %o %d\n", call, status.st_mode, int{faulted});
    ::syscall(SYS_write, log_descriptor, line.data(), size);
}

bool is(const std::array<char, 32>& field, const char* text) {
    return std::strcmp(field.data(), text) == 0;
}

/// Applies the rules. Returns the error to fail with, or 0; may shorten `*size`.
int inject(const char* call, int descriptor, std::size_t* size = nullptr, off64_t at = 0) {
    Rule* chosen = nullptr;
    int match = 0;
    for (Rule& rule : rules) {
        if (is(rule.call, call) || is(rule.call, "any")) {
            const int count = ++rule.matches;
            if (chosen == nullptr && (rule.nth == 0 || rule.nth == count)) {
                chosen = &rule;
                match = count;
            }
        }
    }
    log_call(call, descriptor, chosen != nullptr);
    if (chosen == nullptr) {
        return 0;
    }
    if (is(chosen->action, "errno")) {
        return chosen->number;
    }
    if (is(chosen->action, "sector") && size != nullptr) {
        constexpr off64_t sector_size = 512;
        const off64_t start = chosen->number * sector_size;
        return at < start + sector_size && start < at + static_cast<off64_t>(*size) ? EIO : 0;
    }
    if (is(chosen->action, "ranges")) {
        return use_byte_ranges;
    }
    if (is(chosen->action, "signal")) {
        ::kill(::getpid(), chosen->number);
    } else if (is(chosen->action, "run")) {
        if (std::system(std::getenv("FAULT_COMMAND")) != 0) {
            std::abort();
        }
    } else if (match % 2 == 1) {
        return EINTR;
    } else if (size != nullptr) {
        *size -= *size / 2;
    }
    return 0;
}

/// Fails with `error`, or else calls the function that `symbol` would be without this library.
template <typename Result = int, typename... Arguments>
Result pass_on(int error, const char* symbol, Arguments... arguments) {
    if (error != 0) {
        errno = error;
        return -1;
    }
    return reinterpret_cast<Result (*)(Arguments...)>(::dlsym(RTLD_NEXT, symbol))(arguments...);
}

} // namespace

// Assembler names give these their symbols without redeclaring the C library's functions.
int shim_open(int folder, const char* path, int flags, ...) __asm__("openat64");
ssize_t shim_read(int descriptor, void* data, std::size_t size) __asm__("read");
ssize_t shim_pread(int descriptor, void* data, std::size_t size, off64_t at) __asm__("pread64");
ssize_t shim_write(int descriptor, const void* data, std::size_t size) __asm__("write");
ssize_t shim_pwrite(int descriptor, const void* data, std::size_t size,
                    off64_t at) __asm__("pwrite64");
int shim_close(int descriptor) __asm__("close");
int shim_flock(int descriptor, int operation) __asm__("flock");
int shim_fsync(int descriptor) __asm__("fsync");
int shim_ftruncate(int descriptor, off64_t size) __asm__("ftruncate64");
int shim_fchown(int descriptor, uid_t owner, gid_t group) __asm__("fchown");
int shim_fchmod(int descriptor, mode_t mode) __asm__("fchmod");
int shim_fsetxattr(int descriptor, const char* name, const void* value, std::size_t size,
                   int flags) __asm__("fsetxattr");
int shim_futimens(int descriptor, const timespec* times) __asm__("futimens");
int shim_linkat(int from_folder, const char* from, int to_folder, const char* to,
                int flags) __asm__("linkat");
int shim_rename(int from_folder, const char* from, int to_folder,
                const char* to) __asm__("renameat");
int shim_renameat2(int from_folder, const char* from, int to_folder, const char* to,
                   unsigned flags) __asm__("renameat2");
int shim_pthread_create(void* thread, const void* attributes, void* start,
                        void* argument) __asm__("pthread_create");

int shim_open(int folder, const char* path, int flags, ...) {
    const bool is_unnamed = (flags & O_TMPFILE) == O_TMPFILE;
    std::va_list rest;
    va_start(rest, flags);
    const mode_t mode = is_unnamed || (flags & O_CREAT) != 0 ? va_arg(rest, mode_t) : 0;
    va_end(rest);
    if (const int error = inject(is_unnamed ? "tmpfile" : "open", no_descriptor)) {
        errno = error;
        return -1;
    }
    return static_cast<int>(::syscall(SYS_openat, folder, path, flags | O_LARGEFILE, mode));
}

ssize_t shim_read(int descriptor, void* data, std::size_t size) {
    const int error = inject("read", descriptor, &size);
    return pass_on<ssize_t>(error, "read", descriptor, data, size);
}

ssize_t shim_pread(int descriptor, void* data, std::size_t size, off64_t at) {
    const int error = inject("pread", descriptor, &size, at);
    return pass_on<ssize_t>(error, "pread64", descriptor, data, size, at);
}

ssize_t shim_write(int descriptor, const void* data, std::size_t size) {
    const int error = descriptor == STDERR_FILENO ? 0 : inject("write", descriptor, &size);
    return pass_on<ssize_t>(error, "write", descriptor, data, size);
}

ssize_t shim_pwrite(int descriptor, const void* data, std::size_t size, off64_t at) {
    const int error = inject("write", descriptor, &size);
    return pass_on<ssize_t>(error, "pwrite64", descriptor, data, size, at);
}

int shim_close(int descriptor) {
    const int error = inject("close", descriptor);
    if (error != 0) {
        pass_on(0, "close", descriptor); // A close() that fails still closes.
    }
    return pass_on(error, "close", descriptor);
}

int shim_flock(int descriptor, int operation) {
    const int error = inject("flock", descriptor);
    if (error != use_byte_ranges) {
        return pass_on(error, "flock", descriptor, operation);
    }
    // Such a lock needs a descriptor that can write, and ends when any of the file's is closed.
    struct flock whole_file {};
    whole_file.l_type = F_WRLCK;
    return ::fcntl(descriptor, (operation & LOCK_NB) != 0 ? F_SETLK : F_SETLKW, &whole_file);
}

int shim_fsync(int descriptor) {
    // Tests need the order of the calls, not the wait for the disk.
    errno = inject("fsync", descriptor);
    return errno == 0 ? 0 : -1;
}

int shim_ftruncate(int descriptor, off64_t size) {
    return pass_on(inject("ftruncate", descriptor), "ftruncate64", descriptor, size);
}

int shim_fchown(int descriptor, uid_t owner, gid_t group) {
    return pass_on(inject("fchown", descriptor), "fchown", descriptor, owner, group);
}

int shim_fchmod(int descriptor, mode_t mode) {
    return pass_on(inject("fchmod", descriptor), "fchmod", descriptor, mode);
}

int shim_fsetxattr(int descriptor, const char* name, const void* value, std::size_t size,
                   int flags) {
    return pass_on(inject("fsetxattr", descriptor), "fsetxattr", descriptor, name, value, size,
                   flags);
}

int shim_futimens(int descriptor, const timespec* times) {
    return pass_on(inject("futimens", descriptor), "futimens", descriptor, times);
}

int shim_linkat(int from_folder, const char* from, int to_folder, const char* to, int flags) {
    // Older kernels refuse this to most users. Doing so always makes the calls the same anywhere.
    if ((flags & AT_EMPTY_PATH) != 0) {
        errno = ENOENT;
        return -1;
    }
    const int error = inject(flags == 0 ? "link" : "linkat", no_descriptor);
    return pass_on(error, "linkat", from_folder, from, to_folder, to, flags);
}

int shim_rename(int from_folder, const char* from, int to_folder, const char* to) {
    return pass_on(inject("rename", no_descriptor), "renameat", from_folder, from, to_folder, to);
}

int shim_renameat2(int from_folder, const char* from, int to_folder, const char* to,
                   unsigned flags) {
    return pass_on(inject("renameat2", no_descriptor), "renameat2", from_folder, from, to_folder,
                   to, flags);
}

int shim_pthread_create(void* thread, const void* attributes, void* start, void* argument) {
    const int error = inject("pthread_create", no_descriptor);
    return error != 0 ? error : pass_on(0, "pthread_create", thread, attributes, start, argument);
}
