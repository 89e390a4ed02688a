#include "core/store/compression.h"

#include <zstd.h>

#include <memory>
#include <new>

#include "core/formats/limits.h"

namespace gridsplit {

std::string compressed(std::string_view bytes) {
    const std::unique_ptr<ZSTD_CCtx, size_t (*)(ZSTD_CCtx*)> context(ZSTD_createCCtx(), ZSTD_freeCCtx);
    if (!context) {
        throw std::bad_alloc();
    }
    ZSTD_CCtx_setParameter(context.get(), ZSTD_c_checksumFlag, 1);
    std::string packed(ZSTD_compressBound(bytes.size()), '\0');
    const size_t size = ZSTD_compress2(context.get(), packed.data(), packed.size(), bytes.data(), bytes.size());
    // With room for the bound, only memory can be short.
    if (ZSTD_isError(size) != 0) {
        throw std::bad_alloc();
    }
    packed.resize(size);
    return packed;
}

std::string expanded(std::string_view packed) {
    const unsigned long long size = ZSTD_getFrameContentSize(packed.data(), packed.size());
    std::string bytes(size <= 4 * kMaxFileBytes ? size : 0, '\0');
    return ZSTD_decompress(bytes.data(), bytes.size(), packed.data(), packed.size()) == size ? bytes : std::string();
}

}  // namespace gridsplit
