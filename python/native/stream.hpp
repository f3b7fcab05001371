// What compressors, decompressors, writers and readers share: each travels in a capsule, and lets
// one call in at a time.
//
// None keeps the user's file from one call to the next, since the garbage collector could not see
// it there.
#pragma once

#include "interpreter.hpp"

#include <mutex>

namespace huff::python {

class Stream {
public:
    Stream() = default;
    Stream(const Stream&) = delete;
    Stream& operator=(const Stream&) = delete;

protected:
    ~Stream() = default;

    /// Runs the handlers of signals. The stream must be in order, since they may use it.
    void pause_for_signals() {
        is_busy_ = false;
        run_signal_handlers();
        is_busy_ = true;
    }

private:
    template <class>
    friend class Locked;

    std::recursive_mutex mutex_;
    bool is_busy_ = false;
};

/// `State` is a Stream with a name for its capsules.
template <class State>
Object in_capsule(std::unique_ptr<State> state) {
    Object capsule = checked(PyCapsule_New(state.get(), State::name, [](PyObject* dying) {
        delete static_cast<State*>(PyCapsule_GetPointer(dying, State::name));
    }));
    [[maybe_unused]] State* const owned_by_capsule = state.release();
    return capsule;
}

template <class State>
State& state_in(PyObject* capsule) {
    void* const state = PyCapsule_GetPointer(capsule, State::name);
    if (state == nullptr) {
        throw PythonError();
    }
    return *static_cast<State*>(state);
}

/// The sole use of the stream in a capsule. Other threads wait for it. A call from within this one,
/// such as by a method of the user's file, would wait for ever, and is refused.
template <class State>
class Locked {
public:
    explicit Locked(PyObject* capsule)
        : state_(state_in<State>(capsule)), lock_(state_.mutex_, std::try_to_lock) {
        if (!lock_.owns_lock()) {
            without_gil([this] { lock_.lock(); }); // The thread that has it may need the GIL.
        }
        if (state_.is_busy_) {
            raise(PyExc_RuntimeError, "reentrant call inside a huff file");
        }
        state_.is_busy_ = true;
    }
    Locked(const Locked&) = delete;
    Locked& operator=(const Locked&) = delete;
    ~Locked() { state_.is_busy_ = false; }

    State& operator*() const { return state_; }
    State* operator->() const { return &state_; }

private:
    State& state_;
    std::unique_lock<std::recursive_mutex> lock_;
};

} // namespace huff::python
