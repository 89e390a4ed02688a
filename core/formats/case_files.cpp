// A CGMES case is several files. They are gathered into one archive, which a run can store as its one input.

#include <algorithm>
#include <fstream>
#include <set>

#include "core/formats/archive.h"
#include "core/formats/case.h"
#include "core/formats/cgmes/header.h"
#include "core/formats/files.h"
#include "core/formats/limits.h"
#include "core/formats/text.h"

namespace gridsplit {
namespace {

namespace fs = std::filesystem;
using cgmes::Header;

struct Candidate {
    fs::path path;
    std::string name;  ///< Within the folder.
    Header header;
};

std::optional<Header> headerAt(const fs::path& path) {
    std::string start(cgmes::kHeaderBytes, '\0');
    std::ifstream stream(path, std::ios::binary);
    stream.read(start.data(), static_cast<std::streamsize>(start.size()));
    start.resize(stream.gcount());
    return cgmes::headerOf(start);
}

/// The CGMES files of a folder, by name. A `whole` folder gives its archives too, and the files one folder down.
std::vector<Candidate> candidatesIn(const fs::path& folder, bool whole) {
    std::vector<Candidate> found;
    std::error_code error;
    for (fs::recursive_directory_iterator entry(folder, fs::directory_options::skip_permission_denied, error), end;
         !error && entry != end; entry.increment(error)) {
        const std::string name = utf8FromPath(entry->path().lexically_relative(folder));
        const bool hidden = utf8FromPath(entry->path().filename()).starts_with('.');
        if (!whole || hidden || entry.depth() > 0) {
            entry.disable_recursion_pending();
        }
        std::error_code ignored;
        if (hidden || !entry->is_regular_file(ignored)) {
            continue;
        }
        const std::string extension = fileExtension(name);
        const std::optional<Header> header = extension == ".xml" || extension == ".rdf" ? headerAt(entry->path())
                                             : extension == ".zip" && whole             ? std::optional(Header{})
                                                                                        : std::nullopt;
        if (header && header->profile != cgmes::Profile::Unused) {
            found.push_back({entry->path(), name, *header});
        }
    }
    std::ranges::sort(found, {}, &Candidate::name);
    return found;
}

/// "north__1.xml" for "North_SSH_1.xml".
std::string withoutProfile(const std::string& name) {
    std::string bare = lowerCase(name);
    for (const std::string_view profile : {"_ssh", "_eq", "_tp", "_sv", "_gl"}) {
        if (const std::size_t at = bare.rfind(profile); at != std::string::npos) {
            return bare.erase(at + 1, profile.size() - 1);
        }
    }
    return bare;
}

/// Those that the given file depends on or that depend on it, in any number of steps, and every boundary set.
/// A file whose header names no dependency goes by its name. Other hours of the same grid are left out.
std::vector<Candidate> filesWith(const Candidate& given, std::vector<Candidate> others) {
    std::erase_if(others, [&](const Candidate& other) {
        return other.name == given.name ||
               (given.header.isOfOneTime() && other.header.isOfOneTime() && other.header.time != given.header.time);
    });
    const auto needs = [](const Candidate& one, const Candidate& other) {
        return std::ranges::count(one.header.dependencies, other.header.id) > 0;
    };
    const auto belongsWith = [&](const Candidate& member, const Candidate& other) {
        if (member.header.isBoundary() || other.header.isBoundary()) {
            return other.header.isBoundary();
        }
        const bool nameless = member.header.dependencies.empty() && other.header.dependencies.empty();
        const bool sameName = withoutProfile(member.name) == withoutProfile(other.name);
        // Exporters reuse ids from case to case, so a file of the same name comes before any other of its profile.
        const bool hasBetter = std::ranges::any_of(others, [&](const Candidate& rival) {
            return !sameName && rival.header.id == other.header.id &&
                   withoutProfile(rival.name) == withoutProfile(given.name);
        });
        const bool isRival = other.header.id == given.header.id && other.header.profile == given.header.profile;
        return !hasBetter && !isRival &&
               (needs(member, other) || needs(other, member) || (sameName && (nameless || member.name == given.name)));
    };
    std::vector<Candidate> members = {given};
    std::set<std::string> taken;
    for (std::size_t next = 0; next < members.size(); ++next) {
        for (const Candidate& other : others) {
            if (!taken.contains(other.name) && belongsWith(members[next], other)) {
                taken.insert(other.name);
                members.push_back(other);
            }
        }
    }
    return members;
}

InputFile gathered(const std::string& name, const std::vector<Candidate>& candidates) {
    std::vector<InputFile> files;
    std::size_t bytes = 0;
    for (const Candidate& candidate : candidates) {
        files.push_back({candidate.name, readFile(utf8FromPath(candidate.path)).bytes});
        bytes += files.back().bytes.size();
        if (bytes > kMaxUnpackedBytes) {
            break;  // Packing refuses it.
        }
    }
    return pack(name, files);
}

}  // namespace

InputFile readCaseFiles(const std::string& path) {
    const fs::path native = pathFromUtf8(path);
    std::error_code error;
    if (fs::is_directory(native, error)) {
        const std::vector<Candidate> candidates = candidatesIn(native, true);
        if (candidates.empty()) {
            throw InputError(path, 0, "this is a folder, and it holds no CGMES files");
        }
        // The case is called after its folder, which "." and "grid/" do not end in.
        const std::string bare = path.substr(0, path.find_last_not_of("/\\") + 1);
        return gathered(bare.empty() || bare.ends_with('.') ? utf8FromPath(fs::weakly_canonical(native, error)) : bare,
                        candidates);
    }
    const bool mayBeLoose = fileExtension(path) == ".xml" && fs::is_regular_file(native, error);
    const std::optional<Header> header = mayBeLoose ? headerAt(native) : std::nullopt;
    if (!header) {
        return readFile(path);
    }
    const fs::path folder = native.has_parent_path() ? native.parent_path() : ".";
    return gathered(path, filesWith({native, utf8FromPath(native.filename()), *header}, candidatesIn(folder, false)));
}

}  // namespace gridsplit
