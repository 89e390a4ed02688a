#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/input.h"

struct zip;

namespace gridsplit {

bool isZip(std::string_view bytes);

/// A zip archive in memory; nothing is written to disk. One that is damaged, encrypted or past the limits in limits.h
/// is an InputError. The limits are checked against its directory before anything is unpacked, and a member is never
/// unpacked beyond the size that the directory gives it.
class Archive {
public:
    /// `file` must outlive the archive.
    explicit Archive(const InputFile& file);
    explicit Archive(InputFile&&) = delete;

    struct Member {
        std::string path;
        std::size_t bytes = 0;  ///< Unpacked.
        std::size_t index = 0;
    };
    /// Its files, without its folders.
    const std::vector<Member>& members() const { return members_; }
    /// The member as a file named "ARCHIVE/PATH".
    InputFile read(const Member& member) const;
    /// The member of that path, in any letter case.
    std::optional<InputFile> read(std::string_view path) const;

private:
    [[noreturn]] void fail(const std::string& cause) const;

    std::string name_;
    std::shared_ptr<zip> zip_;
    std::vector<Member> members_;
};

/// The files of an archive, and of the .zip archives within it, whose paths are `wanted`. The limits hold for all
/// together. Hidden files, and those that macOS adds, are passed over.
std::vector<InputFile> unpack(const InputFile& archive, bool (*wanted)(std::string_view path));

/// One archive of the files, each under its name. The same files give the same bytes.
InputFile pack(const std::string& name, const std::vector<InputFile>& files);

}  // namespace gridsplit
