// The textbook payload: one code after another, most significant bit first.
#pragma once

#include "base/byte_reader.hpp"
#include "base/byte_writer.hpp"
#include "tree/code.hpp"

namespace huff::detail {

/// A byte without a code is left out. Only a file that changes between two passes has one, and the
/// caller finds that out by the checksums.
void encode_serial(const Code& code, Bytes data, ByteWriter& out);

void decode_serial(const Code& code, ByteReader& in, MutableBytes out);

} // namespace huff::detail
