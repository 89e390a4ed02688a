#include "core/formats/archive.h"

#include <fmt/core.h>
#include <zip.h>

#include <algorithm>

#include "core/base/wording.h"
#include "core/formats/limits.h"
#include "core/formats/text.h"

// libzip brings OpenSSL with it, which would slow every start of the programs, so it is loaded at its first use.
#ifdef GRIDSPLIT_LIBZIP_NAME
#include <dlfcn.h>
#define LIBZIP(function) reinterpret_cast<decltype(&(function))>(findFunction(#function))
#else
#define LIBZIP(function) function
#endif

namespace gridsplit {
namespace {

#ifdef GRIDSPLIT_LIBZIP_NAME
void* findFunction(const char* name) {
    static void* const library = dlopen(GRIDSPLIT_LIBZIP_NAME, RTLD_LAZY | RTLD_LOCAL);
    void* function = library != nullptr ? dlsym(library, name) : nullptr;
    if (function == nullptr) {
        throw std::runtime_error("archives and workbooks need " GRIDSPLIT_LIBZIP_NAME ", which is not installed");
    }
    return function;
}
#endif

using Source = std::shared_ptr<zip_source_t>;

Source sourceOf(std::string_view bytes) {
    zip_source_t* source = LIBZIP(zip_source_buffer_create)(bytes.data(), bytes.size(), 0, nullptr);
    if (source == nullptr) {
        throw std::bad_alloc();
    }
    return {source, LIBZIP(zip_source_free)};
}

/// Null where the source is no archive.
zip_t* openArchive(const Source& source, int flags) {
    zip_t* archive = LIBZIP(zip_open_from_source)(source.get(), flags, nullptr);
    if (archive != nullptr) {
        LIBZIP(zip_source_keep)(source.get());
    }
    return archive;
}

/// What has been met so far, in an archive and in those within it.
struct Tally {
    std::size_t bytes = 0;
    int members = 0;

    void add(const std::string& archive, std::size_t memberBytes) {
        if (memberBytes > kMaxFileBytes || (bytes += memberBytes) > kMaxUnpackedBytes) {
            throw InputError(archive, 0,
                             fmt::format("the archive unpacks to more than the limit of {} MB, or {} MB in one file",
                                         kMaxUnpackedBytes >> 20, kMaxFileBytes >> 20));
        }
        if (++members > kMaxArchiveMembers) {
            throw InputError(archive, 0,
                             "the archive holds more than the limit of " + counted(kMaxArchiveMembers, "file"));
        }
    }
};

bool isHidden(std::string_view path) {
    return path.starts_with("__MACOSX/") || path.substr(path.rfind('/') + 1).starts_with('.');
}

/// Opens the archives within first, so that every size is known before a wanted file is unpacked.
class Unpacker {
public:
    void open(const InputFile& file, int depth) {
        if (depth > kMaxArchiveNesting) {
            throw InputError(file.name, 0,
                             fmt::format("archives are nested deeper than the limit of {}", kMaxArchiveNesting));
        }
        const Archive archive(file);
        for (const Archive::Member& member : archive.members()) {
            tally_.add(file.name, member.bytes);
        }
        archives_.push_back(archive);
        for (const Archive::Member& member : archive.members()) {
            if (!isHidden(member.path) && lowerCase(member.path).ends_with(".zip")) {
                open(*inner_.emplace_back(std::make_unique<InputFile>(archive.read(member))), depth + 1);
            }
        }
    }

    std::vector<InputFile> files(bool (*wanted)(std::string_view path)) const {
        std::vector<InputFile> files;
        for (const Archive& archive : archives_) {
            for (const Archive::Member& member : archive.members()) {
                if (!isHidden(member.path) && !lowerCase(member.path).ends_with(".zip") && wanted(member.path)) {
                    files.push_back(archive.read(member));
                }
            }
        }
        return files;
    }

private:
    Tally tally_;
    std::vector<std::unique_ptr<InputFile>> inner_;
    std::vector<Archive> archives_;
};

}  // namespace

bool isZip(std::string_view bytes) {
    return bytes.starts_with("PK\x03\x04") || bytes.starts_with("PK\x05\x06");
}

Archive::Archive(const InputFile& file) : name_(file.name) {
    checkFileSize(name_, file.bytes.size());
    zip_t* opened = isZip(file.bytes) ? openArchive(sourceOf(file.bytes), ZIP_RDONLY) : nullptr;
    if (opened == nullptr) {
        fail(isZip(file.bytes) ? "the archive is damaged; it may be cut short" : "this is not a zip archive");
    }
    zip_.reset(opened, LIBZIP(zip_discard));
    Tally tally;
    const zip_int64_t entries = LIBZIP(zip_get_num_entries)(opened, 0);
    for (zip_int64_t index = 0; index < entries; ++index) {
        zip_stat_t facts;
        if (LIBZIP(zip_stat_index)(opened, index, 0, &facts) != 0) {
            fail("the archive's directory is damaged");
        }
        if (facts.encryption_method != ZIP_EM_NONE) {
            fail("the archive is protected by a password; unpack it first");
        }
        tally.add(name_, facts.size);
        std::string path = onOneLine(asUtf8(facts.name));
        std::replace(path.begin(), path.end(), '\\', '/');
        if (!path.ends_with('/')) {
            members_.push_back({std::move(path), facts.size, facts.index});
        }
    }
}

void Archive::fail(const std::string& cause) const {
    throw InputError(name_, 0, cause);
}

InputFile Archive::read(const Member& member) const {
    zip_file_t* opened = LIBZIP(zip_fopen_index)(zip_.get(), member.index, 0);
    if (opened == nullptr) {
        fail(fmt::format("{} cannot be unpacked: {}", inQuotes(member.path), LIBZIP(zip_strerror)(zip_.get())));
    }
    const std::shared_ptr<zip_file_t> stream(opened, LIBZIP(zip_fclose));
    InputFile file{name_ + "/" + member.path, std::string(member.bytes, '\0')};
    // Reading on to the end has libzip check the CRC.
    char beyond = 0;
    if (LIBZIP(zip_fread)(opened, file.bytes.data(), member.bytes) != static_cast<zip_int64_t>(member.bytes) ||
        LIBZIP(zip_fread)(opened, &beyond, 1) != 0) {
        fail(fmt::format("{} is damaged: it does not unpack to its stated size and checksum", inQuotes(member.path)));
    }
    return file;
}

std::optional<InputFile> Archive::read(std::string_view path) const {
    const auto found = std::find_if(members_.begin(), members_.end(),
                                    [&](const Member& member) { return equalIgnoringCase(member.path, path); });
    return found == members_.end() ? std::nullopt : std::optional(read(*found));
}

std::vector<InputFile> unpack(const InputFile& archive, bool (*wanted)(std::string_view path)) {
    Unpacker unpacker;
    unpacker.open(archive, 1);
    return unpacker.files(wanted);
}

InputFile pack(const std::string& name, const std::vector<InputFile>& files) {
    Tally tally;
    for (const InputFile& file : files) {
        tally.add(name, file.bytes.size());
    }
    // Deflating takes longer than reading a case, so it is done only where the archive would be too large without.
    const int method = tally.bytes < kMaxFileBytes / 2 ? ZIP_CM_STORE : ZIP_CM_DEFLATE;
    constexpr zip_uint16_t kFirstDosDate = 1 << 5 | 1;
    const Source packed = sourceOf({});
    zip_t* archive = openArchive(packed, ZIP_TRUNCATE);
    bool good = archive != nullptr && !files.empty();
    for (auto file = files.begin(); good && file != files.end(); ++file) {
        const Source source = sourceOf(file->bytes);
        const zip_int64_t index = LIBZIP(zip_file_add)(archive, file->name.c_str(), source.get(), ZIP_FL_ENC_GUESS);
        if (index >= 0) {
            LIBZIP(zip_source_keep)(source.get());
        }
        good = index >= 0 && LIBZIP(zip_set_file_compression)(archive, index, method, 1) == 0 &&
               LIBZIP(zip_file_set_dostime)(archive, index, 0, kFirstDosDate, 0) == 0;
    }
    if (!good || LIBZIP(zip_close)(archive) != 0) {
        LIBZIP(zip_discard)(archive);
        throw InputError(name, 0, "the files cannot be gathered; two of them may have one name");
    }
    zip_stat_t facts;
    if (LIBZIP(zip_source_stat)(packed.get(), &facts) != 0 || LIBZIP(zip_source_open)(packed.get()) != 0) {
        throw std::bad_alloc();
    }
    InputFile result{name, std::string(facts.size, '\0')};
    if (LIBZIP(zip_source_read)(packed.get(), result.bytes.data(), facts.size) < 0) {
        throw std::bad_alloc();
    }
    return result;
}

}  // namespace gridsplit
