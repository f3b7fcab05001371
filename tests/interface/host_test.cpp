// What a program may do around the library's threads: fork, wait for signals, and cancel.
#include "interface/c_streams.hpp"
#include "support/catch.hpp"
#include "support/codec.hpp"

#include "stream/threads/cancellation.hpp"

#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <functional>
#include <thread>
#include <utility>

using namespace huff;
using namespace huff::test;

namespace {

constexpr Options two_threads{.level = Level::fast, .threads = 2};

const Data& three_chunks() {
    static const Data data = joined({Data(3 * mib), skewed(1000)});
    return data;
}

/// Returns only once `action` has run in a read on a helper or, if asked, on the calling thread
/// while a helper is at work. The input goes on until then.
class ActingSource final : public Source {
public:
    enum class On { helper, caller };

    ActingSource(On where, std::function<void()> action)
        : where_(where), action_(std::move(action)) {}

    std::size_t read(std::span<std::byte> buffer) override {
        const On here = std::this_thread::get_id() == caller_ ? On::caller : On::helper;
        helper_seen_ = helper_seen_ || here == On::helper;
        if (done_ || (helper_seen_ && here == where_)) {
            if (!std::exchange(done_, true)) {
                action_();
            }
            return 0;
        }
        std::ranges::fill(buffer, std::byte{});
        return buffer.size();
    }

private:
    On where_;
    std::function<void()> action_;
    std::thread::id caller_ = std::this_thread::get_id();
    bool helper_seen_ = false;
    bool done_ = false;
};

void during_a_call(Context& context, ActingSource::On where, std::function<void()> action) {
    ActingSource in(where, std::move(action));
    DataSink out;
    context.compress(in, out);
}

bool round_trips(Context& context) {
    Data packed(compress_bound(three_chunks().size()));
    packed.resize(context.compress(three_chunks(), packed));
    Data restored(three_chunks().size());
    context.decompress(packed, restored);
    return restored == three_chunks();
}

/// Whether `check` holds in a child process. An alarm ends a child that hangs.
bool holds_in_child(const std::function<bool()>& check) {
    const pid_t child = fork();
    if (child == 0) {
        alarm(60);
        _exit(check() ? 0 : 1);
    }
    int status = 0;
    return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

sigset_t current_mask() {
    sigset_t mask;
    pthread_sigmask(SIG_BLOCK, nullptr, &mask);
    return mask;
}

/// Runs `body` on a thread that is asked at once to cancel. Tells whether the thread ended so.
bool ends_by_cancellation(std::function<void()> body) {
    const auto run = [](void* function) -> void* {
        pthread_cancel(pthread_self());
        (*static_cast<std::function<void()>*>(function))();
        return nullptr;
    };
    pthread_t thread{};
    void* result = nullptr;
    return pthread_create(&thread, nullptr, run, &body) == 0 &&
           pthread_join(thread, &result) == 0 && result == PTHREAD_CANCELED;
}

/// Before a call that does not return, AddressSanitizer forgets the frames that will be unwound.
[[noreturn, gnu::noinline]] void cancellation_point() {
    for (;;) {
        pthread_testcancel();
    }
}

} // namespace

// Neither ThreadSanitizer nor qemu can start a thread after a fork, so CTest runs this by name.
TEST_CASE("a child of fork uses and frees the context of its parent", "[.fork]") {
    std::optional<Context> context(std::in_place, two_threads);
    during_a_call(*context, ActingSource::On::helper, [] {});
    const auto frees = [&] {
        context.reset();
        return true;
    };
    CHECK(holds_in_child(frees));
    CHECK(holds_in_child([&] {
        during_a_call(*context, ActingSource::On::helper, [] {});
        return round_trips(*context) && holds_in_child(frees) && frees();
    }));
    CHECK(round_trips(*context));
}

TEST_CASE("a signal that the host blocks waits for sigwait", "[threads]") {
    Context context(two_threads);
    during_a_call(context, ActingSource::On::helper, [] {});

    sigset_t wanted;
    sigemptyset(&wanted);
    sigaddset(&wanted, SIGTERM);
    sigset_t previous;
    pthread_sigmask(SIG_BLOCK, &wanted, &previous);
    kill(getpid(), SIGTERM);
    CHECK(round_trips(context));
    int received = 0;
    sigwait(&wanted, &received);
    pthread_sigmask(SIG_SETMASK, &previous, nullptr);
    CHECK(received == SIGTERM);
}

TEST_CASE("a helper takes the signals of its own acts, if the caller does", "[threads]") {
    Context context(two_threads);
    sigset_t broken_pipe;
    sigemptyset(&broken_pipe);
    sigaddset(&broken_pipe, SIGPIPE);
    for (const int how : {SIG_BLOCK, SIG_UNBLOCK}) {
        pthread_sigmask(how, &broken_pipe, nullptr);
        sigset_t helpers;
        during_a_call(context, ActingSource::On::helper, [&] { helpers = current_mask(); });
        CHECK(sigismember(&helpers, SIGPIPE) == (how == SIG_BLOCK ? 1 : 0));
        CHECK(sigismember(&helpers, SIGSEGV) == 0);
        CHECK(sigismember(&helpers, SIGINT) == 1);
        const sigset_t callers = current_mask();
        CHECK(sigismember(&callers, SIGINT) == 0);
    }
}

TEST_CASE("a request to cancel waits for the end of a call on memory", "[threads]") {
    bool finished = false;
    CHECK(ends_by_cancellation([&] {
        {
            Context context({.level = Level::fast, .threads = std::max(2U, usable_cores())});
            const CContext c_context;
            huff_context_set(c_context.get(), HUFF_OPTION_THREADS, 2);
            Data packed(mib);
            std::size_t size = 0;
            finished =
                round_trips(context) &&
                huff_context_compress(c_context.get(), three_chunks().data(), three_chunks().size(),
                                      packed.data(), packed.size(), &size) == HUFF_OK;
        }
        cancellation_point();
    }));
    CHECK(finished);
}

#if defined(__GLIBC__) && defined(__GLIBCXX__)
static_assert(detail::cancellation_unwinds);

TEST_CASE("a thread can be cancelled in its Source, and the context works on", "[threads]") {
    Context context(two_threads);
    CHECK(ends_by_cancellation(
        [&] { during_a_call(context, ActingSource::On::caller, cancellation_point); }));
    CHECK(round_trips(context));

    struct StalledSource final : Source {
        std::size_t read(std::span<std::byte> /*buffer*/) override { cancellation_point(); }
    };
    CHECK(ends_by_cancellation([&] {
        StalledSource in;
        std::array<std::byte, 1> byte{};
        Decoder(in, context).read(byte);
    }));
    CHECK(round_trips(context));
}

TEST_CASE("a helper has enough stack, whatever the default", "[threads]") {
    pthread_attr_t usual;
    pthread_attr_t small;
    REQUIRE(pthread_getattr_default_np(&usual) == 0);
    pthread_attr_init(&small);
    pthread_attr_setstacksize(&small, static_cast<std::size_t>(PTHREAD_STACK_MIN));
    REQUIRE(pthread_setattr_default_np(&small) == 0);
    std::size_t size = 0;
    Context context(two_threads);
    during_a_call(context, ActingSource::On::helper, [&] {
        pthread_attr_t own;
        pthread_getattr_np(pthread_self(), &own);
        pthread_attr_getstacksize(&own, &size);
        pthread_attr_destroy(&own);
    });
    pthread_setattr_default_np(&usual);
    pthread_attr_destroy(&usual);
    pthread_attr_destroy(&small);
    CHECK(size >= mib);
}
#endif
