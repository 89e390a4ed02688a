#include "core/formats/files.h"

#include <fmt/core.h>

#include <cerrno>
#include <fstream>
#include <random>
#include <system_error>

#include "core/base/system_fault.h"
#include "core/formats/text.h"

namespace gridsplit {
namespace {

namespace fs = std::filesystem;

std::string lastSystemError() {
    return std::generic_category().message(errno);
}

std::error_code writeAll(const fs::path& path, std::string_view bytes) {
    errno = 0;
    std::ofstream stream(path, std::ios::binary);
    stream.write(bytes.data(), static_cast<std::streamsize>(bytes.size()));
    stream.close();
    return stream.good() ? std::error_code() : std::error_code(errno != 0 ? errno : EIO, std::generic_category());
}

/// A path that cannot be written is the user's to mend. Anything else, such as a full disk, is the machine's fault.
[[noreturn]] void refuseWriting(const std::string& path, std::error_code error) {
    using enum std::errc;
    const std::string cause = "cannot be written: " + error.message();
    for (const std::errc ofThePath :
         {no_such_file_or_directory, not_a_directory, is_a_directory, permission_denied, operation_not_permitted,
          read_only_file_system, filename_too_long, too_many_symbolic_link_levels, invalid_argument}) {
        if (error == ofThePath) {
            throw InputError(path, 0, cause);
        }
    }
    throw SystemFaultAs<InputError>(path, 0, cause);
}

std::string_view baseName(std::string_view path) {
    return path.substr(path.find_last_of("/\\:") + 1);
}

}  // namespace

SheetPath splitSheetPath(std::string_view path) {
    const std::string lower = lowerCase(path);
    for (const std::string_view mark : {".xlsx#", ".xlsm#"}) {
        const std::size_t at = lower.rfind(mark);
        if (at != std::string::npos && lower.find_first_of("/\\", at) == std::string::npos) {
            return {std::string(path.substr(0, at + mark.size() - 1)), std::string(path.substr(at + mark.size()))};
        }
    }
    return {std::string(path), {}};
}

InputFile readFile(const std::string& path) {
    const fs::path native = pathFromUtf8(splitSheetPath(path).file);
    std::error_code error;
    if (fs::is_directory(native, error)) {
        throw InputError(path, 0, "this is a folder, not a file");
    }
    std::ifstream stream(native, std::ios::binary);
    if (!stream) {
        throw InputError(path, 0, "cannot be opened: " + lastSystemError());
    }
    const std::uintmax_t size = fs::file_size(native, error);
    checkFileSize(path, error ? 0 : size);
    // A pipe has no size, so read on until the end. One byte more than a known size finds it at the first try.
    InputFile file{path, {}};
    constexpr std::size_t kChunk = 1 << 16;
    for (std::size_t wanted = error ? kChunk : size + 1; stream; wanted = kChunk) {
        const std::size_t held = file.bytes.size();
        file.bytes.resize(held + wanted);
        stream.read(file.bytes.data() + held, static_cast<std::streamsize>(wanted));
        file.bytes.resize(held + stream.gcount());
        checkFileSize(path, file.bytes.size());
    }
    if (stream.bad()) {
        throw InputError(path, 0, "cannot be read: " + lastSystemError());
    }
    return file;
}

void writeFile(const std::string& path, std::string_view bytes) {
    fs::path target = pathFromUtf8(path);
    std::error_code error;
    const fs::file_status old = fs::status(target, error);
    if (fs::is_directory(old)) {
        throw InputError(path, 0, "cannot be written: this is a folder");
    }
    if (fs::exists(old) && !fs::is_regular_file(old)) {
        // A device or a pipe must not be replaced.
        if (const std::error_code failure = writeAll(target, bytes)) {
            refuseWriting(path, failure);
        }
        return;
    }
    if (fs::exists(old)) {
        if (!std::ofstream(target, std::ios::app)) {
            refuseWriting(path, {errno, std::generic_category()});
        }
        // Through a link, replace the file and keep the link.
        if (fs::path resolved = fs::canonical(target, error); !error) {
            target = std::move(resolved);
        }
    }
    const fs::path draft = target.parent_path() / fmt::format(".gridsplit-{:08x}.part", std::random_device()());
    std::error_code failure = writeAll(draft, bytes);
    if (!failure) {
        if (fs::exists(old)) {
            fs::permissions(draft, old.permissions(), error);
        }
        fs::rename(draft, target, failure);
    }
    if (failure) {
        fs::remove(draft, error);
        refuseWriting(path, failure);
    }
}

fs::path pathFromUtf8(std::string_view path) {
    return std::u8string(path.begin(), path.end());
}

std::string utf8FromPath(const fs::path& path) {
    const std::u8string text = path.u8string();
    return {text.begin(), text.end()};
}

std::string fileExtension(std::string_view path) {
    const std::string_view name = baseName(path);
    const std::size_t dot = name.rfind('.');
    return dot == std::string_view::npos ? "" : lowerCase(name.substr(dot));
}

std::string fileStem(std::string_view path) {
    const std::string_view name = baseName(path);
    return std::string(name.substr(0, name.rfind('.')));
}

}  // namespace gridsplit
