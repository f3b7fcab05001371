// `huff l --salvage` and `huff x --salvage`: what is left of a damaged archive, and what is lost.
#pragma once

#include "archive/reading/selection.hpp"
#include "failure.hpp"
#include "io/input_file.hpp"
#include "tar/salvaging/salvaged_tar.hpp"

#include <huff/salvage.hpp>

#include <memory>
#include <vector>

namespace huff::cli::tar {

class SalvagedArchive {
public:
    /// Throws if nothing can be salvaged.
    explicit SalvagedArchive(InputFile& archive);

    [[nodiscard]] SalvagedTar& tar() { return tar_; }
    [[nodiscard]] bool lacks_bytes() const { return tar_.lacks_bytes(); }

    /// A Failure for each damaged member that `selection` wants, one for each gap, and a last one
    /// that sums up. None if the archive is intact.
    [[nodiscard]] std::vector<Failure> damage(Selection& selection) const;

private:
    [[nodiscard]] std::string verdict() const;

    std::string name_;
    std::unique_ptr<SalvageReader> remains_;
    SalvagedTar tar_;
};

} // namespace huff::cli::tar
