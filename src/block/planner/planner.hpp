// Turns bytes into a sequence of blocks.
//
// The bytes are cut into windows, and each transform bids what it thinks a window would cost. The
// lowest bid wins; where bids are close, trial encodings decide. Neighbouring windows that one
// transform wins form a region, which it writes as a block, and the sequences inside that block go
// through the next planner down. What no transform wins is coded as it is.
#pragma once

#include "block/planner/matches/match_transform.hpp"
#include "block/planner/records/plane_transform.hpp"
#include "block/planner/records/prediction_transform.hpp"
#include "block/planner/runs/run_transform.hpp"

#include <memory>

namespace huff::detail {

/// Holds scratch memory only, so one object serves any number of sequences.
class Planner {
public:
    explicit Planner(PlainCoder& coder) : coder_(coder) {}

    /// Writes `data` as one sequence, with those of the `wanted` transforms that pay. The blocks
    /// inside theirs may be of the `allowed` kinds.
    void write_sequence(Bytes data, KindSet wanted, KindSet allowed, const Request& request,
                        ByteWriter& out);

private:
    class Contest;

    PlainCoder& coder_;
    RecordSurvey survey_;
    PlaneTransform planes_{survey_};
    PredictionTransform predictions_{survey_};
    RunTransform runs_;
    MatchTransform matches_;
    /// Those that are quick to ask come first, so that the others know what they have to beat.
    std::array<Transform*, 4> transforms_{&planes_, &predictions_, &runs_, &matches_};
    Buffer<> scratch_;
    Buffer<> trial_;
    std::unique_ptr<Planner> inner_;
};

} // namespace huff::detail
