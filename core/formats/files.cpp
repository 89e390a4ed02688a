#include "core/formats/files.h"

#include <fmt/core.h>

#include <cerrno>
#include <fstream>
#include <random>
#include <system_error>

#include "core/formats/text.h"

namespace gridsplit {
namespace {

namespace fs = std::filesystem;

std::string lastSystemError() {
    return std::generic_category().message(errno);
}

bool writeAll(const fs::path& path, std::string_view bytes) {
    std::ofstream stream(path, std::ios::binary);
    stream.write(bytes.data(), static_cast<std::streamsize>(bytes.size()));
    stream.close();
    return stream.good();
}

std::string_view baseName(std::string_view path) {
    return path.substr(path.find_last_of("/\\:") + 1);
}

}  // namespace

InputFile readFile(const std::string& path) {
    const fs::path native = pathFromUtf8(path);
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
    const auto refuse = [&](const std::string& cause) { throw InputError(path, 0, "cannot be written: " + cause); };
    fs::path target = pathFromUtf8(path);
    std::error_code error;
    const fs::file_status old = fs::status(target, error);
    if (fs::is_directory(old)) {
        refuse("this is a folder");
    }
    if (fs::exists(old) && !fs::is_regular_file(old)) {
        // A device or a pipe must not be replaced.
        if (!writeAll(target, bytes)) {
            refuse(lastSystemError());
        }
        return;
    }
    if (fs::exists(old)) {
        if (!std::ofstream(target, std::ios::app)) {
            refuse(lastSystemError());
        }
        // Through a link, replace the file and keep the link.
        if (fs::path resolved = fs::canonical(target, error); !error) {
            target = std::move(resolved);
        }
    }
    const fs::path draft = target.parent_path() / fmt::format(".gridsplit-{:08x}.part", std::random_device()());
    if (!writeAll(draft, bytes)) {
        const std::string cause = lastSystemError();
        fs::remove(draft, error);
        refuse(cause);
    }
    if (fs::exists(old)) {
        fs::permissions(draft, old.permissions(), error);
    }
    fs::rename(draft, target, error);
    if (error) {
        const std::string cause = error.message();
        fs::remove(draft, error);
        refuse(cause);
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
